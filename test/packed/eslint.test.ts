import { beforeAll, describe, expect, it } from "vitest";
import { EMPTY_CATCH, LOAD, timer } from "../cli/support.ts";
import { PLUGIN, Project } from "./project.ts";
import { ESLINT_CONFIG, TSCONFIG } from "./samples.ts";

const COMMONJS_CONFIG = `const exceptionHygiene = require("eslint-plugin-exception-hygiene");

module.exports = [exceptionHygiene.configs.recommended];
`;

const TYPED_CONFIG = `import exceptionHygiene from "eslint-plugin-exception-hygiene";
import { defineConfig } from "eslint/config";
import tseslint from "typescript-eslint";

export default defineConfig(
  exceptionHygiene.configs.recommended,
  { plugins: { "exception-hygiene": exceptionHygiene }, rules: { "exception-hygiene/prefer-wrapper": "warn" } },
  {
    files: ["src/**/*.ts"],
    extends: [exceptionHygiene.configs.strict, exceptionHygiene.configs.checked],
    languageOptions: { parser: tseslint.parser, parserOptions: { projectService: true } },
  },
);

// @ts-expect-error The presets are typed one by one.
void exceptionHygiene.configs.absent;
`;

describe.each([9, 10])("ESLint %i", (major) => {
  let project;
  beforeAll(async () => {
    project = new Project({
      "eslint.config.js": ESLINT_CONFIG,
      "eslint.config.cjs": COMMONJS_CONFIG,
      "eslint.config.ts": TYPED_CONFIG,
      "eslint.config.cts": TYPED_CONFIG,
      "tsconfig.json": TSCONFIG,
      "src/lost.js": EMPTY_CATCH,
      "src/load.ts": LOAD,
      "src/timer.ts": timer("./load.js"),
    });
    await project.install("-D", PLUGIN, `eslint@${major}`, "jiti@2", "typescript@6.0", "typescript-eslint@8.74");
    expect(project.versionOf("eslint")).toMatch(new RegExp(`^${major}\\.`));
  });

  it.each(["js", "cjs", "ts"])("loads the plugin from eslint.config.%s", async (extension) => {
    const findings = await project.eslint("--config", `eslint.config.${extension}`, "src/lost.js");
    expect(findings).toEqual(["src/lost.js:1 no-empty-catch"]);
  });

  it("finds the same with types as check does", async () => {
    const expected = ["src/load.ts:1 declare-throws", "src/timer.ts:2 no-unhandled-in-callback"];
    expect(await project.eslint("--config", "eslint.config.ts", "src/*.ts")).toEqual(expected);
    expect(await project.check("--preset", "strict", "--preset", "checked", "src/*.ts")).toEqual(expected);
  });

  it("type-checks the presets inside defineConfig, as ESM and as CommonJS", async () => {
    const options = ["--ignoreConfig", "--noEmit", "--strict", "--module", "nodenext"];
    const outcome = await project.run("tsc", ...options, "eslint.config.ts", "eslint.config.cts");
    expect(outcome).toMatchObject({ status: 0, stdout: "" });
  });

  it("runs check on JavaScript, whatever the comments ask of other rules", async () => {
    project.write({ "other.js": `/* eslint-env node */ /* eslint no-var: 2, a/b: 2 */ var a;\n${EMPTY_CATCH}` });
    expect(await project.check("other.js")).toEqual(["other.js:2 no-empty-catch"]);
  });

  it("takes bulk suppressions, and still reports a new finding", async () => {
    const args = ["old.js", "--suppressions-location", "suppressions.json"];
    project.write({ "old.js": EMPTY_CATCH, "suppressions.json": {} });
    await project.succeed("eslint", ...args, "--suppress-rule", "exception-hygiene/no-empty-catch");
    expect(await project.eslint(...args)).toEqual([]);
    project.write({ "old.js": EMPTY_CATCH.repeat(2) });
    expect(await project.eslint(...args)).toHaveLength(2);
  });
});
