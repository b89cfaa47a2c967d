// A built-in error in a function that half the project calls is one fact, and not a finding for each caller.
import type * as TS from "typescript";
import { cached, type Context } from "../cells/context.ts";
import type { Flow } from "../cells/escapes.ts";
import { mapFlow } from "../cells/flows.ts";
import { groupBy, holderOf, nodesOf, ownName } from "../program/compiler-nodes.ts";
import { declarationsOf } from "../program/declarations.ts";
import type { ErrorType } from "../program/error-types.ts";
import { isPlatformFile } from "../program/external-names.ts";

const MANY_FILES = 10;

const calleesByName = cached((cx, program: TS.Program) => {
  const sources = program.getSourceFiles().filter(({ isDeclarationFile }) => !isDeclarationFile);
  const calls = sources.flatMap((file) => nodesOf(cx, file).filter(cx.ts.isCallExpression));
  return groupBy(
    calls.map(({ expression }) => expression),
    (callee) => (cx.ts.isIdentifier(callee) ? callee.text : ownName(callee)),
  );
});

const isCalledWidely = cached((cx, node: TS.Node): boolean => {
  const declaration = ownName(node) === undefined ? holderOf(cx.ts, node) : node;
  const name = ownName(declaration);
  const namesakes = (name !== undefined && calleesByName(cx, cx.program).get(name)) || [];
  if (namesakes.length < MANY_FILES) return false;
  const callers = namesakes.filter((callee) => declarationsOf(cx, callee).some((place) => place === declaration));
  const files = new Set(callers.map((callee) => callee.getSourceFile()));
  files.delete(node.getSourceFile());
  return files.size >= MANY_FILES;
});

/** A class of the project or of a dependency is made for callers to tell apart, so each of them still declares it. */
function isBuiltIn(cx: Context, { declared }: ErrorType): boolean {
  return !!declared?.symbol.declarations?.some((place) => isPlatformFile(cx, place.getSourceFile()));
}

/** The errors that leave the function `node`, marked where it answers for them alone. Its tags play no part. */
export function markShared(cx: Context, node: TS.Node, flow: Flow): Flow {
  return mapFlow(flow, (escape) =>
    escape.kind === "error" && isBuiltIn(cx, escape.type) && isCalledWidely(cx, node)
      ? { ...escape, isShared: true }
      : escape,
  );
}
