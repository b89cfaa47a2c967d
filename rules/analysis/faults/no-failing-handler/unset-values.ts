// Reads from a variable that only the failed work would have set.
import type { TSESTree } from "@typescript-eslint/utils";
import type { File } from "../../model/handlers/file.ts";
import type { Handler } from "../../model/handlers/handler.ts";
import { throwIn } from "../../model/promises/how-it-fails.ts";
import { parsesData } from "../../model/promises/ways-out.ts";
import { readsOf, resolveFunction, variableOf, type Variable } from "../../model/syntax/bindings.ts";
import { callsNamed } from "../../model/syntax/landmarks.ts";
import {
  closest,
  consumerOf,
  contains,
  descendants,
  isCall,
  isFunction,
  isNullish,
  lastName,
  memberOf,
  receiverOf,
  type Node,
} from "../../model/syntax/nodes.ts";
import { hasOpenPath } from "../../model/syntax/open-paths.ts";
import { functionCalledBy } from "../../model/values/value-of.ts";
import type { Finding } from "../no-false-success/finding.ts";
import {
  isJump,
  isLogger,
  mayExit,
  nodesRunBy,
  startOfChain,
  statementsAfter,
} from "../no-false-success/handler-steps.ts";

export type UnsetShape = "readsUnset" | "leavesUnset";
type Found = Finding<UnsetShape>;

/** A `try`, or a chain of promises, in its parts. */
interface Guard {
  readonly guarded: Node;
  readonly handler?: Handler | undefined;
  readonly finalizer?: Node | null | undefined;
}

interface Unset {
  readonly variable: Variable;
  /** Whether a failure that comes before the variable is set can be shown. */
  readonly isShown: boolean;
  /** The handler's own assignment to it. */
  readonly fallback: Node | undefined;
}

function isKnownToFail(node: Node, file: File): boolean {
  if (node.type === "AwaitExpression" || node.type === "ThrowStatement" || parsesData(node)) return true;
  return isCall(node) && (/^URL$|Sync$/.test(lastName(node.callee)) || !!throwIn(functionCalledBy(node, file)));
}

/** The variables of the function around a guard that are empty before it, and that the guarded code sets. */
function unsetBy({ guarded, handler }: Guard, file: File): Unset[] {
  const { sourceCode } = file;
  const isBlock = guarded.type === "BlockStatement";
  const found = new Map<Variable, Unset | undefined>();
  const inside = isBlock ? nodesRunBy(guarded, file) : descendants(guarded, sourceCode);
  for (const node of inside) {
    const variable = node.type === "AssignmentExpression" ? variableOf(node.left, sourceCode) : undefined;
    const definition = variable?.defs[0];
    if (!variable || found.has(variable) || definition?.type !== "Variable") continue;
    found.set(variable, undefined);
    const isLocal = closest(definition.node, isFunction) === closest(guarded, isFunction);
    if (!isLocal || definition.parent.declare || /^For/.test(definition.parent.parent.type)) continue;
    const writes = variable.references.filter((use) => use.isWrite() && !(use.writeExpr && isNullish(use.writeExpr)));
    const others = writes.map(({ identifier }) => identifier).filter((name) => !contains(guarded, name));
    if (!others.every((name) => handler?.body && contains(handler.body, name))) continue;
    const before = isBlock ? inside.filter(({ range }) => range[1] <= node.range[1]) : [startOfChain(guarded)];
    if (!before.some((step) => isCall(step) || step.type === "AwaitExpression")) continue;
    const isShown = !isBlock || before.some((step) => isKnownToFail(step, file));
    found.set(variable, { variable, isShown, fallback: others[0]?.parent });
  }
  return [...found.values()].filter((unset) => unset !== undefined);
}

const BRANCHES = /^(If|Switch|Try|While|For)Statement$|^(Conditional|Logical)Expression$|Function/;

/** Whether a node runs whenever the step that holds it does. */
function alwaysRuns(node: Node, step: Node): boolean {
  const { parent } = node;
  if (node === step || !parent) return true;
  const isFirst = ("test" in parent && parent.test === node) || ("left" in parent && parent.left === node);
  const isLoopBody = "body" in parent && parent.body === node;
  return (isFirst || !(BRANCHES.test(parent.type) || isLoopBody)) && alwaysRuns(parent, step);
}

const statementsIn = (code: Node): Node[] => (code.type === "BlockStatement" ? code.body : [code]);

/** The first use of a variable in some steps, if that reads a property and nothing before it can turn away. */
function blindRead(variable: Variable, steps: readonly Node[], file: File): TSESTree.MemberExpression | undefined {
  const reads = readsOf(variable);
  for (const step of steps) {
    const read = reads.find((name) => contains(step, name));
    const member = read && memberOf(read);
    if (read) return member && !member.optional && alwaysRuns(member, step) ? member : undefined;
    const leaves = (node: Node): boolean => isJump(node) || (isCall(node) && mayExit(node.callee, file));
    if (nodesRunBy(step, file).some(leaves)) return undefined;
  }
  return undefined;
}

/** Whether a handler can end normally. A call for its effect, other than a log, may be one that throws. */
function fallsThrough(body: Node, file: File): boolean {
  const mayLeave = (node: Node): boolean =>
    node.type === "CallExpression" &&
    /^(ExpressionStatement|AwaitExpression)$/.test(consumerOf(node).type) &&
    !isLogger(node.callee, file);
  return hasOpenPath(
    body,
    { closes: (node) => isJump(node) || mayLeave(node), branches: () => [true, true], staysOpenInCase: () => true },
    file.sourceCode,
  );
}

/** A handler's own value is there in `finally`, unless it fails first. A `!` shows that the compiler warned of that. */
function mayLackFallback(fallback: Node, read: TSESTree.MemberExpression, file: File): boolean {
  const isAsserted = read.object.type === "TSNonNullExpression";
  return nodesRunBy(fallback, file).some((node) => node.type === "AwaitExpression" || (isAsserted && isCall(node)));
}

function faultOf({ variable, isShown: isHarmful, fallback }: Unset, guard: Guard, file: File): Found | undefined {
  const { handler, finalizer } = guard;
  const body = handler?.body;
  const inHandler = body && !fallback ? blindRead(variable, statementsIn(body), file) : undefined;
  if (inHandler) return { shape: "readsUnset", node: inHandler, subject: inHandler.object, isHarmful };
  if (body && nodesRunBy(body, file).some((node) => isCall(node) && mayExit(node.callee, file))) return undefined;
  const inFinally = finalizer && blindRead(variable, statementsIn(finalizer), file);
  if (inFinally && (!fallback || mayLackFallback(fallback, inFinally, file)))
    return { shape: "readsUnset", node: inFinally, subject: inFinally.object, isHarmful };
  if (handler?.site.type !== "CatchClause" || fallback || !fallsThrough(handler.site.body, file)) return undefined;
  const later = blindRead(variable, statementsAfter(handler.site.parent), file);
  return later && { shape: "leavesUnset", handler, subject: later, isHarmful };
}

function guardsIn(file: File): Guard[] {
  const blocks = file.tries.map(({ block, finalizer }) => ({
    guarded: block,
    handler: file.handlerGuarding.get(block),
    finalizer,
  }));
  const handlers = file.handlers.flatMap((handler) =>
    handler.kind === "promise" && handler.guarded ? { guarded: handler.guarded, handler } : [],
  );
  const finalizers = callsNamed(file, ["finally"]).flatMap((call) => {
    const [promise, [given]] = [receiverOf(call), call.arguments];
    const handler = promise && file.handlerAt.get(promise);
    const guarded = handler?.guarded ?? promise;
    const finalizer = given && resolveFunction(given, file.sourceCode)?.body;
    return guarded && finalizer ? { guarded, handler, finalizer } : [];
  });
  return [...blocks, ...handlers, ...finalizers];
}

export function unsetReadsIn(file: File): Found[] {
  const assigns = ({ guarded }: Guard): boolean => / = |\w=\w/.test(file.sourceCode.getText(guarded));
  return guardsIn(file)
    .filter(assigns)
    .flatMap((guard) => unsetBy(guard, file).flatMap((unset) => faultOf(unset, guard, file) ?? []));
}
