import fs from "node:fs";
import { describe, expect, it } from "vitest";
import { WRAPPER_ADVICE } from "../../../codemods/extract-wrapper/reasons.ts";
import { extract, extractInto } from "./support.ts";

const BODY = "{ try { await work(); } catch (e) { log(e); } }";
const tried = (code, handler = "log(e);") => `{ try { ${code} } catch (e) { ${handler} } }`;

describe("a function", () => {
  it.each([
    [`on(async (a) => ${BODY});`, "on(wrap(async (a) => { await work(); }));"],
    [`export const a = async function (b = 1) ${BODY};`, "a = wrap(async function (b = 1) { await work(); });"],
    [`use({ async "a-b" (c) ${BODY} });`, '{ "a-b": wrap(async (c) => { await work(); }) }'],
    [`use({ async [key]() ${tried("await this.a;")} });`, "[key]: wrap(async function () { await this.a; })"],
    [`use({ a() ${tried("f(arguments);")} });`, "a: wrap(function () { f(arguments); })"],
    [`/** @param b Any name. */ export const a = async (b) => ${BODY};`, "a = wrap(async (b) =>"],
    [`/** @param {string} b */ export const a = (b) => on(async () => ${BODY});`, "on(wrap("],
    [`class A { b = async () => ${tried("await this.c;")}; }`, "b = wrap(async () => { await this.c; });"],
    [`on(async () => ${tried("const a = await f(); return { ...a, b: 1 };")});`, "on(wrap("],
  ])("is wrapped in %s", (source, expected) => {
    expect(extract(source).output).toContain(expected);
  });

  it.each([
    ["declaration", `async function a() ${BODY}`],
    ["declaration", `class A { async b() ${BODY} }`],
    ["declaration", `use({ get a() ${tried("f();")} });`],
    ["declaration", `(async () => ${BODY})();`],
    ["generator", `use({ *a() ${tried("yield 1;")} });`],
    ["finally", "on(() => { try { f(); } catch (e) { log(e); } finally { g(); } });"],
    ["inspected", `on(async function again() ${BODY});`],
    ["inspected", `const a = async () => ${BODY}; log(a.name);`],
    ["inspected", `const jobs = { async a() ${BODY} }; for (const job of Object.values(jobs)) run(job.name, job());`],
    ["inspected", `const a = function () ${tried("this.b = 1;")}; new a();`],
    ["inspected", `const Page = () => ${tried("return <p />;")};`],
    ["inspected", `useEffect(() => ${tried("f();")}, []);`],
    ["inspected", `"use server"; export const a = async () => ${BODY};`],
    ["inspected", `export const getServerSideProps = async () => ${BODY};`],
    ["inspected", `export default { async setup() ${BODY} };`],
    ["inspected", `test("a", async () => ${BODY});`],
    ["sent-as-text", `page.evaluate(async () => ${BODY});`],
    ["call-state", `use({ a() ${tried("super.a();")} });`],
    ["call-state", `on(function () ${tried("f();", "log(arguments);")});`],
    ["call-state", `on(() => ${tried("f();", "this.log(e);")});`],
    ["throwing-parameter", `on(async (a = need()) => ${BODY});`],
    ["throwing-parameter", `on(async ({ a }) => ${BODY});`],
    ["throwing-parameter", `on(async (a = b, b) => ${BODY});`],
    ["changed-parameter", `on((a) => ${tried("a = f();", "log(a);")});`],
    ["changed-parameter", `on((a = 1) => ${tried("f();", "log(a);")});`],
    ["local-name", `(log) => on(async () => ${BODY});`],
    ["hoisted-name", `on(() => ${tried("var a = f();", "log(a);")});`],
    ["redeclared", `on((a) => ${tried("const a = f();")});`],
    ["doc-types", `/** @param {string} b */ export const a = async (b) => ${BODY};`],
    ["doc-types", `use({ /** @returns {Promise<void>} */ async a() ${BODY} });`],
    ["unawaited-return", `on(async () => ${tried("return f();")});`],
    ["catch-timing", `on(async (event) => ${tried("await f(g());", "event.preventDefault();")});`],
    ["catch-timing", `const a = async () => ${tried("await f(g());")}; a(); next();`],
    ["comment", "on(() => { /* why */ try { f(); } catch (e) { log(e); } });"],
    ["name-taken", `(wrap) => on(async () => ${BODY});`],
    ["inside-wrapper", `import { attempt } from "rt"; attempt(() => ${tried("f();")}, g);`],
  ])("is skipped as %s in %s", (reason, source) => {
    expect(extract(source)).toEqual({ output: source, statuses: [reason] });
  });

  it("keeps a comment above its try, unless a tool would take it for the next line's", () => {
    const source = (comment) =>
      `on(() => {\n  // ${comment}\n  try {\n    f();\n    g();\n  } catch (e) {\n    log(e);\n  }\n});\n`;
    expect(extract(source("Why")).output).toContain("on(wrap(() => {\n  // Why\n  f();\n  g();\n}));\n");
    expect(extract(source("istanbul ignore next")).statuses).toEqual(["comment"]);
  });

  it("may take apart a Vuex action's payload only where every dispatch gives an object", () => {
    const statusesWith = (caller) =>
      extractInto("wrap.js", {
        "package.json": { type: "module", dependencies: { vuex: "4" } },
        "store.js": `export const actions = { async save({ commit }, { id }) ${BODY} };\n`,
        "view.js": `export const view = () => { ${caller} };\n`,
      }).statuses;
    expect(statusesWith('dispatch("notes/save", { id }); commit("save");')).toEqual(["ok"]);
    for (const caller of ["", 'dispatch("save");', 'dispatch("save", { id }); mapActions(["save"]);']) {
      expect(statusesWith(caller)).toEqual(["throwing-parameter"]);
    }
  });
});

describe("the wrapper", () => {
  it("serves catches that differ only in layout and in the names that they declare", () => {
    const { statuses, output } = extract(`on((a, res) => ${tried("f();", "res.send({ e });")});
on((b, reply) => { try { g(); } catch (error) { reply.send({e: error}) } });
on((b, reply) => { try { h(); } catch (error) { reply.send({ error }) } });
on((res, a) => ${tried("i();", "res.send({ e });")});
on((a, res) => ${tried("j();", "/* why */ res.send({ e });")});
on(async (a, res) => ${tried("await k();", "res.send({ e });")});`);
    expect(statuses).toEqual(["ok", "ok"]);
    expect(output).toContain("withCatch(fn, (e, _a, res) => {");
  });

  it("finds a callback that is each function's last parameter", () => {
    const source = `on((cb) => ${tried("f();", "cb(e);")});\non((a, done) => ${tried("g();", "done(e);")});`;
    expect(extract(source).output).toContain("const cb = args[fn.length - 1];");
  });

  it("takes no name that the catch uses", () => {
    expect(extract(`on(() => ${tried("f();", "return fn(e);")});`).output).toContain(
      "(fn2) => withCatch(fn2, (e) => fn(e))",
    );
  });

  it("stands above code that calls a declared function early", () => {
    const source = `const a = require("a");\nstart();\nconst b = require("b");\nfunction start() { on(() => ${tried("f();")}); }\n`;
    expect(extract(source, { path: "/nowhere/a.cjs" }).output).toMatch(/const wrap = .*\nstart\(\);/s);
  });

  it("keeps tabs, line ends, comments and the inside of templates", () => {
    const windows = (text) => `\uFEFF${text.replaceAll("\n", "\r\n")}`;
    const source = `import a from 'a'\n\nexport const b = async () => {\n\ttry {\n\t\t/*\n\t\t * Why\n\t\t */\n\t\tawait a(\`\n\t\t\`)\n\t} catch (e) {\n\t\t// Only logged\n\t\tlog(e)\n\t}\n}\n`;
    const output = `import { withCatchAsync } from 'rt'\nimport a from 'a'\n\nconst wrap = (fn) =>\n\twithCatchAsync(fn, (e) => {\n\t\t// Only logged\n\t\tlog(e)\n\t})\n\nexport const b = wrap(async () => {\n\t/*\n\t * Why\n\t */\n\tawait a(\`\n\t\t\`)\n})\n`;
    expect(extract(windows(source)).output).toBe(windows(output));
  });

  it("needs no package with --no-runtime", () => {
    const source = `on(async (req, res) => {\n  try {\n    await f(req);\n  } catch (e) {\n    res.send(e);\n  }\n});\n`;
    expect(extract(source, { noRuntime: true }).output).toBe(`const wrap = (fn) => {
  const wrapped = async function (...args) {
    try {
      return await fn.apply(this, args);
    } catch (e) {
      const res = args[1];
      res.send(e);
    }
  };
  return Object.defineProperties(wrapped, { length: { value: fn.length }, name: { value: fn.name } });
};

on(wrap(async (req, res) => {
  await f(req);
}));
`);
  });
});

describe("the manual", () => {
  const page = fs.readFileSync(new URL("../../../docs/extract-wrapper.md", import.meta.url), "utf8");

  it("lists every skip reason", () => {
    const [, table] = page.split(/^## (?:Skip reasons|Limits)$/m);
    expect(Array.from(table.matchAll(/^\| `([a-z-]+)`/gm), ([, name]) => name)).toEqual(Object.keys(WRAPPER_ADVICE));
  });

  it("shows what the codemod does", () => {
    const [, diff] = /```diff\n(.*?)```/s.exec(page);
    const without = (sign) => diff.replace(new RegExp(`^[${sign}].*\n`, "gm"), "").replace(/^./gm, "");
    const { changed } = extractInto("wrappers.js", { "users.js": without("+"), "replies.js": "" });
    expect(changed["users.js"].replace(/\bwrap\b/g, "mutation")).toBe(without("-"));
    expect(page).toContain(changed["wrappers.js"].split("\n").at(-2).replace("wrap", "mutation"));
  });
});
