import * as t from "@babel/types";
import { dependsOn } from "../common/project.ts";
import { namesAlong, requiredModule } from "../common/syntax/nodes.ts";
import { bindingAt, isReassigned, type Binding } from "../common/syntax/scope.ts";
import { remembered, type Tree } from "../common/syntax/tree.ts";
import { assertionOf } from "./assertions.ts";
import type { TestSite } from "./site.ts";

/** The text around a function that asserts that it throws. */
type Around = readonly [before: string, after: string];

export interface FrameworkAssertion {
  /** The name that it starts with. */
  readonly root: string;
  readonly around: Around;
}

/** `jasmine-like` is one of Jasmine, Jest and vitest. */
export type Library = "jasmine-like" | "jasmine" | "jest" | "vitest" | "chai" | "chai-assert" | "node";

interface Forms {
  readonly library: Library;
  readonly sync: Around;
  readonly async?: Around;
}

/** All that Jasmine and the runners that follow it agree on. */
const JASMINE: Forms = { library: "jasmine-like", sync: ["expect(", ").toThrow()"] };
// Jest's `rejects.toThrow()` fails for a reason that is not an Error, which the catch accepted.
const JEST: Forms = { ...JASMINE, library: "jest", async: ["await expect(", ").rejects.toBeDefined()"] };
const VITEST: Forms = { ...JASMINE, library: "vitest", async: ["await expect(", ").rejects.toThrow()"] };
/** Chai has no async form without a plugin. */
const CHAI: Forms = { library: "chai", sync: ["expect(", ").to.throw()"] };
const NODE: Forms = { library: "node", sync: ["assert.throws(", ")"], async: ["await assert.rejects(", ")"] };
const CHAI_ASSERT: Forms = { library: "chai-assert", sync: NODE.sync };
const NODE_CONTEXT: Forms = {
  library: "node",
  sync: ["t.assert.throws(", ")"],
  async: ["await t.assert.rejects(", ")"],
};

const EXPECT_BY_MODULE = new Map(Object.entries({ vitest: VITEST, jest: JEST, "@jest/globals": JEST, chai: CHAI }));
const ASSERT_BY_MODULE = new Map(
  Object.entries({ assert: NODE, "assert/strict": NODE, chai: CHAI_ASSERT, vitest: CHAI_ASSERT }),
);
const RUNNERS = ["vitest", "jest", "jasmine", "jasmine-core", "mocha", "cypress", "qunit", "karma"];

/** The module that a name is imported or required from, under that name. */
function moduleOf(tree: Tree, { declaration, id }: Binding): string {
  if (t.isImportDeclaration(declaration)) {
    const specifier = tree.parentOf(id);
    const isRenamed =
      t.isImportSpecifier(specifier) && !/^(expect|assert|strict|test|it)\b/.test(tree.textOf(specifier));
    return isRenamed ? "" : declaration.source.value;
  }
  const value = t.isVariableDeclarator(declaration) ? declaration.init : undefined;
  const holder = t.isMemberExpression(value) ? value.object : value;
  return t.isIdentifier(holder, { name: "chai" }) ? "chai" : (requiredModule(holder)?.value ?? "");
}

function runnerOf({ tree, test }: TestSite): Binding | undefined {
  const outermost = tree
    .ancestorsOf(test)
    .findLast((node) => t.isCallExpression(node) && namesAlong(node)[0] === "test");
  const call = namesAlong(test)[0] === "t" && outermost ? outermost : test;
  return bindingAt(tree, call, namesAlong(call)[0] ?? "");
}

export function isNodeTest(site: TestSite): boolean {
  const runner = runnerOf(site);
  return runner !== undefined && moduleOf(site.tree, runner) === "node:test";
}

/** The style of the file's own `expect(…).…` calls. */
const dialectOf = remembered((tree: Tree): Forms | undefined => {
  const words = tree.named("expect").map((use) => {
    const [call, member] = tree.ancestorsOf(use);
    return t.isCallExpression(call) && t.isMemberExpression(member) ? (namesAlong(member)[1] ?? "") : "";
  });
  // Cypress specs have Chai's, whatever else the package tests with.
  if (words.includes("to") || tree.named("cy").length > 0) return CHAI;
  return words.some((word) => /^to[A-Z]/.test(word)) ? JASMINE : undefined;
});

function expectForms(site: TestSite): Forms | undefined {
  const { tree, statement } = site;
  const binding = bindingAt(tree, statement, "expect");
  const dialect = dialectOf(tree);
  if (binding) return EXPECT_BY_MODULE.get(moduleOf(tree, binding));
  // A file that imports its runner, and never calls a global `expect`, may have none.
  if (dialect === CHAI || (!dialect && runnerOf(site))) return dialect;
  const [runner = "", ...others] = RUNNERS.filter((name) => dependsOn(tree.path, name));
  return (others.length === 0 ? EXPECT_BY_MODULE.get(runner) : undefined) ?? dialect;
}

export function isChai(site: TestSite): boolean {
  return expectForms(site) === CHAI;
}

function formsOf(site: TestSite, root: string): Forms | undefined {
  const { tree, statement } = site;
  if (root === "expect") return expectForms(site);
  if (root === "t") {
    // `t = tspl(t)` swaps the context for another library's.
    const context = bindingAt(tree, statement, root);
    return isNodeTest(site) && context?.kind === "parameter" && !isReassigned(context, tree) ? NODE_CONTEXT : undefined;
  }
  const assert = root === "assert" ? bindingAt(tree, statement, root) : undefined;
  return assert && ASSERT_BY_MODULE.get(moduleOf(tree, assert).replace(/^node:/, ""));
}

/** The names that a new assertion might start with, those of `statements` first. */
export function rootsFor({ tree, test }: TestSite, statements: readonly t.Statement[]): string[] {
  const used = statements.flatMap((node) => assertionOf(tree, node)?.root.name ?? []);
  return [...used, ...(tree.named("assert", test).length > 0 ? ["assert"] : []), "expect", "assert"];
}

/** The library that `root` belongs to at the site. */
export function libraryOf(site: TestSite, root: string): Library | undefined {
  const { tree, statement } = site;
  const library = formsOf(site, root)?.library;
  if (library !== "jasmine-like") return library;
  const isGlobal = (name: string): boolean => tree.named(name).length > 0 && !bindingAt(tree, statement, name);
  const has = (...names: string[]): boolean => names.some((name) => dependsOn(tree.path, name));
  if (isGlobal("jest")) return "jest";
  const isJasmine = isGlobal("expectAsync") || (has("jasmine", "jasmine-core") && !has("jest", "vitest"));
  return isJasmine && !bindingAt(tree, statement, "jasmine") ? "jasmine" : library;
}

/** Whether `assert.equal` compares strictly at the site. */
export function hasStrictAssert({ tree, statement }: TestSite): boolean {
  const assert = bindingAt(tree, statement, "assert");
  return !!assert && /\/strict["']|\.strict\b|\bstrict(:| as) assert\b/.test(tree.textOf(assert.declaration));
}

/** The test framework's own assertion that a function throws, if the test has one in scope. */
export function frameworkAssertion(site: TestSite): FrameworkAssertion | undefined {
  return rootsFor(site, [site.last, site.marker]).flatMap((root) => {
    const around = formsOf(site, root)?.[site.isAsync ? "async" : "sync"];
    return around ? { root, around } : [];
  })[0];
}
