import path from "node:path";

/** An absolute folder and each folder above it, nearest first. */
export function ancestorsOf(folder: string): string[] {
  const parent = path.dirname(folder);
  return parent === folder ? [folder] : [folder, ...ancestorsOf(parent)];
}

/** The deepest folder that is, or holds, each of these absolute folders. */
export function commonFolder(folders: readonly string[]): string {
  const candidates = ancestorsOf(folders[0] ?? process.cwd());
  const holdsAll = (candidate: string): boolean => folders.every((folder) => isWithin(candidate, folder));
  return candidates.find(holdsAll) ?? process.cwd();
}

/** Whether an absolute path is `folder` or lies under it. */
export function isWithin(folder: string, target: string): boolean {
  return (target + path.sep).startsWith(path.join(folder, path.sep));
}
