import { describe, expect, it } from "vitest";
import { extractInto } from "./support.ts";

const site = (handler = "return refusal(e);") => `on(async () => { try { await f(); } catch (e) { ${handler} } });\n`;
const WRAPPED = "on(wrap(async () => { await f(); }));\n";
const IMPORT = 'import { refusal } from "./replies.js";\n';
const REPLIES = "export const refusal = (e) => e;\n";
const WRAPPER = "const wrap = (fn) => withCatchAsync(fn, (e) => refusal(e));\n";

describe("a new file", () => {
  it("takes the imports of the catch, under whatever name each file has them", () => {
    const { changed } = extractInto("lib/wrap.js", {
      "a.js": IMPORT + site(),
      "deep/b.js": `import { refusal as no, other } from "../replies.js";\n${site("return no(e);")}other();\n`,
      "deep/c.js": IMPORT + site(),
      "d.js": REPLIES + site(),
      "replies.js": REPLIES,
      "deep/replies.js": REPLIES,
    });
    expect(changed).toEqual({
      "lib/wrap.js": `import { withCatchAsync } from "rt";\nimport { refusal } from "../replies.js";\n\nexport ${WRAPPER}`,
      "a.js": `import { wrap } from "./lib/wrap.js";\n${WRAPPED}`,
      "deep/b.js": `import { other } from "../replies.js";\nimport { wrap } from "../lib/wrap.js";\n${WRAPPED}other();\n`,
    });
  });

  it("is CommonJS, strict and told of its globals where the catch's file is", () => {
    const source = `"use strict";\n/* global APP, OTHER */\n\nconst replies = require("./replies");\n${site("return replies.no(APP, e);")}`;
    const { changed } = extractInto("wrap.js", { "package.json": {}, "a.js": source, "replies.js": "" });
    expect(changed["a.js"]).toContain(`\n\nconst { wrap } = require("./wrap");\n${WRAPPED}`);
    expect(changed["wrap.js"]).toBe(`"use strict";

const { withCatchAsync } = require("rt");
const replies = require("./replies");

/* global APP */

const wrap = (fn) => withCatchAsync(fn, (e) => replies.no(APP, e));

module.exports = { wrap };
`);
  });

  it("is imported by the alias that the file uses", () => {
    const { changed } = extractInto("src/lib/wrap.ts", {
      "tsconfig.json": { compilerOptions: { paths: { "@/*": ["./src/*"] } } },
      "src/routes/a.ts": `import { refusal } from "@/lib/replies";\n${site()}`,
      "src/lib/replies.ts": REPLIES,
    });
    expect(changed["src/routes/a.ts"]).toBe(`import { wrap } from "@/lib/wrap";\n${WRAPPED}`);
    expect(changed["src/lib/wrap.ts"]).toContain('import { refusal } from "@/lib/replies";');
  });
});

describe("a file that exists", () => {
  it("uses its own export, and joins the import that others have of it", () => {
    const { changed } = extractInto("replies.js", { "a.js": IMPORT + site(), "replies.js": REPLIES });
    expect(changed).toEqual({
      "replies.js": `import { withCatchAsync } from "rt";\n\n${REPLIES}\nexport ${WRAPPER}`,
      "a.js": `import { wrap } from "./replies.js";\n${WRAPPED}`,
    });
  });

  it.each([
    ["module.exports = { refusal };\n", `${WRAPPER}\nmodule.exports = { refusal, wrap };\n`],
    ["exports.refusal = refusal;\n", `exports.refusal = refusal;\n\n${WRAPPER}exports.wrap = wrap;\n`],
  ])("exports the wrapper as it does in %j", (before, after) => {
    const a = `const { refusal } = require("./replies.cjs");\n${site()}refusal();\n`;
    const { changed } = extractInto("replies.cjs", { "a.cjs": a, "replies.cjs": `function refusal() {}\n${before}` });
    expect(changed["replies.cjs"].endsWith(after)).toBe(true);
    expect(changed["a.cjs"]).toContain("const { refusal, wrap } = ");
  });

  it("is left as it is where it has that very wrapper", () => {
    const home = `import { withCatchAsync } from 'rt'\n${IMPORT}export ${WRAPPER.replaceAll("(e)", "(error)")}`;
    const { changed } = extractInto("wrap.js", { "a.js": IMPORT + site(), "wrap.js": home, "replies.js": REPLIES });
    expect(Object.keys(changed)).toEqual(["a.js"]);
  });

  it.each([
    ["export const wrap = (fn) => fn;\n", "wrap means something else"],
    ["export const refusal = 1;\n", "refusal means something else"],
    ['"use client";\nexport const a = 1;\n', "changes what its exports are"],
    ["module.exports = {};\n", "not the same kind of module"],
  ])("is refused where it holds %j", (home, message) => {
    const files = { "a.js": IMPORT + site(), "wrap.js": home, "replies.js": REPLIES };
    expect(() => extractInto("wrap.js", files)).toThrow(message);
  });
});

it.each(["return own(e);", "log(import.meta.url);"])("a catch with %s cannot leave its file", (handler) => {
  expect(() => extractInto("wrap.js", { "a.js": `const own = 1;\n${site(handler)}` })).toThrow("leave out --into");
});

it.each([
  ["import-circle", { "replies.js": `import "./c.js";\n${REPLIES}`, "c.js": 'export * from "./b.js";\n' }],
  [
    "import-circle",
    {
      "b.js": `${IMPORT}import "./c.js";\nexport function b() { ${site()} }\n`,
      "c.js": 'import { b } from "./b.js";\nb();\n',
    },
  ],
  [
    "load-order",
    {
      "wrap.js": "export const server = listen();\n",
      "a.js": `import "./wrap.js";\n${IMPORT}${site()}`,
      "replies.js": REPLIES,
    },
  ],
  ["name-taken", { "b.js": `${IMPORT}const wrap = 1;\n${site()}` }],
])("one file is skipped as %s: %j", (reason, files) => {
  const both = { "a.js": IMPORT + site(), "b.js": IMPORT + site(), "replies.js": REPLIES, ...files };
  expect(extractInto("wrap.js", both).statuses).toEqual(["ok", reason]);
});

it("no module with effects loads later than it did", () => {
  const source = `${IMPORT}import "./between.js";\nimport { log } from "./log.js";\n${site("log(refusal(e));")}`;
  const statusesWith = (replies) =>
    extractInto("wrap.js", { "a.js": source, "replies.js": replies, "between.js": "", "log.js": "" }).statuses;
  expect(statusesWith(REPLIES)).toEqual(["ok"]);
  expect(statusesWith(`${REPLIES}setUp();\n`)).toEqual(["load-order"]);
});

it("tests, other packages and other kinds of module keep their catches", () => {
  const source = site("log(e);");
  const files = {
    "a.js": source,
    "a.test.js": source,
    "b.cjs": source,
    "c/package.json": { type: "module" },
    "c/d.js": source,
  };
  expect(extractInto("wrap.js", files).statuses).toEqual(["ok", "other-program", "other-program", "other-program"]);
});

describe("a call that the try returns without await", () => {
  const statusOf = (load, call, replies, dependencies = {}) =>
    extractInto("wrap.js", {
      "package.json": { dependencies },
      "a.js": `${load}\non(async (req, res) => { try { await f(); return ${call}; } catch (e) { log(e); } });\n`,
      "replies.js": replies,
    }).statuses[0];
  const NAMED = 'import { success } from "./replies.js";';
  const WHOLE = 'const replies = require("./replies");';

  it("is allowed where its function is seen to give no promise", () => {
    expect(statusOf(NAMED, "success()", "export const success = (data) => ({ data });")).toBe("ok");
    expect(statusOf(WHOLE, "replies.success()", "module.exports = { success() { return true; } };")).toBe("ok");
    expect(statusOf(WHOLE, "res.status(201).json({})", "", { express: "5" })).toBe("ok");
  });

  it.each([
    [NAMED, "success()", "export const success = async () => ({});"],
    [NAMED, "success()", "export const success = (data) => data;"],
    [NAMED, "success()", "export let success = () => 1; success = g;"],
    [NAMED, "success.later()", "export const success = () => 1;"],
    [WHOLE, "replies.success()", "const other = { success() { return true; } }; module.exports = g;"],
    [WHOLE, "res.send({})", ""],
  ])("is not with %s %s %s", (load, call, replies) => {
    expect(statusOf(load, call, replies)).toBe("unawaited-return");
  });
});
