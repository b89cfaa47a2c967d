import fs from "node:fs";
import path from "node:path";
import { describe, expect, it } from "vitest";
import { PLUGIN, Project, RUNTIME } from "./project.ts";
import { parseAll, PRINT, PRINTED } from "./samples.ts";

const TEST = 'test("parses", () => {\n  expect(parseAll(["1", "{"])).toEqual([1, null]);\n});\n';

async function rewrite(project, file, specifier) {
  await project.succeed("exception-hygiene", "codemod", "wrap-callbacks", file);
  expect(project.read(file)).toContain(`"${specifier}"`);
}

describe.each([
  { specifier: "eslint-plugin-exception-hygiene/runtime", tarballs: [PLUGIN] },
  { specifier: "exception-hygiene-runtime", tarballs: [PLUGIN, RUNTIME] },
])("code that imports $specifier", ({ specifier, tarballs }) => {
  it("runs under Jest, as CommonJS", async () => {
    const project = new Project({
      "package.json": { name: "app", private: true },
      "parse.js": `${parseAll()}module.exports = { parseAll };\n`,
      "parse.test.js": `const { parseAll } = require("./parse.js");\n${TEST}`,
    });
    await project.install(...tarballs, "jest@30");
    await rewrite(project, "parse.js", specifier);
    expect(JSON.parse(await project.succeed("jest", "--json"))).toMatchObject({ numPassedTests: 1 });
  });

  it("runs under vitest, and after a Vite build", async () => {
    const project = new Project({
      "index.html": '<script type="module" src="./main.js"></script>',
      "vite.config.js": "export default { build: { modulePreload: false } };",
      "main.js": `import { parseAll } from "./parse.ts";\n${PRINT}`,
      "parse.ts": `export ${parseAll(": string[]")}`,
      "parse.test.js": `import { expect, test } from "vitest";\nimport { parseAll } from "./parse.ts";\n${TEST}`,
    });
    await project.install(...tarballs, "vite@8", "vitest@4");
    await rewrite(project, "parse.ts", specifier);
    expect(JSON.parse(await project.succeed("vitest", "run", "--reporter=json"))).toMatchObject({ numPassedTests: 1 });

    await project.succeed("vite", "build");
    const [bundle] = fs.readdirSync(path.join(project.root, "dist/assets"));
    expect(await project.succeed("node", `dist/assets/${bundle}`)).toBe(PRINTED);
    // Far less than any part of the plugin but the runtime.
    expect(project.read(`dist/assets/${bundle}`).length).toBeLessThan(3000);
  });
});

it("runs in production with only the runtime installed", async () => {
  const files = ["main.mjs", "main.cjs"];
  const project = new Project(Object.fromEntries(files.map((file) => [file, parseAll() + PRINT])));
  await project.install("-D", PLUGIN);
  await project.install(RUNTIME);
  for (const file of files) await rewrite(project, file, "exception-hygiene-runtime");

  await project.succeed("npm", "ci", "--omit=dev", "--no-audit", "--no-fund");
  const installed = JSON.parse(project.read("node_modules/.package-lock.json")).packages;
  expect(Object.keys(installed)).toEqual(["node_modules/exception-hygiene-runtime"]);
  for (const file of files) expect(await project.succeed("node", file)).toBe(PRINTED);
});
