import { ERROR_TAKERS } from "../../knowledge/words/function-names.ts";
import { makesError } from "../caught-value/follow-value.ts";
import { oncePerFile, type File } from "../handlers/file.ts";
import { resolve, variableOf } from "../syntax/bindings.ts";
import { callsNamed } from "../syntax/landmarks.ts";
import {
  callTaking,
  consumerOf,
  dottedName,
  isCall,
  isFunction,
  keyName,
  lastName,
  parametersOf,
  receiverOf,
  returnedValues,
  unwrap,
  type Call,
  type Node,
  type SourceCode,
} from "../syntax/nodes.ts";

/** A place that throws or rejects. */
export interface Raise {
  readonly node: Node;
  /** Undefined for a bare `reject()`. */
  readonly value: Node | undefined;
}

function isWithResolvers(node: Node | null | undefined): boolean {
  const call = node && unwrap(node);
  return isCall(call) && dottedName(call.callee) === "Promise.withResolvers";
}

/** Whether a name is the `reject` of an executor or of `Promise.withResolvers()`. */
export function isRejectFunction(node: Node, sourceCode: SourceCode): boolean {
  const definition = variableOf(node, sourceCode)?.defs[0];
  if (!definition) return false;
  const { node: declared, name } = definition;
  if (definition.type === "Parameter" && isFunction(declared)) {
    const call = callTaking(declared);
    return call?.type === "NewExpression" && lastName(call.callee) === "Promise" && parametersOf(declared)[1] === name;
  }
  const property = name.parent;
  const isRejectKey = property.type === "Property" && keyName(property.key, property.computed) === "reject";
  return isRejectKey && declared.type === "VariableDeclarator" && isWithResolvers(declared.init);
}

/** Whether a call rejects a promise. */
export function isRejection(node: Node, sourceCode: SourceCode): boolean {
  if (node.type !== "CallExpression") return false;
  const receiver = receiverOf(node);
  if (!receiver) return isRejectFunction(node.callee, sourceCode);
  if (lastName(node.callee) !== "reject") return false;
  return lastName(receiver) === "Promise" || isWithResolvers(resolve(receiver, sourceCode));
}

/** Whether a call gives a new error to a function that, by its name, fails with it. */
export function handsOnNewError({ callee, arguments: [given] }: Call, sourceCode: SourceCode): boolean {
  const first = given && resolve(given, sourceCode);
  return isCall(first) && makesError(first) && ERROR_TAKERS.includes(lastName(callee));
}

/** The names that an executor or a destructuring may have given to `reject`; looking up every call would be slow. */
function rejectNames(file: File): Set<string> {
  const names = new Set(["reject"]);
  for (const { params } of file.executors) if (params[1]) names.add(lastName(params[1]));
  for (const parent of callsNamed(file, ["withResolvers"]).map(consumerOf)) {
    if (parent.type !== "VariableDeclarator" || parent.id.type !== "ObjectPattern") continue;
    for (const property of parent.id.properties) if (property.type === "Property") names.add(lastName(property.value));
  }
  return names;
}

/** Every `throw`, every rejection, and every value that a `withRethrow` translation returns. */
export const raisesIn = oncePerFile((file): readonly Raise[] => {
  const { sourceCode } = file;
  const raises = file.throws.map((node): Raise => ({ node, value: node.argument }));
  for (const node of callsNamed(file, rejectNames(file))) {
    if (isRejection(node, sourceCode)) raises.push({ node, value: node.arguments[0] });
  }
  for (const { wrapper, owner } of file.runtimeName ? file.handlerOwnedBy.values() : []) {
    if (wrapper !== "withRethrow" || !isFunction(owner)) continue;
    for (const value of returnedValues(owner, sourceCode)) raises.push({ node: unwrap(value), value });
  }
  return raises;
});
