// Which functions of a file owe their callers a `@throws`.
import type * as TS from "typescript";
import type { Context } from "../cells/context.ts";
import { declarationsOf } from "../program/declarations.ts";
import { docHostOf } from "../program/doc-tags.ts";
import { memberOf } from "../program/inheritance.ts";
import {
  hasBody,
  hasModifier,
  isAssignment,
  isFunctionLiteral,
  nodesOf,
  ownName,
  unwrapped,
  valueOf,
} from "../program/compiler-nodes.ts";

/** A function with a place for a doc comment, or a declaration whose value a call makes, as a wrapper does. */
function isSubject(cx: Context, node: TS.Node): boolean {
  const { ts } = cx;
  if (hasBody(ts, node)) return !isFunctionLiteral(ts, node) || docHostOf(ts, node) !== node;
  const canHold = ts.isVariableDeclaration(node) || ts.isPropertyDeclaration(node) || ts.isPropertyAssignment(node);
  const value = (canHold || ts.isExportAssignment(node)) && valueOf(cx, node);
  return !!value && ts.isCallExpression(unwrapped(ts, value));
}

/** What a module exports, with the contents of exported objects and namespaces. */
function exportedNodes(cx: Context, file: TS.SourceFile): Set<TS.Node> {
  const { ts } = cx;
  const exported = new Set<TS.Node>();
  const addStatement = (statement: TS.Statement): void => {
    if (ts.isExportAssignment(statement)) exported.add(statement);
    else if (ts.isExportDeclaration(statement)) {
      const names = !statement.moduleSpecifier && statement.exportClause;
      if (names && ts.isNamedExports(names)) for (const { name } of names.elements) exported.add(name);
    } else if (ts.isExpressionStatement(statement) && isAssignment(ts, statement.expression)) {
      const { left, right } = statement.expression;
      if (/^(module\.)?exports\b|\.prototype\.[^_]/.test(left.getText())) exported.add(right);
    } else {
      const declarations = ts.isVariableStatement(statement) ? statement.declarationList.declarations : [statement];
      for (const declaration of declarations) if (hasModifier(ts, declaration, "Export")) exported.add(declaration);
    }
  };
  file.statements.forEach(addStatement);
  for (const node of exported) {
    const value = ts.isExpression(node) && !isAssignment(ts, node) ? node : valueOf(cx, node);
    if (value) exported.add(unwrapped(ts, value));
    if (ts.isObjectLiteralExpression(node)) for (const property of node.properties) exported.add(property);
    else if (ts.isModuleDeclaration(node) && node.body) exported.add(node.body);
    else if (ts.isModuleBlock(node)) node.statements.forEach(addStatement);
    else if (ts.isIdentifier(node)) {
      for (const place of declarationsOf(cx, node)) if (place.getSourceFile() === file) exported.add(place);
    }
  }
  return exported;
}

function isPublicMember(cx: Context, node: TS.Node): boolean {
  const member = memberOf(cx, node);
  return !!member && !ownName(member)?.startsWith("#") && !hasModifier(cx.ts, member, "NonPublicAccessibilityModifier");
}

/** A file's named functions, each with whether it is exported or a public method. */
export function subjectsIn(cx: Context, file: TS.SourceFile): { node: TS.Node; isPublic: boolean }[] {
  const exported = exportedNodes(cx, file);
  return nodesOf(cx, file)
    .filter((node) => isSubject(cx, node))
    .map((node) => ({ node, isPublic: exported.has(node) || isPublicMember(cx, node) }));
}
