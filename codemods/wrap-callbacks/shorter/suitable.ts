// The sites that --shorter leaves alone, however many lines they would save.
import * as t from "@babel/types";
import { isFromRuntime } from "../../common/output/runtime-import.ts";
import { calleeName, isCall, namesAlong, soleStatement } from "../../common/syntax/nodes.ts";
import { nodesRunBy } from "../../common/syntax/control-flow.ts";
import { contains } from "../../common/syntax/ranges.ts";
import { bindingOf, isWritten } from "../../common/syntax/scope.ts";
import { remembered, type Tree } from "../../common/syntax/tree.ts";
import { isTestFile } from "../../common/safety/file-kinds.ts";
import { isTest } from "../../expect-throw/site.ts";
import type { CallbackSite } from "../site.ts";

const TEST_GROUP = /^([fx]?describe|suite|(before|after)(All|Each))$/;

function isInTest({ tree, statement }: CallbackSite): boolean {
  const isGroup = (node: t.Node): boolean => isCall(node) && TEST_GROUP.test(namesAlong(node.callee)[0] ?? "");
  return isTestFile(tree) || tree.ancestorsOf(statement).some((node) => isGroup(node) || isTest(node));
}

const wrapperCallsIn = remembered((tree: Tree, runtime: string | undefined): readonly t.Node[] =>
  tree.nodes.filter((node) => isCall(node) && isFromRuntime(tree, node.callee, runtime)),
);

/** One wrapper inside another is hard to read. */
function nestsWithWrapper({ tree, statement, options }: CallbackSite): boolean {
  return wrapperCallsIn(tree, options.runtime).some((call) => contains(call, statement) || contains(statement, call));
}

/** An executor already has two functions to keep track of, and a wrapper would only pass its error on to one. */
function isExecutor({ receiver }: CallbackSite): boolean {
  return t.isNewExpression(receiver) && calleeName(receiver) === "Promise";
}

export function isSuitable(site: CallbackSite): boolean {
  return !isInTest(site) && !nestsWithWrapper(site) && !isExecutor(site);
}

/** Whether the try block is one line, and nothing is commented. More, with its own handler, only moves further in. */
export function isOneLiner({ tree, statement }: CallbackSite): boolean {
  const only = soleStatement(statement.block);
  return !!only && only.loc?.start.line === only.loc?.end.line && tree.commentsIn(statement).length === 0;
}

/** The places where the try/catch assigns to a variable that is declared outside it. */
export function outerWritesOf({ tree, statement }: CallbackSite): t.Node[] {
  return nodesRunBy(statement).filter((node) => {
    if (!t.isIdentifier(node) || !isWritten(tree, node)) return false;
    const binding = bindingOf(tree, node);
    return !binding || !contains(statement, binding.id);
  });
}
