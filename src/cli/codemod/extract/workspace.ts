import fs from "node:fs";
import path from "node:path";
import { packageFolderOf } from "../../../../codemods/common/project.ts";
import type { Workspace } from "../../../../codemods/extract-wrapper/workspace.ts";
import { memoize } from "../../../../rules/analysis/model/syntax/memoize.ts";
import { findSourceFiles } from "../../files/find.ts";
import { CHECKED_KINDS } from "../../files/kinds.ts";
import { readSourceFile } from "../../files/source-file.ts";

/** The text of a file that is only consulted. One that cannot be read is reported if it is among those to rewrite. */
function consult(file: string): string {
  try {
    return readSourceFile(file).text;
  } catch (error) {
    if (error instanceof Error) return "";
    throw error;
  }
}

export function createWorkspace(): Workspace {
  const read = memoize((file: string) => (fs.existsSync(file) ? consult(file) : undefined));
  const textsIn = memoize((folder: string) =>
    findSourceFiles([], folder, { kinds: CHECKED_KINDS, allowsNothing: true }).files.map((file) => read(file) ?? ""),
  );
  const rootOf = (file: string): string =>
    packageFolderOf(file) ?? (file.startsWith(process.cwd() + path.sep) ? process.cwd() : path.dirname(file));
  return { read, textsAround: memoize((file: string) => textsIn(rootOf(file))) };
}
