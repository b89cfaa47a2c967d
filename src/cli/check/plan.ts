import path from "node:path";
import type { View } from "../../../rules/analysis/model/project/disk.ts";
import type { Configs } from "../config/find.ts";
import type { Config } from "../config/read.ts";
import { commonFolder } from "../files/ancestors.ts";
import { EXTENSIONS } from "../files/kinds.ts";
import { groupBy } from "../group-by.ts";
import { listFiles, printNote } from "../output.ts";
import type { Batch } from "./batch.ts";
import { findCoverage, type Coverage, type TypeSource } from "./coverage.ts";
import { fixingOf } from "./fixes.ts";
import type { CheckOptions } from "./options.ts";
import { hasTypedRules, reportingRules, setupOf, withoutTypedRules, type Setup } from "./setup.ts";
import type { Input } from "./source/read-input.ts";

export interface Plan {
  /** One for each config and source of types. */
  readonly batches: readonly Batch[];
  /** Why not, for each file that should get types and whose tsconfig is broken. */
  readonly broken: ReadonlyMap<string, string>;
}

/** Files with the same config. */
interface Group {
  readonly setup: Setup;
  readonly wantsTypes: boolean;
  readonly members: readonly Input[];
}

/** Decides which rules, and which types, each file gets. */
export function planBatches(inputs: readonly Input[], configs: Configs, options: CheckOptions, view?: View): Plan {
  const root = commonFolder([...new Set(inputs.map((input) => path.dirname(input.path)))]);
  const groups = [...groupBy<Config | undefined, Input>(inputs, (input) => configs.of(input.path))].map(
    ([config, members]): Group => ({
      setup: setupOf(options.preset, config, options),
      wantsTypes: options.types ?? config?.types ?? false,
      members,
    }),
  );
  const filesOf = (test: (group: Group) => boolean): string[] =>
    groups.flatMap((group) => (test(group) ? group.members.map((input) => input.path) : []));
  const isCompiled = (file: string): boolean => EXTENSIONS.includes(path.extname(file));
  const unread = filesOf(({ setup }) => hasTypedRules(setup)).filter((file) => !isCompiled(file));
  if (unread.length > 0) printNote(`TypeScript does not read ${listFiles(unread)}, so rules that need types skip them`);
  const unruled = filesOf(({ setup }) => reportingRules(setup).length === 0);
  if (unruled.length > 0) printNote(`the config leaves no rule on for ${listFiles(unruled)}`);

  function coverageOf(isLenient: boolean): Coverage[] {
    const files = filesOf(({ setup, wantsTypes }) => (wantsTypes ? isLenient : !isLenient && hasTypedRules(setup)));
    return files.some(isCompiled) ? [findCoverage(files.filter(isCompiled), root, isLenient)] : [];
  }
  const coverages = [true, false].flatMap(coverageOf);
  const sources = new Map(coverages.flatMap((coverage) => [...coverage.sources]));

  function batchOf(setup: Setup, types: TypeSource | undefined, members: Input[]): Batch {
    const fixing = fixingOf(options);
    const common = {
      root,
      view,
      fixing,
      isCached: options.cache === true && !types,
      notesFacts: options.cache === true || !!fixing,
    };
    return { ...common, setup: types ? setup : withoutTypedRules(setup), types, inputs: members };
  }
  const batches = groups.flatMap(({ setup, members }) =>
    [...groupBy(members, (input) => sources.get(input.path))].map((group) => batchOf(setup, ...group)),
  );
  return {
    batches: batches.filter(({ setup }) => reportingRules(setup).length > 0),
    broken: new Map(coverages.flatMap(({ broken }) => [...broken])),
  };
}
