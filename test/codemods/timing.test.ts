import { describe, expect, it } from "vitest";
import { body, rewrite } from "./helpers.ts";

describe("a try that awaits", () => {
  it.each([
    [
      "run(async () => { try { a(); return await b(); } catch { return 0; } });",
      "run(async () => await attemptAsync(() => { a(); return b(); }, () => 0));",
    ],
    [
      "xs.map(async (x) => { try { await f(x); } catch { g(); } });",
      "xs.map(async (x) => { await attemptAsync(() => f(x), () => { g(); }); });",
    ],
    [
      "a.on(b, async function (x) { try { await f(x); } catch { g(); } });",
      "a.on(b, withCatchAsync(function (x) { return f(x); }, () => { g(); }));",
    ],
    [
      "run(async () => { try { await a(); } catch { return 0; } });",
      "run(async () => await attemptAsync(async () => { await a(); }, () => 0));",
    ],
  ])("%s", (input, output) => expect(body(input)).toBe(output));

  const twice = (handler, first = "await a();") =>
    `async (x) => { try { ${first} await b(); } catch (e) { ${handler} } }`;

  it.each([
    ["cancels an event", `run(${twice("x.preventDefault();")});`],
    ["hands an event on", `a.addEventListener("copy", ${twice("fallBack(x);")});`],
    ["ends the program", `run(${twice("process.exit(1);")});`],
    ["ends the program through an import", `import { exit } from "node:process"; run(${twice("exit(1);")});`],
    ["hands an element's event on", `<form onSubmit={${twice("cancel(x);")}} />;`],
    ["uses a part of the event", `a.addEventListener("drop", ${twice("read(x);").replace("(x)", "({ data: x })")});`],
    ["stops its source", `a.on("b", ${twice("a.destroy();")});`],
    ["hears events that come in bursts", `a.on("line", ${twice("log(e);")});`],
    ["is called for each item", `Array.from(xs, ${twice("log(e);")});`],
    ["reads a property that the next call may change", `xs.map(${twice("return cursor.index;")});`],
    ["reads a variable that a loop changes", `let n; while (a) { n = f(); run(${twice("log(n);")}); }`],
    [
      "reads a variable that is set after a hoisted call",
      `let n; f(); n = 1; function f() { run(${twice("log(n);")}); }`,
    ],
    ["sets a flag", `let failed; run(${twice("failed = true;")});`],
    ["sets a property", `run(${twice("x.failed = true;")});`],
    ["adds to a list", `run(${twice("errors.push(e);")});`],
    ["changes state through a function", `function fail() { state.ok = false; } run(${twice("fail();")});`],
    ["reads a variable that changes", `let step; run(${twice("log(step);")}); step = 1;`],
    ["reads a variable that is set below", `run(${twice("log(step);")}); var step = 1;`],
    ["follows a change of context", `run(${twice("log(e);", "user.enterWith(await a());")});`],
    ["is called by an array", `xs.forEach(${twice("log(e);")});`],
    ["is called by a function of the file", `function run(f) { f(); } run(${twice("log(e);")});`],
    ["hears an event that the file sends", `a.on("b", ${twice("log(e);")}); a.emit("b");`],
    ["hears the program's last event", `a.on("will-quit", ${twice("log(e);")});`],
  ])("is kept where its catch %s", (_name, input) => expect(rewrite(input).reasons).toEqual(["catch-timing"]));

  it("is not left for a second run by a variable that the first makes constant", () => {
    const input = `run(() => { let n; try { n = f(); } catch { n = 0; } run(${twice("log(n);")}); });`;
    expect(body(input)).not.toContain("try");
  });

  it.each([
    ["only tells someone", `a.on("b", ${twice("log(e); x({ ok: false });")}); a.emit("c");`],
    ["only gives a value", `xs.map(${twice("return String(e);")});`],
    ["only changes its own objects", `run(${twice("e.seen = true; const all = []; all.push(e); log(all);")});`],
    ["cannot run before the first await", `async function a() {} xs.map(${twice("log(e);")});`],
    ["reads a variable that has its last value", `let n; if (a) n = 1; run(${twice("log(n);")});`],
    ["gives a component's value to a function", `<Picker onPick={${twice("log(x);")}} />;`],
    ["only rejects", `new Promise(${twice("x(e);")});`],
  ])("is rewritten where its catch %s", (_name, input) => expect(body(input)).not.toContain("try"));
});
