import { describe, expect, test } from "vitest";
import { findingsIn, tierOf } from "../../../plain-project.ts";

const SENTRY = { "package.json": { dependencies: { "@sentry/node": "9" } } };
const inNode = (code, others) => ({ "main.js": `import "node:fs"; ${code}`, ...others });

describe("where the process may survive a rejection", () => {
  const listening = (step) => `bus.on("order", async (order) => { await ${step}; });`;
  const dropping = (step, after = "") =>
    `async function sync() { await ${step}; } export async function run() { sync(); ${after} }`;

  test.each([listening, dropping])("a callee that cannot be read is left to strict (%#)", (shape) => {
    expect(tierOf(inNode(shape("till.ring()")))).toBe("recommended");
    expect(tierOf(inNode(shape("till.ring()"), SENTRY))).toBe("strict");
    expect(tierOf(inNode(shape("fetch(url)"), SENTRY))).toBe("recommended");
  });

  test("unless its caller goes on to claim success", () => {
    expect(tierOf(inNode(dropping("till.ring()", "return { ok: true };"), SENTRY))).toBe("recommended");
  });
});

test.each([
  ["till.close()", "strict"],
  ["till.disconnectAll()", "strict"],
  ["till.closest()", "recommended"],
  ["till.emit('sold')", "none"],
  ["till.ring('sold')", "recommended"],
])("a timer that awaits only %s is for %s", (step, tier) => {
  expect(tierOf(inNode(`setInterval(async () => { await ${step}; }, 5);`))).toBe(tier);
});

describe("a request whose callee handles some failures and throws for others", () => {
  const routing = (steps) => ({
    "main.js": `import express from "express";
      async function find(id) {
        let row;
        try { row = await rows.get(id); } catch (error) { report(error); }
        check(row);
        return JSON.parse(row);
      }
      express().get("/", async (req, res) => { ${steps} });`,
    "package.json": { dependencies: { express: "4" } },
  });

  test("is reported if its handler has no catch", () => {
    expect(findingsIn(routing("res.json(await find(1));"))).toEqual(["no-unhandled-rejection/request"]);
  });

  test("is left to strict if it has one", () => {
    const steps = "const row = await find(1); try { await rows.touch(row); } catch (e) { report(e); } res.json(row);";
    expect(tierOf(routing(steps))).toBe("strict");
  });
});

test.each([
  ["ok(res, load())", "recommended"],
  ["ok(res, await load())", "none"],
  ["ok(job, load())", "none"],
])("a package's helper in %s is for %s", (step, tier) => {
  const code = `import { ok } from "answers"; async function load() { return await rows.all(); }
    export async function show(job, res) { ${step}; }`;
  expect(tierOf(inNode(code))).toBe(tier);
});

test.each([
  ["res.json({}); sync();", "strict"],
  ["done(); sync();", "strict"],
  ["sync(); res.json({});", "recommended"],
  ["res.status(202); sync();", "recommended"],
])("under a try in a process that lives on, the call in `%s` is for %s", (steps, tier) => {
  const code = `async function sync() { await fetch(url); }
    export async function start(res, done) { try { ${steps} } catch (error) { report(error); } }`;
  expect(tierOf(inNode(code, { "boot.js": 'process.on("unhandledRejection", (error) => log(error));' }))).toBe(tier);
});

test.each([
  ["sync((error) => { if (error) report(error); })", "strict"],
  ["sync((row) => show(row))", "recommended"],
  ["const saving = useMutation({ onError: report }); saving.mutateAsync(row)", "strict"],
  ["const saving = useMutation({}); saving.mutateAsync(row, { onError: report })", "strict"],
  ["const saving = useSaving(); saving.mutateAsync(row)", "strict"],
  ["const saving = useMutation({ onSuccess: show }); saving.mutateAsync(row)", "recommended"],
])("a failure that may be heard in another way, in `%s`, is for %s", (steps, tier) => {
  const code = `import { useMutation } from "@tanstack/react-query";
    function useSaving() { return useMutation({ onError: report }); }
    async function sync(listener) { listeners.add(listener); await fetch(url); }
    export async function run() { ${steps}; }`;
  expect(tierOf(inNode(code))).toBe(tier);
});
