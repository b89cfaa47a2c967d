import { createHash } from "node:crypto";
import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import { fileURLToPath } from "node:url";
import type { Fact } from "../../../rules/analysis/model/freshness/facts.ts";
import { describeError } from "../errors.ts";
import { ancestorsOf, commonFolder } from "../files/ancestors.ts";
import { writeWhole } from "../files/write-whole.ts";
import { displayPath, printNote } from "../output.ts";
import { resolveCompiler } from "../typescript/compiler.ts";
import type { Batch, Outcome } from "./batch.ts";
import type { IsFresh } from "./freshness.ts";
import { bytesOf, digestOf, type Input } from "./source/read-input.ts";

const require = createRequire(import.meta.url);

interface Entry<Ground = Fact> {
  readonly key: string;
  readonly result: Outcome["result"];
  readonly facts: readonly Ground[];
}

/** Many results rest on the same facts, so entries name them by their index. */
interface Stored {
  readonly facts: readonly Fact[];
  readonly entries: Record<string, Entry<number>>;
}

function hash(parts: readonly (string | Buffer)[]): string {
  return parts.reduce((digest, part) => digest.update(part).update("\0"), createHash("sha256")).digest("hex");
}

/** Stands for the code that lints. A version is not enough for this package, which may come from any git commit. */
function hashOfTools(root: string): string {
  const ownFolder = path.dirname(fileURLToPath(import.meta.url));
  const ownFiles = fs.readdirSync(ownFolder, { recursive: true, encoding: "utf8" });
  const files = [
    ...ownFiles.sort().flatMap((name) => (name.endsWith(".mjs") ? path.join(ownFolder, name) : [])),
    ...["eslint", "@typescript-eslint/parser", "oxc-parser", "oxc-resolver"].map((name) =>
      require.resolve(`${name}/package.json`),
    ),
    path.join(resolveCompiler(root), "../../package.json"),
  ];
  return hash(files.map((file) => fs.readFileSync(file)));
}

function readEntries(file: string): Map<string, Entry> {
  try {
    const { facts, entries } = JSON.parse(fs.readFileSync(file, "utf8")) as Stored;
    const restore = (entry: Entry<number>): Entry => ({ ...entry, facts: entry.facts.map((at) => facts[at] ?? "") });
    return new Map(Object.entries(entries).map(([name, entry]) => [name, restore(entry)]));
  } catch {
    // A cache that is missing or damaged is an empty one.
    return new Map();
  }
}

function storedOf(entries: readonly [string, Entry][]): Stored {
  const facts = [...new Set(entries.flatMap(([, entry]) => entry.facts))];
  const indexes = new Map(facts.map((fact, index) => [fact, index]));
  const store = (entry: Entry): Entry<number> => ({
    ...entry,
    facts: entry.facts.map((fact) => indexes.get(fact) ?? -1),
  });
  return { facts, entries: Object.fromEntries(entries.map(([name, entry]) => [name, store(entry)])) };
}

/** Results by a file's content and what the rules read for it. Not for linting with types, where any file has a say. */
export class ResultCache {
  readonly #file: string;
  readonly #tools: string;
  readonly #entries: Map<string, Entry>;
  #hasChanged = false;

  constructor(name: string, root: string) {
    const cwd = process.cwd();
    const project = ancestorsOf(cwd).find((folder) => fs.existsSync(path.join(folder, "package.json"))) ?? cwd;
    this.#file = path.join(project, "node_modules/.cache/exception-hygiene", `${name}.json`);
    this.#tools = hashOfTools(root);
    this.#entries = readEntries(this.#file);
  }

  #keyOf({ setup, root }: Batch, digest: string): string {
    return hash([this.#tools, JSON.stringify(setup), commonFolder([process.cwd(), root]), digest]);
  }

  get(batch: Batch, input: Input, isFresh: IsFresh): Pick<Entry, "result" | "facts"> | undefined {
    const entry = this.#entries.get(input.path);
    try {
      const isCurrent = entry && entry.key === this.#keyOf(batch, digestOf(input, bytesOf(input).bytes));
      return isCurrent && isFresh(entry.facts) ? entry : undefined;
    } catch {
      // The thread that reads the file says what is wrong.
      return undefined;
    }
  }

  set(batch: Batch, { path: file, digest, result, facts = [] }: Outcome): void {
    // A failure may be the machine's.
    if (digest === undefined || (typeof result === "object" && result.fatalErrorCount > 0)) return;
    this.#entries.set(file, { key: this.#keyOf(batch, digest), result, facts });
    this.#hasChanged = true;
  }

  save(): void {
    if (!this.#hasChanged) return;
    const kept = [...this.#entries].filter(([file]) => fs.existsSync(file));
    try {
      fs.mkdirSync(path.dirname(this.#file), { recursive: true });
      writeWhole(this.#file, Buffer.from(JSON.stringify(storedOf(kept))));
    } catch (error) {
      printNote(`cannot save the cache in ${displayPath(this.#file)}: ${describeError(error)}`);
    }
  }
}
