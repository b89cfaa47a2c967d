import { expect, test } from "vitest";
import { declaredBy, project } from "../../../typed-project.ts";

const HELPERS = `export class Refusal extends Error {}
  export const read = (text: string) => JSON.parse(text);
  export function admit(name: string) { if (name.length > 9) throw new Refusal(); }`;

function declaredWith(callers, helpers = HELPERS) {
  const route = `import { admit, read } from "./helpers.ts"; export function get(text: string) { admit(text); read(text); }`;
  const routes = Object.fromEntries(Array.from({ length: callers }, (_, index) => [`route${index}.ts`, route]));
  const own = `import { read } from "./helpers.ts"; export function put(text: string) { read(text); JSON.parse(text); }`;
  const { lint } = project({ "helpers.ts": helpers, "own.ts": own, ...routes });
  return Object.fromEntries(["helpers", "route0", "own"].map((name) => [name, declaredBy(lint(`${name}.ts`))]));
}

test("each of nine files that call a function declares its errors", () => {
  expect(declaredWith(8).route0).toEqual(["Refusal", "SyntaxError"]);
});

test("with ten, a built-in error is reported at its origin alone", () => {
  expect(declaredWith(9)).toEqual({ helpers: ["SyntaxError", "Refusal"], route0: ["Refusal"], own: ["SyntaxError"] });
});

test("a tag at the origin asks nothing more of the callers", () => {
  const tagged = HELPERS.replace("export const read", "/** @throws {SyntaxError} */ $&");
  expect(declaredWith(10, tagged)).toEqual({ helpers: ["Refusal"], route0: ["Refusal"], own: ["SyntaxError"] });
});
