import { oncePerFile, type File } from "../../../model/handlers/file.ts";
import type { Handler } from "../../../model/handlers/handler.ts";
import { destinationOf } from "../../../model/handlers/where-a-throw-lands.ts";
import { LOGS_ALOUD } from "../../../knowledge/words/function-names.ts";
import { pathOf } from "../../../model/project/modules.ts";
import { sourcesWith } from "../../../model/project/search.ts";
import { raisesIn } from "../../../model/raising/find-raises.ts";
import { findVariable, readsOf, resolve, variablesIn } from "../../../model/syntax/bindings.ts";
import {
  callTaking,
  closest,
  consumerOf,
  contains,
  dottedName,
  isFunction,
  lastName,
  memberOf,
  stringValue,
  withCasts,
  type Node,
  type SourceCode,
} from "../../../model/syntax/nodes.ts";
import { surround } from "../text.ts";
import { offer, type Suggestions } from "./offer.ts";

export const REMEDIES = { wrap: "Wrap it in `new Error(…)`." };

/** A file that raises more strings than this has made them its contract, which its callers and tests rely on. */
const MAX_SLIPS = 2;

/** A word for a program to compare, such as `NOT_FOUND` or `notFound`, and no sentence for a person. */
const CODE = /^([A-Z\d]{2,}|\S*([_.:-]\w|[a-z][A-Z])\S*|cancel\w*|abort\w*|timeout|skip|stop)$/;

const STRING_METHOD = /^(includes|indexOf|startsWith|endsWith|match|split|replace|trim|toLowerCase|length)$/;

export function isString(node: Node): boolean {
  if (node.type === "BinaryExpression") return node.operator === "+" && [node.left, node.right].some(isString);
  return node.type === "TemplateLiteral" || stringValue(node) !== undefined;
}

function readsIn({ parameter }: Handler, sourceCode: SourceCode): Node[] {
  return variablesIn(parameter ?? null, sourceCode).flatMap(readsOf);
}

function expectsString(read: Node): boolean {
  const consumer = consumerOf(read);
  if (consumer.type === "BinaryExpression") return /^[=!]==?$/.test(consumer.operator);
  return consumer.type === "SwitchStatement" || STRING_METHOD.test(lastName(memberOf(read) ?? consumer));
}

/** Whether a use of a caught value works as well for an Error. Sent as JSON, for one, an Error is `{}`. */
function suitsError(read: Node): boolean {
  const taker = callTaking(read);
  if (taker) return LOGS_ALOUD.test(dottedName(taker.callee));
  return consumerOf(read).type === "ThrowStatement" || lastName(consumerOf(read)) === "message";
}

const reliesOnStrings = oncePerFile((file: File) => {
  const { sourceCode, handlers } = file;
  const strings = raisesIn(file).filter(({ value }) => value && isString(resolve(value, sourceCode)));
  return strings.length > MAX_SLIPS || handlers.some((handler) => readsIn(handler, sourceCode).some(expectsString));
});

/** Whether whoever gets a value that leaves its function has to cope with an Error, since that function raises one too. */
function callersTakeErrors(value: Node, file: File): boolean {
  const fn = closest(value, (node) => isFunction(node) && !callTaking(node));
  const isError = (raised: Node | undefined): boolean =>
    raised?.type === "NewExpression" && lastName(raised.callee) === "Error";
  return !fn || raisesIn(file).some((raise) => contains(fn, raise.node) && isError(raise.value));
}

/** For a string that is raised, unless whoever catches it may need it to be one. */
export function suggestError(value: Node, file: File): Suggestions<"wrap"> {
  const { sourceCode } = file;
  const text = resolve(value, sourceCode);
  if (!isString(text) || withCasts(value) !== value || findVariable("Error", value, sourceCode)?.defs.length) return [];
  if (CODE.test(stringValue(text) ?? "") || reliesOnStrings(file)) return [];
  const { handler } = destinationOf(value, file);
  if (handler ? !readsIn(handler, sourceCode).every(suitsError) : !callersTakeErrors(value, file)) return [];
  // A test or a caller that repeats the text probably compares it.
  const words = stringValue(text);
  if (words && sourcesWith(words, file).some(({ filename }) => filename !== pathOf(file))) return [];
  return offer("wrap", surround(value, "new Error(", ")", sourceCode));
}
