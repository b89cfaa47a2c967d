// The suggestion that wraps a callback in one of the runtime's functions.
import type { TSESLint, TSESTree } from "@typescript-eslint/utils";
import { BUNDLED_RUNTIME, STANDALONE_RUNTIME } from "../../knowledge/facts/libraries/packages.ts";
import type { CheckedFile } from "../checked-rule.ts";
import { findVariable } from "../../model/syntax/bindings.ts";
import type { Node, SourceCode } from "../../model/syntax/nodes.ts";
import { surround, type Edit } from "./text.ts";

/** The runtime's own package where it is installed, since that is the one that production has. */
function defaultSpecifier({ cx: { ts, program }, file }: CheckedFile): string {
  return ts.resolveModuleName(STANDALONE_RUNTIME, file.fileName, program.getCompilerOptions(), ts.sys).resolvedModule
    ? STANDALONE_RUNTIME
    : BUNDLED_RUNTIME;
}

function newImport(wrapper: string, checked: CheckedFile, sourceCode: SourceCode): Edit | undefined {
  const { body } = sourceCode.ast;
  const isModule = body.some(({ type }) => /^(Import|Export)/.test(type)) || /\.m[jt]s$/.test(checked.file.fileName);
  const isCommonJs = /\brequire\(|\bexports\b/.test(sourceCode.text) || checked.file.fileName.endsWith(".cjs");
  const first = body.find((statement) => !("directive" in statement && statement.directive));
  if (!first || (!isModule && !isCommonJs)) return undefined;
  const quote = sourceCode.ast.tokens.find(({ type }) => type === "String")?.value[0] ?? '"';
  const from = quote + defaultSpecifier(checked) + quote;
  const line = isModule ? `import { ${wrapper} } from ${from};` : `const { ${wrapper} } = require(${from});`;
  const newline = sourceCode.text.includes("\r\n") ? "\r\n" : "\n";
  const lastImport = body.findLast(({ type }) => type === "ImportDeclaration");
  // Comments that touch a statement are about it, and stay with it.
  if (lastImport) {
    const last = sourceCode
      .getCommentsAfter(lastImport)
      .findLast(({ loc }) => loc.start.line === lastImport.loc.end.line);
    return (fixer) => [fixer.insertTextAfter(last ?? lastImport, newline + line)];
  }
  let anchor: Node | TSESTree.Comment = first;
  for (const comment of sourceCode.getCommentsBefore(first).toReversed()) {
    const mustBeFirst = /^(#!|\/\/\/|\/\/\s*@ts-(no)?check)/.test(sourceCode.text.slice(...comment.range));
    if (mustBeFirst || comment.loc.end.line < anchor.loc.start.line - 1) break;
    anchor = comment;
  }
  return (fixer) => [fixer.insertTextBefore(anchor, line + newline)];
}

/** The wrapper's name at `place`, with the edit that imports it. Undefined if the name is taken, or in a script. */
function importWrapper(
  wrapper: string,
  place: Node,
  checked: CheckedFile,
  sourceCode: SourceCode,
): { name: string; edit: Edit } | undefined {
  const specifiers = sourceCode.ast.body
    .filter((statement) => statement.type === "ImportDeclaration")
    .filter(
      ({ source, importKind }) => importKind !== "type" && checked.cx.options.runtimeSpecifiers.includes(source.value),
    )
    .flatMap((statement) => statement.specifiers)
    .filter((specifier) => specifier.type === "ImportSpecifier");
  const present = specifiers.find(({ imported }) => "name" in imported && imported.name === wrapper);
  const name = present?.local.name ?? wrapper;
  if (findVariable(name, place, sourceCode)?.defs[0]?.node !== present) return undefined;
  const last = specifiers.at(-1);
  const merge = (fixer: TSESLint.RuleFixer): TSESLint.RuleFix[] =>
    last && !present ? [fixer.insertTextAfter(last, `, ${wrapper}`)] : [];
  const edit = last ? merge : newImport(wrapper, checked, sourceCode);
  return edit && { name, edit };
}

export function wrapCallback(
  callback: Node,
  wrapper: string,
  handler: string,
  checked: CheckedFile,
  sourceCode: SourceCode,
): Edit | undefined {
  const imported = importWrapper(wrapper, callback, checked, sourceCode);
  if (!imported || callback.type === "SequenceExpression") return undefined;
  const wrap = surround(callback, `${imported.name}(`, `, ${handler})`, sourceCode);
  return (fixer) => [...imported.edit(fixer), ...wrap(fixer)];
}
