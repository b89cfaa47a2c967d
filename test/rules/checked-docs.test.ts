import { describe, expect, test } from "vitest";
import { examplesIn } from "../examples.ts";
import { declaredBy, project, snippets } from "./typed-project.ts";

describe.each(["declare-throws", "no-unhandled-in-callback"])("the page of %s", (rule) => {
  const examples = examplesIn(`rules/${rule}.md`);
  const all = snippets(examples.map(({ code }) => code));

  test("has its examples under Wrong and Right", () => {
    expect([...new Set(examples.map(({ section }) => section))]).toEqual(["Wrong", "Right"]);
  });

  test.each(examples)("$section: $code", ({ section, code }) => {
    expect(all.typeErrors(code)).toEqual([]);
    expect(all.lint(code, rule)).toHaveLength(section === "Wrong" ? 1 : 0);
  });
});

test("the example of the options works", () => {
  const { code } = examplesIn("checked.md").find(({ section }) => section === "Options");
  const [, options] = new Function(code.replace("export default", "return"))().rules[
    "exception-hygiene/declare-throws"
  ];
  const source = `import { parse } from "yaml";
    class AssertionError extends Error {}
    export function f(text: string) { parse(atob(text)); throw new AssertionError(); }`;
  const messages = project({ "a.ts": source }).lint("a.ts", "declare-throws", options);
  expect(declaredBy(messages)).toEqual(["DOMException", "YAMLParseError"]);
});
