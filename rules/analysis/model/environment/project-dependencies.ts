import fs from "node:fs";
import path from "node:path";

type Dependencies = Readonly<Record<string, unknown>>;

function dependenciesIn(folder: string): Dependencies {
  try {
    const text = fs.readFileSync(path.join(folder, "package.json"), "utf8").replace(/^\uFEFF/, "");
    const manifest = JSON.parse(text) as Record<string, Dependencies | undefined>;
    return { ...manifest.peerDependencies, ...manifest.devDependencies, ...manifest.dependencies };
  } catch {
    // Most folders have no manifest, and one that cannot be read says nothing either.
    return {};
  }
}

/** The dependencies of the nearest package around a file that depends on `name`. They are read anew, as editors live long. */
export function dependenciesBeside(name: string, filename: string): Dependencies | undefined {
  for (let folder = path.dirname(path.resolve(filename)); ; folder = path.dirname(folder)) {
    const dependencies = dependenciesIn(folder);
    if (name in dependencies) return dependencies;
    if (folder === path.dirname(folder)) return undefined;
  }
}
