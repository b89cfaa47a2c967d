// The rewrites of --no-runtime, which use the test's own assertion library.
import * as t from "@babel/types";
import { formattedLines } from "../../common/output/formatted-lines.ts";
import { indented, sketch, type Rewrite } from "../../common/output/rewrite.ts";
import type { Reason } from "../../common/reasons.ts";
import { nodesRunBy } from "../../common/syntax/control-flow.ts";
import { contains } from "../../common/syntax/ranges.ts";
import { bindingOf } from "../../common/syntax/scope.ts";
import { assemble } from "../assemble.ts";
import { assertionOf } from "../assertions.ts";
import { hasCount, noOpsOf } from "../counting.ts";
import { libraryOf, rootsFor, type Library } from "../frameworks.ts";
import { mayHideThrow } from "../reported-failure.ts";
import { statementsAfter, usesOfError, type TestSite } from "../site.ts";
import { writeChai, writeChaiAssert } from "./chai.ts";
import type { Form, Writer } from "./form.ts";
import { writeJasmine } from "./jasmine.ts";
import { writeJest } from "./jest.ts";
import { writeNodeAssert } from "./node-assert.ts";

const WRITERS: Readonly<Record<Library, Writer>> = {
  node: writeNodeAssert,
  jest: writeJest,
  vitest: writeJest,
  jasmine: writeJasmine,
  "jasmine-like": writeJasmine,
  chai: writeChai,
  "chai-assert": writeChaiAssert,
};

/** The name that the site's own assertions start with: the flag's check first, then those of the error. */
function rootOf(site: TestSite): string | undefined {
  const { tree, last, marker } = site;
  const uses = usesOfError(site);
  const checks = statementsAfter(site)
    .filter((node) => uses.some((use) => contains(node, use)))
    .flatMap((node) => nodesRunBy(node).filter((item) => t.isStatement(item)));
  const own = [last, ...checks, marker, ...noOpsOf(site)];
  // QUnit, AVA and tape hand each test assertions that they count, and for which no other library's will do.
  const isForeign = (root: t.Identifier | undefined): boolean =>
    !!root && bindingOf(tree, root)?.kind === "parameter" && !libraryOf(site, root.name);
  if (own.some((node) => isForeign(assertionOf(tree, node)?.root))) return undefined;
  return rootsFor(site, own).find((root) => libraryOf(site, root));
}

function keepsCount(site: TestSite, root: string, { addedAssertions }: Form, noOps: readonly t.Statement[]): boolean {
  if (!hasCount(site)) return true;
  const roots = [site.last, ...noOps].flatMap((node) => assertionOf(site.tree, node)?.root.name ?? []);
  const isAsserted = [site.last, ...statementsAfter(site)].every(
    (node) => (assertionOf(site.tree, node)?.root.name ?? root) === root,
  );
  // A runner counts only the assertions of its own library.
  const isCounted = root === "t" || (root === "expect" && libraryOf(site, root) !== "chai");
  return isCounted && isAsserted && addedAssertions === roots.length;
}

/** The lines that a rewrite saves once it is formatted, at the middle one of the usual widths. */
function linesSavedBy({ tree, statement }: TestSite, rewrite: Rewrite): number {
  const linesOf = (code: string): number =>
    formattedLines(tree.path, code, tree.indentOf(statement).length)?.[1] ?? NaN;
  return linesOf(tree.textOf(rewrite)) - linesOf(sketch(tree, rewrite.parts));
}

export function nativeRewritesOf(site: TestSite): Rewrite[] | Reason {
  const root = rootOf(site);
  const library = root === undefined ? undefined : libraryOf(site, root);
  if (root === undefined || !library) return "no-assertion";
  if (!library.startsWith("jasmine") && mayHideThrow(site)) return "hidden-failure";
  const forms = WRITERS[library](site, root);
  if (typeof forms === "string") return forms;
  const noOpsBeside = ({ replaces }: Form): t.Statement[] =>
    noOpsOf(site).filter((node) => !replaces.includes(node) && assertionOf(site.tree, node)?.root.name === root);
  const counted = forms.filter((form) => keepsCount(site, root, form, noOpsBeside(form)));
  if (counted.length === 0) return "counted-assertions";
  const rewrites = counted.flatMap((form) => {
    const dropped = [...noOpsBeside(form), ...form.replaces];
    const rewrite = assemble(site, (dedent) => indented(form.parts, -dedent), dropped, form.isScoped);
    return !form.isRoundabout || linesSavedBy(site, rewrite) >= 0 ? [rewrite] : [];
  });
  return rewrites.length > 0 ? rewrites : "inexact-checks";
}
