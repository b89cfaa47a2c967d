import fs from "node:fs";
import { repositoryOf } from "../../git.ts";
import { displayPath } from "../../output.ts";

/** What a code host resolves paths against: the root of the repository, or outside git the current folder. */
export function repositoryRoot(): string {
  return repositoryOf(process.cwd()) ?? process.cwd();
}

/** The path by which a code host knows a file. It shows no finding on a symlink, so that is followed within `root`. */
export function hostedPath(file: string, root: string): string {
  const real = displayPath(fs.existsSync(file) ? fs.realpathSync.native(file) : file, root);
  return real.startsWith("../") ? displayPath(file, root) : real;
}
