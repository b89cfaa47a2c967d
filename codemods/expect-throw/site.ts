import * as t from "@babel/types";
import type { Options } from "../common/codemod.ts";
import type { MovingBlocks } from "../common/safety/moving-blocks.ts";
import { awaits } from "../common/syntax/control-flow.ts";
import { isCall, isFunctionBoundary, namesAlong, type Call, type TryCatch } from "../common/syntax/nodes.ts";
import { contains } from "../common/syntax/ranges.ts";
import { usesOf, usesOfCaught } from "../common/syntax/scope.ts";
import type { Name, Tree } from "../common/syntax/tree.ts";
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

/** Where the test reads the error: in the catch, or from the variable that keeps it. */
export function usesOfError({ tree, statement: { handler }, stored }: TestSite): readonly Name[] {
  return stored ? usesOf(stored.variable, tree).filter((use) => !contains(handler, use)) : usesOfCaught(tree, handler);
}

/** The statements that may check the error: those of the catch, or all that follow one that keeps it. */
export function statementsAfter({ tree, statement, marker, stored }: TestSite): t.Statement[] {
  if (!stored) return statement.handler.body.body.filter((node) => node !== marker);
  const { body } = tree.parentOf(statement) as t.BlockStatement;
  return body.slice(body.indexOf(statement) + 1);
}

/** The other sites in the same block, and this one, in source order. */
export function sitesBeside({ tree, statement }: TestSite): TryCatch[] {
  const block = tree.parentOf(statement);
  const isSite = (node: t.Statement): node is TryCatch =>
    t.isTryStatement(node) && !!node.handler && !!expectationOf(tree, node as TryCatch);
  return t.isBlockStatement(block) ? block.body.filter(isSite) : [statement];
}
