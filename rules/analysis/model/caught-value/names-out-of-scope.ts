import type { TSESLint } from "@typescript-eslint/utils";
import { oncePerFile, type File } from "../handlers/file.ts";
import type { Handler } from "../handlers/handler.ts";
import { findVariable, readsOf } from "../syntax/bindings.ts";
import { callsNamed } from "../syntax/landmarks.ts";
import { callOf, closest, consumerOf, dottedName, memberOf, unwrap, type Node } from "../syntax/nodes.ts";
import { CAUGHT_NAMES, THIS_ALIASES } from "../../knowledge/words/outcome-names.ts";
import { caughtBy } from "./follow-value.ts";

/** What the file reads from variables that stand for `this`, such as `self.fail`. No global is meant by those. */
const readsOfThisAliases = oncePerFile(
  ({ sourceCode }) =>
    new Set(
      (sourceCode.scopeManager?.scopes ?? [])
        .flatMap(({ variables }) => variables)
        .filter(({ defs: [first] }) => first?.type === "Variable" && first.node.init?.type === "ThisExpression")
        .flatMap(readsOf)
        .map((read) => dottedName(memberOf(read) ?? read)),
    ),
);

/** In sloppy mode, a block's plain function is also a variable of the function around it. */
function isHoistedOut({ defs: [first] }: TSESLint.Scope.Variable, { filename, sourceCode }: File): boolean {
  if (first?.node.type !== "FunctionDeclaration" || first.node.async || first.node.generator) return false;
  const isModule = sourceCode.ast.body.some(({ type }) => /^(Import|Export)/.test(type));
  return /\.c?js$/.test(filename) && !isModule && !/["']use strict["']/.test(sourceCode.text);
}

function isSlip({ identifier, resolved }: TSESLint.Scope.Reference, handler: Handler, file: File): boolean {
  const { sourceCode } = file;
  const { name } = identifier;
  const { kind, guarded, owner } = handler;
  const member = memberOf(identifier);
  const inTry = kind === "catch" && guarded ? sourceCode.scopeManager?.acquire(guarded)?.set.get(name) : undefined;
  const isMeant =
    (inTry && !isHoistedOut(inTry, file)) ||
    (!resolved && CAUGHT_NAMES.has(name) && !callOf(identifier)) ||
    (THIS_ALIASES.has(name) && member !== undefined && readsOfThisAliases(file).has(dottedName(member)));
  if (!isMeant || consumerOf(identifier).type === "UnaryExpression") return false;
  if (findVariable(name, identifier, sourceCode)?.defs.length) return false;
  // The rest of an error-first callback runs every time, so a slip there does not stay hidden.
  const { shares } = caughtBy(handler, sourceCode);
  const isErrorBranch = (node: Node): boolean => node.type === "IfStatement" && shares.has(node.test);
  return kind !== "callback" || closest(identifier, (node) => node === owner || isErrorBranch(node)) !== owner;
}

/**
 * The names on failure paths that belong to another scope: a variable of the `try` block, another handler's error,
 * or another promise's `reject`. Such a path seldom runs, so the slip goes unseen until it hides a real failure.
 */
export function namesOutOfScopeIn(file: File): Node[] {
  const { sourceCode } = file;
  const found = new Set<Node>();
  for (const handler of file.handlerOwnedBy.values()) {
    const seen = new Set<string>();
    for (const reference of handler.body ? sourceCode.getScope(handler.body).through : []) {
      if (reference.resolved?.defs.length) continue;
      const { identifier } = reference;
      if (!reference.isRead() || seen.has(identifier.name) || !isSlip(reference, handler, file)) continue;
      seen.add(identifier.name);
      found.add(identifier);
    }
  }
  const rejections = file.executors.length > 0 ? callsNamed(file, ["reject"]) : [];
  for (const callee of rejections.map((call) => unwrap(call.callee)))
    if (callee.type === "Identifier" && !findVariable(callee.name, callee, sourceCode)) found.add(callee);
  return [...found];
}
