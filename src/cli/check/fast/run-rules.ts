import type { Rule } from "eslint";
import { ruleOf } from "../plugin.ts";
import type { Setup } from "../setup.ts";
import { memoize, memoizeWeakly } from "../../../../rules/analysis/model/syntax/memoize.ts";
import { createSourceCode } from "../../../../rules/analysis/model/trees/source-code.ts";
import type { Node, Tree } from "../../../../rules/analysis/model/trees/tree.ts";

export interface Report {
  readonly ruleId: string;
  readonly descriptor: Rule.ReportDescriptor;
}

type Listeners = Map<string, ((node: Node) => void)[]>;
type Range = Rule.Fix["range"];
type Ranged = { readonly range?: Range };

const rangeOf = ({ range }: Ranged): Range => range as Range;

const FIXER: Rule.RuleFixer = {
  replaceTextRange: (range, text) => ({ range, text }),
  replaceText: (node: Ranged, text) => FIXER.replaceTextRange(rangeOf(node), text),
  removeRange: (range) => FIXER.replaceTextRange(range, ""),
  remove: (node: Ranged) => FIXER.removeRange(rangeOf(node)),
  insertTextBeforeRange: ([start], text) => FIXER.replaceTextRange([start, start], text),
  insertTextBefore: (node: Ranged, text) => FIXER.insertTextBeforeRange(rangeOf(node), text),
  insertTextAfterRange: ([, end], text) => FIXER.replaceTextRange([end, end], text),
  insertTextAfter: (node: Ranged, text) => FIXER.insertTextAfterRange(rangeOf(node), text),
};

/** As a context's prototype, it is asked only for what the context lacks. */
const THROWS_FOR_OTHERS = new Proxy(
  {},
  {
    get(_, key): never {
      throw new Error(`a rule reads context.${String(key)}`);
    },
  },
);

const rulesIn = memoizeWeakly((rules: Setup["rules"]) =>
  Object.entries(rules).map(([id, [, ...options]]) => ({ id, options, rule: ruleOf(id) })),
);

const eventOf = memoize((key: string) => /^([A-Z]\w+)(:exit)?$/.exec(key) ?? []);

/** Works out a fix at once, as ESLint does: later, the rule's state may be another. */
function withFixMade<Holder extends { fix?: Rule.ReportFixer | null }>(holder: Holder): Holder {
  const made = holder.fix?.(FIXER) ?? null;
  const fixes = made && Symbol.iterator in made ? [...made] : made;
  return { ...holder, fix: () => fixes };
}

function dispatch(nodes: readonly Node[], onEnter: Listeners, onExit: Listeners): void {
  let open: Node | null = null;
  function leaveUpTo(ancestor: Node | null): void {
    for (; open && open !== ancestor; open = open.parent) {
      const listeners = onExit.get(open.type);
      if (listeners) for (const listener of listeners) listener(open);
    }
  }
  for (const node of nodes) {
    leaveUpTo(node.parent);
    const listeners = onEnter.get(node.type);
    if (listeners) for (const listener of listeners) listener(node);
    open = node;
  }
  leaveUpTo(null);
}

/**
 * Runs the real rules over a tree, through ESLint's rule interface, and gives what they report.
 * Throws where a rule wants more than is here, such as a selector or code paths.
 */
export function runRules(tree: Tree, { rules, settings }: Setup, filename: string, cwd: string): Report[] {
  const reports: Report[] = [];
  const onEnter: Listeners = new Map();
  const onExit: Listeners = new Map();
  const sourceCode = createSourceCode(tree);
  for (const { id, options, rule } of rulesIn(rules)) {
    function report(descriptor: Rule.ReportDescriptor): void {
      const made = withFixMade(descriptor);
      reports.push({ ruleId: id, descriptor: { ...made, suggest: made.suggest?.map(withFixMade) } });
    }
    const known = { id, options, settings, cwd, filename, physicalFilename: filename, sourceCode, report };
    const context = Object.setPrototypeOf(known, THROWS_FOR_OTHERS) as Rule.RuleContext;
    for (const [key, listener] of Object.entries(rule?.create(context) ?? {})) {
      const [, type, exit] = eventOf(key);
      if (!type) throw new Error(`${id} listens to ${key}`);
      const table = exit ? onExit : onEnter;
      const call = listener as (node: unknown) => void;
      if (!table.get(type)?.push(call)) table.set(type, [call]);
    }
  }
  dispatch(tree.nodes, onEnter, onExit);
  return reports;
}
