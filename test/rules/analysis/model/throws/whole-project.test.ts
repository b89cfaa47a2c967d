import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import parser from "@typescript-eslint/parser";
import { ESLint } from "eslint";
import fc from "fast-check";
import { afterEach, describe, expect, test, vi } from "vitest";
import { plugin, project } from "../../../typed-project.ts";

const folders = [];
afterEach(() => {
  vi.unstubAllEnvs();
  for (const folder of folders.splice(0)) fs.rmSync(folder, { recursive: true });
});

function onDisk(files, parserOptions, fix) {
  const cwd = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "checked-")));
  folders.push(cwd);
  const compilerOptions = { strict: true, module: "preserve", lib: ["es2022"], types: [] };
  const all = { ...files, "tsconfig.json": JSON.stringify({ compilerOptions }) };
  for (const [name, text] of Object.entries(all)) fs.writeFileSync(path.join(cwd, name), text);
  const overrideConfig = {
    files: ["*.ts"],
    languageOptions: { parser, parserOptions: { tsconfigRootDir: cwd, ...parserOptions } },
    plugins: { x: plugin },
    rules: { "x/declare-throws": "error", "x/no-unhandled-in-callback": "error" },
  };
  return new ESLint({ cwd, fix, overrideConfigFile: true, overrideConfig });
}

const WATCHING = [
  ["projectService", { projectService: true, disallowAutomaticSingleRunInference: true }],
  ["project", { project: "tsconfig.json", disallowAutomaticSingleRunInference: true }],
];

test.each(WATCHING)("with %s, an editor sees a change in a callee's callee", async (_, parserOptions) => {
  const quiet = "export function inner() {}";
  const files = {
    "inner.ts": quiet,
    "middle.ts": 'import { inner } from "./inner"; export function middle() { inner(); }',
    "top.ts": 'import { middle } from "./middle"; [1].forEach(async () => middle());',
  };
  const eslint = onDisk(files, parserOptions, false);
  const afterEdit = async (inner) => {
    await eslint.lintText(inner, { filePath: "inner.ts" });
    const [{ messages }] = await eslint.lintText(files["top.ts"], { filePath: "top.ts" });
    return messages.map(({ message }) => /\w+Error/.exec(message)?.[0]);
  };
  expect(await afterEdit(quiet)).toEqual([]);
  expect(await afterEdit("export function inner() { throw new RangeError(); }")).toEqual(["RangeError"]);
  expect(await afterEdit("export function inner() { throw new TypeError(); }")).toEqual(["TypeError"]);
  expect(await afterEdit(quiet)).toEqual([]);
});

describe("one fix run settles a project", () => {
  const files = {
    "errors.ts": "export class Base extends Error {}\nexport class Mid extends Base {}",
    "a.ts": `import { b } from "./b";\nexport async function a() { await b(); }`,
    "b.ts": `import { c } from "./c";\nexport async function b() { try { c(); } catch (e) { if (!(e instanceof SyntaxError)) throw e; } }`,
    "c.ts": `import { Mid } from "./errors";
class Leaf extends Mid {}
/** @throws {Base} */
export function c() { if (JSON.parse(String(1))) throw new Leaf(); throw new RangeError(); }`,
  };
  const settled = {
    "a.ts": ["Base", "RangeError"],
    "b.ts": ["Base", "RangeError"],
    "c.ts": ["Base", "RangeError", "SyntaxError"],
  };
  const modes = [...WATCHING, ["a single-run program", { project: "tsconfig.json" }]];
  const orders = [
    ["a.ts", "b.ts", "c.ts"],
    ["c.ts", "b.ts", "a.ts"],
  ];

  test.each(modes.flatMap((mode) => orders.map((order) => [...mode, order])))(
    "with %s, %j, %j",
    async (mode, parserOptions, order) => {
      vi.stubEnv("TSESTREE_SINGLE_RUN", String(mode === "a single-run program"));
      const eslint = onDisk(files, parserOptions, true);
      for (const name of order) {
        const [{ output, messages }] = await eslint.lintFiles(name);
        expect(messages).toEqual([]);
        expect([...output.matchAll(/@throws \{(\w+)\}/g)].map(([, type]) => type)).toEqual(settled[name]);
      }
    },
  );
});

test("tags written in some files never change what the others need", () => {
  const COUNT = 5;
  const errorClass = fc.constantFrom("Error", "Base", "Left", "Right", "RangeError");
  const call = fc.nat(COUNT - 1).map((index) => `m${index}.f()`);
  const step = fc.oneof(
    errorClass.map((name) => `if (flag) throw new ${name}();`),
    errorClass.map((name) => `if (flag) return Promise.reject(new ${name}());`),
    call.map((text) => `${text};`),
    call.map((text) => `if (flag) return ${text};`),
    fc.constant("opaque();"),
    fc.tuple(call, errorClass, fc.constantFrom("", "!")).chain(([text, name, not]) => {
      const handler = `{ if (${not}(e instanceof ${name})) throw e; }`;
      return fc.constantFrom(
        `try { ${text}; } catch (e) ${handler}`,
        `if (flag) return ${text}.catch((e) => ${handler});`,
      );
    }),
  );
  const module = fc.record({
    tag: fc.option(errorClass, { freq: 2 }),
    isAsync: fc.boolean(),
    steps: fc.array(step, { maxLength: 3 }),
    fixedFirst: fc.boolean(),
  });
  const imports = Array.from({ length: COUNT }, (_, index) => `import * as m${index} from "./m${index}.ts";`).join("");
  const sourceOf = ({ tag, isAsync, steps }) =>
    `${imports} import { Base, Left, Right, flag, opaque } from "./shared.ts";\n${tag ? `/** @throws {${tag}} */\n` : ""}` +
    `export ${isAsync ? "async " : ""}function f(): Promise<void> { ${steps.join(" ")} return Promise.resolve(); }`;
  const shared = `export class Base extends Error {} export class Left extends Base {} export class Right extends Base {}
    export declare const flag: boolean; export declare function opaque(): void;`;
  const settings = { compilerOptions: { types: [], lib: ["lib.es2015.d.ts"] } };

  fc.assert(
    fc.property(fc.array(module, { minLength: COUNT, maxLength: COUNT }), (modules) => {
      const names = modules.map((_, index) => `m${index}.ts`);
      const projectOf = (texts) =>
        project(
          { "shared.ts": shared, ...Object.fromEntries(names.map((name, index) => [name, texts[index]])) },
          settings,
        );
      const sources = modules.map(sourceOf);
      const original = projectOf(sources);
      const fixed = names.map((name) => original.fix(name));
      const halfway = projectOf(modules.map(({ fixedFirst }, index) => (fixedFirst ? fixed : sources)[index]));
      expect(
        names
          .toReversed()
          .map((name) => halfway.fix(name))
          .toReversed(),
      ).toEqual(fixed);
    }),
    { seed: 6, numRuns: 60 },
  );
});
