// What can be told of a value from literals, from the arguments of calls and from the tests before them.
import type * as TS from "typescript";
import type { Context } from "../cells/context.ts";
import type { Binding, Branch } from "../cells/escapes.ts";
import { declarationsOf, isConstant } from "../program/declarations.ts";
import { ownName, unwrapped } from "../program/compiler-nodes.ts";
import { branchesTo } from "./branches-to.ts";
import { compare, exactly, narrowed, type Known } from "./comparisons.ts";
import { followsAtOnce, isReassigned, mayHaveChanged, type Variable } from "./may-have-changed.ts";

export interface Scope {
  readonly cx: Context;
  /** The call of the function being read, then the call of its caller, and so on. */
  readonly bindings: readonly Binding[];
  /** Shared by all the scopes of one question. `isOpen` says that a further caller's arguments may settle it. */
  readonly progress: { steps: number; isOpen: boolean };
}

const MAX_STEPS = 200;

function orDefault(scope: Scope, value: Known, initializer: TS.Expression | undefined): Known {
  if (!initializer || value.nullish === false || value.exact?.value === null) return value;
  return value.exact ? knownValue(scope, initializer) : {};
}

function ofParameter(scope: Scope, parameter: TS.ParameterDeclaration): Known {
  const [binding, ...outer] = scope.bindings;
  if (!binding) scope.progress.isOpen = true;
  if (binding?.callee !== parameter.parent || parameter.dotDotDotToken) return {};
  const index = binding.callee.parameters.filter((one) => ownName(one) !== "this").indexOf(parameter);
  if (index < 0 || binding.written.slice(0, index + 1).some(scope.cx.ts.isSpreadElement)) return {};
  const argument = binding.written[index];
  const value = argument ? checkedValue({ ...scope, bindings: outer }, argument) : exactly(undefined);
  return orDefault(scope, value, parameter.initializer);
}

function ofVariable(scope: Scope, variable: Variable): Known {
  const { ts } = scope.cx;
  if (ts.isParameter(variable)) return ofParameter(scope, variable);
  if (ts.isVariableDeclaration(variable))
    return isConstant(ts, variable) && variable.initializer ? knownValue(scope, variable.initializer) : {};
  const key = variable.propertyName ?? variable.name;
  if (!ts.isObjectBindingPattern(variable.parent) || variable.dotDotDotToken || !ts.isIdentifier(key)) return {};
  return orDefault(scope, ofVariable(scope, variable.parent.parent).property?.(key.text) ?? {}, variable.initializer);
}

/** The variable that a name refers to, if it keeps its first value. */
function steadyVariable(cx: Context, name: TS.Identifier): Variable | undefined {
  const { ts } = cx;
  const [node, other] = declarationsOf(cx, name);
  const isVariable = !!node && (ts.isParameter(node) || ts.isVariableDeclaration(node) || ts.isBindingElement(node));
  return isVariable && !other && !isReassigned(cx, node) ? node : undefined;
}

function ofName(scope: Scope, name: TS.Identifier): Known {
  if (name.text === "undefined") return exactly(undefined);
  const variable = steadyVariable(scope.cx, name);
  const value = variable ? ofVariable(scope, variable) : {};
  return variable && value.property && mayHaveChanged(scope.cx, variable, name)
    ? { ...value, property: undefined }
    : value;
}

function propertyOf(scope: Scope, { properties }: TS.ObjectLiteralExpression, key: string): Known {
  const { ts } = scope.cx;
  const plain = properties.filter((one) => ts.isPropertyAssignment(one) || ts.isShorthandPropertyAssignment(one));
  const isUnclear = (one: TS.Node): boolean => (ownName(one) ?? "__proto__") === "__proto__";
  if (plain.length < properties.length || plain.some(isUnclear) || key in Object.prototype) return {};
  const property = plain.findLast((one) => ownName(one) === key);
  if (!property) return exactly(undefined);
  const value = checkedValue(scope, ts.isPropertyAssignment(property) ? property.initializer : property.name);
  // Changes to an object inside another are not looked for.
  return { ...value, property: undefined };
}

function ofBinary(scope: Scope, { left, operatorToken, right }: TS.BinaryExpression): Known {
  const operator = scope.cx.ts.tokenToString(operatorToken.kind) ?? "";
  if (!/^(?:&&|\|\||\?\?|[!=]==?|[<>]=?)$/.test(operator)) return {};
  const [first, second] = [knownValue(scope, left), knownValue(scope, right)];
  if (operator === "??") return first.nullish === undefined ? {} : first.nullish ? second : first;
  if (operator !== "&&" && operator !== "||") return compare(first, operator, second);
  const decisive = operator === "||";
  if (first.truthy !== undefined) return first.truthy === decisive ? first : second;
  return second.truthy === decisive ? { truthy: decisive } : {};
}

function knownValue(scope: Scope, expression: TS.Expression): Known {
  const { ts } = scope.cx;
  const node = unwrapped(ts, expression);
  if (++scope.progress.steps > MAX_STEPS) return {};
  if (ts.isIdentifier(node)) return ofName(scope, node);
  if (ts.isStringLiteralLike(node)) return exactly(node.text);
  if (ts.isNumericLiteral(node)) return exactly(Number(node.text));
  if (node.kind === ts.SyntaxKind.NullKeyword) return exactly(null);
  if (node.kind === ts.SyntaxKind.TrueKeyword) return exactly(true);
  if (node.kind === ts.SyntaxKind.FalseKeyword) return exactly(false);
  if (ts.isBinaryExpression(node)) return ofBinary(scope, node);
  if (ts.isObjectLiteralExpression(node))
    return { truthy: true, nullish: false, property: (key) => propertyOf(scope, node, key) };
  if (ts.isNewExpression(node) || ts.isArrayLiteralExpression(node) || ts.isFunctionLike(node))
    return { truthy: true, nullish: false };
  if (ts.isPropertyAccessExpression(node)) {
    const owner = knownValue(scope, node.expression);
    return owner.nullish && ts.isOptionalChain(node) ? exactly(undefined) : (owner.property?.(node.name.text) ?? {});
  }
  if (ts.isTypeOfExpression(node)) {
    const { exact } = knownValue(scope, node.expression);
    return exact ? exactly(typeof exact.value) : {};
  }
  if (!ts.isPrefixUnaryExpression(node)) return {};
  const { truthy, exact } = knownValue(scope, node.operand);
  if (node.operator === ts.SyntaxKind.ExclamationToken && truthy !== undefined) return exactly(!truthy);
  return node.operator === ts.SyntaxKind.MinusToken && typeof exact?.value === "number" ? exactly(-exact.value) : {};
}

/** What a test that came out as `outcome` adds to `value`, which is that of the expression that `isSubject`. */
function tested(scope: Scope, value: Known, { test, outcome }: Branch, isSubject: (node: TS.Node) => boolean): Known {
  const { ts } = scope.cx;
  const node = unwrapped(ts, test);
  if (++scope.progress.steps > MAX_STEPS) return value;
  if (isSubject(node)) return { ...value, truthy: outcome, nullish: outcome ? false : value.nullish };
  if (ts.isPrefixUnaryExpression(node) && node.operator === ts.SyntaxKind.ExclamationToken)
    return tested(scope, value, { test: node.operand, outcome: !outcome }, isSubject);
  if (!ts.isBinaryExpression(node)) return value;
  const operator = ts.tokenToString(node.operatorToken.kind) ?? "";
  if (operator === (outcome ? "&&" : "||"))
    return [node.left, node.right].reduce(
      (known, part) => tested(scope, known, { test: part, outcome }, isSubject),
      value,
    );
  return isSubject(node.left) ? narrowed(value, operator, knownValue(scope, node.right), outcome) : value;
}

/** Whether both are the same variable, or the same properties of it or of `this`. */
function isSamePath(cx: Context, one: TS.Node, other: TS.Node): boolean {
  const { ts } = cx;
  if (ts.isPropertyAccessExpression(one) && ts.isPropertyAccessExpression(other))
    return one.name.text === other.name.text && isSamePath(cx, one.expression, other.expression);
  if (ts.isIdentifier(one) && ts.isIdentifier(other))
    return one.text === other.text && declarationsOf(cx, one)[0] === declarationsOf(cx, other)[0];
  return one.kind === ts.SyntaxKind.ThisKeyword && other.kind === one.kind;
}

/** The value of an argument, given the tests that the caller has made of it. */
function checkedValue(scope: Scope, argument: TS.Expression): Known {
  const { cx } = scope;
  const value = knownValue(scope, argument);
  const subject = unwrapped(cx.ts, argument);
  if (value.exact) return value;
  const isSteady = cx.ts.isIdentifier(subject) && !!steadyVariable(cx, subject);
  return branchesTo(cx, argument)
    .filter(({ test, among }) => !among && (isSteady || followsAtOnce(cx, test, argument)))
    .reduce((known, branch) => tested(scope, known, branch, (node) => isSamePath(cx, node, subject)), value);
}

/** Whether the branch is taken. Undefined means that it may go either way. */
export function isTaken(scope: Scope, { test, among, outcome }: Branch): boolean | undefined {
  const value = knownValue(scope, test);
  const answers = among?.map((one) => compare(value, "===", knownValue(scope, one)).truthy) ?? [value.truthy];
  if (answers.includes(true)) return outcome;
  return answers.includes(undefined) ? undefined : !outcome;
}
