import fs from "node:fs";
import path from "node:path";
import { ancestorsOf } from "../../files/ancestors.ts";

/** What a code host resolves paths against: the root of the repository, or outside git the current folder. */
export function repositoryRoot(): string {
  const cwd = process.cwd();
  return ancestorsOf(cwd).find((folder) => fs.existsSync(path.join(folder, ".git"))) ?? cwd;
}
