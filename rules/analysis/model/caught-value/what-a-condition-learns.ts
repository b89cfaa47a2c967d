import type { TSESTree } from "@typescript-eslint/utils";
import { resolve } from "../syntax/bindings.ts";
import {
  isBooleanLiteral,
  isNullish,
  lastName,
  stringValue,
  unwrap,
  type Node,
  type SourceCode,
} from "../syntax/nodes.ts";
import { hasOpenPath, type Branches, type PathQuestion } from "../syntax/open-paths.ts";
import { ASKS_IF_ERROR } from "../../knowledge/words/function-names.ts";
import type { Caught } from "./follow-value.ts";

/** What a condition learns about the caught value, and on which of its branches. */
export interface Finding {
  /**
   * - `absent`: there is no error.
   * - `shape`: it is an Error or an object, or has some property, which nearly every error does.
   * - `identity`: it is one particular kind of error.
   */
  readonly learns: "absent" | "shape" | "identity";
  readonly when: boolean | "either";
}

function negated(finding: Finding | undefined): Finding | undefined {
  return finding && finding.when !== "either" ? { ...finding, when: !finding.when } : finding;
}

function isMinusOne(node: Node): boolean {
  return node.type === "UnaryExpression" && node.operator === "-";
}

function ofEquality(subject: Node, other: Node, caught: Caught, sourceCode: SourceCode): Finding | undefined {
  if (subject.type === "UnaryExpression" && subject.operator === "typeof") {
    const isUndefined = other.type === "Literal" && other.value === "undefined";
    return isUndefined ? negated(findingOf(subject.argument, caught, sourceCode)) : { learns: "shape", when: true };
  }
  const isFalse = other.type === "Literal" && other.value === false;
  const notFound = subject.type === "CallExpression" && isMinusOne(other);
  if (isNullish(other) || isFalse || notFound) return negated(findingOf(subject, caught, sourceCode));
  return isBooleanLiteral(other) ? findingOf(subject, caught, sourceCode) : { learns: "identity", when: true };
}

/** A comparison is false for an error that lacks the property, so only its true branch knows the kind. */
function ofComparison({ left, operator, right }: TSESTree.BinaryExpression, caught: Caught): Finding {
  if (!/^[<>]=?$/.test(operator)) return { learns: "identity", when: "either" };
  const isOnLeft = caught.shares.has(left);
  const subject = unwrap(isOnLeft ? left : right);
  const isSearch = subject.type === "CallExpression" && /^(indexOf|lastIndexOf|search)$/.test(lastName(subject.callee));
  return { learns: "identity", when: !isSearch || operator.startsWith(">") === isOnLeft };
}

/** The branches on which the kind of error is still unknown, after a whole condition. */
function unidentifiedAfter(condition: Node, caught: Caught, sourceCode: SourceCode): Branches {
  const test = unwrap(condition);
  if (test.type !== "LogicalExpression") {
    const finding = findingOf(test, caught, sourceCode);
    return finding ? whileUnidentified(finding) : [true, true];
  }
  const left = unidentifiedAfter(test.left, caught, sourceCode);
  const right = unidentifiedAfter(test.right, caught, sourceCode);
  return test.operator === "&&"
    ? [left[0] && right[0], left[1] || (left[0] && right[1])]
    : [left[0] || (left[1] && right[0]), left[1] && right[1]];
}

/** What a condition with no `&&` or `||` learns; undefined if it is not about the caught value. */
export function findingOf(condition: Node, caught: Caught, sourceCode: SourceCode): Finding | undefined {
  const test = unwrap(condition);
  const share = caught.shares.get(test);
  if (!share) return undefined;
  if (test.type === "UnaryExpression" && test.operator === "!") {
    return negated(findingOf(test.argument, caught, sourceCode));
  }
  if (test.type === "CallExpression") {
    const isGeneric = ASKS_IF_ERROR.test(lastName(test.callee));
    return { learns: isGeneric ? "shape" : "identity", when: true };
  }
  if (test.type === "Identifier" && share === "part") {
    const value = resolve(test, sourceCode);
    // A flag can stand for a whole condition. One that is read before it is set says nothing sure.
    if (value !== test && value.range[1] > test.range[0]) return { learns: "identity", when: "either" };
    if (value.type === "LogicalExpression") {
      const [whenTrue, whenFalse] = unidentifiedAfter(value, caught, sourceCode);
      return { learns: "identity", when: whenTrue === whenFalse ? "either" : whenFalse };
    }
    if (value.type !== "Identifier") return findingOf(value, caught, sourceCode);
  }
  if (test.type !== "BinaryExpression") {
    if (share !== "part") return share === "self" ? { learns: "absent", when: false } : undefined;
    return { learns: /^(message|stack|name)$/.test(lastName(test)) ? "shape" : "identity", when: true };
  }
  const { left, right, operator } = test;
  if (operator === "instanceof") return { learns: lastName(right) === "Error" ? "shape" : "identity", when: true };
  if (operator === "in") return { learns: caught.shares.has(right) ? "shape" : "identity", when: true };
  if (!/^[=!]==?$/.test(operator)) return ofComparison(test, caught);
  const [subject, other] = caught.shares.has(left) ? [left, right] : [right, left];
  const finding = ofEquality(unwrap(subject), unwrap(other), caught, sourceCode);
  return operator.startsWith("!") ? negated(finding) : finding;
}

/** The branches on which a path stays open, where `finding` is what closes it. */
export function openUnless(finding: Finding | undefined): Branches {
  return finding ? [finding.when === false, finding.when === true] : [true, true];
}

type Refinement = (finding: Finding, test: Node) => Branches;

/** The nodes that a path reaches, where `branches` says what each finding about the caught value rules out. */
export function reachedNodes(
  body: Node,
  caught: Caught,
  branches: Refinement,
  sourceCode: SourceCode,
): ReadonlySet<Node> {
  const reached = new Set<Node>();
  const question: PathQuestion = {
    closes(node) {
      reached.add(node);
      return false;
    },
    branches(test) {
      const finding = findingOf(test, caught, sourceCode);
      return finding ? branches(finding, test) : [true, true];
    },
    staysOpenInCase: (discriminant) => !caught.shares.has(discriminant),
  };
  hasOpenPath(body, question, sourceCode);
  return reached;
}

/** `reachedNodes` for one handler, worked out once for each question and only when it is asked. */
export function reachIn(
  body: Node,
  caught: Caught,
  sourceCode: SourceCode,
): (branches: Refinement) => ReadonlySet<Node> {
  const answers = new Map<Refinement, ReadonlySet<Node>>();
  return (branches) => {
    const answer = answers.get(branches) ?? reachedNodes(body, caught, branches, sourceCode);
    answers.set(branches, answer);
    return answer;
  };
}

/** Leaves open the branches on which there is an error and its kind is not known. */
export function whileUnidentified(finding: Finding): Branches {
  return finding.learns === "shape" ? [true, true] : openUnless(finding);
}

/** Leaves open the branches on which there is an error. */
export function whilePresent(finding: Finding): Branches {
  return finding.learns === "absent" ? openUnless(finding) : [true, true];
}

/** Leaves open the branches on which the caught value may be an Error. */
export function whileMayBeError({ learns, when }: Finding, test: Node): Branches {
  const kind = test.type === "BinaryExpression" ? test.operator : test.type;
  if (learns !== "shape" || kind === "in" || kind === "MemberExpression") return [true, true];
  const typeName = test.type === "BinaryExpression" ? stringValue(test.right) : undefined;
  const holdsForErrors = typeName === undefined || typeName === "object";
  return holdsForErrors === when ? [true, false] : [false, true];
}
