import type { TSESTree } from "@typescript-eslint/utils";
import { BUILT_IN_ERRORS } from "../../knowledge/facts/platform/language.ts";
import { OPTIONS_NAME } from "../../knowledge/words/value-names.ts";
import { keepsError, type Caught } from "../caught-value/follow-value.ts";
import {
  constructorOf,
  findVariable,
  isClass,
  MAX_ALIASES,
  readsOf,
  resolve,
  variableOf,
  type ClassNode,
} from "../syntax/bindings.ts";
import {
  closest,
  descendants,
  keyName,
  lastName,
  parametersOf,
  type Call,
  type FunctionNode,
  type Node,
  type SourceCode,
} from "../syntax/nodes.ts";
import { typeOf } from "../types/type-of-node.ts";

/** How an error's constructor takes a cause. */
export interface CauseSlot {
  /** The position of its options among its arguments. */
  readonly index: number;
  /** The constructor is a built-in one, or inherits it. */
  readonly isBuiltIn: boolean;
}

function bindingOf(parameter: Node): Node {
  if (parameter.type === "TSParameterProperty") return bindingOf(parameter.parameter);
  return parameter.type === "AssignmentPattern" ? parameter.left : parameter;
}

function isOptions(parameter: Node, sourceCode: SourceCode): boolean {
  const binding = bindingOf(parameter);
  if (binding.type !== "Identifier") return false;
  const type = binding.typeAnnotation;
  return type ? /\b(ErrorOptions|cause)\b/.test(sourceCode.getText(type)) : OPTIONS_NAME.test(binding.name);
}

function superCallIn(constructor: FunctionNode, sourceCode: SourceCode): TSESTree.CallExpression | undefined {
  return descendants(constructor.body, sourceCode, (node) => !isClass(node)).find(
    (node): node is TSESTree.CallExpression => node.type === "CallExpression" && node.callee.type === "Super",
  );
}

/** Where a constructor takes `{ cause }`, as far as the code in this file shows. */
export function causeSlotOf(callee: Node, sourceCode: SourceCode, depth = 0): CauseSlot | undefined {
  const target = resolve(callee, sourceCode);
  if (target.type === "Identifier" && BUILT_IN_ERRORS.has(target.name) && !variableOf(target, sourceCode)) {
    return { index: target.name === "AggregateError" ? 2 : 1, isBuiltIn: true };
  }
  if (!isClass(target) || target.declare || depth > MAX_ALIASES) return undefined;
  const constructor = constructorOf(target);
  if (!constructor) return target.superClass ? causeSlotOf(target.superClass, sourceCode, depth + 1) : undefined;
  const index = constructor.params.findIndex((parameter) => isOptions(parameter, sourceCode));
  const options = constructor.params[index];
  const passedUp = superCallIn(constructor, sourceCode)?.arguments.some(
    (item) => options && lastName(item) === lastName(bindingOf(options)),
  );
  return passedUp ? { index, isBuiltIn: false } : undefined;
}

/** Where a constructor takes `{ cause }` by its type; undefined without types, -1 if it takes none. */
export function causeIndexByType(call: Call, sourceCode: SourceCode): number | undefined {
  const typed = typeOf(call.callee, sourceCode);
  if (!typed || typed.isOpaque) return undefined;
  const { checker, members } = typed;
  const indexes = members
    .flatMap((type) => (call.type === "NewExpression" ? type.getConstructSignatures() : type.getCallSignatures()))
    .map(({ parameters }) =>
      parameters.findIndex((parameter) => {
        const type = checker.getNonNullableType(checker.getTypeOfSymbol(parameter));
        // An Error has a `cause` too, and a parameter that takes one is not for options.
        return type.getProperty("cause") && !type.getProperty("stack");
      }),
    );
  return Math.max(-1, ...indexes);
}

export function causeIn({ properties }: TSESTree.ObjectExpression): Node | undefined {
  const found = properties.findLast((item) => item.type === "Property" && keyName(item.key, item.computed) === "cause");
  return found?.type === "Property" ? found.value : undefined;
}

/** Whether the error that a call makes holds the caught one. Whatever is not understood does. */
export function keepsCause(call: Call, caught: Caught, sourceCode: SourceCode): boolean {
  const carrying = call.arguments.findLastIndex((item) => keepsError(item, caught));
  const slot = causeSlotOf(call.callee, sourceCode);
  if (!slot?.isBuiltIn) {
    const target = resolve(call.callee, sourceCode);
    const constructor = isClass(target) ? constructorOf(target) : undefined;
    const takesAll = !constructor || /\barguments\b|\.\.\./.test(sourceCode.getText(constructor));
    const taken = call.arguments.slice(0, takesAll ? undefined : parametersOf(constructor).length);
    return taken.some((item) => keepsError(item, caught));
  }
  if (call.arguments.some((item) => item.type === "SpreadElement")) return carrying >= 0;
  const [first] = call.arguments;
  if (slot.index === 2 && first) {
    // One AggregateError may take over the list of another.
    const takesList = caught.shares.has(first) && /\berrors\b/.test(sourceCode.getText(first));
    if (takesList || keepsError(first, caught) || keepsError(resolve(first, sourceCode), caught)) return true;
  }
  const given = call.arguments[slot.index];
  // `new Error(message, error)` looks for `error.cause`, and keeps nothing else.
  if (!given || caught.shares.get(given) === "self") return false;
  const options = resolve(given, sourceCode);
  if (options.type !== "ObjectExpression") return options.type !== "Literal";
  const [cause, variable] = [causeIn(options), variableOf(given, sourceCode)];
  if (cause) return keepsError(cause, caught) || (caught.shares.has(cause) && lastName(cause) === "cause");
  return (
    options.properties.some((item) => item.type === "SpreadElement") ||
    (variable !== undefined && caught.amended.has(variable))
  );
}

/** The `options` or `cause` parameter of an error's constructor, if the cause in it goes nowhere. */
export function droppedOptions(node: ClassNode, superCall: Node, sourceCode: SourceCode): Node | undefined {
  const extendsError = node.superClass && /(Error|Exception)$/.test(lastName(node.superClass));
  const constructor = extendsError ? constructorOf(node) : undefined;
  const cause = constructor && findVariable("cause", constructor.body, sourceCode);
  const binding =
    cause?.defs[0]?.type === "Parameter" && cause.defs[0].node === constructor ? cause.defs[0].name : undefined;
  if (cause && binding) {
    const isProperty = closest(binding, ({ type }) => type === "TSParameterProperty") !== undefined;
    return readsOf(cause).length === 0 && !isProperty ? binding : undefined;
  }
  const parameter = constructor?.params.find((item) => isOptions(item, sourceCode));
  if (!constructor || !parameter || superCallIn(constructor, sourceCode) !== superCall) return undefined;
  if (/\b(cause|arguments)\b/.test(sourceCode.getText(constructor.body))) return undefined;
  const options = bindingOf(parameter) as TSESTree.Identifier;
  const variable = variableOf(options, sourceCode);
  const reads = variable ? readsOf(variable) : [];
  // Untyped options that are read for something else need never have held a cause.
  const isDropped = options.typeAnnotation
    ? reads.every((read) => read.parent?.type === "MemberExpression")
    : reads.length === 0;
  return isDropped && parameter.type !== "TSParameterProperty" ? options : undefined;
}
