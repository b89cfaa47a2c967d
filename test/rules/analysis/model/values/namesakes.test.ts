import { describe, expect, test } from "vitest";
import { findingsIn, tierOf } from "../../../plain-project.ts";

const HOLDS = "{ return 1; }";
const FAILS = "{ await fetch(url); }";
const method = (body, name = "ringTill") => `export class Till { async ${name}() ${body} }`;

describe("an awaited method of an object that cannot be followed", () => {
  const tierWith = (others, name = "ringTill") =>
    tierOf({ "main.js": `import "node:fs"; setInterval(async () => { await till.${name}(); }, 5);`, ...others });

  test.each([
    ["a method", "till.js", method],
    ["an assigned function", "till.js", (body) => `Till.prototype.ringTill = async function () ${body};`],
    ["one with a name of its own", "till.js", (body) => `Till.prototype.ringTill = async function ring() ${body};`],
    [
      "a method whose head spans lines",
      "till.js",
      (body) => `class A {\n  ringTill(\n    a,\n  ) {\n return (async () => ${body})(); } }`,
    ],
    [
      "a Vue component's method",
      "Till.vue",
      (body) =>
        `<template><p>It's shut</p></template>\n<script>\nexport default { methods: { async ringTill() ${body} } };\n</script>`,
    ],
  ])("is judged by %s of that name", (_, name, define) => {
    expect([tierWith({ [name]: define(HOLDS) }), tierWith({ [name]: define(FAILS) })]).toEqual(["none", "recommended"]);
  });

  test("is judged by a few namesakes that agree", () => {
    const tills = (...bodies) => Object.fromEntries(bodies.map((body, index) => [`till${index}.js`, method(body)]));
    expect(tierWith(tills(HOLDS, HOLDS, HOLDS))).toBe("none");
    expect(tierWith(tills(HOLDS, FAILS))).toBe("recommended");
    expect(tierWith(tills(HOLDS, HOLDS, HOLDS, HOLDS))).toBe("recommended");
    expect(tierWith(tills(HOLDS, "{ await this.inner.ringTill(); }"))).toBe("none");
  });

  test("is not judged by a test's stub, a name of one word or a file that does not parse", () => {
    expect(tierWith({ "test/till.js": method(HOLDS) })).toBe("recommended");
    expect(tierWith({ "till.js": method(HOLDS, "ring") }, "ring")).toBe("recommended");
    expect(tierWith({ "till.js": method(HOLDS), "other.js": `${method(HOLDS)} }` })).toBe("recommended");
  });
});

describe("a callback of such a method", () => {
  const answering = (answer) => `Till.prototype.countCoins = function (done) { ${answer}; };`;
  const [SUCCEEDS, MAY_FAIL] = [answering("done(null, this.coins)"), answering("done(this.fault, this.coins)")];

  test.each([
    ["no-swallowed-error/unused", "till.countCoins((err, coins) => { show(coins); });"],
    [
      "no-error-fallthrough/logged",
      "till.countCoins((err, coins) => { if (err) console.error(err); show(coins.length); });",
    ],
  ])("is spared %s only if no namesake passes an error", (finding, code) => {
    const findingsWith = (others) => findingsIn({ "main.js": code, ...others }, { preset: "strict" });
    expect(findingsWith({ "a.js": SUCCEEDS, "b.js": SUCCEEDS })).toEqual([]);
    expect(findingsWith({ "a.js": SUCCEEDS, "b.js": MAY_FAIL })).toEqual([finding]);
  });
});
