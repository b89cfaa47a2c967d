import { spawnSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import ts from "typescript";
import { afterAll, expect, test } from "vitest";
import plugin from "../../../src/index.ts";
import { addTypedFile, lint } from "../harness.ts";
import { applyFix } from "../typed-project.ts";
import { CALLER, HIDDEN, PRELUDE, PROGRAMS } from "./programs.ts";

const folder = fs.mkdtempSync(path.join(os.tmpdir(), "suggestions-"));
afterAll(() => fs.rmSync(folder, { recursive: true }));

const compilerOptions = { target: ts.ScriptTarget.ES2022, module: ts.ModuleKind.ESNext };
const compile = (code) => ts.transpileModule(code, { compilerOptions }).outputText;

const runtime = path.resolve(import.meta.dirname, "../../../src/runtime");
fs.writeFileSync(path.join(folder, "package.json"), '{ "type": "module" }');
for (const name of fs.readdirSync(runtime)) {
  const code = compile(fs.readFileSync(path.join(runtime, name), "utf8"));
  fs.writeFileSync(path.join(folder, name.replace(/ts$/, "js")), code.replaceAll('.ts"', '.js"'));
}

function outcomeOf(code, fails) {
  const program = compile(code).replace(/"[\w-]*exception-hygiene[-/]runtime"/, '"./index.js"');
  const input = `const FAILS = ${fails};${PRELUDE}${program}${CALLER}`;
  const options = { cwd: folder, input, encoding: "utf8", timeout: 30_000 };
  const { stdout, stderr, status } = spawnSync(process.execPath, ["--input-type=module"], options);
  const isLogged = /^(No )?\w*Error: .*boom/m.test(stderr);
  return [...stdout.split("\n"), isLogged && "logged", status !== 0 && `exit ${status}`].filter(Boolean).join(", ");
}

for (const [name, code, before, after, { typed = false, position = 0 } = {}] of PROGRAMS) {
  const [rule, id] = name.split("/");
  const filename = typed ? addTypedFile(code) : undefined;
  test(`${name}: ${code}`, () => {
    const config = { plugins: { "exception-hygiene": plugin }, rules: { [`exception-hygiene/${rule}`]: "error" } };
    const [{ fix, suggestions }] = lint(code, config, typed ? "typed" : "js", filename);
    const edit = id === "fix" ? { messageId: id, fix } : suggestions?.[position];
    expect(edit?.messageId).toBe(id);
    const edited = applyFix(code, edit.fix);
    expect([outcomeOf(code, true), outcomeOf(edited, true)]).toEqual([before, after]);
    const success = outcomeOf(code, false);
    expect(success).not.toMatch(/caught|logged|exit/);
    expect(outcomeOf(edited, false)).toBe(success);
  });
}

test.each(HIDDEN)("%s is not offered where it would hide the failure: %s", (rule, code, edit, handlers) => {
  const config = { plugins: { "exception-hygiene": plugin }, rules: { [`exception-hygiene/${rule}`]: "error" } };
  for (const [handler, before, after, isOffered] of handlers) {
    const program = code.replace("HANDLER", handler);
    const edited = program.replace(...edit);
    expect([outcomeOf(program, true), outcomeOf(edited, true)], handler).toEqual([before, after]);
    const [{ suggestions = [] }] = lint(program, config);
    const offered = suggestions.map(({ fix }) => applyFix(program, fix));
    expect(offered, handler).toEqual(isOffered ? [edited] : []);
  }
});

test("every suggestion and every fix has a program", () => {
  // A finding says what is wrong and then what to do, in two parts. A suggestion is one command.
  const isSuggestion = (text) => !/[.:] [A-Z{]/.test(text);
  const edits = Object.entries(plugin.rules).flatMap(([rule, { meta }]) => {
    const ids = meta.hasSuggestions ? Object.keys(meta.messages).filter((id) => isSuggestion(meta.messages[id])) : [];
    expect(ids.length > 0, rule).toBe(meta.hasSuggestions === true);
    return [...ids, ...(meta.fixable ? ["fix"] : [])].map((id) => `${rule}/${id}`);
  });
  expect(new Set(PROGRAMS.map(([name]) => name))).toEqual(new Set(edits));
});
