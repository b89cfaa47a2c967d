import * as t from "@babel/types";
import { loadedModule } from "../syntax/nodes.ts";
import { endOf, startOf } from "../syntax/ranges.ts";
import { remembered, type Tree } from "../syntax/tree.ts";

export interface Style {
  readonly newline: string;
  readonly quote: string;
  readonly semicolon: ";" | "";
  /** What stands inside the braces of `{ name }`. */
  readonly bracePadding: " " | "";
  readonly trailingComma: "," | "";
}

/** Whether most of `items` pass. A tie passes. */
function mostly<T>(items: readonly T[], passes: (item: T) => boolean): boolean {
  return items.filter(passes).length * 2 >= items.length;
}

function newlineOf(source: string): string {
  const ends = source.match(/\r\n?|\n/g) ?? [];
  return ["\n", "\r\n"].find((end) => mostly(ends, (found) => found === end)) ?? ends[0] ?? "\n";
}

/** The habits of a file, so that new code looks as if it had always been there. */
export const styleOf = remembered((tree: Tree): Style => {
  const { source, nodes } = tree;
  const specifiers = nodes.flatMap((node) => loadedModule(node) ?? []);
  const strings = nodes.filter((node) => t.isStringLiteral(node) && !t.isJSXAttribute(tree.parentOf(node)));
  const statements = nodes.filter(
    (node) =>
      t.isExpressionStatement(node) ||
      t.isReturnStatement(node) ||
      t.isImportDeclaration(node) ||
      (t.isVariableDeclaration(node) && !t.isFor(tree.parentOf(node))),
  );
  const braces = nodes.flatMap((node) => {
    if (t.isObjectPattern(node)) return tree.textOf(node);
    return t.isImportDeclaration(node) ? (/\{.*/s.exec(tree.textOf(node))?.[0] ?? []) : [];
  });
  return {
    newline: newlineOf(source),
    quote: mostly(specifiers.length > 0 ? specifiers : strings, (node) => source[startOf(node)] === '"') ? '"' : "'",
    semicolon: mostly(statements, (node) => source[endOf(node) - 1] === ";") ? ";" : "",
    bracePadding: mostly(braces, (text) => /^\{\s/.test(text)) ? " " : "",
    trailingComma: /,\r?\n[ \t]*\)/.test(source) ? "," : "",
  };
});

/** Whether the code that follows `offset` would be read as more of an expression that has no semicolon. */
export function wouldContinue(tree: Tree, offset: number): boolean {
  return tree.matchAt(/[([`+\-*/<]/y, tree.nextCode(offset)) !== undefined;
}

/** What ends a new statement that stops at `offset`. Without semicolons, the next line may still need one. */
export function terminatorAt(tree: Tree, offset: number): string {
  const next = tree.nextCode(offset);
  const following = /[\r\n]/.test(tree.source.slice(offset, next)) ? "" : tree.source.charAt(next);
  if (following === ";") return "";
  return wouldContinue(tree, offset) || !["", "}"].includes(following) ? ";" : styleOf(tree).semicolon;
}

/** One level of indentation, as `block` has it. */
export function indentStepOf(tree: Tree, block: t.BlockStatement): string {
  const outer = tree.indentOf(block, "end");
  const inner = block.body[0] ? tree.indentOf(block.body[0]) : outer;
  return inner.slice(outer.length) || (outer.includes("\t") ? "\t" : "  ");
}
