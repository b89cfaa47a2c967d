// What package.json files say.
import path from "node:path";
import { memoizeForRun, readText } from "./disk.ts";

export interface Package {
  readonly folder: string;
  readonly manifest: Readonly<Record<string, unknown>>;
  /** The version ranges of every kind of dependency, and of those that are there in production. */
  readonly dependencies: Readonly<Record<string, unknown>>;
  readonly productionDependencies: Readonly<Record<string, unknown>>;
}

/** The value if it is an object, and otherwise an empty one. A manifest may hold anything. */
export function fieldsOf(value: unknown): Readonly<Record<string, unknown>> {
  return typeof value === "object" && value !== null ? (value as Record<string, unknown>) : {};
}

/** The files that an entry of `exports` or `imports` names, under any condition. */
export function targetsOf(entry: unknown): string[] {
  return typeof entry === "string" ? [entry] : Object.values(fieldsOf(entry)).flatMap(targetsOf);
}

export const packageIn = memoizeForRun((folder): Package | undefined => {
  const text = readText(path.join(folder, "package.json"));
  if (text === undefined) return undefined;
  let manifest: Package["manifest"] = {};
  try {
    manifest = fieldsOf(JSON.parse(text));
  } catch {
    // A broken manifest still marks a package.
  }
  const productionDependencies = {
    ...fieldsOf(manifest.peerDependencies),
    ...fieldsOf(manifest.optionalDependencies),
    ...fieldsOf(manifest.dependencies),
  };
  const dependencies = { ...fieldsOf(manifest.devDependencies), ...productionDependencies };
  return { folder, manifest, dependencies, productionDependencies };
});

const packagesFrom: (folder: string) => readonly Package[] = memoizeForRun((folder) => {
  const own = packageIn(folder);
  const outer = folder === path.dirname(folder) ? [] : packagesFrom(path.dirname(folder));
  return own ? [own, ...outer] : outer;
});

/** The packages that hold a file, nearest first. */
export function packagesAround(filename: string): readonly Package[] {
  return packagesFrom(path.dirname(path.resolve(filename)));
}

/** The folder of a file's package. With no manifest, it is the folder that the linter was started in. */
export function homeOf(filename: string): string | undefined {
  return (
    packagesAround(filename)[0]?.folder ?? (filename.startsWith(process.cwd() + path.sep) ? process.cwd() : undefined)
  );
}
