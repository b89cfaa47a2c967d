// Ways in which code that reads no status still finds out about a failure, or has an answer to it.
import { OUTCOME_FIELD, VALIDATES } from "../../knowledge/words/outcome-names.ts";
import type { File } from "../../model/handlers/file.ts";
import { destinationOf } from "../../model/handlers/where-a-throw-lands.ts";
import { usesOf, type Member, type Uses } from "../../model/resources/follow-resource.ts";
import { readsOf, variableOf, variablesIn } from "../../model/syntax/bindings.ts";
import {
  callTaking,
  closest,
  consumerOf,
  contains,
  descendants,
  isCall,
  isFunction,
  lastName,
  methodName,
  type Call,
  type Node,
  type SourceCode,
} from "../../model/syntax/nodes.ts";
import type { Place } from "../../model/values/value.ts";

const MAX_STEPS_FROM_RESULT = 2;

function isTested(read: Node): boolean {
  const isTest = (node: Node): boolean =>
    node.type === "LogicalExpression" ||
    node.type === "ChainExpression" ||
    ("test" in node && !!node.test && contains(node.test, read));
  const found = closest(read, (node) => isTest(node) || node.type.endsWith("Statement"));
  return found !== undefined && isTest(found);
}

/** Whether the code tests what it makes of a result, and so may have its own answer to a failure. */
export function isExamined(value: Node, sourceCode: SourceCode, depth = 0): boolean {
  const declarator = closest(value, ({ type }) => type === "VariableDeclarator" || type.endsWith("Statement"));
  if (declarator?.type !== "VariableDeclarator" || depth > MAX_STEPS_FROM_RESULT) return false;
  const reads = sourceCode.getDeclaredVariables(declarator).flatMap(readsOf);
  return reads.some((read) => isTested(read) || isExamined(read, sourceCode, depth + 1));
}

/** Whether a command's output is taken for an answer here, with no look at whether there was any. */
export function isOutputTrusted(call: Call, outputs: readonly Member[], { sourceCode }: File): boolean {
  const reads = outputs.flatMap(({ node }) =>
    node.type === "Property" ? variablesIn(node, sourceCode).flatMap(readsOf) : [node],
  );
  const isConverted = (read: Node): boolean => isCall(consumerOf(read)) || consumerOf(read).type === "MemberExpression";
  const isQuestion = (read: Node): boolean =>
    isTested(read) ||
    /\.(includes|match|test|startsWith|length)\b|[=!]==/.test(sourceCode.getText(statementAround(read)));
  return reads.some(isConverted) && !reads.some(isQuestion) && !isExamined(call, sourceCode);
}

function statementAround(node: Node): Node {
  return closest(node, ({ type }) => /(Statement|Declaration)$/.test(type)) ?? node;
}

/** The body that a member gives, or the `then` that has it as its result. */
function bodyGivenBy({ call, node }: Member): Node {
  const value = call ?? node;
  const consumer = consumerOf(value);
  const fn = consumer.type === "ReturnStatement" ? closest(consumer, isFunction) : consumer;
  const taker = isFunction(fn) ? callTaking(fn) : undefined;
  return taker && methodName(taker) === "then" ? taker : value;
}

function isNegated(node: Node): boolean {
  const consumer = consumerOf(node);
  return consumer.type === "UnaryExpression" && consumer.operator === "!";
}

/** The uses of the state that a call sets, as `setRows(…)` does `rows` of `const [rows, setRows] = useState()`. */
function usesOfState({ node, file }: Place<Call>): Member[] {
  const pair = variableOf(node.callee, file.sourceCode)?.defs[0]?.name.parent;
  const state = pair?.type === "ArrayPattern" ? pair.elements[0] : undefined;
  return state ? usesOf({ parameter: state }, file).members : [];
}

function asksForOutcome({ members, takers }: Uses): boolean {
  return (
    members.some(({ node }) => isNegated(node)) ||
    [...members, ...takers.flatMap(usesOfState)].some(({ name }) => OUTCOME_FIELD.test(name)) ||
    takers.some(({ node }) => VALIDATES.test(lastName(node.callee)))
  );
}

/** Whether the handler around a node drops any failure and goes on, so that one more throw would change nothing. */
export function fallsBack(node: Node, file: File): boolean {
  const { parameter, body } = destinationOf(node, file).handler ?? {};
  if (!body) return false;
  const steps = descendants(body, file.sourceCode);
  const isRead = variablesIn(parameter ?? null, file.sourceCode).some((variable) => readsOf(variable).length > 0);
  const givesValue = steps.some((step) => step.type === "ReturnStatement" && step.argument && !isCall(step.argument));
  return !steps.some(({ type }) => type === "ThrowStatement") && (givesValue || (!isRead && !steps.some(isCall)));
}

/** Whether an error's body would be found out: by a field, a schema or a pattern, or by parsing under a fallback. */
export function isBodyChecked(body: Member): boolean {
  const { name, file } = body;
  if (name !== "json" && name !== "text") return false;
  const value = bodyGivenBy(body);
  const uses = usesOf({ value }, file);
  if (name === "json") return asksForOutcome(uses) || fallsBack(body.call ?? body.node, file);
  const calls = [...uses.takers.map(({ node }) => node), ...uses.members.flatMap(({ call }) => call ?? [])];
  return calls.some(
    (call) => /^(exec|match|test)$/.test(methodName(call)) && (isTested(call) || isExamined(call, file.sourceCode)),
  );
}
