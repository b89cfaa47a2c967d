import { parseSource } from "../../common/syntax/parse.ts";
import { remembered, Tree } from "../../common/syntax/tree.ts";
import type { Workspace } from "../workspace.ts";

const treesIn = remembered<Workspace, [], Map<string, Tree | undefined>>(() => new Map());

function parse(workspace: Workspace, file: string): Tree | undefined {
  const source = file.endsWith(".json") ? "" : (workspace.read(file) ?? "");
  try {
    return new Tree(file, source, parseSource(file, source));
  } catch (error) {
    // A component, or a file that is too large or too deep. Its callers then assume the worst of it.
    if (error instanceof Error) return undefined;
    throw error;
  }
}

/** A file that is read only to learn what it does. Undefined if it cannot be parsed. */
export function consultedTree(workspace: Workspace, file: string): Tree | undefined {
  const trees = treesIn(workspace);
  if (!trees.has(file)) trees.set(file, parse(workspace, file));
  return trees.get(file);
}
