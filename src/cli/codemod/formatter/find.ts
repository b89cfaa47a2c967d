import fs from "node:fs";
import path from "node:path";
import { dependsOn } from "../../../../codemods/common/project.ts";
import { ancestorsOf } from "../../files/ancestors.ts";
import { repositoryOf } from "../../git.ts";
import { loadPrettier, runOnStdin, type Format } from "./tools.ts";

interface Tool {
  readonly name: string;
  readonly packageName: string;
  readonly configName: RegExp;
  /** `project` is the folder that asks for it, and `installed` the package's own. */
  readonly load: (project: string, installed: string) => Format;
}

const TOOLS: readonly Tool[] = [
  {
    name: "Prettier",
    packageName: "prettier",
    configName: /^(\.prettierrc|prettier\.config)(\.\w+)?$/,
    load: loadPrettier,
  },
  {
    name: "Biome",
    packageName: "@biomejs/biome",
    configName: /^\.?biome\.jsonc?$/,
    load: runOnStdin("biome", (file) => ["format", "--colors=off", `--stdin-file-path=${file}`]),
  },
  {
    name: "oxfmt",
    packageName: "oxfmt",
    configName: /^(\.oxfmtrc|oxfmt\.config)\.\w+$/,
    load: runOnStdin("oxfmt", (file) => [`--stdin-filepath=${file}`]),
  },
];

export interface Formatter {
  readonly name: string;
  readonly format: Format;
}

function asksFor({ packageName, configName }: Tool, folder: string): boolean {
  try {
    const names = fs.readdirSync(folder);
    if (names.some((name) => configName.test(name))) return true;
    return names.includes("package.json") && dependsOn(path.join(folder, "package.json"), packageName);
  } catch {
    // A folder or a package.json above the project need not be readable, and then asks for nothing.
    return false;
  }
}

function formatterOf({ name, packageName, load }: Tool, project: string): Formatter {
  const installed = ancestorsOf(project)
    .map((folder) => path.join(folder, "node_modules", packageName))
    .find((folder) => fs.existsSync(folder));
  return {
    name,
    format: installed ? load(project, installed) : () => Promise.reject(new Error("it is not installed")),
  };
}

/**
 * The formatters of the files in `folder`: those that a config or a package.json at or above it asks for. One that is
 * installed only for another package's sake is not the project's.
 */
export function formattersFor(folder: string): Formatter[] {
  const ancestors = ancestorsOf(folder);
  const repository = repositoryOf(folder);
  const folders = repository === undefined ? ancestors : ancestors.slice(0, ancestors.indexOf(repository) + 1);
  return TOOLS.flatMap((tool) => {
    const project = folders.find((candidate) => asksFor(tool, candidate));
    return project === undefined ? [] : formatterOf(tool, project);
  });
}
