import { globbySync } from "globby";
import { defineConfig, type UserConfig } from "tsdown";

const library: UserConfig = { format: ["esm", "cjs"], dts: true, fixedExtension: true };

// Separate builds share no chunks, so that loading one part never loads another's dependencies.
const builds: UserConfig[] = [
  { ...library, entry: ["src/index.ts"] },
  { ...library, entry: ["src/runtime/index.ts"], outDir: "dist/runtime", platform: "neutral" },
  { ...library, entry: ["codemods/*.ts"], outDir: "dist/codemods" },
  { entry: ["src/cli/main.ts", "src/cli/workers/*.ts"], outDir: "dist/cli", format: "esm", dts: false },
];

export default defineConfig(builds.filter(({ entry }) => globbySync(entry as string[]).length > 0));
