import { describe, expect, it } from "vitest";
import { extract, extractInto } from "./support.ts";

const TRY = "try { f(); } catch (e) { log(e); }";
const user = (specifier = "./log") => `const { log } = require("${specifier}");\non(() => { ${TRY} });\n`;
const COMMON_JS = { "package.json": {}, "a.js": user(), "log.js": "exports.log = () => {};\n" };

describe("the code around a site", () => {
  it.each(["[1].map(g)", "(g)()", "`a`.length"])("%s on the next line stays a statement of its own", (next) => {
    expect(extract(`const a = () => { ${TRY} }\n${next}\n`).output).toContain(`wrap(() => { f(); });\n${next}`);
  });

  it("a method that declares its this stays a function", () => {
    const source = `export const o = { a(this: unknown) { ${TRY} } };`;
    expect(extract(source, { path: "/nowhere/a.ts", isCompiled: true }).output).toContain(
      "wrap(function (this: unknown)",
    );
    expect(extract(source, { path: "/nowhere/a.ts" }).statuses).toEqual(["may-change-types"]);
  });

  it("the first of two parameters of one name is not taken for the second", () => {
    const source = "on(function (a, a) { try { f(); } catch { log(a); } });";
    expect(extract(source, { path: "/nowhere/a.cjs" }).statuses).toEqual(["changed-parameter"]);
  });

  it("a plain wrapper needs the global Object", () => {
    expect(() => extract(`import { Object } from "m";\non(() => { ${TRY} });`, { noRuntime: true })).toThrow(
      "Object would mean",
    );
  });
});

describe("the wrapper's file", () => {
  it.each([
    ["const api = (module.exports = {});", "not plain"],
    ["exports.a = 1;\nexports = {};", "not plain"],
    ["module.exports = {};\nif (a) module.exports = b;", "not plain"],
    ["exports.a = 1;\nObject.freeze(exports);", "not plain"],
    ["exports.a = 1;\nif (a) return;", "not plain"],
    ["const api = module.exports;\napi.wrap = 1;", "means something else"],
    ['module.exports = { ...require("./other") };', "means something else"],
  ])("is refused where it holds %j", (home, message) => {
    const files = { ...COMMON_JS, "home.js": home, "other.js": "exports.wrap = 1;" };
    expect(() => extractInto("home.js", files)).toThrow(message);
  });

  it("hides no name that it passes on", () => {
    const files = {
      "a.js": `on(() => { ${TRY} });`,
      "home.js": 'export * from "./b.js";',
      "b.js": 'export * from "./c.js";',
    };
    expect(() => extractInto("home.js", { ...files, "c.js": "export const wrap = 1;" })).toThrow("something else");
    expect(extractInto("home.js", { ...files, "c.js": 'export * from "./b.js";' }).statuses).toEqual(["ok"]);
  });

  it("is in the catch's package", () => {
    expect(() => extractInto("lib/home.js", { ...COMMON_JS, "lib/package.json": { type: "module" } })).toThrow(
      "not in the package",
    );
  });

  it("can parse the catch", () => {
    expect(() =>
      extractInto("home.tsx", { "a.ts": "on(() => { try { f(); } catch (e) { log(<Error>e); } });" }),
    ).toThrow("not valid code");
  });

  it("is not reused at the cost of a comment", () => {
    const home = 'import { withCatch } from "rt";\nexport const wrap = (fn) => withCatch(fn, (e) => { log(e); });\n';
    const a = "on(() => { try { f(); } catch (e) { /* Why. */ log(e); } });";
    expect(() => extractInto("home.js", { "a.js": a, "home.js": home })).toThrow("something else");
  });

  it("gives the wrapper its own indentation, but not the text in it", () => {
    const a =
      "on(() => {\n  try {\n    f();\n  } catch (e) {\n    if (e) {\n      log(`a\n    ${e}\n  `);\n    }\n  }\n});\n";
    const { changed } = extractInto("home.js", { "a.js": a, "home.js": "export function g() {\n\th();\n}\n" });
    expect(changed["home.js"]).toContain(
      "=>\n\twithCatch(fn, (e) => {\n\t\tif (e) {\n\t\t\tlog(`a\n    ${e}\n  `);\n\t\t}\n\t});\n",
    );
  });

  it("ends the wrapper as it ends its own statements", () => {
    const body = "try { f() } catch (e) { log(e) }";
    const home = `import "m";\n(() => {})();\ng();\nh();\non(() => { ${body} });\n`;
    const { changed } = extractInto("home.js", { "a.js": `on(() => { ${body} })\n`, "home.js": home });
    expect(changed["home.js"]).toMatch(/\);\n\n\(\(\) => \{\}\)\(\);/);
  });
});

describe("what the catch requires", () => {
  it.each([
    "require(`./a`);",
    'for (const name of fs.readdirSync(__dirname)) require("./" + name);',
    'require("require-all")(__dirname);',
  ])("may load the site's file with %s", (load) => {
    expect(extractInto("home.js", { ...COMMON_JS, "log.js": load }).statuses).toEqual(["import-circle"]);
  });

  it("stays in its file if its module sets it later", () => {
    const files = { ...COMMON_JS, "log.js": "exports.start = () => { exports.log = g(); };" };
    expect(() => extractInto("home.js", files)).toThrow("leave out --into");
  });

  it("loads no sooner if it is a package", () => {
    const late = `on(() => { ${TRY} });\nprepare();\nconst { log } = require("logs");\n`;
    expect(extractInto("home.js", { "package.json": {}, "a.js": late }).statuses).toEqual(["load-order"]);
    const files = { "package.json": {}, "a.js": user("logs") };
    expect(extractInto("home.js", files).statuses).toEqual(["ok"]);
    expect(() => extractInto("home.js", { ...files, "home.js": "exports.a = 1;" })).toThrow("would load sooner");
  });
});
