import { keepsError, makesError, type Caught } from "../caught-value/follow-value.ts";
import type { File } from "../handlers/file.ts";
import { readsOf, resolve, resolveFunction, variableOf, variablesIn } from "../syntax/bindings.ts";
import {
  contains,
  dottedName,
  isCall,
  lastName,
  receiverOf,
  returnedValues,
  unwrap,
  type Call,
  type Node,
  type SourceCode,
} from "../syntax/nodes.ts";
import { HOLDS_ERROR_FACTORIES } from "../../knowledge/words/value-names.ts";
import { functionCalledBy } from "../values/value-of.ts";
import { isPlainInstance } from "./error-classes.ts";
import { keepsCause } from "./cause-slots.ts";
import { isAllowedValue, isNonErrorBySyntax, verdictByType } from "./is-an-error.ts";

/** The value of an expression, following also a variable that is declared empty and assigned once. */
function originOf(value: Node, sourceCode: SourceCode): Node {
  const made = resolve(value, sourceCode);
  const [write, ...more] = variableOf(made, sourceCode)?.references.filter((use) => use.isWrite()) ?? [];
  const isPlain = write?.identifier.parent.type === "AssignmentExpression" && more.length === 0;
  return isPlain && write.writeExpr ? unwrap(write.writeExpr) : made;
}

function isAssign(node: Node): boolean {
  return isCall(node) && dottedName(node.callee) === "Object.assign";
}

/** Whether a call is to an error's factory: by its name, its owner's name, or its code. */
function isFactoryCall(call: Call, file: File): boolean {
  if (makesError(call) || HOLDS_ERROR_FACTORIES.test(lastName(receiverOf(call) ?? call))) return true;
  const factory = functionCalledBy(call, file);
  if (!factory) return false;
  const { sourceCode } = factory.file;
  const results = returnedValues(factory.node, sourceCode).map((result) => resolve(result, sourceCode));
  return results.length > 0 && results.every((made) => isCall(made) && makesError(made));
}

/** The call in a handler that makes the error that is raised as `value`, if that error is new. */
export function newErrorIn(value: Node, owner: Node, file: File): Call | undefined {
  const { sourceCode } = file;
  const origin = originOf(value, sourceCode);
  const made = isAssign(origin) ? resolve((origin as Call).arguments[0] ?? origin, sourceCode) : origin;
  if (!isCall(made) || !contains(owner, made) || !(made.type === "NewExpression" || isFactoryCall(made, file)))
    return undefined;
  // What is no Error at all is no-untyped-throw's.
  if (isNonErrorBySyntax(made, sourceCode) || verdictByType(made, sourceCode) === "other") return undefined;
  return isAllowedValue(made, [], sourceCode) || isPlainInstance(made, file) ? undefined : made;
}

/** Whether a factory in this file never reads the parameters in which it is given the caught value. */
function factoryIgnores(call: Call, caught: Caught, sourceCode: SourceCode): boolean {
  const factory = resolveFunction(call.callee, sourceCode);
  if (!factory || /\barguments\b|\.\.\./.test(sourceCode.getText(factory))) return false;
  const parameters = factory.params.filter(
    (_, index) => call.arguments[index] && keepsError(call.arguments[index], caught),
  );
  return parameters
    .flatMap((parameter) => variablesIn(parameter, sourceCode))
    .every((variable) => readsOf(variable).length === 0);
}

/** Whether the error that `call` makes holds the caught one by the time that it is raised as `value`. */
export function holdsCaught(value: Node, call: Call, caught: Caught, sourceCode: SourceCode): boolean {
  const variable = variableOf(value, sourceCode);
  if (variable && caught.amended.has(variable)) return true;
  const origin = originOf(value, sourceCode);
  if (isAssign(origin) && (origin as Call).arguments.slice(1).some((item) => keepsError(item, caught))) return true;
  // A factory that is declared in the handler can read the caught value for itself.
  const factory = resolveFunction(call.callee, sourceCode);
  if (factory && [...caught.shares.keys()].some((node) => contains(factory, node))) return true;
  return keepsCause(call, caught, sourceCode) && !factoryIgnores(call, caught, sourceCode);
}
