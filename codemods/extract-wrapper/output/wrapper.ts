// The wrapper's own text, laid out as the function that it is made from.
import * as t from "@babel/types";
import { caughtDeclarations } from "../../common/output/catch-type.ts";
import { bodyOf } from "../../common/output/function-body.ts";
import { keep, print, replace, sketch } from "../../common/output/rewrite.ts";
import { indentStepOf, styleOf, wouldContinue } from "../../common/output/style.ts";
import { awaits } from "../../common/syntax/control-flow.ts";
import { isTypeScript } from "../../common/syntax/parse.ts";
import { endOf, startOf, type Range } from "../../common/syntax/ranges.ts";
import type { Home } from "../home.ts";
import { handlerOf, type Group } from "../sites/handler.ts";
import { parametersOf, type Site } from "../sites/site.ts";
import { signaturesFor, type Signature } from "./signatures.ts";
import { movingComments } from "./use-wrapper.ts";

const ONE_LINE_WIDTH = 100;

/** One way to write the wrapper. */
export interface Form extends Signature {
  /** The declaration of the caught value, where the handler reads it. */
  readonly caught: string | undefined;
}

/** The ways to write the wrapper, best first. They differ only in types. */
export function formsFor(group: Group, isInOwnFile: boolean): Form[] {
  const { tree, statement, options } = group.like;
  const declarations = caughtDeclarations(tree, statement.handler, isTypeScript(tree.path) ? options.types : undefined);
  const texts = declarations.slice(0, options.noRuntime ? 1 : undefined).map((parts) => sketch(tree, parts));
  return signaturesFor(group, isInOwnFile).flatMap((signature) =>
    (texts.length > 0 ? texts : [undefined]).map((caught) => ({ ...signature, caught })),
  );
}

export function stepOf({ tree, owner }: Site): string {
  return indentStepOf(tree, owner.body as t.BlockStatement);
}

/** `wanted`, unless the catch has a use for that name. */
function freeName({ tree, statement }: Site, wanted: string): string {
  let name = wanted;
  for (let suffix = 2; tree.named(name, statement.handler).length > 0; suffix++) name = `${wanted}${suffix}`;
  return name;
}

/** The catch block, `depth` levels deep, with the `opening` statements before its own. */
function catchBlock(like: Site, depth: number, opening: readonly string[]): string {
  const { tree, statement } = like;
  const { body } = statement.handler;
  const { newline } = styleOf(tree);
  const indent = stepOf(like).repeat(depth);
  const inside = { start: startOf(body) + 1, end: endOf(body) - 1 };
  const moved = replace(body, [keep(inside, tree.indentOf(body, "end").length - indent.length)]);
  const { text, spans } = print(tree, [moved, ...movingComments(tree, body)], String);
  const { start, end } = spans.get(moved) as Range;
  const code = text.slice(start, end).trim();
  const semicolon = wouldContinue(tree, inside.start) ? ";" : styleOf(tree).semicolon;
  const lines = [
    ...opening.map((line) => (line.startsWith("//") ? line : line + semicolon)),
    ...(code === "" ? [] : [code]),
  ];
  if (lines.length === 0) return "{}";
  return ["{", ...lines.map((line) => indent + stepOf(like) + line), `${indent}}`].join(newline);
}

/** The names of the parameters up to the last that the catch reads, with a gap for each that it does not. */
function namesRead(like: Site): (string | undefined)[] {
  const names: (string | undefined)[] = [];
  for (const { binding, position } of handlerOf(like).parameters) names[position] = binding.id.name;
  return Array.from(names);
}

/** The statements that give the catch its parameters out of `args`. */
function takenFromArgs({ like, takesLast }: Group): string[] {
  const names = namesRead(like);
  const [fn, args] = [freeName(like, "fn"), freeName(like, "args")];
  if (takesLast)
    return [`// The last parameter that ${fn} declares.`, `const ${names.at(-1)} = ${args}[${fn}.length - 1]`];
  return names.flatMap((name, index) => (name === undefined ? [] : `const ${name} = ${args}[${index}]`));
}

function listedParameters(like: Site): string[] {
  const names: string[] = [];
  for (const [index, name] of namesRead(like).entries()) {
    const node = parametersOf(like)[index];
    const unread = t.isIdentifier(node) ? node.name.replace(/^_?/, "_") : "_error";
    const isFree = unread !== "_error" && !names.includes(unread);
    names.push(name ?? freeName(like, isFree ? unread : `_argument${index + 1}`));
  }
  return names;
}

/** The handler that `withCatch` takes. */
function handlerText(group: Group, { caught, types }: Form): string {
  const { like, takesLast } = group;
  const { tree, statement } = like;
  const takesArgs = takesLast || types?.isOpenEnded === true;
  const rest = `...${freeName(like, "args")}${types ? `: ${types.args}` : ""}`;
  const others = takesArgs ? [rest] : listedParameters(like);
  const error = caught ?? (others.length > 0 ? freeName(like, "_error") : "");
  const list = `(${[error, ...others].join(", ")})`;
  const keyword = awaits(statement.handler) ? "async " : "";
  const block = catchBlock(like, 1, takesArgs ? takenFromArgs(group) : []);
  if (handlerOf(like).readsThis) return `${keyword}function ${list} ${block}`;
  const concise = takesArgs ? undefined : bodyOf(tree, statement.handler.body, 0).concise;
  return `${keyword}${list} => ${concise ? sketch(tree, concise) : block}`;
}

/** The lines of a wrapper's body that needs no runtime. */
function plainBody(group: Group, { types }: Form): string[] {
  const { like } = group;
  const { tree, statement, isAsync } = like;
  const { semicolon, bracePadding } = styleOf(tree);
  const step = stepOf(like);
  const [fn, args, wrapped] = ["fn", "args", "wrapped"].map((name) => freeName(like, name));
  const list = types ? `this: unknown, ...${args}: ${types.args}` : `...${args}`;
  const clause = tree.source.slice(startOf(statement.handler), startOf(statement.handler.body)).trimEnd();
  const braced = (text: string): string => `{${bracePadding}${text}${bracePadding}}`;
  const kept = ["length", "name"].map((key) => `${key}: ${braced(`value: ${fn}.${key}`)}`);
  return [
    `const ${wrapped} = ${isAsync ? "async " : ""}function (${list}) {`,
    `${step}try {`,
    `${step}${step}return ${isAsync ? "await " : ""}${fn}.apply(this, ${args})${semicolon}`,
    `${step}} ${clause} ${catchBlock(like, 2, takenFromArgs(group))}`,
    `}${semicolon}`,
    `return Object.defineProperties(${wrapped}, ${braced(kept.join(", "))})${semicolon}`,
  ].map((line) => step + line);
}

/** The wrapper's declaration. `runtime` is what the home calls `withCatch` or its twin. */
export function declareWrapper(group: Group, form: Form, home: Home, runtime: string): string {
  const { like } = group;
  const { newline } = styleOf(like.tree);
  const { semicolon } = styleOf(home.isNew ? like.tree : home.tree);
  const { types } = form;
  const fn = freeName(like, "fn");
  // In TSX, `<Result>` alone would open an element.
  const comma = types && home.tree.path.endsWith("x") && !types.typeParameters.includes("extends") ? "," : "";
  const signature = types
    ? `<${types.typeParameters}${comma}>(${fn}: ${types.fn})${types.result ? `: ${types.result}` : ""}`
    : `(${fn})`;
  const head = `${home.isShared && home.kind === "import" ? "export " : ""}const ${home.name} = ${signature} =>`;
  if (like.options.noRuntime) return [`${head} {`, ...plainBody(group, form), `}${semicolon}`].join(newline);
  const call = `${runtime}(${fn}, ${handlerText(group, form)})${semicolon}`;
  const fitsOneLine = !call.includes(newline) && head.length + call.length < ONE_LINE_WIDTH;
  return head + (fitsOneLine ? " " : newline + stepOf(like)) + call;
}
