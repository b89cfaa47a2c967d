import * as t from "@babel/types";
import type { Options } from "../common/codemod.ts";
import type { MovingBlocks } from "../common/safety/moving-blocks.ts";
import { awaits } from "../common/syntax/control-flow.ts";
import { isCall, isFunctionBoundary, namesAlong, type Call, type TryCatch } from "../common/syntax/nodes.ts";
import { bindingsIn } from "../common/syntax/scope.ts";
import type { Tree } from "../common/syntax/tree.ts";
import { expectationOf, type Expectation } from "./expectation.ts";

/** A try/catch inside a test that expects its try block to throw. */
export interface TestSite extends MovingBlocks, Expectation {
  /** The `it(…)` or `test(…)` around it. */
  readonly test: Call;
  readonly isAsync: boolean;
}

function isTest(node: t.Node): node is Call {
  if (!isCall(node) || !node.arguments.some((argument) => t.isFunction(argument))) return false;
  return /^(t\.)?([fx]?it|x?test|specify)(\.|$)/.test(namesAlong(node.callee).join("."));
}

export function testSiteOf(statement: TryCatch, tree: Tree, options: Options): TestSite | undefined {
  const ancestors = tree.ancestorsOf(statement);
  const owner = ancestors.find(isFunctionBoundary);
  const test = ancestors.find(isTest);
  const expectation = test && expectationOf(tree, statement);
  if (!expectation || !t.isFunction(owner)) return undefined;
  const { block } = statement;
  return { ...expectation, tree, options, statement, owner, test, blocks: [block], isAsync: awaits(block) };
}

/** Whether the test says how many assertions it makes, so that none may be added or removed. */
export function countsAssertions({ tree, test }: TestSite): boolean {
  return /\.(assertions|hasAssertions|plan)\(/.test(tree.textOf(test));
}

/** The names that the catch declares, which the rewrite declares beside the try block instead. */
export function namesOfCatch({ handler }: TryCatch): string[] {
  return [...bindingsIn(handler).keys(), ...bindingsIn(handler.body).keys()];
}
