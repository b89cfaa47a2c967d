import * as t from "@babel/types";
import type { Options } from "../common/codemod.ts";
import type { MovingBlocks } from "../common/safety/moving-blocks.ts";
import { awaits } from "../common/syntax/control-flow.ts";
import { isCall, isFunctionBoundary, namesAlong, type Call, type TryCatch } from "../common/syntax/nodes.ts";
import { bindingsIn, usesOfCaught } from "../common/syntax/scope.ts";
import type { Tree } from "../common/syntax/tree.ts";
import { assertionOf } from "./assertions.ts";
import { expectationOf, type Expectation } from "./expectation.ts";

/** A try/catch inside a test that expects its try block to throw. */
export interface TestSite extends MovingBlocks, Expectation {
  /** The `it(…)` or `test(…)` around it. */
  readonly test: Call;
  readonly isAsync: boolean;
}

export function isTest(node: t.Node): node is Call {
  if (!isCall(node) || !node.arguments.some((argument) => t.isFunction(argument))) return false;
  return /^((t|QUnit)\.)?([fx]?it|x?test|specify)(\.|$)/.test(namesAlong(node.callee).join("."));
}

export function testSiteOf(statement: TryCatch, tree: Tree, options: Options): TestSite | undefined {
  const ancestors = tree.ancestorsOf(statement);
  const owner = ancestors.find(isFunctionBoundary);
  const test = ancestors.find(isTest);
  const expectation = test && expectationOf(tree, statement);
  if (!expectation || !t.isFunction(owner)) return undefined;
  // `t.fail()` reports by itself, but a throw from an inner callback might be swallowed before the runner sees it.
  const isReported = /^t\.(?!assert\.)/.test(tree.textOf(expectation.marker)) && assertionOf(tree, expectation.marker);
  if (isReported && tree.parentOf(owner) !== test) return undefined;
  const { block } = statement;
  return { ...expectation, tree, options, statement, owner, test, blocks: [block], isAsync: awaits(block) };
}

/** The names that the catch declares, which the rewrite declares beside the try block instead. */
export function namesOfCatch({ tree, statement: { handler }, stored }: TestSite): string[] {
  if (stored) return [];
  const isUnused = t.isIdentifier(handler.param) && usesOfCaught(tree, handler).length === 0;
  return [...(isUnused ? [] : bindingsIn(handler).keys()), ...bindingsIn(handler.body).keys()];
}
