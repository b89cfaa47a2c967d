import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { expect, it } from "vitest";
import { check, EMPTY_CATCH, makeFolder, run } from "./cli/support.ts";
import { examplesIn } from "./examples.ts";

const ROOT = path.join(import.meta.dirname, "..");

/** Runs ESLint in a project that has this config, and gives the rules that report. */
function rulesUnder(config, files) {
  const root = makeFolder({ ...files, "eslint.config.mjs": config });
  fs.mkdirSync(path.join(root, "node_modules"));
  for (const name of ["eslint", "typescript-eslint"]) {
    fs.symlinkSync(path.join(ROOT, "node_modules", name), path.join(root, "node_modules", name));
  }
  fs.symlinkSync(ROOT, path.join(root, "node_modules/eslint-plugin-exception-hygiene"));
  const args = ["node_modules/eslint/bin/eslint.js", "src", "--format", "json"];
  const { stdout } = spawnSync(process.execPath, args, { cwd: root, encoding: "utf8" });
  return JSON.parse(stdout).flatMap(({ messages }) => messages.map(({ ruleId }) => ruleId));
}

it("the README's config works", () => {
  const [{ code }] = examplesIn("../README.md");
  expect(rulesUnder(code, { "src/a.js": EMPTY_CATCH })).toEqual(["exception-hygiene/no-empty-catch"]);
});

const blockIn = (page, language) =>
  new RegExp(`\`\`\`${language}\n(.*?)\`\`\``, "s").exec(fs.readFileSync(path.join(ROOT, page), "utf8"))[1];

it("the README's finding is what check prints after init", () => {
  const root = makeFolder({
    "package.json": { type: "module" },
    "src/store.js":
      'import { writeFile } from "node:fs/promises";\n\nexport async function save(order) {\n  await writeFile(order.id, order.text);\n}\n',
  });
  expect(run(root, "init").status).toBe(0);
  fs.writeFileSync(
    path.join(root, "src/orders.js"),
    'import { save } from "./store.js";\n\nexport async function place(order) {\n  save(order);\n  return { placed: true };\n}\n',
  );
  const { status, stdout } = run(root, "check", "--format", "pretty");
  expect(stdout).toContain(blockIn("README.md", "text"));
  expect(status).toBe(1);
});

it("the README's rewrite is the one that the codemod's page shows", () => {
  expect(blockIn("README.md", "diff")).toBe(blockIn("docs/extract-wrapper.md", "diff"));
});

it("the config for the checked preset works", () => {
  const [{ code }] = examplesIn("checked.md");
  const files = { "tsconfig.json": {}, "src/a.ts": "export const read = (text: string) => JSON.parse(text);" };
  expect(rulesUnder(code, files)).toEqual(["exception-hygiene/declare-throws"]);
});

it("the disable comment in the command's page works", () => {
  const [{ code }] = examplesIn("cli.md");
  const root = makeFolder({ "with.js": code, "without.js": code.replace(/^.*\n/, "") });
  expect(check(root).findings).toEqual(["without.js:1 no-untyped-throw"]);
});

it("every link between pages leads to a file", () => {
  const pages = ["../README.md", ...fs.readdirSync(path.join(ROOT, "docs"), { recursive: true })]
    .filter((page) => page.endsWith(".md"))
    .map((page) => path.join(ROOT, "docs", page));
  const links = pages.flatMap((page) =>
    Array.from(fs.readFileSync(page, "utf8").matchAll(/\]\(([\w./-]+\.md)/g), ([, link]) =>
      path.join(page, "..", link),
    ),
  );
  expect(links).not.toEqual([]);
  expect(links.filter((link) => !fs.existsSync(link))).toEqual([]);
});
