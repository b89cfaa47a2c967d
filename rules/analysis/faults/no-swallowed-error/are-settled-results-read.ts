import { readsOf, resolveFunction, variableOf } from "../../model/syntax/bindings.ts";
import {
  argumentOf,
  callOf,
  consumerOf,
  dottedName,
  keyName,
  lastName,
  memberOf,
  methodName,
  parametersOf,
  stringValue,
  withCasts,
  type Call,
  type Node,
  type SourceCode,
} from "../../model/syntax/nodes.ts";
import { areSeenElsewhere } from "./are-settled-inputs-watched.ts";

/** What an expression holds: the promise from `Promise.allSettled`, its array, or one result. */
type Level = "promise" | "array" | "result";

/** Whether `Promise.allSettled` waits for promises that an object keeps, which were made and are observed elsewhere. */
export function onlyWaits(call: Call): boolean {
  const list = argumentOf(call, 0);
  const items = list?.type === "ArrayExpression" ? list.elements : [list];
  return items.every((item) => {
    const value = item?.type === "SpreadElement" ? item.argument : item;
    const isValues = value?.type === "CallExpression" && methodName(value) === "values";
    return value && dottedName(isValues ? value.callee : value).startsWith("this.");
  });
}

/** Whether the length of a list is set against another count, as in `passed.length < results.length`. */
function isCounted(list: Node, sourceCode: SourceCode): boolean {
  const member = memberOf(list);
  const mapped = member && lastName(member) === "map" ? callOf(member) : undefined;
  if (mapped) return isCounted(mapped, sourceCode);
  const value = member && lastName(member) === "length" ? member : list;
  const consumer = consumerOf(value);
  if (consumer.type === "BinaryExpression")
    return consumer.left.type !== "Literal" && consumer.right.type !== "Literal";
  const variable = consumer.type === "VariableDeclarator" ? variableOf(consumer.id, sourceCode) : undefined;
  return (
    !!variable && readsOf(variable).some((read) => read.range[0] > consumer.range[1] && isCounted(read, sourceCode))
  );
}

/** Whether code can see the rejections that `Promise.allSettled(…)` collects. Whatever is not understood can. */
export function seesRejections(call: Call, sourceCode: SourceCode): boolean {
  const visited = new Set<Node>();

  function throughPattern(pattern: Node | null | undefined, level: Level): boolean {
    if (!pattern) return false;
    if (pattern.type === "ArrayPattern") {
      return pattern.elements.some((item) =>
        item?.type === "RestElement" ? throughPattern(item.argument, "array") : throughPattern(item, "result"),
      );
    }
    if (pattern.type === "ObjectPattern") {
      return pattern.properties.some(
        (item) => item.type !== "Property" || keyName(item.key, item.computed) !== "value",
      );
    }
    const variable = variableOf(pattern, sourceCode);
    if (!variable || variable.defs[0]?.parent?.parent?.type === "ExportNamedDeclaration") return true;
    return readsOf(variable).some((read) => through(read, level));
  }

  function throughCallback(callback: Node | undefined, level: Level): boolean {
    const fn = callback && resolveFunction(callback, sourceCode);
    return !fn || throughPattern(parametersOf(fn)[0], level);
  }

  /** Picking out the fulfilled results drops the rest, unless the other branch does something about them. */
  function looksAtFailures(status: Node): boolean {
    const comparison = consumerOf(status);
    if (comparison.type !== "BinaryExpression") return true;
    const isFulfilled = [comparison.left, comparison.right].some((side) => stringValue(side) === "fulfilled");
    if (!isFulfilled || comparison.operator.startsWith("!")) return true;
    return comparison.parent.type === "IfStatement" && comparison.parent.alternate !== null;
  }

  function throughMember(member: Node, level: Level): boolean {
    const name = lastName(member);
    if (level === "result") return name === "status" ? looksAtFailures(member) : name !== "value";
    const method = callOf(member);
    if (!method) return name !== "length" && through(member, "result");
    const [callback] = method.arguments;
    if (level === "promise") return name === "then" ? throughCallback(callback, "array") : through(method, level);
    if (!/^(filter|map|flatMap|forEach)$/.test(name) || throughCallback(callback, "result")) return true;
    if (name !== "filter") return false;
    // What is filtered by a test for "fulfilled" holds no rejection, but its length tells how many there were.
    const fn = callback && resolveFunction(callback, sourceCode);
    return !fn || !sourceCode.getText(fn).includes("fulfilled") || isCounted(method, sourceCode);
  }

  function through(node: Node, level: Level): boolean {
    if (visited.has(node)) return false;
    visited.add(node);
    const member = memberOf(node);
    if (member) return throughMember(member, level);
    const consumer = consumerOf(node);
    switch (consumer.type) {
      case "ExpressionStatement":
        return false;
      case "UnaryExpression":
        return consumer.operator !== "void";
      case "AwaitExpression":
        return through(consumer, level === "promise" ? "array" : level);
      case "VariableDeclarator":
        return throughPattern(consumer.id, level);
      case "ForOfStatement":
        if (consumer.right !== withCasts(node) || consumer.left.type !== "VariableDeclaration") return true;
        return throughPattern(consumer.left.declarations[0].id, "result");
      default:
        return true;
    }
  }

  const [list] = call.arguments;
  return through(call, "promise") || (list !== undefined && areSeenElsewhere(list, sourceCode));
}
