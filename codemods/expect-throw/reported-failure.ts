// Jasmine's `fail` and `expect`, and tape's `t.fail`, tell the runner themselves. A thrown failure has to reach it.
import * as t from "@babel/types";
import { dependsOn } from "../common/project.ts";
import { contains } from "../common/syntax/ranges.ts";
import { assertionOf, bareFailOf } from "./assertions.ts";
import { libraryOf } from "./frameworks.ts";
import type { TestSite } from "./site.ts";

function mayBeJasmine(site: TestSite): boolean {
  const library = libraryOf(site, "expect") ?? "jasmine-like";
  const isListed = ["jasmine", "jasmine-core"].some((name) => dependsOn(site.tree.path, name));
  return library === "jasmine" || (library === "jasmine-like" && isListed);
}

function isReported(site: TestSite): boolean {
  const { tree, marker, statement, last, stored } = site;
  const failure = last === statement ? marker : last;
  const root = assertionOf(tree, failure)?.root.name;
  if (root === "t") return !tree.textOf(failure).startsWith("t.assert.");
  return mayBeJasmine(site) && (!!stored || root === "expect" || !!bareFailOf(tree, failure));
}

/** Whether the old test would fail where a throw in its place might be caught, by a `try` or a callback's caller. */
export function mayHideThrow(site: TestSite): boolean {
  const { tree, statement, owner, test } = site;
  const catches = (node: t.Node): boolean =>
    t.isTryStatement(node) && !!node.handler && contains(node.block, statement);
  return (tree.parentOf(owner) !== test || tree.ancestorsOf(statement, owner).some(catches)) && isReported(site);
}
