import { caughtDeclarations } from "../common/output/catch-type.ts";
import { bodyOf, type Body } from "../common/output/function-body.ts";
import { keep, type Part } from "../common/output/rewrite.ts";
import { awaits } from "../common/syntax/control-flow.ts";
import { contains } from "../common/syntax/ranges.ts";
import { usesOfCaught } from "../common/syntax/scope.ts";
import { filteredOf } from "./catch-shapes.ts";
import type { Argument } from "./layout.ts";
import type { CallbackSite } from "./site.ts";

/** The head of the arrow function that the catch becomes. `caught` is undefined where nothing reads the error. */
function headOf(site: CallbackSite, caught: Part[] | undefined, parameters: readonly string[]): Part[] {
  const { tree, statement } = site;
  let placeholder = "_error";
  while (tree.named(placeholder, statement.handler).length > 0 || parameters.includes(placeholder)) placeholder += "_";
  return [
    awaits(statement.handler) ? "async (" : "(",
    ...(caught ?? (parameters.length > 0 ? [placeholder] : [])),
    ...parameters.map((name) => `, ${name}`),
    ") => ",
  ];
}

/** The catch clause as a function with this `body`, once for each type that its parameter might need. */
export function handlersWith(site: CallbackSite, body: Body, parameters: readonly string[]): Argument[] {
  const { tree, statement, options } = site;
  const declarations = caughtDeclarations(tree, statement.handler, options.types);
  return (declarations.length > 0 ? declarations : [undefined]).map((caught) => ({
    head: headOf(site, caught, parameters),
    body,
  }));
}

/** The ways to write the catch clause as a handler that also takes `parameters`, the most specific first. */
export function handlersOf(site: CallbackSite, parameters: readonly string[], dedent: number): Argument[] {
  const { tree, statement } = site;
  const { handler } = statement;
  const plain = handlersWith(site, bodyOf(tree, handler.body, dedent), parameters);
  const filtered = filteredOf(tree, handler, dedent);
  if (!filtered) return plain;
  const read = usesOfCaught(tree, handler).find((use) => filtered.handled.some((code) => contains(code, use)));
  const head = [
    { runtime: "only" },
    "(",
    keep(filtered.errorClass),
    ", ",
    ...headOf(site, read && [read.name], parameters),
  ];
  return [{ head, body: filtered.body, tail: ")" }, ...plain];
}
