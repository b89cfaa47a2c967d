import { SENDS_AS_JSON } from "../../knowledge/facts/platform/statuses.ts";
import { RESPONSE_NAME } from "../../knowledge/words/outcome-names.ts";
import type { Handler } from "../handlers/handler.ts";
import {
  argumentOf,
  callTaking,
  consumerOf,
  dottedName,
  lastName,
  memberOf,
  methodName,
  rootOf,
  unwrap,
  withCasts,
  type Node,
  type SourceCode,
} from "../syntax/nodes.ts";
import type { Branches } from "../syntax/open-paths.ts";
import { caughtBy } from "./follow-value.ts";
import { openUnless, reachedNodes, whileMayBeError, type Finding } from "./what-a-condition-learns.ts";

/** A copy of an error's enumerable properties, which its message and its stack are not. */
export type LossyCopy = readonly [Node, "stringify" | "sent" | "spread"];

function givesMessage(object: Node): boolean {
  const properties = object.type === "ObjectExpression" ? object.properties : [];
  return properties.some((item) => item.type === "Property" && lastName(item.key) === "message");
}

function copyOf(error: Node): LossyCopy | undefined {
  let value = withCasts(error);
  if (value.parent?.type === "SpreadElement") {
    const object = value.parent.parent;
    return object.type === "ObjectExpression" && !givesMessage(object) ? [value.parent, "spread"] : undefined;
  }
  while (/^(Property|ObjectExpression|ArrayExpression)$/.test(value.parent?.type ?? ""))
    value = withCasts(value.parent as Node);
  const call = callTaking(value);
  // `Object.assign({}, error)` is a spread.
  const target = call && dottedName(call.callee) === "Object.assign" ? argumentOf(call, 0) : undefined;
  if (call && target?.type === "ObjectExpression" && value === withCasts(error))
    return call.arguments.some(givesMessage) ? undefined : [call, "spread"];
  if (!call || argumentOf(call, 0) !== unwrap(value)) return undefined;
  if (dottedName(call.callee) === "JSON.stringify") {
    const replacer = call.arguments[1];
    const isPlain = !replacer || replacer.type === "Literal" || lastName(replacer) === "undefined";
    return isPlain ? [call, "stringify"] : undefined;
  }
  // Fastify's `send` knows an error when it is given one, but not one inside an object.
  const sendsObject =
    methodName(call) === "send" && value !== withCasts(error) && RESPONSE_NAME.test(lastName(rootOf(call)));
  return sendsObject || SENDS_AS_JSON.has(methodName(call)) ? [value, "sent"] : undefined;
}

/** The copies that a handler makes, unless it also reads the message, or has found that this is no Error. */
export function lossyCopiesIn(handler: Handler, body: Node, sourceCode: SourceCode): LossyCopy[] {
  const caught = caughtBy(handler, sourceCode);
  const selves = [...caught.shares].flatMap(([node, share]) =>
    share === "self" && node.type === "Identifier" ? [node] : [],
  );
  const copies = new Map(selves.map(copyOf).filter((copy) => copy !== undefined));
  if (copies.size === 0 || selves.some((node) => /^(message|stack)$/.test(lastName(memberOf(node) ?? node)))) return [];
  // Beside the whole error, a spread only adds its other properties.
  const isKeptWhole = selves.some(
    (node) => !copyOf(node) && (caught.uses.has(node) || caught.shares.get(consumerOf(node)) === "holder"),
  );
  const whileAnyError = (finding: Finding, test: Node): Branches =>
    finding.learns === "shape" ? whileMayBeError(finding, test) : openUnless(finding);
  const reached = reachedNodes(body, caught, whileAnyError, sourceCode);
  return [...copies].filter(([node, kind]) => reached.has(node) && (kind !== "spread" || !isKeptWhole));
}
