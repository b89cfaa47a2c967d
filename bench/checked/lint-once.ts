// One timed ESLint run, in a process of its own so that nothing is cached. Usage: lint-once.ts peer|both|checked <project>…
import type { Linter } from "eslint";
import exceptionHygiene from "eslint-plugin-exception-hygiene";
import tseslint from "typescript-eslint";
import { lintTyped } from "./projects.ts";

const peer: Linter.Config = {
  plugins: { "@typescript-eslint": tseslint.plugin },
  rules: { "@typescript-eslint/no-floating-promises": "error" },
};
const { checked } = exceptionHygiene.configs;
const [mode, ...projects] = process.argv.slice(2);
const configs = mode === "peer" ? [peer] : mode === "both" ? [peer, checked] : [checked];

// As the `eslint` command does: one program for the whole run.
process.env.TSESTREE_SINGLE_RUN = "true";
// Processor time, which other programs on the machine disturb less than the clock.
const start = process.cpuUsage();
let findings = 0;
for (const project of projects) for (const { errorCount } of await lintTyped(project, configs)) findings += errorCount;
const { user, system } = process.cpuUsage(start);
console.log(JSON.stringify({ seconds: (user + system) / 1e6, findings }));
