import fs from "node:fs";
import path from "node:path";
import { NAMESPACE } from "../../../presets.ts";
import { CONFIG_NAME, type Configs } from "../../config/find.ts";
import { readSourceFile } from "../../files/source-file.ts";
import { nearestInRepository } from "../../git.ts";
import { groupBy } from "../../group-by.ts";
import { displayPath, printNote } from "../../output.ts";
import type { Changes } from "../changes/list-changes.ts";
import type { CheckOptions } from "../options.ts";
import type { Plan } from "../plan.ts";
import type { Message, Result } from "../results.ts";
import { reportingRules } from "../setup.ts";
import { SuppressionsFile, type RanOn } from "./file.ts";

const ESLINTS_NAME = "eslint-suppressions.json";

/** The nearest one in this repository. A new one goes beside the config, or else where ESLint would put it. */
function eslintsFile(): string {
  const neighbour = nearestInRepository(ESLINTS_NAME) ?? nearestInRepository(CONFIG_NAME);
  return path.resolve(neighbour ? path.dirname(neighbour) : "", ESLINTS_NAME);
}

function warnOfESLint(file: string): void {
  const folder = path.dirname(file);
  const configs = fs.readdirSync(folder).filter((name) => /^(eslint\.config\.|\.eslintrc)/.test(name));
  if (configs.some((name) => readSourceFile(path.join(folder, name)).text.includes(NAMESPACE))) return;
  printNote(
    `ESLint reads ${displayPath(file)} too, and exits 2 for these entries unless it loads this plugin. ` +
      "`exception-hygiene init` records findings in a file of their own",
  );
}

/** A change, and the findings that it added. */
export interface Addition {
  readonly changes: Changes;
  readonly added: ReadonlySet<Message>;
}

/** The suppressions files of a run. A source file's is the one that its nearest config names, or else ESLint's. */
export class Suppressions {
  readonly #configs: Configs;
  readonly #fallback = eslintsFile();
  readonly #files = new Map<string, SuppressionsFile>();

  /** Reads them at once, so that a damaged one ends the run before anything is fixed. */
  constructor(configs: Configs, sources: readonly string[]) {
    this.#configs = configs;
    for (const source of sources) this.#open(this.#pathFor(source));
  }

  #pathFor(source: string): string {
    const holder = this.#configs.nearest(source, "suppressions");
    return holder ? path.resolve(holder.path, "..", holder.config.suppressions ?? "") : this.#fallback;
  }

  #open(file: string): SuppressionsFile {
    const opened = this.#files.get(file) ?? new SuppressionsFile(file);
    this.#files.set(file, opened);
    return opened;
  }

  /** Updates the files as `options` ask, and gives the results without what they accept. */
  apply(results: readonly Result[], { batches }: Plan, options: CheckOptions, addition?: Addition): Result[] {
    const rulesOf = new Map<string, string[]>();
    for (const { inputs, setup } of batches) {
      const rules = reportingRules(setup);
      for (const input of inputs) rulesOf.set(input.path, rules);
    }
    const ran: RanOn = (file, ruleId) => rulesOf.get(file)?.includes(ruleId) === true;
    const groups = groupBy(results, ({ filePath }) => this.#pathFor(filePath));
    if (groups.size === 0) groups.set(this.#pathFor(path.resolve(CONFIG_NAME)), []);
    return [...groups].flatMap(([name, members]) => {
      const file = this.#open(name);
      if (options.suppressAll) file.suppressAll(members);
      if (options.pruneSuppressions) file.prune(members, ran);
      if (options.suppressAll || options.pruneSuppressions) file.save();
      const hasAdded = options.suppressAll && members.some(({ errorCount }) => errorCount > 0);
      if (hasAdded && path.basename(name) === ESLINTS_NAME) warnOfESLint(name);
      file.noteUnused(members, ran);
      if (!addition || options.suppressAll) return members.map((result) => file.apply(result, () => false));
      // A count that an old finding left behind must not cover a new one.
      const isAccepted = file.acceptedBy(addition.changes);
      return members.map((result) =>
        file.apply(result, (message) => addition.added.has(message) && !isAccepted(result, message.ruleId ?? "")),
      );
    });
  }
}
