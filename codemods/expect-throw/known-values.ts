// What an expression gives, as far as its text and one variable's value tell.
import * as t from "@babel/types";
import { isMember, namesAlong, withoutCasts } from "../common/syntax/nodes.ts";

type Primitive = string | number | boolean | null | undefined;

/** A primitive, some value that is truthy, or a TypeError from reading a property of nothing. */
export type Known = { readonly value: Primitive } | "truthy" | "throws" | undefined;

/** Gives the value of the variable that is being followed, and undefined for any other name. */
export type Assumption = (name: t.Identifier) => Known;

export function isNullish(known: Known): known is { value: null | undefined } {
  return typeof known === "object" && (known.value ?? null) === null;
}

export function isTruthy(known: Known): boolean | undefined {
  if (typeof known === "object") return Boolean(known.value);
  return known === "truthy" ? true : undefined;
}

/** Undefined where loose and strict equality might differ, or a value is not known. */
export function areEqual(left: Known, right: Known): boolean | undefined {
  if (!left || !right) return undefined;
  if (isNullish(left) !== isNullish(right)) return false;
  if (typeof left !== "object" || typeof right !== "object") return undefined;
  return typeof left.value === typeof right.value ? left.value === right.value : undefined;
}

function known(value: boolean | undefined, isNegated = false): Known {
  return value === undefined ? undefined : { value: value !== isNegated };
}

function callValue(node: t.CallExpression | t.OptionalCallExpression, assume: Assumption): Known {
  const callee = valueOf(node.callee, assume);
  if (t.isOptionalCallExpression(node) && isNullish(callee)) return { value: undefined };
  const values = node.arguments.map((argument) => valueOf(argument, assume));
  if (callee === "throws" || (t.isCallExpression(node) && values.includes("throws"))) return "throws";
  const [first] = values;
  if (typeof first !== "object") return undefined;
  const names = namesAlong(node.callee);
  if (names.join() === "String") return { value: String(first.value) };
  if (names.join() === "Boolean") return known(isTruthy(first));
  const receiver = isMember(node.callee) ? node.callee.object : undefined;
  // Only a pattern of plain words is sure to mean the same in this Node.
  const isPlain = t.isRegExpLiteral(receiver) && names[1] === "test" && /^[\w :'-]+$/.test(receiver.pattern);
  return isPlain && !String(first.value).includes(receiver.pattern.toLowerCase()) && isNullish(first)
    ? { value: false }
    : undefined;
}

function binaryValue({ operator, left, right }: t.BinaryExpression, assume: Assumption): Known {
  const [first, second] = [valueOf(left, assume), valueOf(right, assume)];
  if (first === "throws" || second === "throws") return "throws";
  if (operator === "instanceof") return isNullish(first) ? { value: false } : undefined;
  if (!/^[!=]==?$/.test(operator)) return undefined;
  const areBothNullish = isNullish(first) && isNullish(second);
  const isEqual = areBothNullish ? operator.length === 2 || first.value === second.value : areEqual(first, second);
  return known(isEqual, operator.startsWith("!"));
}

export function valueOf(expression: t.Node, assume: Assumption): Known {
  const node = withoutCasts(expression);
  switch (node.type) {
    case "Identifier":
      return node.name === "undefined" ? { value: undefined } : assume(node);
    case "NullLiteral":
      return { value: null };
    case "StringLiteral":
    case "NumericLiteral":
    case "BooleanLiteral":
      return { value: node.value };
    case "TemplateLiteral":
      if (node.expressions.length === 0) return { value: node.quasis[0]?.value.cooked };
      return node.quasis.some(({ value }) => value.cooked) ? "truthy" : undefined;
    case "NewExpression":
    case "ObjectExpression":
    case "ArrayExpression":
    case "RegExpLiteral":
      return "truthy";
    case "MemberExpression":
    case "OptionalMemberExpression": {
      const object = valueOf(node.object, assume);
      if (!isNullish(object)) return object === "throws" ? object : undefined;
      return t.isMemberExpression(node) ? "throws" : { value: undefined };
    }
    case "CallExpression":
    case "OptionalCallExpression":
      return callValue(node, assume);
    case "UnaryExpression": {
      const argument = valueOf(node.argument, assume);
      if (argument === "throws") return argument;
      return node.operator === "!" ? known(isTruthy(argument), true) : undefined;
    }
    case "BinaryExpression":
      return binaryValue(node, assume);
    case "LogicalExpression": {
      const left = valueOf(node.left, assume);
      if (left === undefined || left === "throws") return left;
      const goesOn = node.operator === "??" ? isNullish(left) : isTruthy(left) === (node.operator === "&&");
      return goesOn ? valueOf(node.right, assume) : left;
    }
    case "ConditionalExpression": {
      const test = isTruthy(valueOf(node.test, assume));
      return test === undefined ? undefined : valueOf(test ? node.consequent : node.alternate, assume);
    }
    default:
      return undefined;
  }
}
