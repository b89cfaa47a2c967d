import type { File } from "@babel/types";
import type { ASTPath, JSCodeshift } from "jscodeshift";
import type { TryCatch } from "./nodes.ts";
import { MAX_DEPTH, tooDeep } from "./parse.ts";
import { byStart, endOf, firstFrom, startOf, type Located } from "./ranges.ts";
import { tryKeywordsIn } from "./try-keywords.ts";

function isInsideArguments(path: ASTPath | null | undefined): boolean {
  if (!path) return false;
  const holder = path.name as string | number | null;
  return holder === "arguments" || holder === "attributes" || isInsideArguments(path.parentPath as ASTPath | null);
}

/** The try/catch statements somewhere inside a call's arguments or a JSX attribute, in source order. */
export function findTriesInArguments(j: JSCodeshift, file: File, source: string): TryCatch[] {
  const keywords = tryKeywordsIn(source);
  const found: TryCatch[] = [];
  let depth = 0;
  j.types.visit(file.program, {
    visitNode(path) {
      const node = path.node as Located & Partial<TryCatch>;
      // Visiting is slow, so a node is entered only if its text has the keyword.
      const keyword = keywords[firstFrom(keywords, startOf(node))];
      if (!keyword || startOf(keyword) >= endOf(node)) return false;
      if (node.type === "TryStatement" && node.handler && isInsideArguments(path as ASTPath)) {
        found.push(node as TryCatch);
      }
      if (++depth > MAX_DEPTH) throw tooDeep();
      this.traverse(path);
      depth--;
      return undefined;
    },
  });
  return found.sort(byStart);
}
