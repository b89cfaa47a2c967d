// The tarball that `npm run pack:runtime` makes, unpacked into an empty project.
import { execFileSync, spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { runInNewContext } from "node:vm";
import { gzipSync } from "node:zlib";
import { buildSync, transformSync } from "esbuild";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import * as source from "../../src/runtime/index.ts";

const { resolve } = createRequire(import.meta.url);
const name = "exception-hygiene-runtime";
const project = mkdtempSync(join(tmpdir(), "runtime-"));
const installed = join(project, "node_modules", name);

beforeAll(() => {
  const script = [resolve("tsx/cli"), "scripts/pack-runtime.ts", "--pack-destination", project];
  const tarball = execFileSync(process.execPath, script, { encoding: "utf8" }).trim();
  mkdirSync(installed, { recursive: true });
  execFileSync("tar", ["-xzf", tarball, "--strip-components=1", "-C", installed]);
});
afterAll(() => rmSync(project, { recursive: true }));

function node(...args) {
  const { status, stdout, stderr } = spawnSync(process.execPath, args, { cwd: project, encoding: "utf8" });
  return { status, output: stdout + stderr };
}

const passed = { status: 0, output: "" };

function run(code) {
  const prelude = `import assert from "node:assert/strict"; import { createRequire } from "node:module";`;
  writeFileSync(join(project, "main.mjs"), `${prelude} const require = createRequire(import.meta.url);\n${code}`);
  return node("main.mjs");
}

function typeCheck(files, options) {
  for (const [file, code] of Object.entries(files)) writeFileSync(join(project, file), code);
  const compilerOptions = { strict: true, noEmit: true, module: "nodenext", target: "es2022", ...options };
  writeFileSync(join(project, "tsconfig.json"), JSON.stringify({ compilerOptions, files: Object.keys(files) }));
  return node(resolve("typescript/lib/tsc.js"));
}

function bundle(contents, format = "esm") {
  const stdin = { contents, resolveDir: project };
  return buildSync({ stdin, format, bundle: true, minify: true, write: false }).outputFiles[0].text;
}

test("has no dependencies, and importing it does nothing", () => {
  const manifest = JSON.parse(readFileSync(join(installed, "package.json"), "utf8"));
  expect(Object.keys(manifest).filter((key) => /dependencies/i.test(key))).toEqual([]);
  expect(
    run(`
    const before = Reflect.ownKeys(globalThis);
    await import("${name}");
    require("${name}").attempt(() => JSON.parse("{"), String);
    assert.deepEqual(Reflect.ownKeys(globalThis), before);
  `),
  ).toEqual(passed);
});

test("both formats have every export, leave `this` alone, and share observers", () => {
  expect(
    run(`
    const copies = [await import("${name}"), require("${name}")];
    assert.notEqual(copies[0].attempt, copies[1].attempt);
    let heard = 0;
    for (const copy of copies) copy.observeErrors(() => heard++);
    for (const copy of copies) {
      assert.deepEqual(Object.keys(copy).sort(), ${JSON.stringify(Object.keys(source).sort())});
      const self = copy.withCatch(function () { throw this; }, (error) => error);
      assert.deepEqual([self(), self.call(1)], [undefined, 1]);
    }
    assert.equal(heard, 8);
  `),
  ).toEqual(passed);
});

test("a listener's error is surfaced, and changes nothing else", () => {
  expect(
    run(`
    import { attempt, observeErrors } from "${name}";
    const seen = [];
    process.on("unhandledRejection", (error) => seen.push(error));
    observeErrors(() => { throw "threw"; });
    observeErrors(async () => { throw "rejected"; });
    observeErrors((error) => seen.push(error));
    assert.equal(attempt(() => { throw "absorbed"; }, () => "result"), "result");
    await new Promise((resolve) => setTimeout(resolve));
    assert.deepEqual(seen, ["absorbed", "threw", "rejected"]);
  `),
  ).toEqual(passed);
});

test("lets go of past errors while it retries without a limit", () => {
  const code = `
    import { withRetry } from "${name}";
    let first, calls = 0;
    const connect = () => {
      if (++calls === 4) return gc(), first.deref();
      const error = new Error("refused");
      first ??= new WeakRef(error);
      throw error;
    };
    if (await withRetry(connect, { retries: Infinity, minTimeout: 0 })()) throw new Error("The first error is kept");`;
  expect(node("--expose-gc", "--input-type=module", "--eval", code)).toEqual(passed);
});

test("is small in a bundle", () => {
  expect(gzipSync(bundle(`export { withFallback } from "${name}"`)).length).toBeLessThanOrEqual(600);
  expect(gzipSync(bundle(`export * from "${name}"`)).length).toBeLessThanOrEqual(3 * 1024);
});

test("runs where there is nothing but the language", async () => {
  const context = {};
  runInNewContext(bundle(`import * as runtime from "${name}"; globalThis.runtime = runtime;`, "iife"), context);
  const heard = [];
  context.runtime.observeErrors((error) => heard.push(error.name));
  expect(await context.runtime.withFallbackAsync(JSON.parse, "fallback")("{")).toBe("fallback");
  expect(await context.runtime.withRetry(JSON.parse)("1")).toBe(1);
  expect(heard).toEqual(["SyntaxError"]);
});

test.each([["es2018"], ["es2022", "dom"]])("its declarations need no more than lib %s", (...lib) => {
  const code = `import { attempt, only, withCatch, withResult, withRetry, wrapMethods } from "${name}";
    export const value: number | null = attempt(() => 1, () => null);
    export const retried = withRetry((id: string) => id);
    export const caught = withCatch((id: string) => id, only(RangeError, (error) => error));
    export const view = wrapMethods({ load: (id: string) => id }, withResult);`;
  expect(
    typeCheck({ "use.mts": code, "use.cts": code }, { lib, types: [], skipLibCheck: false, declaration: true }),
  ).toEqual(passed);
});

describe.each(["runtime", "recipes"])("docs/%s.md", (page) => {
  const examples = [...readFileSync(`docs/${page}.md`, "utf8").matchAll(/^```\w*\r?\n(.*?)^```/gms)].map(
    ([, code]) => code,
  );

  test("type-checks", () => {
    const files = Object.fromEntries(examples.map((code, index) => [`example-${index + 1}.mts`, code]));
    const typeRoots = [dirname(dirname(resolve("@types/node/package.json")))];
    expect(typeCheck(files, { lib: ["esnext"], types: ["node"], typeRoots, skipLibCheck: true })).toEqual(passed);
  });

  test.each(examples.map((code, index) => [index + 1, code]))(
    "example %i gives the values that it shows",
    (_number, code) => {
      const checked = code.replace(/^(.+); \/\/ => (.+)$/gm, "assert.deepEqual($1, $2);");
      expect(checked).toContain("assert.deepEqual");
      expect(checked).not.toContain("// =>");
      expect(run(transformSync(checked, { loader: "ts", target: "node20" }).code)).toEqual(passed);
    },
  );
});
