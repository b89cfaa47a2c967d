import fs from "node:fs";
import path from "node:path";

export interface CorpusPackage {
  readonly name: string;
  readonly version: string;
  /** The package's folder of readable source. */
  readonly source: string;
}

export const PACKAGES: readonly CorpusPackage[] = [
  { name: "@grpc/grpc-js", version: "1.14.7", source: "src" },
  { name: "@node-red/runtime", version: "5.0.7", source: "lib" },
  { name: "@trpc/server", version: "11.25.2", source: "src" },
  { name: "ghost", version: "6.65.0", source: "core/server" },
  { name: "lighthouse", version: "13.5.0", source: "core" },
  { name: "matrix-js-sdk", version: "43.0.0", source: "src" },
  { name: "mongodb", version: "7.8.0", source: "src" },
  { name: "mongoose", version: "9.12.1", source: "lib" },
  { name: "pm2", version: "7.0.4", source: "lib" },
  { name: "puppeteer-core", version: "25.16.0", source: "src" },
  { name: "rxjs", version: "7.8.2", source: "src" },
  { name: "svelte", version: "5.60.1", source: "src" },
  { name: "undici", version: "8.12.4", source: "lib" },
  { name: "webpack", version: "5.113.0", source: "lib" },
];

export const CORPUS = path.join(import.meta.dirname, "../.corpus");

/** Where a package is unpacked, in the corpus or in a copy of it. */
export function folderOf({ name }: CorpusPackage, root: string = CORPUS): string {
  return path.join(root, name.replace("@", "").replace("/", "-"));
}

/** Every package's source folder. */
export function sourceFolders(root: string = CORPUS): string[] {
  const folders = PACKAGES.map((item) => path.join(folderOf(item, root), item.source));
  const missing = folders.find((folder) => !fs.existsSync(folder));
  if (missing) throw new Error(`${missing} is missing. Run "npm run corpus" first.`);
  return folders;
}

/** Copies each source folder, with the package.json that gives its module kind, and returns the copies. */
export function copySources(root: string): string[] {
  for (const item of PACKAGES) {
    for (const entry of [item.source, "package.json"]) {
      fs.cpSync(path.join(folderOf(item), entry), path.join(folderOf(item, root), entry), { recursive: true });
    }
  }
  return sourceFolders(root);
}
