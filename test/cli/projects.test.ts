import path from "node:path";
import ts from "typescript";
import { describe, expect, it } from "vitest";
import { loadCompiler } from "../../src/cli/typescript/compiler.ts";
import { createProjectFinder, readProject, TsconfigError } from "../../src/cli/typescript/projects.ts";
import { makeFolder } from "./support.ts";

function configFinder(files) {
  const root = makeFolder(files);
  const projectOf = createProjectFinder(ts);
  return (file) => {
    const project = projectOf(path.join(root, file));
    return project && path.relative(root, project.configPath);
  };
}

describe("the compiler", () => {
  const projectOn = (version) =>
    makeFolder({
      "node_modules/typescript/package.json": { version, main: "main.js" },
      "node_modules/typescript/main.js": `exports.version = "${version}";`,
    });

  it.each(["5.4.0", "6.0.0"])("is the project's own on %s", (version) => {
    expect(loadCompiler(path.join(projectOn(version), "src")).version).toBe(version);
  });

  it.each(["4.9.5", "7.0.0"])("is this package's on %s", (version) => {
    expect(loadCompiler(projectOn(version)).version).toBe(ts.version);
  });
});

describe("the tsconfig of a file", () => {
  it("is the nearest that lists it", () => {
    const configOf = configFinder({
      "tsconfig.json": {},
      "p/tsconfig.json": '\uFEFF{ /* JSONC */ "include": ["src"], }',
      "p/src/a.ts": "",
      "p/test/a.ts": "",
      "p/src/b.js": "",
    });
    expect(["p/src/a.ts", "p/test/a.ts", "p/src/b.js"].map(configOf)).toEqual([
      "p/tsconfig.json",
      "tsconfig.json",
      undefined,
    ]);
  });

  it("is found through a solution's references, even in a cycle", () => {
    const configOf = configFinder({
      "tsconfig.json": { files: [], references: [{ path: "./tsconfig.app.json" }] },
      "tsconfig.app.json": { include: ["src"], references: [{ path: "./tools" }, { path: "." }] },
      "tools/tsconfig.json": { files: ["../vite.config.ts"] },
      "src/a.ts": "",
      "vite.config.ts": "",
      "stray.ts": "",
    });
    expect(["src/a.ts", "vite.config.ts", "stray.ts"].map(configOf)).toEqual([
      "tsconfig.app.json",
      "tools/tsconfig.json",
      undefined,
    ]);
  });

  it("may be one that only imports it", () => {
    const configOf = configFinder({ "tsconfig.json": { files: ["main.ts"] }, "main.ts": 'import "./a";', "a.ts": "" });
    expect(configOf("a.ts")).toBe("tsconfig.json");
  });

  it("may be a jsconfig, and may have a newer compiler's options", () => {
    const configOf = configFinder({ "jsconfig.json": { compilerOptions: { fromTheFuture: true } }, "a.js": "" });
    expect(configOf("a.js")).toBe("jsconfig.json");
  });

  it.each([
    ['{\n"include": ["src" "test"]\n}', /tsconfig\.json:2: ',' expected/],
    [{ compilerOptions: { jsx: "raect" } }, /tsconfig\.json:1: Argument for '--jsx'/],
    [{ extends: "./base.json" }, /tsconfig\.json: Cannot read file .*base\.json/],
    [{ files: [], references: [{ path: "./gone" }] }, /gone\/tsconfig\.json/],
  ])("is reported when broken: %j", (config, message) => {
    const configOf = configFinder({ "tsconfig.json": config, "src/a.ts": "" });
    expect(() => configOf("src/a.ts")).toThrow(TsconfigError);
    expect(() => configOf("src/a.ts")).toThrow(message);
  });
});

describe("a tsconfig for another version of TypeScript", () => {
  const optionsOf = (files) => readProject(ts, path.join(makeFolder(files), "tsconfig.json")).config.options;
  const installed = (version) => ({ "node_modules/typescript/package.json": { version } });

  it("gets the latest edition for one that is not known yet, in a base too", () => {
    const compilerOptions = { target: "ES2031", lib: ["dom", "es2031", "esnext.teleport"], module: "node40" };
    const options = optionsOf({
      "base.json": `\uFEFF${JSON.stringify({ compilerOptions })}`,
      "tsconfig.json": { extends: ["./base.json", "./base.json"] },
    });
    expect(options).toMatchObject({ target: ts.ScriptTarget.ESNext, module: ts.ModuleKind.NodeNext });
    expect(new Set(options.lib)).toEqual(new Set(["lib.dom.d.ts", "lib.esnext.d.ts"]));
  });

  it("may have any value where the project's compiler is newer", () => {
    const compilerOptions = { jsx: "novel", declaration: "lazy", strict: true };
    expect(optionsOf({ ...installed("8.0.0"), "tsconfig.json": { compilerOptions } }).strict).toBe(true);
  });

  it("is not strict by default where the project's compiler is older", () => {
    expect(optionsOf({ ...installed("4.9.5"), "tsconfig.json": {} }).strict).toBe(false);
    expect(optionsOf({ ...installed("7.1.0"), "tsconfig.json": {} }).strict).toBeUndefined();
  });
});
