import { execFileSync, spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { describe, expect, it } from "vitest";
import { git, makeFolder, makeRepository, run, writeFiles } from "../../cli/support.ts";

const ROOT = path.join(import.meta.dirname, "../../..");
const method = (name, handler = "return refusal(e);") =>
  `  async ${name}(count) {\n    try {\n      if (count > this.limit) throw new Error("Too many");\n      return count * 1;\n    } catch (e) {\n      ${handler}\n    }\n  },\n`;
const resolvers = (name, handler, names = ["add", "drop"]) =>
  `import { refusal } from "./replies.js";\nexport const ${name} = { limit: 3,\n${names.map((verb) => method(verb, handler)).join("")}};\n`;
const FILES = {
  "package.json": { type: "module" },
  "replies.js": "export const refusal = (error) => error.message;\n",
  "users.js": resolvers("users"),
  "pages.js": resolvers("pages"),
  "main.js": `import { users } from "./users.js";\nimport { pages } from "./pages.js";\nconsole.log(await users.add(1), await pages.drop(9), users.add.length);\n`,
};
const LIKE = ["--like", "users.js:4", "--name", "mutation"];
const INTO = [...LIKE, "--into", "lib/wrappers.js"];
const codemod = (root, ...args) => run(root, "codemod", "extract-wrapper", ...args);
const read = (root, file) => fs.readFileSync(path.join(root, file), "utf8");

describe("the listing", () => {
  it("has the most lines saved first, and commands that save them", () => {
    const root = makeRepository({ ...FILES, "a.js": resolvers("a", "console.error(refusal, e);", ["b", "c", "d"]) });
    const { handlers } = JSON.parse(codemod(root, "--format", "json").stdout);
    expect(handlers.map(({ sites, files }) => [sites, files])).toEqual([
      [4, 2],
      [3, 1],
    ]);
    expect(git(root, "status", "--short")).toBe("");
    for (const { command } of handlers) expect(run(root, ...command.split(" ").slice(2)).status).toBe(0);
    git(root, "add", ".");
    const counts = git(root, "diff", "--cached", "--numstat")
      .trim()
      .split("\n")
      .map((line) => line.split("\t"));
    expect(counts.reduce((sum, [added, removed]) => sum + (removed - added), 0)).toBe(
      handlers[0].linesSaved + handlers[1].linesSaved,
    );
    expect(codemod(root, "--check")).toMatchObject({
      status: 0,
      stdout: expect.stringContaining("No handler repeats"),
    });
  });

  it.each([
    [7, []],
    [8, [8]],
  ])("has a handler that only passes the error on if it has many uses: %i", (count, wanted) => {
    const site = "on((done) => {\n  try {\n    work(done);\n  } catch (e) {\n    done(e);\n  }\n});\n";
    const { stdout } = codemod(makeFolder({ "a.mjs": site.repeat(count) }), "--format", "json");
    expect(JSON.parse(stdout).handlers.map(({ sites }) => sites)).toEqual(wanted);
  });

  it.each([
    ["few functions", Array(7).fill("done"), []],
    ["many functions", Array(8).fill("done"), [8]],
    ["functions that have it in different places", [...Array(8).fill("done"), "id, done"], []],
    ["functions that have it before others", [...Array(8).fill("done, id"), "id, done, more"], []],
  ])("weighs a handler that reads a parameter of %s", (_name, lists, wanted) => {
    const site = (list) => `on((${list}) => {\n  try {\n    work();\n  } catch (e) {\n    done({ e });\n  }\n});\n`;
    const { stdout } = codemod(makeFolder({ "a.mjs": lists.map(site).join("") }), "--format", "json");
    expect(JSON.parse(stdout).handlers.map(({ sites }) => sites)).toEqual(wanted);
  });
});

describe("--like", () => {
  it("leaves a program that does the same, and a second run changes nothing", () => {
    const root = makeFolder(FILES);
    expect(codemod(root, ...INTO, "--no-runtime").status).toBe(0);
    const users = read(root, "users.js");
    expect(users).not.toContain("try");
    expect(execFileSync(process.execPath, ["main.js"], { cwd: root, encoding: "utf8" })).toBe("1 Too many 1\n");
    expect(codemod(root, ...INTO, "--no-runtime").status).toBe(0);
    expect(read(root, "users.js")).toBe(users);
  });

  it("prints a patch that makes the new file", () => {
    const [patched, written] = [makeRepository(FILES), makeRepository(FILES)];
    execFileSync("git", ["apply"], { cwd: patched, input: codemod(patched, ...INTO, "--dry").stdout });
    codemod(written, ...INTO);
    for (const file of ["users.js", "lib/wrappers.js"]) expect(read(patched, file)).toBe(read(written, file));
  });

  it.each([{ lib: "A file, not a folder" }, { ".gitignore": "lib" }])(
    "changes no file if %j keeps the wrapper out",
    (files) => {
      const root = makeRepository({ ...FILES, ...files });
      expect(codemod(root, ...INTO)).toMatchObject({ status: 2, stderr: expect.stringContaining("was not written") });
      expect(git(root, "status", "--short")).toBe("");
    },
  );

  it("leaves a file with uncommitted changes, and takes it in a later run", () => {
    const root = makeRepository(FILES);
    writeFiles(root, { "pages.js": `${FILES["pages.js"]}// More\n` });
    expect(codemod(root, ...INTO)).toMatchObject({ status: 2, stderr: expect.stringContaining("uncommitted") });
    expect(read(root, "pages.js")).toContain("try");
    git(root, "commit", "-am", "Go on");
    expect(codemod(root, ...INTO, "--like", "pages.js:4").status).toBe(0);
    expect(read(root, "pages.js")).toContain("add: mutation(");
  });

  it("keeps the bytes of a catch in a legacy code page", () => {
    const root = makeFolder({ ...FILES, "users.js": Buffer.from(resolvers("users", 'return "refusé";'), "latin1") });
    expect(codemod(root, ...INTO).status).toBe(0);
    expect(fs.readFileSync(path.join(root, "lib/wrappers.js"), "latin1")).toContain('"refusé"');
  });

  it.each([
    [["--like", "users.js:4"], "needs --name"],
    [["--into", "a.js"], "needs --like"],
    [[...LIKE, "--like", "users.js"], "a file and a line"],
    [[...LIKE, "--like", "gone.js:4"], "gone.js"],
    [[...LIKE, "--like", "users.js:1"], "users.js:1 is not the try"],
    [[...LIKE, "--name", "a-b"], "a-b"],
    [[...LIKE, "--into", "lib"], "JavaScript or TypeScript file"],
  ])("refuses %j", (args, message) => {
    expect(codemod(makeFolder(FILES), ...args)).toMatchObject({ status: 2, stderr: expect.stringContaining(message) });
  });

  it("writes the same bytes under stock jscodeshift, where the wrapper stays in its file", () => {
    const [stock, ours] = [makeFolder(FILES), makeFolder(FILES)];
    const runner = path.join(ROOT, "node_modules/jscodeshift/bin/jscodeshift.js");
    const transform = path.join(ROOT, "dist/codemods/extract-wrapper.cjs");
    spawnSync(process.execPath, [runner, "-t", transform, ".", "--like=users.js:4", "--name=mutation"], { cwd: stock });
    expect(codemod(ours, ...LIKE).stdout).toContain("Skipped 2, other-file");
    expect(read(ours, "users.js")).toContain("const mutation = ");
    expect(read(stock, "users.js")).toBe(read(ours, "users.js"));
  });
});

describe("in TypeScript", () => {
  /** As in Express, the overloads keep a generic wrapper from learning its parameters from the router. */
  const EXPRESS = `export interface Request<Params> { params: Params }
export interface Response { send(value: unknown): void }
export interface RequestHandler<Params> { (req: Request<Params>, res: Response, next: (error?: unknown) => void): unknown }
export declare const router: { get<Params = { id: string }>(path: string, ...handlers: RequestHandler<Params>[]): void };
`;

  function extractTyped(source, ...flags) {
    const strict = { strict: true, noUnusedLocals: true, noUnusedParameters: true, declaration: true };
    const root = makeFolder({
      "package.json": { type: "module", dependencies: { express: "5" } },
      "tsconfig.json": {
        compilerOptions: { ...strict, target: "es2022", lib: ["es2022"], module: "nodenext", types: [] },
      },
      "node_modules/express/package.json": { types: "index.d.ts" },
      "node_modules/express/index.d.ts": EXPRESS,
      "a.ts": source,
    });
    const { stdout } = codemod(root, "--like", "a.ts:2", "--name", "wrap", "--format", "json", ...flags);
    const statuses = JSON.parse(stdout).files.flatMap(({ sites }) =>
      sites.map(({ reason }) => reason?.split(":")[0] ?? "ok"),
    );
    return { statuses, read: (file) => read(root, file) };
  }

  it.each([[], ["--no-runtime"]])("req and res keep their types with %j", (...flags) => {
    const route = (code) =>
      `router.get("/:id", async (req, res, next) => { try { ${code} } catch (e) { next(e); } });\n`;
    const source = `import { router } from "express";\n${route("res.send(await req.params.id.trim());")}`;
    const { statuses, read } = extractTyped(source, "--into", "lib/wrap.ts", ...flags);
    expect(statuses).toEqual(["ok"]);
    expect(read("a.ts")).toContain(
      'import { wrap } from "./lib/wrap.js";\nrouter.get("/:id", wrap(async (req, res, _next)',
    );
    expect(read("lib/wrap.ts")).toContain('import type { RequestHandler } from "express";');
  });

  it("a site whose types would change is skipped alone", () => {
    const body = (code) => `{ try { ${code} } catch (e) { return String(e); } }`;
    const { statuses } = extractTyped(`declare function on(listener: (text: string) => unknown): void;
on((text) => ${body("return text.trim();")});
export const a = { limit: 1, b() ${body("return this.limit;")} };
export const c = (count: number) => ${body("return count;")};
`);
    expect(statuses).toEqual(["ok", "type-error", "ok"]);
  });

  it("the wrapper takes the written types of the parameters that the catch reads", () => {
    const site = (name, more) =>
      `export const ${name} = (res: Response${more}) => { try { res.send(${more && "count"}1); } catch (e) { res.send(e); } };\n`;
    const source = `import type { Response } from "express";\n${site("a", "")}${site("b", ", count1: number")}`;
    const { statuses, read } = extractTyped(source, "--into", "wrap.ts");
    expect(statuses).toEqual(["ok", "ok"]);
    expect(read("wrap.ts")).toContain("Args extends [res: Response, ...rest: unknown[]]");
  });

  it("an exported constant keeps its declaration, below a header comment too", () => {
    const source =
      "/** Copyright */\nexport const a = () => { try { return Number(); } catch (e) { return String(e).length; } };\n";
    expect(extractTyped(source, "--into", "wrap.ts").statuses).toEqual(["ok"]);
  });

  it("a parameter with no type to write down keeps its catch", () => {
    const source = `export declare function on(listener: (done: (error: unknown) => void) => void): void;
on((done) => { try { done(0); } catch (e) { done(e); } });\n`;
    expect(extractTyped(source).statuses).toEqual(["untyped-parameter"]);
    expect(extractTyped(source, "--no-typecheck").statuses).toEqual(["may-change-types"]);
  });
});
