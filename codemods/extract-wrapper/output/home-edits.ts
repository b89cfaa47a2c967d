// What the wrapper's file gains: imports, the wrapper, and its export.
import * as t from "@babel/types";
import { startAbove } from "../../common/output/header.ts";
import { replace, type Rewrite } from "../../common/output/rewrite.ts";
import { importRuntime } from "../../common/output/runtime-import.ts";
import { styleOf } from "../../common/output/style.ts";
import { runtimeSpecifierFor } from "../../common/project.ts";
import { isImportLike } from "../../common/syntax/nodes.ts";
import { startOf } from "../../common/syntax/ranges.ts";
import { bindingsIn } from "../../common/syntax/scope.ts";
import type { Tree } from "../../common/syntax/tree.ts";
import { cannotHold, declaredWrapperOf, missingImports, treeOf, type Home } from "../home.ts";
import { exportedValueOf, exportsOf, hasPlainExports, mayExport } from "../modules/exports.ts";
import { fingerprintOf } from "../sites/fingerprint.ts";
import { handlerOf, type Group } from "../sites/handler.ts";
import type { Site } from "../sites/site.ts";
import { fitted } from "./fitting.ts";
import { importLines } from "./import-lines.ts";
import { addEntry, insertBelow, lastImportAbove } from "./insertion.ts";
import { declareWrapper, stepOf, type Form } from "./wrapper.ts";

/** What a file needs besides the rewrites of its sites. */
export interface Edits {
  readonly rewrites: readonly Rewrite[];
  /** The text that follows the file's last line. */
  readonly appendix?: string;
  /** The specifier of the runtime, if the new code imports it. */
  readonly runtime?: string | undefined;
}

function runtimeNameFor({ isAsync }: Site): string {
  return isAsync ? "withCatchAsync" : "withCatch";
}

function declarationIn(home: Home, group: Group, form: Form, runtime: string): string {
  return fitted(home, declareWrapper(group, form, home, runtime), stepOf(group.like));
}

/** The comment by which the catch's file tells a linter of the globals that the catch uses. */
function globalsComment(like: Site): string[] {
  const listed = like.tree.comments.flatMap(
    ({ value }) => /^\s*globals?\s(.*)/s.exec(value)?.[1]?.split(/[\s,:]+/) ?? [],
  );
  const names = handlerOf(like).globals.filter((name) => listed.includes(name));
  return names.length > 0 ? [`/* global ${names.join(", ")} */`] : [];
}

/** What leaves a blank line below the file's last. */
function gapAtEnd({ source }: Tree, newline: string): string {
  return source.trim() === "" ? "" : newline.repeat(/[\r\n]$/.test(source) ? 1 : 2);
}

function newFile(home: Home, group: Group, form: Form): Edits {
  const { like } = group;
  const { tree, name, kind } = home;
  const style = styleOf(like.tree);
  const { newline, quote, semicolon, bracePadding } = style;
  const exported = runtimeNameFor(like);
  const local = like.tree.named(exported, like.statement.handler).length > 0 ? `${exported}2` : exported;
  const runtime = like.options.noRuntime ? undefined : runtimeSpecifierFor(tree.path, like.options.runtime);
  const entries = missingImports(home, like, form.imports);
  if (runtime) entries.unshift({ local, exported, specifier: runtime });
  const isCommonJs = kind === "require";
  const needsDirective = isCommonJs && home.isStrict && tree.program.directives.length === 0;
  const paragraphs = [
    needsDirective ? [`${quote}use strict${quote}${semicolon}`] : [],
    importLines(entries, kind, style),
    globalsComment(like),
    [declarationIn(home, group, form, local)],
    isCommonJs ? [`module.exports = {${bracePadding}${name}${bracePadding}}${semicolon}`] : [],
  ];
  const code = paragraphs.flatMap((lines) => (lines.length > 0 ? lines.join(newline) + newline : [])).join(newline);
  return { rewrites: [], appendix: gapAtEnd(tree, newline) + code, runtime };
}

/** Whether the home has this very wrapper, as after a run that could not write every file. */
function hasWrapper(home: Home, declaration: string): boolean {
  const fingerprintIn = (tree: Tree): string | undefined => {
    const declared = declaredWrapperOf({ tree, name: home.name });
    return declared && fingerprintOf(tree, declared, ({ name }) => name);
  };
  const isExported = !home.isShared || exportsOf(home.tree).get(home.name) === home.name;
  const wanted = treeOf(home.tree.path, declaration);
  const commentsOf = ({ comments }: Tree): string[] => comments.map(({ value }) => value.replace(/\s+/g, " "));
  const hasComments = commentsOf(wanted).every((comment) => commentsOf(home.tree).includes(comment));
  return isExported && hasComments && fingerprintIn(home.tree) === fingerprintIn(wanted);
}

/** The object that a CommonJS home exports, if the wrapper has to join one. */
function exportedObjectOf(home: Home): t.ObjectExpression | undefined {
  if (!home.isShared || home.kind !== "require") return undefined;
  if (!hasPlainExports(home.tree)) throw cannotHold(home, "it is not plain what it exports; name a new file");
  const value = exportedValueOf(home.tree);
  if (value === undefined || t.isObjectExpression(value)) return value;
  throw cannotHold(home, "its module.exports is not an object literal; name a new file");
}

function exportFrom(tree: Tree, object: t.ObjectExpression, name: string): Rewrite {
  const last = object.properties.at(-1);
  const start = startOf(object) + 1;
  const { bracePadding } = styleOf(tree);
  return last ? addEntry(tree, last, name) : replace({ start, end: start }, [bracePadding, name, bracePadding]);
}

function existingFile(home: Home, group: Group, form: Form, sites: readonly Site[]): Edits {
  const { like } = group;
  const { tree, name, kind } = home;
  const { newline, semicolon } = styleOf(tree);
  const { noRuntime } = like.options;
  const imports = importLines(missingImports(home, like, form.imports), kind, styleOf(tree));
  const runtime = importRuntime(tree, new Set(noRuntime ? [] : [runtimeNameFor(like)]), like.options.runtime);
  const text = declarationIn(home, group, form, runtime.localName(runtimeNameFor(like)));
  const declaration = text.replace(/\r\n?|\n/g, newline);
  if (bindingsIn(tree.program).has(name) || (home.isShared && mayExport(like.options.workspace, tree, name))) {
    if (imports.length + runtime.rewrites.length === 0 && hasWrapper(home, declaration)) return { rewrites: [] };
    throw cannotHold(home, `${name} means something else there; choose another --name`);
  }

  const rewrites = [...runtime.rewrites];
  const object = exportedObjectOf(home);
  const exporting = object && tree.ancestorsOf(object).find((node) => t.isStatement(node));
  const lastLines = home.isShared && kind === "require" && !object ? [`exports.${name} = ${name}${semicolon}`] : [];
  if (sites.length > 0) {
    const above = lastImportAbove(tree, sites);
    const isTooLate = !!above && !!exporting && startOf(exporting) < startOf(above);
    rewrites.push(insertBelow(tree, isTooLate ? undefined : above, imports, declaration));
  } else {
    const firstCode = tree.program.body.findIndex((statement) => !isImportLike(statement));
    if (imports.length > 0) rewrites.push(insertBelow(tree, tree.program.body[firstCode - 1], imports));
    const start = exporting && startAbove(tree, exporting);
    if (start === undefined) lastLines.unshift(declaration);
    else rewrites.push(replace({ start, end: start }, [declaration, newline, newline]));
  }
  if (object) rewrites.push(exportFrom(tree, object, name));
  const appendix = lastLines.length > 0 ? gapAtEnd(tree, newline) + lastLines.join(newline) + newline : "";
  return { rewrites, appendix, runtime: noRuntime ? undefined : runtime.specifier };
}

/** `sites` are those of the home itself that may use the wrapper. */
export function homeEdits(home: Home, group: Group, form: Form, sites: readonly Site[]): Edits {
  return home.isNew ? newFile(home, group, form) : existingFile(home, group, form, sites);
}
