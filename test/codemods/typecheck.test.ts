import fs from "node:fs";
import path from "node:path";
import { describe, expect, it } from "vitest";
import { makeFolder, run } from "../cli/support.ts";

const DECLARED = "declare function f(value?: unknown): number;\nexport {};\n";

/** Runs the codemod in a project. `statuses` has each site's reason, or "rewritten". */
function rewriteProject(files, compilerOptions = {}, ...flags) {
  const options = {
    strict: true,
    target: "es2022",
    lib: ["es2022"],
    module: "nodenext",
    types: [],
    ...compilerOptions,
  };
  const root = makeFolder({
    "package.json": { type: "module" },
    "tsconfig.json": { compilerOptions: options },
    ...files,
  });
  const { status, stdout, stderr } = run(root, "codemod", "wrap-callbacks", "--format", "json", ...flags);
  const statuses = JSON.parse(stdout).files.flatMap(({ sites }) =>
    sites.map((site) => site.reason?.split(":")[0] ?? site.status),
  );
  return { status, stderr, statuses, read: (file) => fs.readFileSync(path.join(root, file), "utf8") };
}

describe("with a tsconfig", () => {
  it("shares a typed handler among the sites that compile, unless only one is left", () => {
    const site = (guard) => `[f].forEach((reply: (value: unknown) => void) => {
      ${guard ? "if (!box.name) return;" : ""}
      try { f(); f(${guard ? "box.name.length" : ""}); } catch (error) { f(1); f(2); f(3); reply({ error }); }
    });\n`;
    const file = (...guards) => `${DECLARED}declare const box: { name?: string };\n${guards.map(site).join("")}`;
    const { statuses, read } = rewriteProject({ "a.ts": file(0, 1, 0, 0), "b.ts": file(1, 1, 0) }, {}, "--shorter");
    expect(statuses.join(" ")).toBe("rewritten type-error rewritten rewritten type-error type-error not-shorter");
    expect(read("a.ts")).toContain(" = (reply: (value: unknown) => void) => (error: unknown): void => {");
    expect(read("b.ts")).toBe(file(1, 1, 0));
  });

  it("skips only the sites that add an error, in a file that already has one", () => {
    const { statuses } = rewriteProject({
      "a.ts": `${DECLARED}const wrong: string = 1;
        declare const box: { name?: string };
        [1].map(() => { try { return f(); } catch { return 0; } });
        [1].map(() => { if (!box.name) return 0; try { return box.name.length; } catch { return 0; } });
        [1].map(() => {
          let size: number;
          try { size = f(); f(); } catch { throw new Error(); }
          try { f(); } catch {}
          return size;
        });`,
    });
    expect(statuses).toEqual(["rewritten", "type-error", "type-error", "rewritten"]);
  });

  it("tries the inline form where the wrapper loses a type guard", () => {
    const { read } = rewriteProject({
      "a.ts": `${DECLARED}declare const items: (string | number)[];
        const sizes: number[] = items.map((item) => { try { return f(item); } catch { return 0; } });
        const sum: number = ["1"].reduce((all, item) => { try { return all + f(item); } catch { return all; } }, 0);
        const texts: string[] = items.filter((item): item is string => { try { return f(item) > 0; } catch { return false; } });`,
    });
    expect(read("a.ts")).toMatch(/map\(withFallback.*filter\(\(item\): item is string => .*attempt/s);
    expect(read("a.ts")).not.toContain("try");
  });

  it("sees an error that a rewrite causes two files away", () => {
    const { statuses } = rewriteProject({
      // Inside a function the narrowing is lost, and the result may then be undefined.
      "a.ts": `${DECLARED}declare const box: { name?: string };
        export const names = [1].map(() => { if (!box.name) return ""; try { return box.name; } catch { return ""; } });
        export const sizes = [1].map(() => { try { return f(); } catch { return 0; } });`,
      "b.ts": 'export * from "./a.js";',
      "c.ts": 'import { names } from "./b.js"; export const all: string[] = names;',
    });
    expect(statuses).toEqual(["type-error", "rewritten"]);
  });

  it("sees an error in another file through a declaration that is marked internal", () => {
    const files = {
      "a.ts": `declare const box: { name?: string };
        /** @internal */
        export const names = [1].map(() => { if (!box.name) return ""; try { return box.name; } catch { return ""; } });`,
      "b.ts": 'import { names } from "./a.js";\nexport const all: string[] = names;',
    };
    expect(rewriteProject(files, { stripInternal: true }).statuses).toEqual(["type-error"]);
  });

  it("is not misled by an old error whose message depends on the order of checking", () => {
    const { statuses } = rewriteProject({
      "a.ts": `${DECLARED}export const mode = "prod"; [1].map(() => { try { return f(); } catch { return 0; } });`,
      "b.ts": 'import "./a.js"; declare const env: "dev" | "prod"; export const n: number = env;',
    });
    expect(statuses).toEqual(["rewritten"]);
  });

  it("keeps the declarations that other projects compile against", () => {
    const source = `${DECLARED}export const a = [1].map(() => { try { return { n: f() }; } catch (error) { return { error }; } });
      export const b = [1].map(() => { try { return f(); } catch { return null; } });`;
    expect(rewriteProject({ "a.ts": source }, { composite: true }).statuses).toEqual(["type-error", "rewritten"]);
  });

  it("clears a returned call that is no promise", () => {
    const site = (call) => `[1].map(async () => { try { await 0; return ${call}; } catch { return 0; } });\n`;
    const declared = "declare const g: () => Promise<number>, h: () => any, i: () => object, j: () => { id: 1 };\n";
    const { statuses } = rewriteProject({
      "a.ts": `\uFEFF${DECLARED}${declared}${["f()", "j()", "g()", "h()", "i()"].map(site).join("")}`,
    });
    expect(statuses).toEqual(["rewritten", "rewritten", "unawaited-return", "unawaited-return", "unawaited-return"]);
  });

  it("types the error any only where a non-strict catch needs it", () => {
    const site = (use) => `[1].forEach(() => { try { f(); } catch (e) { ${use}; } });\n`;
    const source = `${DECLARED}declare function report(error: Error): void;\n${["f(e)", "report(e)", "e.message"].map(site).join("")}`;
    const { read } = rewriteProject({ "a.ts": source }, { strict: false });
    expect(read("a.ts").match(/\(e(: any)?\) =>/g)).toEqual(["(e) =>", "(e: any) =>", "(e: any) =>"]);
  });

  it("checks JavaScript under checkJs", () => {
    const { read } = rewriteProject(
      { "a.js": "[1].forEach(() => { try { JSON.parse(''); } catch (e) { e.message; } });\nexport {};" },
      { checkJs: true, noEmit: true, strict: false },
    );
    expect(read("a.js")).toContain("(/** @type {any} */ e) =>");
  });
});

it("reads a referenced workspace package that is not built", () => {
  const compilerOptions = {
    strict: true,
    composite: true,
    module: "nodenext",
    types: [],
    outDir: "out",
    rootDir: "src",
  };
  const root = makeFolder({
    "core/package.json": { name: "core", type: "module", exports: "./out/index.js" },
    "core/tsconfig.json": { compilerOptions },
    "core/src/index.ts": "export const count = (): number => 1;",
    "web/package.json": { type: "module" },
    "web/tsconfig.json": { compilerOptions, references: [{ path: "../core" }] },
    "web/src/a.ts":
      'import { count } from "core"; [1].map(async () => { try { await 0; return count(); } catch { return 0; } });',
  });
  fs.mkdirSync(path.join(root, "node_modules"));
  fs.symlinkSync("../core", path.join(root, "node_modules/core"));
  expect(run(root, "codemod", "wrap-callbacks", "web").stdout).toContain("Rewrote 1 site");
});

describe("without a usable tsconfig", () => {
  const source = `${DECLARED}[1].forEach(() => { try { f(); } catch {} });`;

  it("names a broken one and changes nothing", () => {
    const { status, stderr, read } = rewriteProject({ "a.ts": source, "tsconfig.json": "{ nope" });
    expect([status, read("a.ts")]).toEqual([2, source]);
    expect(stderr).toMatch(/a\.ts: cannot use tsconfig\.json.*--no-typecheck/);
  });

  it("says that the file was not type-checked", () => {
    const { stderr, statuses } = rewriteProject({ "a.ts": source, "tsconfig.json": { files: [] } });
    expect(statuses).toEqual(["rewritten"]);
    expect(stderr).toContain("no tsconfig covers a.ts");
  });
});
