// A comment that turns off another tool's rule for the same mistake shows that the author has decided.
import type { TSESTree } from "@typescript-eslint/utils";
import { PEER_RULES } from "../../knowledge/facts/libraries/peer-rules.ts";
import { memoize, memoizeWeakly } from "./memoize.ts";
import { childrenOf, type Node, type SourceCode } from "./nodes.ts";

const DIRECTIVE = /^\s*(?:(?:es|ox)lint-(enable|disable(?:-next-line|-line)?)|(biome-ignore))(?:\s+([^]*))?$/;
const REASON = /\s-{2,}\s|:/;
const OUR_PREFIX = "exception-hygiene/";

type Position = TSESTree.Position;

const isBefore = (a: Position, b: Position): boolean => a.line < b.line || (a.line === b.line && a.column <= b.column);

/** A peer may underline the whole statement, where we underline a part of it. */
function firstLineOfStatementAt(point: Position, sourceCode: SourceCode): number {
  const holds = ({ loc }: Node): boolean => isBefore(loc.start, point) && !isBefore(loc.end, point);
  let { line } = point;
  for (let node: Node | undefined = sourceCode.ast; node; node = childrenOf(node, sourceCode).find(holds)) {
    if (/(?<!Block)Statement$|^VariableDeclaration$/.test(node.type)) line = node.loc.start.line;
  }
  return line;
}

/** By our rule, the peers that a file's text names. A search for each report would take quadratic time. */
const peersIn = memoizeWeakly((_: Node, text: string) =>
  memoize((rule: string) => PEER_RULES[rule]?.split(" ").filter((peer) => text.includes(peer)) ?? []),
);

/** Whether a rule that says the same as our `rule` is turned off for the code that starts at `point`. */
export function isPeerSilenced(rule: string, point: Position, sourceCode: SourceCode): boolean {
  const peers = peersIn(sourceCode.ast, sourceCode.text)(rule);
  if (peers.length === 0) return false;
  const lines = [point.line, firstLineOfStatementAt(point, sourceCode)];
  let isOff = false;
  for (const { value, loc } of sourceCode.getAllComments()) {
    if (loc.start.line > point.line) break;
    const [, verb, biome, list = ""] = DIRECTIVE.exec(value) ?? [];
    const names = (list.split(REASON)[0] ?? "").split(/[\s,]+/).filter(Boolean);
    const namesPeer = names.some((name) => peers.includes(name.slice(name.lastIndexOf("/") + 1)));
    if (verb === "enable" && (namesPeer || names.length === 0)) isOff = false;
    // A comment that names our rule too needs its finding, or the linter would call it unused.
    if (!namesPeer || names.includes(OUR_PREFIX + rule)) continue;
    if (verb === "disable") isOff = true;
    else if (verb === "disable-line" && lines.includes(loc.start.line)) return true;
    else if ((biome || verb === "disable-next-line") && lines.includes(loc.end.line + 1)) return true;
  }
  return isOff;
}
