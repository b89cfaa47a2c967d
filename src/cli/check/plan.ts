import path from "node:path";
import type { Configs } from "../config/find.ts";
import type { Config } from "../config/read.ts";
import { commonFolder } from "../files/ancestors.ts";
import { EXTENSIONS } from "../files/kinds.ts";
import { listFiles, printNote } from "../output.ts";
import type { Batch } from "./batch.ts";
import { findCoverage, type TypeSource } from "./coverage.ts";
import type { CheckOptions } from "./options.ts";
import { hasTypedRules, setupOf, withoutTypedRules, type Setup } from "./setup.ts";
import type { Input } from "./source/read-input.ts";

export interface Plan {
  /** One for each config and source of types. */
  readonly batches: readonly Batch[];
  /** Why not, for each file that should get types and whose tsconfig is broken. */
  readonly broken: ReadonlyMap<string, string>;
}

function groupBy<Key, Item>(items: readonly Item[], keyOf: (item: Item) => Key): Map<Key, Item[]> {
  const groups = new Map<Key, Item[]>();
  for (const item of items) {
    const key = keyOf(item);
    if (groups.get(key)?.push(item) === undefined) groups.set(key, [item]);
  }
  return groups;
}

/** Decides which rules, and which types, each file gets. */
export function planBatches(inputs: readonly Input[], configs: Configs, options: CheckOptions): Plan {
  const root = commonFolder([...new Set(inputs.map((input) => path.dirname(input.path)))]);
  const groups = [...groupBy<Config | undefined, Input>(inputs, (input) => configs.of(input.path))].map(
    ([config, members]) => ({ setup: setupOf(options.preset, config), members }),
  );
  const filesOf = (test: (setup: Setup) => boolean): string[] =>
    groups.flatMap(({ setup, members }) => (test(setup) ? members.map((input) => input.path) : []));
  const isCompiled = (file: string): boolean => EXTENSIONS.includes(path.extname(file));
  const typed = filesOf((setup) => options.types === true || hasTypedRules(setup)).filter(isCompiled);
  const unread = filesOf(hasTypedRules).filter((file) => !isCompiled(file));
  if (unread.length > 0) printNote(`TypeScript does not read ${listFiles(unread)}, so rules that need types skip them`);
  const unruled = filesOf(({ rules }) => Object.keys(rules).length === 0);
  if (unruled.length > 0) printNote(`the config leaves no rule on for ${listFiles(unruled)}`);
  const coverage = typed.length > 0 ? findCoverage(typed, root, options.types === true) : undefined;

  function batchOf(setup: Setup, types: TypeSource | undefined, members: Input[]): Batch {
    const common = { root, fix: options.fix === true, isCached: options.cache === true && !types };
    return { ...common, setup: types ? setup : withoutTypedRules(setup), types, inputs: members };
  }
  const batches = groups.flatMap(({ setup, members }) =>
    [...groupBy(members, (input) => coverage?.sources.get(input.path))].map((group) => batchOf(setup, ...group)),
  );
  return {
    batches: batches.filter(({ setup }) => Object.keys(setup.rules).length > 0),
    broken: coverage?.broken ?? new Map(),
  };
}
