import type { TSESLint, TSESTree } from "@typescript-eslint/utils";
import { memoizeWeakly } from "../../model/syntax/memoize.ts";
import { descendants, type Call, type Node, type SourceCode } from "../../model/syntax/nodes.ts";

export type Edit = (fixer: TSESLint.RuleFixer) => TSESLint.RuleFix[];

export function indentOf(node: Node, sourceCode: SourceCode): string {
  return /^[ \t]*/.exec(sourceCode.lines[node.loc.start.line - 1] ?? "")?.[0] ?? "";
}

/** Puts `before` and `after` around an expression, apart from a keyword that touches it. */
export function surround(node: Node, before: string, after: string, sourceCode: SourceCode): Edit {
  const space = /\w/.test(sourceCode.text[node.range[0] - 1] ?? "") ? " " : "";
  return (fixer) => [fixer.insertTextBefore(node, space + before), fixer.insertTextAfter(node, after)];
}

/** Adds a last argument to a call, or a last property to an object, after any parentheses and before any comma. */
export function appendTo(
  list: Call | TSESTree.ObjectExpression,
  text: string,
  sourceCode: SourceCode,
): Edit | undefined {
  const [last, close] = sourceCode.getLastTokens(list, 2);
  const items = list.type === "ObjectExpression" ? list.properties : list.arguments;
  if (!last || !close) return undefined;
  if (items.length === 0) return last.value === "{" ? (fixer) => [fixer.insertTextAfter(last, ` ${text} `)] : undefined;
  return (fixer) => [fixer.insertTextAfter(last, last.value === "," ? ` ${text},` : `, ${text}`)];
}

export function newlineOf({ text }: SourceCode): string {
  return /\r?\n/.exec(text)?.[0] ?? "\n";
}

const TAKES_SEMICOLON = /^((Expression|Return|Throw)Statement|ImportDeclaration)$/;

const sampleIn = memoizeWeakly((code: Node, sourceCode: SourceCode) =>
  descendants(code, sourceCode).find(({ type }) => TAKES_SEMICOLON.test(type)),
);

/** What ends a statement near this node: a semicolon, or nothing in code that leaves them out. */
export function semicolonNear(node: Node, sourceCode: SourceCode): string {
  for (let around: Node | undefined = node; around; around = around.parent) {
    const sample = sampleIn(around, sourceCode);
    if (sample) return sourceCode.getLastToken(sample)?.value === ";" ? ";" : "";
  }
  return ";";
}
