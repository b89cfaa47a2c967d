import fs from "node:fs";
import { defineConfig, type UserConfig } from "tsdown";
import { configSchema } from "./src/cli/config/schema.ts";

const shared: UserConfig = { report: false, logLevel: "warn", checks: { pluginTimings: false, legacyCjs: false } };
const library: UserConfig = {
  ...shared,
  format: ["esm", "cjs"],
  dts: true,
  fixedExtension: true,
  // The source is ES modules, which are always strict.
  outputOptions: (options, format) => (format === "cjs" ? { ...options, strict: true } : options),
};

function writeSchema(): void {
  fs.writeFileSync("dist/exception-hygiene.schema.json", `${JSON.stringify(configSchema(), undefined, 2)}\n`);
}

// Separate builds share no chunks, so that loading one part never loads another's dependencies.
export default defineConfig([
  { ...library, entry: ["src/index.ts"] },
  { ...library, entry: ["src/runtime/index.ts"], outDir: "dist/runtime", platform: "neutral" },
  { ...library, entry: ["codemods/*.ts"], outDir: "dist/codemods" },
  {
    ...shared,
    entry: ["src/cli/main.ts", "src/cli/workers/*.ts"],
    outDir: "dist/cli",
    format: "esm",
    dts: false,
    hooks: { "build:done": writeSchema },
  },
]);
