// What one file says about another is shown, is never stale, and never fails a run.
import fs from "node:fs";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { ESLint } from "eslint";
import { describe, expect, it } from "vitest";
import plugin from "../../src/index.ts";
import { check, CLEAN, git, makeFolder, makeRepository, run, summarize, writeFiles } from "./support.ts";

const store = (work) =>
  `import { writeFile } from "node:fs/promises";\n\nexport async function store(order) {\n  ${work}\n}\n`;
const FAILS = store('await writeFile("order", order);');
const SAFE = store('try { await writeFile("order", order); } catch (error) { console.error(error); }');
const caller = (specifier = "./store.js") =>
  `import { store } from "${specifier}";\nexport async function place(order) {\n  store(order);\n  return "placed";\n}\n`;
const dropped = (name) => `${name}:3 no-unhandled-rejection`;
const aliasOf = (file) => ({ compilerOptions: { allowJs: true, paths: { "#store": [file] } } });

describe("the way to a finding's source", () => {
  const files = {
    "package.json": {},
    "a.js": caller("./keep.js"),
    "keep.js": 'import * as disk from "./store.js";\nexport const store = (order) => disk.store(order);\n',
    "store.js": FAILS,
  };

  it("is under the code in pretty, from the cache too", () => {
    const root = makeFolder(files);
    const [first, second] = [1, 2].map(() => run(root, "check", "--cache", "--format", "pretty").stdout);
    expect(first.match(/(?<=→ )\S+/g)).toEqual(["a.js:3:3", "keep.js:2:33", "store.js:4:9"]);
    expect(second).toBe(first);
  });

  it("is a code flow in SARIF", () => {
    const [{ codeFlows }] = JSON.parse(run(makeFolder(files), "check", "--format", "sarif").stdout).runs[0].results;
    const steps = codeFlows[0].threadFlows[0].locations.map(({ location }) => location);
    const places = steps.map(({ physicalLocation: at }) => `${at.artifactLocation.uri}:${at.region.startLine}`);
    expect(places).toEqual(["a.js:3", "keep.js:2", "store.js:4"]);
    expect(steps.at(-1).message.text).toContain("writeFile");
  });

  it("is not in the JSON, which is ESLint's", async () => {
    const cwd = makeFolder(files);
    const eslint = new ESLint({ cwd, overrideConfigFile: true, overrideConfig: plugin.configs.recommended });
    expect(check(cwd, "a.js").results).toEqual(JSON.parse(JSON.stringify(await eslint.lintFiles("a.js"))));
  });
});

describe("--cache", () => {
  it("follows a callee that changes, goes and comes", () => {
    const root = makeFolder({ "a.js": caller(), "store.js": SAFE });
    const findings = () => check(root, "--cache", "a.js").findings;
    expect(findings()).toEqual([]);
    writeFiles(root, { "store.js": FAILS });
    expect(findings()).toEqual([dropped("a.js")]);
    fs.rmSync(path.join(root, "store.js"));
    expect(findings()).toEqual([]);
    writeFiles(root, { "store.ts": FAILS });
    expect(findings()).toEqual([dropped("a.js")]);
  });

  it("follows an alias to another file", () => {
    const root = makeFolder({
      "a.js": caller("#store"),
      "store.js": SAFE,
      "disk.js": FAILS,
      "tsconfig.json": aliasOf("./store.js"),
    });
    expect(check(root, "--cache").findings).toEqual([]);
    writeFiles(root, { "tsconfig.json": aliasOf("./disk.js") });
    expect(check(root, "--cache").findings).toEqual([dropped("a.js")]);
  });

  it("follows the library that a tsconfig extends", () => {
    const root = makeFolder({
      "a.ts": 'export function f() {\n  try { save(); } catch (error) { throw new Error("Not saved"); }\n}\n',
      "tsconfig.json": { extends: "./base.json" },
    });
    const suggestionsFor = (target) => {
      writeFiles(root, { "base.json": { compilerOptions: { target } } });
      return check(root, "--cache", "--preset", "strict").results[0].messages[0].suggestions?.length ?? 0;
    };
    expect(["es2022", "es2020", "es2022"].map(suggestionsFor)).toEqual([1, 0, 1]);
  });

  it("keeps a result when a file that it does not rest on changes", () => {
    const root = makeFolder({ "a.js": caller(), "store.js": FAILS, "far/other.js": CLEAN });
    check(root, "--cache");
    const file = path.join(root, "node_modules/.cache/exception-hygiene/recommended.json");
    fs.writeFileSync(file, fs.readFileSync(file, "utf8").replaceAll("no-unhandled-rejection", "cached"));
    writeFiles(root, { "far/other.js": `${CLEAN}\n` });
    expect(check(root, "--cache").findings).toEqual(["a.js:3 cached"]);
  });
});

describe("an editor", () => {
  function editorIn(cwd) {
    const eslint = new ESLint({ cwd, overrideConfigFile: true, overrideConfig: plugin.configs.recommended });
    return async (filePath) => summarize(await eslint.lintText(caller(), { filePath }), cwd);
  }

  it("sees a callee come and change, when it lints the caller again", async () => {
    const root = makeFolder({ "a.js": caller() });
    const lint = editorIn(root);
    expect(await lint("a.js")).toEqual([]);
    writeFiles(root, { "store.js": FAILS });
    expect(await lint("a.js")).toEqual([dropped("a.js")]);
    writeFiles(root, { "store.js": SAFE });
    expect(await lint("a.js")).toEqual([]);
  });

  it("sees a new callee from another file, after a pause", async () => {
    const root = makeFolder({ "a.js": caller(), "b.js": caller() });
    const lint = editorIn(root);
    expect(await lint("a.js")).toEqual([]);
    writeFiles(root, { "store.js": FAILS });
    await sleep(500);
    expect(await lint("b.js")).toEqual([dropped("b.js")]);
  });
});

describe("--staged", () => {
  it.each([
    ["fails only in the index", FAILS, SAFE, [dropped("a.js")]],
    ["fails only on disk", SAFE, FAILS, []],
    ["is only in the index", FAILS, undefined, [dropped("a.js")]],
    ["is only on disk", undefined, FAILS, []],
  ])("reads from the index a callee that %s", (_, staged, onDisk, expected) => {
    const root = makeRepository({ "other.js": CLEAN, ...(staged && { "store.js": staged }) });
    writeFiles(root, { "a.js": caller() });
    git(root, "add", "a.js");
    if (onDisk) writeFiles(root, { "store.js": onDisk });
    else fs.rmSync(path.join(root, "store.js"));
    expect(check(root, "--staged").findings).toEqual(expected);
  });

  it("knows an old finding whose callee moved with it", () => {
    const root = makeRepository({ "old/a.js": caller(), "old/store.js": FAILS });
    git(root, "mv", "old", "new");
    expect(check(root, "--staged").findings).toEqual([]);
    expect(check(root).findings).toEqual([dropped("new/a.js")]);
  });
});

describe("--since", () => {
  it("reports the importers that a change broke, and none of their old findings", () => {
    const root = makeRepository({
      "tsconfig.json": aliasOf("./store.js"),
      "store.js": SAFE,
      "index.js": 'export * from "./store.js";\n',
      "a.js": `${caller()}export function refuse() { throw "old"; }\n`,
      "b.js": caller("./index.js"),
      "c.js": caller("#store"),
      "unparsable.js": 'import "./store.js"; }',
    });
    writeFiles(root, { "store.js": FAILS });
    expect(check(root, "--since", "main")).toMatchObject({
      status: 0,
      findings: ["a.js", "b.js", "c.js"].map(dropped),
    });
  });

  it.each([
    'import { store } from "./store.js";\nexport { store };',
    'import * as disk from "./store.js";\nexport const store = disk.store;',
    'export { /* {} */ store } from /* disk */ "./store.js";',
    'module.exports = { ...require("./store.js") };',
    'const { store } = require("./store.js");\nmodule.exports = { store };',
    'exports.store = require("./store.js").store;',
  ])("follows the re-export %s", (index) => {
    const root = makeRepository({ "store.js": SAFE, "index.js": index, "a.js": caller("./index.js") });
    writeFiles(root, { "store.js": FAILS });
    expect(check(root, "--since", "main").findings).toEqual([dropped("a.js")]);
  });

  it("does not go on to the callers of a caller", () => {
    const index = 'import * as disk from "./store.js";\nexport const store = (order) => disk.store(order);';
    const root = makeRepository({ "store.js": SAFE, "index.js": index, "a.js": caller("./index.js") });
    writeFiles(root, { "store.js": FAILS });
    expect(check(root, "--since", "main").findings).toEqual([]);
    expect(check(root).findings).toEqual([dropped("a.js")]);
  });

  it("finds an importer that is a script, names a path with a space, or goes through a link", () => {
    const root = makeRepository({
      "my lib/store.js": SAFE,
      "a.js": caller("./my lib/store.js"),
      "b.js": caller("./lib/store.js"),
      tool: `#!/usr/bin/env node\n${caller("./my lib/store.js").replace("\n", " ")}`,
    });
    fs.symlinkSync("my lib", path.join(root, "lib"));
    writeFiles(root, { "my lib/store.js": FAILS });
    expect(check(root, "--since", "main").findings).toEqual(["a.js", "b.js", "tool"].map(dropped));
  });

  it("reports an importer whose import names another file once one is deleted", () => {
    const root = makeRepository({ "a.js": caller("./store"), "store.ts": SAFE, "store.js": FAILS });
    fs.rmSync(path.join(root, "store.ts"));
    expect(check(root, "--since", "main").findings).toEqual([dropped("a.js")]);
  });

  it("leaves out an importer that was broken before, and fixes none", () => {
    const fixable = `${caller()}try {\n  save();\n} catch (error) {\n  throw new Error("Not saved");\n}\n`;
    const root = makeRepository({ "a.js": fixable, "store.js": FAILS });
    writeFiles(root, { "store.js": FAILS + CLEAN });
    const { results } = check(root, "--since", "main", "--fix");
    expect(results.map(({ filePath }) => path.basename(filePath))).toEqual(["store.js"]);
    expect(fs.readFileSync(path.join(root, "a.js"), "utf8")).toBe(fixable);
  });
});

describe.each([
  ["paths", (file) => ({ "tsconfig.json": aliasOf(file) })],
  [
    "inherited paths",
    (file) => ({ "tsconfig.json": { extends: "./tsconfig.base" }, "tsconfig.base.json": aliasOf(file) }),
  ],
  [
    "a reference's paths",
    (file) => ({
      "tsconfig.json": { files: [], references: [{ path: "./tsconfig.app.json" }] },
      "tsconfig.app.json": aliasOf(file),
    }),
  ],
  ["imports", (file) => ({ "package.json": { imports: { "#store": { node: file } } } })],
])("an alias in %s", (_, aliasTo) => {
  const files = { "a.js": caller("#store"), "safe.js": SAFE, "fails.js": FAILS };

  it("breaks its users when a change points it elsewhere", () => {
    const root = makeRepository({ ...files, ...aliasTo("./safe.js") });
    writeFiles(root, aliasTo("./fails.js"));
    expect(check(root, "--since", "main").findings).toEqual([dropped("a.js")]);
  });

  it("keeps a finding old when it moves with its file", () => {
    const root = makeRepository({ ...files, ...aliasTo("./fails.js") });
    git(root, "mv", "fails.js", "moved.js");
    writeFiles(root, { ...aliasTo("./moved.js"), "a.js": caller("#store") + CLEAN });
    expect(check(root, "--since", "main").findings).toEqual([]);
    expect(check(root).findings).toEqual([dropped("a.js")]);
  });

  it("is read from the index", () => {
    const root = makeRepository({ ...files, "a.js": CLEAN, ...aliasTo("./fails.js") });
    writeFiles(root, { "a.js": caller("#store") });
    git(root, "add", "a.js");
    writeFiles(root, aliasTo("./safe.js"));
    expect(check(root, "--staged").findings).toEqual([dropped("a.js")]);
  });
});

it("knows an old finding whose callee's workspace moved", () => {
  const root = makeRepository({
    "package.json": { workspaces: ["packages/*"] },
    "a.js": caller("@shop/store"),
    "packages/old/package.json": { name: "@shop/store", main: "store.js" },
    "packages/old/store.js": FAILS,
  });
  git(root, "mv", "packages/old", "packages/new");
  expect(check(root, "--since", "main").findings).toEqual([]);
  expect(check(root).findings).toEqual([dropped("a.js")]);
});

it("knows nothing of a module that it cannot read, and runs none", () => {
  const modules = {
    "huge.js": FAILS + CLEAN.replace("42", `"${"x".repeat(6e6)}"`),
    "deep.js": `${FAILS}export const deep = ${"[".repeat(50_000)}${"]".repeat(50_000)};`,
    "unparsable.js": `${FAILS}}`,
    "binary.js": Buffer.from([0xfe, 0xff, 0, 200, 7]),
    "folder.js/readme.txt": "",
    "circle.js": 'export * from "./round.js";',
    "round.js": 'export { store } from "./circle.js";',
    "recursive.js": 'import { store as self } from "./recursive.js";\nexport const store = (order) => self(order);',
    "active.js": 'require("node:fs").writeFileSync(`${__dirname}/ran`, "");',
    "control.js": FAILS,
  };
  const names = ["missing.js", ...Object.keys(modules).map((name) => name.split("/")[0])];
  // Under one name, so many dropped calls would pass for a habit.
  const callerOf = (name, index) =>
    caller(`../${name}`).replace("store }", `store as keep${index} }`).replace("store(", `keep${index}(`);
  const callers = Object.fromEntries(names.map((name, index) => [`src/${name}`, callerOf(name, index)]));
  const root = makeFolder({ ...modules, ...callers, "package.json": "{", "tsconfig.json": "{ ] }" });
  expect(check(root, "src")).toMatchObject({ status: 0, stderr: "", findings: [dropped("src/control.js")] });
  expect(fs.existsSync(path.join(root, "ran"))).toBe(false);
});
