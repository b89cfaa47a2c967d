import fs from "node:fs";
import path from "node:path";

/** The major version of the TypeScript that is installed for `file`, if there is one. */
export function typeScriptMajorFor(file: string): number | undefined {
  const folder = path.dirname(path.resolve(file));
  const manifest = path.join(folder, "node_modules/typescript/package.json");
  if (!fs.existsSync(manifest)) return folder === path.dirname(folder) ? undefined : typeScriptMajorFor(folder);
  return Number.parseInt((JSON.parse(fs.readFileSync(manifest, "utf8")) as { version: string }).version);
}
