// ESLint's bulk suppressions: for each file and rule, how many errors were there when they were accepted.
import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import type * as Jsonc from "jsonc-parser";
import { isRecord, readJson } from "../../config/read.ts";
import { describeError, UsageError } from "../../errors.ts";
import { decode, withoutByteOrderMark } from "../../files/encoding.ts";
import { writeWhole } from "../../files/write-whole.ts";
import { leftOutOfCheckout } from "../../git.ts";
import { counted, displayPath, printNote } from "../../output.ts";
import type { Changes } from "../changes/list-changes.ts";
import { withMessages, type Message, type Result } from "../results.ts";
import { isOwnRule } from "../setup.ts";

const require = createRequire(import.meta.url);

type Counts = Map<string, { count: number }>;
type Entries = Record<string, Record<string, { count: number } | undefined> | undefined>;
export type RanOn = (file: string, ruleId: string) => boolean;

function read(file: string): Map<string, Counts> {
  const refuse = (key: string): never => {
    throw new UsageError(`${displayPath(file)}: ${key} must have the form { "file": { "rule": { "count": 1 } } }`);
  };
  const json = fs.existsSync(file) ? readJson(file) : {};
  const hasCount = (entry: unknown): boolean => isRecord(entry) && Number.isInteger(entry.count);
  const entries = Object.entries(isRecord(json) ? json : refuse("the file")).map(([name, rules]) => {
    const checked = isRecord(rules) && Object.values(rules).every(hasCount) ? rules : refuse(`the entry "${name}"`);
    return [name, new Map(Object.entries(checked)) as Counts] as const;
  });
  return new Map(entries);
}

/** The file as it was on each side before a change. Nothing where the change left it alone. */
function earlierVersions(file: string, { files, bases, read: readObjects }: Changes): Entries[] {
  if (!files.has(file)) return [];
  return bases.map(({ objects }) => {
    const name = objects.get(file);
    const bytes = name === undefined ? undefined : readObjects([name]).get(name);
    const { parse } = require("jsonc-parser") as typeof Jsonc;
    return (bytes && (parse(withoutByteOrderMark(decode(bytes).text)) as Entries | undefined)) ?? {};
  });
}

function errorsByRule({ messages }: Result): Map<string, number> {
  const counts = new Map<string, number>();
  for (const { ruleId, severity } of messages) {
    if (ruleId && severity === 2) counts.set(ruleId, (counts.get(ruleId) ?? 0) + 1);
  }
  return counts;
}

function sorted<Value>(entries: Iterable<readonly [string, Value]>): Record<string, Value> {
  return Object.fromEntries([...entries].sort(([a], [b]) => (a < b ? -1 : 1)));
}

export class SuppressionsFile {
  readonly #file: string;
  readonly #byFile: Map<string, Counts>;

  constructor(file: string) {
    this.#file = file;
    this.#byFile = read(file);
  }

  #nameOf({ filePath }: Result): string {
    return displayPath(filePath, path.dirname(this.#file));
  }

  /** Accepts the errors that there are now. */
  suppressAll(results: readonly Result[]): void {
    for (const result of results) {
      const counts: Counts = this.#byFile.get(this.#nameOf(result)) ?? new Map<string, never>();
      for (const [ruleId, count] of errorsByRule(result)) counts.set(ruleId, { count });
      this.#byFile.set(this.#nameOf(result), counts);
    }
  }

  /** The entries that allow more errors than there are. Only a rule that ran, on a file that parsed, can tell. */
  #unused(results: readonly Result[], ran: RanOn): { counts: Counts; ruleId: string; count: number }[] {
    return results.flatMap((result) => {
      const counts = this.#byFile.get(this.#nameOf(result));
      if (!counts || result.fatalErrorCount > 0) return [];
      const errors = errorsByRule(result);
      return [...counts].flatMap(([ruleId, allowed]) => {
        const count = errors.get(ruleId) ?? 0;
        return ran(result.filePath, ruleId) && count < allowed.count ? { counts, ruleId, count } : [];
      });
    });
  }

  prune(results: readonly Result[], ran: RanOn): void {
    for (const { counts, ruleId, count } of this.#unused(results, ran)) {
      if (count > 0) counts.set(ruleId, { count });
      else counts.delete(ruleId);
    }
    let sparse: Set<string> | undefined;
    for (const [name, counts] of this.#byFile) {
      const file = path.resolve(this.#file, "..", name);
      if (fs.existsSync(file) || (sparse ??= leftOutOfCheckout(process.cwd())).has(file)) continue;
      for (const ruleId of counts.keys()) if (isOwnRule(ruleId)) counts.delete(ruleId);
    }
  }

  noteUnused(results: readonly Result[], ran: RanOn): void {
    const { length } = this.#unused(results, ran);
    if (length === 0) return;
    const where = displayPath(this.#file);
    printNote(
      `${where} allows more than is left for ${counted(length, "rule")}; --prune-suppressions lowers the counts`,
    );
  }

  /** In ESLint's own layout, so that neither tool's run changes the other's lines. */
  save(): void {
    const files = [...this.#byFile].flatMap(([name, counts]) =>
      counts.size > 0 ? [[name, sorted(counts)] as const] : [],
    );
    const text = files.length > 0 ? JSON.stringify(sorted(files), undefined, 2) : "{\n}";
    try {
      fs.mkdirSync(path.dirname(this.#file), { recursive: true });
      writeWhole(this.#file, Buffer.from(text));
    } catch (error) {
      throw new UsageError(`cannot write ${displayPath(this.#file)}: ${describeError(error)}`, { cause: error });
    }
  }

  /** Makes a function that says whether a change itself accepted a rule's errors, by raising their count to what there is. */
  acceptedBy(changes: Changes): (result: Result, ruleId: string) => boolean {
    const versions = earlierVersions(this.#file, changes);
    return (result, ruleId) => {
      const name = this.#nameOf(result);
      const count = this.#byFile.get(name)?.get(ruleId)?.count ?? 0;
      const isRaised =
        versions.length > 0 && versions.every((entries) => (entries[name]?.[ruleId]?.count ?? 0) < count);
      return isRaised && count === errorsByRule(result).get(ruleId);
    };
  }

  /** As in ESLint, a count cannot say which error is new, so one too many brings back all of that rule's in the file. */
  apply(result: Result, isKnownToBeNew: (message: Message) => boolean): Result {
    const counts = this.#byFile.get(this.#nameOf(result));
    if (!counts) return result;
    const errors = [...errorsByRule(result)];
    const hidden = errors.flatMap(([ruleId, count]) => (count <= (counts.get(ruleId)?.count ?? 0) ? ruleId : []));
    const isHidden = (message: Message): boolean => hidden.includes(message.ruleId ?? "") && !isKnownToBeNew(message);
    const suppressions = [{ kind: "file", justification: "" }];
    const suppressed = result.messages.filter(isHidden).map((message) => ({ ...message, suppressions }));
    const left = result.messages.filter((message) => !isHidden(message));
    return withMessages({ ...result, suppressedMessages: [...result.suppressedMessages, ...suppressed] }, left);
  }
}
