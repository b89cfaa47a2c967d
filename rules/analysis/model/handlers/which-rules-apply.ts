// Which rules have anything to look at in a file. Most files give most rules nothing, and calling a rule to learn that
// costs more than all the rest of its work.
import type { Landmarks } from "../syntax/landmarks.ts";
import type { Handler } from "./handler.ts";

type Found = Landmarks & { readonly handlers: readonly Handler[] };

const KINDS = [
  "handlers",
  "tries",
  "throws",
  "asyncFunctions",
  "executors",
  "promises",
  "idleConstructions",
  "anyCalls",
] as const;

/** What a rule starts from. A file with none of it has no finding, unless it has types or imports the runtime. */
export interface Leads {
  readonly kinds?: readonly (typeof KINDS)[number][];
  /** The last names of calls. */
  readonly calls?: Iterable<string>;
  /** Specifiers, without `node:`. */
  readonly modules?: Iterable<string>;
}

/** A set of rules, one bit each. */
export type RuleSet = number;

export const EVERY_RULE: RuleSet = -1;

const byKind = KINDS.map((): RuleSet => 0);
const byCall = new Map<string, RuleSet>();
const byModule = new Map<string | undefined, RuleSet>();
let nextRule: RuleSet = 1;

/** Notes a rule's leads, and gives its bit. */
export function addLeads({ kinds = [], calls = [], modules = [] }: Leads): RuleSet {
  const rule = nextRule;
  // With no bit left, a rule always runs.
  if (rule === 0) return EVERY_RULE;
  nextRule <<= 1;
  for (const index of kinds.map((kind) => KINDS.indexOf(kind))) byKind[index] = (byKind[index] ?? 0) | rule;
  for (const name of calls) byCall.set(name, (byCall.get(name) ?? 0) | rule);
  for (const name of [...modules].flatMap((module) => [module, `node:${module}`]))
    byModule.set(name, (byModule.get(name) ?? 0) | rule);
  return rule;
}

export function rulesWithLeadsIn(found: Found): RuleSet {
  let rules = 0;
  KINDS.forEach((kind, index) => (rules |= found[kind].length > 0 ? (byKind[index] ?? 0) : 0));
  found.calls.forEach((_, name) => (rules |= byCall.get(name) ?? 0));
  found.modules.forEach((name) => (rules |= byModule.get(name) ?? 0));
  return rules;
}
