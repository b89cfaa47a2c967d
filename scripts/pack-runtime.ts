// Packs src/runtime as exception-hygiene-runtime, and prints the tarball's path.
// Usage: npm run pack:runtime [-- --pack-destination <folder>]
import { execSync } from "node:child_process";
import { copyFileSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";
import { build } from "tsdown";
import plugin from "../package.json" with { type: "json" };

const root = fileURLToPath(new URL("..", import.meta.url));

const manifest = {
  name: "exception-hygiene-runtime",
  version: plugin.version,
  description: "Small, exactly typed wrappers that catch, translate, retry and report errors",
  license: plugin.license,
  type: "module",
  engines: plugin.engines,
  sideEffects: false,
  main: "./dist/index.cjs",
  types: "./dist/index.d.cts",
  exports: {
    ".": { import: "./dist/index.mjs", require: "./dist/index.cjs" },
    "./package.json": "./package.json",
  },
  files: ["dist", "recipes.md"],
};

async function assemble(folder: string): Promise<void> {
  await build({
    config: false,
    cwd: root,
    entry: ["src/runtime/index.ts"],
    outDir: join(folder, "dist"),
    format: ["esm", "cjs"],
    platform: "neutral",
    fixedExtension: true,
    dts: true,
    logLevel: "error",
  });
  writeFileSync(join(folder, "package.json"), `${JSON.stringify(manifest, null, 2)}\n`);
  copyFileSync(join(root, "LICENSE"), join(folder, "LICENSE"));
  copyFileSync(join(root, "docs/runtime.md"), join(folder, "README.md"));
  copyFileSync(join(root, "docs/recipes.md"), join(folder, "recipes.md"));
}

const { values } = parseArgs({ options: { "pack-destination": { type: "string", default: root } } });
const destination = resolve(values["pack-destination"]);
const staging = mkdtempSync(join(tmpdir(), `${manifest.name}-`));
try {
  await assemble(staging);
  execSync("npm pack --loglevel error", { cwd: staging });
  const tarball = `${manifest.name}-${manifest.version}.tgz`;
  mkdirSync(destination, { recursive: true });
  copyFileSync(join(staging, tarball), join(destination, tarball));
  console.log(join(destination, tarball));
} finally {
  rmSync(staging, { recursive: true, force: true });
}
