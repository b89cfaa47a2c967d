import * as t from "@babel/types";
import { dependsOn } from "../common/project.ts";
import { requiredModule } from "../common/syntax/nodes.ts";
import { bindingAt } from "../common/syntax/scope.ts";
import type { TestSite } from "./site.ts";

/** The text around a function that asserts that it throws. */
export type Assertion = readonly [before: string, after: string];

const JEST = {
  sync: ["expect(", ").toThrow()"],
  // Jest's `rejects.toThrow()` fails for a reason that is not an Error, which the catch accepted.
  async: ["await expect(", ").rejects.toBeDefined()"],
} as const;
const VITEST = { sync: JEST.sync, async: ["await expect(", ").rejects.toThrow()"] } as const;
const NODE = { sync: ["assert.throws(", ")"], async: ["await assert.rejects(", ")"] } as const;

/** By the name that the test has in scope, and the module that gives it. Chai has no async form without a plugin. */
const ASSERTIONS: Readonly<Record<string, Record<string, { sync: Assertion; async?: Assertion }>>> = {
  expect: { vitest: VITEST, jest: JEST, "@jest/globals": JEST, chai: { sync: ["expect(", ").to.throw()"] } },
  assert: { assert: NODE, "assert/strict": NODE, chai: { sync: NODE.sync }, vitest: { sync: NODE.sync } },
};

/** The module that `name` comes from. A global `expect` is that of the one runner that the package depends on. */
function moduleOf({ tree, statement }: TestSite, name: string): string | undefined {
  const binding = bindingAt(tree, statement, name);
  if (!binding) {
    // Cypress and Mocha specs have Chai's, whatever else the package tests with.
    if (name === "expect" && (/\)\s*\.to\./.test(tree.source) || tree.named("cy").length > 0)) return "chai";
    const runners = ["vitest", "jest", "chai"].filter((runner) => dependsOn(tree.path, runner));
    return name === "expect" && runners.length === 1 ? runners[0] : undefined;
  }
  const { declaration, id } = binding;
  if (t.isImportDeclaration(declaration)) {
    const specifier = tree.parentOf(id);
    const isRenamed = t.isImportSpecifier(specifier) && !/^(expect|assert|strict)\b/.test(tree.textOf(specifier));
    return isRenamed ? undefined : declaration.source.value;
  }
  const value = t.isVariableDeclarator(declaration) ? declaration.init : undefined;
  const holder = t.isMemberExpression(value) ? value.object : value;
  return t.isIdentifier(holder, { name: "chai" }) ? "chai" : requiredModule(holder)?.value;
}

/** The test framework's own assertion that a function throws, if the test has one in scope. */
export function frameworkAssertion(site: TestSite): Assertion | undefined {
  const { tree, test, isAsync } = site;
  const names = tree.named("assert", test).length > 0 ? ["assert", "expect"] : ["expect", "assert"];
  return names
    .map((name) => ASSERTIONS[name]?.[moduleOf(site, name)?.replace(/^node:/, "") ?? ""]?.[isAsync ? "async" : "sync"])
    .find((assertion) => assertion !== undefined);
}
