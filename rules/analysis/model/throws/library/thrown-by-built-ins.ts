// The built-in functions whose failures people expect to handle, and the user's additions.
import type * as TS from "typescript";
import type { Context } from "../cells/context.ts";
import type { Call, Channel, Flow } from "../cells/escapes.ts";
import { just, knownError, union } from "../cells/flows.ts";
import { ownName } from "../program/compiler-nodes.ts";
import { constantValue, declarationsOf } from "../program/declarations.ts";
import { isPlatformFile, withoutNodePrefix, type External } from "../program/external-names.ts";

interface Failure {
  readonly throws?: readonly string[];
  readonly rejects?: readonly string[];
  /** It has other, rarer ways to fail. */
  readonly hasOthers?: boolean;
}

type Entry = (cx: Context, args: readonly TS.Expression[]) => Failure;

function literalOf(cx: Context, argument: TS.Expression): string | undefined {
  const value = constantValue(cx, argument);
  return cx.ts.isStringLiteralLike(value) || cx.ts.isNumericLiteral(value) ? value.text : undefined;
}

/** Whether the arguments are literals that `run` accepts. */
function accepts(cx: Context, args: readonly TS.Expression[], run: (...texts: [string, string?]) => unknown): boolean {
  const texts = args.map((argument) => literalOf(cx, argument));
  if (texts.length === 0 || texts.includes(undefined)) return false;
  try {
    run(...(texts as [string, string?]));
    return true;
  } catch {
    // The call fails here just as it will in the program.
    return false;
  }
}

/** The text of the function that a value comes from, such as `JSON.stringify`, or else of the value. */
function producerOf(cx: Context, argument: TS.Expression | undefined): string {
  const value = argument && constantValue(cx, argument);
  return (value && cx.ts.isCallExpression(value) ? value.expression : value)?.getText() ?? "";
}

function failsUnless(isSafe: boolean, error: string): Failure {
  return { throws: isSafe ? [] : [error] };
}

/** Whether a value is a list or a table of plain words, or is made of one by `Object.values` or `join("|")`. */
function isMadeOfWords(cx: Context, expression: TS.Expression, depth: number): boolean {
  const { ts } = cx;
  const value = constantValue(cx, expression);
  const isWords = (part: TS.Expression): boolean => depth < 20 && isMadeOfWords(cx, part, depth + 1);
  if (ts.isStringLiteralLike(value)) return /^[\w| -]*$/.test(value.text);
  if (ts.isArrayLiteralExpression(value)) return value.elements.length > 0 && value.elements.every(isWords);
  if (ts.isObjectLiteralExpression(value)) {
    const { properties } = value;
    return properties.length > 0 && properties.every((one) => ts.isPropertyAssignment(one) && isWords(one.initializer));
  }
  if (!ts.isCallExpression(value) || !ts.isPropertyAccessExpression(value.expression)) return false;
  const { name, expression: receiver } = value.expression;
  const takesWords = value.expression.getText() === "Object.values" || (name.text === "join" && isWords(receiver));
  return takesWords && value.arguments.every(isWords);
}

/** A pattern whose variable parts are all escaped, plain words, or taken from other regular expressions. */
function isSafePattern(cx: Context, pattern: TS.Expression, depth = 0): boolean {
  const { ts } = cx;
  const value = constantValue(cx, pattern);
  const isSafe = (part: TS.Expression): boolean =>
    depth < 20 && (literalOf(cx, part) !== undefined || isSafePattern(cx, part, depth + 1));
  if (ts.isTemplateExpression(value)) return value.templateSpans.every(({ expression }) => isSafe(expression));
  if (ts.isBinaryExpression(value)) return isSafe(value.left) && isSafe(value.right);
  if (ts.isCallExpression(value) && /escape/i.test(value.expression.getText())) return true;
  if (isMadeOfWords(cx, value, depth)) return true;
  const type = cx.checker.getTypeAtLocation(value);
  return (
    /\.source$/.test(value.getText()) || type.getSymbol()?.name === "RegExp" || !!(type.flags & ts.TypeFlags.NumberLike)
  );
}

const regExp: Entry = (cx, args) => {
  const [pattern, flags] = args;
  const isSafeFlags = (value: TS.Expression): boolean => {
    const chosen = constantValue(cx, value);
    if (cx.ts.isConditionalExpression(chosen)) return [chosen.whenTrue, chosen.whenFalse].every(isSafeFlags);
    return /\.flags$|^undefined$/.test(chosen.getText()) || accepts(cx, [chosen], (text) => new RegExp("", text));
  };
  const isSafe = !!pattern && isSafePattern(cx, pattern) && (!flags || isSafeFlags(flags));
  return failsUnless(isSafe || accepts(cx, args, RegExp), "SyntaxError");
};

/** The classes of the platform whose objects hold a whole, valid address, by the property that holds it. */
const HOLDS_ADDRESS: Readonly<Record<string, readonly string[]>> = {
  url: ["Request"],
  href: ["URL"],
  URL: ["Document"],
};

/** `request.url`, which in Node's `IncomingMessage` and so in Express is only a path. */
function isHeldAddress(cx: Context, argument: TS.Expression): boolean {
  const value = constantValue(cx, argument);
  if (!cx.ts.isPropertyAccessExpression(value) && !cx.ts.isIdentifier(value)) return false;
  const [element] = declarationsOf(cx, value).filter(cx.ts.isBindingElement);
  const property = element
    ? cx.checker.getTypeAtLocation(element.parent).getProperty((element.propertyName ?? element.name).getText())
    : cx.checker.getSymbolAtLocation(value);
  const holders = property && Object.hasOwn(HOLDS_ADDRESS, property.name) ? HOLDS_ADDRESS[property.name] : undefined;
  return !!property?.declarations?.some(
    (place) => holders?.includes(ownName(place.parent) ?? "") && isPlatformFile(cx, place.getSourceFile()),
  );
}

const url: Entry = (cx, args) => {
  const [input, base] = args;
  const scope = input && cx.ts.findAncestor(input, cx.ts.isFunctionLike);
  const isChecked = !!scope?.getText().includes(`URL.canParse(${input?.getText()}`);
  const isOwnAddress = (value: TS.Expression | undefined): boolean =>
    !!value &&
    (/^import\.meta\.url$|location\.href$/.test(producerOf(cx, value)) ||
      isHeldAddress(cx, value) ||
      cx.checker.getTypeAtLocation(value).getSymbol()?.name === "URL");
  const isSafe = base
    ? isOwnAddress(base) && accepts(cx, args.slice(0, 1), (text) => new URL(text, "https://example.com"))
    : isOwnAddress(input);
  return failsUnless(isChecked || isSafe || accepts(cx, args, (text, from) => new URL(text, from)), "TypeError");
};

const bigInt: Entry = (cx, [value]) => {
  if (!value) return { throws: ["RangeError", "SyntaxError"] };
  const isWhole = /^Math\.(floor|ceil|round|trunc)$|^Date\.now$|\.(length|size|byteLength|getTime)$/.test(
    producerOf(cx, value),
  );
  if (isWhole || accepts(cx, [value], BigInt)) return {};
  const type = cx.checker.getTypeAtLocation(value);
  const { NumberLike, StringLike, Any } = cx.ts.TypeFlags;
  const mayBe = (flags: TS.TypeFlags): boolean =>
    (type.isUnion() ? type.types : [type]).some((one) => one.flags & (flags | Any));
  return { throws: [...(mayBe(NumberLike) ? ["RangeError"] : []), ...(mayBe(StringLike) ? ["SyntaxError"] : [])] };
};

const decode: Entry = (cx, args) =>
  failsUnless(/^encodeURI/.test(producerOf(cx, args[0])) || accepts(cx, args, decodeURIComponent), "URIError");

const GLOBALS = new Map<string, Entry>(
  Object.entries({
    "JSON.parse": (cx, [text]) =>
      failsUnless(
        producerOf(cx, text) === "JSON.stringify" || (!!text && accepts(cx, [text], (json) => JSON.parse(json))),
        "SyntaxError",
      ),
    RegExp: regExp,
    URL: url,
    BigInt: bigInt,
    decodeURI: decode,
    decodeURIComponent: decode,
    fetch: () => ({ rejects: ["TypeError"], hasOthers: true }),
  } satisfies Record<string, Entry>),
);

function ofPlatform(cx: Context, { name, from }: External, args: readonly TS.Expression[]): Failure | undefined {
  if (from === undefined || from === "url") return GLOBALS.get(name)?.(cx, args);
  if (from === "fs" && /^(?!exists)\w+Sync$/.test(name)) return { throws: ["Error"], hasOthers: true };
  const isPromised = from === "fs/promises" || (from === "fs" && name.startsWith("promises."));
  return isPromised && !/watch|glob|Stream|readLines/.test(name) ? { rejects: ["Error"], hasOthers: true } : undefined;
}

/** What the table or the `throwers` option says of a function, if either lists it. */
export function throwerFlow(cx: Context, external: External, channel: Channel, call: Call): Flow | undefined {
  const failure: Failure | undefined =
    cx.options.throwers.find(
      ({ name, from }) => name === external.name && (from === undefined || withoutNodePrefix(from) === external.from),
    ) ?? (external.platform ? ofPlatform(cx, external, call.written ?? []) : undefined);
  if (!failure || channel === "returns") return undefined;
  const source = cx.ts.isNewExpression(call.at) ? `new ${external.name}` : external.name;
  const errors = channel === "yields" ? [] : (failure[channel] ?? []);
  return union([
    just(errors.map((name) => knownError(cx.types.named(name), call.at, true, source))),
    failure.hasOthers ? cx.unknown : undefined,
  ]);
}
