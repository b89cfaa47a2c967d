import { ADDING_METHODS, SEARCH_METHODS } from "../../knowledge/facts/platform/language.ts";
import type { Handler } from "../handlers/handler.ts";
import { readsOf, resolve, variablesIn, type Variable } from "../syntax/bindings.ts";
import {
  callOf,
  callTaking,
  consumerOf,
  contains,
  dottedName,
  isCall,
  isFunction,
  lastName,
  receiverOf,
  rootOf,
  unwrap,
  withCasts,
  type Call,
  type Node,
  type SourceCode,
} from "../syntax/nodes.ts";
import { ASKS, BUILDS_VALUE, CONVERSION, LOGS, MAKES_ERROR, NORMALISER } from "../../knowledge/words/function-names.ts";
import { ERROR_CLASS } from "../../knowledge/words/value-names.ts";

/** The caught value itself; something that holds all of it; or only something read from it, such as its message. */
type Share = "self" | "holder" | "part";

/** Where a handler's caught value goes. */
export interface Caught {
  /** Every expression whose value comes from the caught one. */
  readonly shares: ReadonlyMap<Node, Share>;
  /** The expressions among them whose value is put to use: passed, thrown, returned or stored outside the handler. */
  readonly uses: ReadonlySet<Node>;
  /** The variables whose object is given the whole error after it is made, as in `wrapper.cause = error`. */
  readonly amended: ReadonlySet<Variable>;
  /** The properties that are given the whole error, such as `this.errors`. */
  readonly properties: ReadonlySet<string>;
}

const RANK: Readonly<Record<Share, number>> = { part: 0, holder: 1, self: 2 };

/** Whether a call only asks a question, such as `isAbortError(error)` or `codes.includes(error.code)`. */
function isPredicateCall(call: Call): boolean {
  const name = dottedName(call.callee);
  const method = lastName(call.callee);
  const asks = ASKS.test(method) || SEARCH_METHODS.has(method.replace(/^_/, ""));
  return name === "findCause" || (asks && !/^(t|assert)\./.test(name));
}

/** Whether a call makes an error, as `new HttpError(…)` and `createError(…)` do. */
export function makesError(call: Call): boolean {
  const name = lastName(call.callee);
  if (call.type === "NewExpression") return ERROR_CLASS.test(name);
  return MAKES_ERROR.test(name);
}

/** Whether a call hands its argument back as an Error, as `toError(value)` does. */
function isNormaliser(call: Call): boolean {
  return NORMALISER.test(lastName(call.callee));
}

function held(share: Share): Share {
  return share === "part" ? "part" : "holder";
}

/** The larger expression that a value flows into without any effect, and what that then has of the error. */
function flowOf(node: Node, share: Share): [Node, Share] | undefined {
  const parent = node.parent as Node;
  if (withCasts(node) !== node) return [parent, share];
  switch (parent.type) {
    case "MemberExpression":
      return [parent, "part"];
    case "AwaitExpression":
    case "LogicalExpression":
      return [parent, share];
    case "ConditionalExpression":
      return parent.test === node ? undefined : [parent, share];
    case "SequenceExpression":
      return parent.expressions.at(-1) === node ? [parent, share] : undefined;
    case "UnaryExpression":
      return parent.operator === "void" ? undefined : [parent, "part"];
    case "BinaryExpression":
    case "TemplateLiteral":
      return [parent, "part"];
    case "Property":
    case "SpreadElement":
    case "ObjectExpression":
    case "ArrayExpression":
      return [parent, held(share)];
    case "CallExpression":
    case "NewExpression":
      if (parent.callee === node || isPredicateCall(parent) || CONVERSION.test(dottedName(parent.callee))) {
        return [parent, "part"];
      }
      return [parent, isNormaliser(parent) ? share : held(share)];
    default:
      return undefined;
  }
}

/** Whether nothing takes an expression's value, so that it is there for its effect. */
function isDiscarded(node: Node): boolean {
  const [outer, parent] = [withCasts(node), consumerOf(node)];
  switch (parent.type) {
    case "ExpressionStatement":
      return true;
    case "UnaryExpression":
      return parent.operator === "void";
    case "AwaitExpression":
    case "SequenceExpression":
      return isDiscarded(parent);
    case "LogicalExpression":
      return parent.right === outer && isDiscarded(parent);
    case "ConditionalExpression":
      return parent.test !== outer && isDiscarded(parent);
    default:
      return false;
  }
}

/** Whether passing a value to this call may be all that is done with it. */
function hasEffect(call: Call): boolean {
  if (isNormaliser(call) || CONVERSION.test(dottedName(call.callee))) return false;
  // Whatever they are named like, `LogError(error);` makes no error and `assert.isTrue(error.fatal);` asks nothing.
  if (call.type === "CallExpression" && isDiscarded(call)) return !BUILDS_VALUE.test(lastName(call.callee));
  return !isPredicateCall(call) && !makesError(call);
}

/** Whether a value ends here without being put to use: it is tested, or dropped. */
function isDeadEnd(node: Node): boolean {
  const parent = node.parent as Node;
  const { type } = parent;
  if (type === "ExpressionStatement" || type === "UnaryExpression" || type === "SequenceExpression") return true;
  return type === "SwitchStatement" || ("test" in parent && parent.test === node);
}

/** Follows the caught value through aliases, casts, destructuring and the values that are built from it. */
function follow({ owner, parameter }: Handler, sourceCode: SourceCode): Caught {
  const shares = new Map<Node, Share>();
  const uses = new Set<Node>();
  const amended = new Set<Variable>();
  const properties = new Set<string>();
  const carriers = new Map<Variable, Share>();
  const pending: [Node, Share][] = [];
  if (!owner) return { shares, uses, amended, properties };

  const isLocal = (variable: Variable): boolean => variable.identifiers.some((id) => contains(owner, id));

  /** A variable from outside the handler holds something else until `from`, where it is given the value. */
  function carry(variables: readonly Variable[], share: Share, from = 0): void {
    for (const variable of variables) {
      const known = carriers.get(variable);
      if (known && RANK[known] >= RANK[share]) continue;
      carriers.set(variable, share);
      const start = isLocal(variable) ? 0 : from;
      for (const read of readsOf(variable))
        if (contains(owner as Node, read) && read.range[0] >= start) pending.push([read, share]);
    }
  }

  function store(value: Node, target: Node, share: Share): void {
    let base = target;
    while (memberBase(base)) base = memberBase(base) as Node;
    const variables = variablesIn(base, sourceCode);
    const isPattern = target.type === "ObjectPattern" || target.type === "ArrayPattern";
    const isProperty = base !== target;
    // A copied stack keeps what a cause would.
    const keepsStack = isProperty && lastName(target) === "stack";
    carry(variables, isPattern ? "part" : keepsStack ? "holder" : isProperty ? held(share) : share, value.range[1]);
    if (isProperty && (keepsStack || share !== "part")) for (const variable of variables) amended.add(variable);
    if (isProperty && share !== "part") properties.add(dottedName(target));
    const onItself = isProperty && variables.some((variable) => carriers.get(variable) === "self");
    if (!onItself && (isProperty || variables.length === 0 || !variables.every(isLocal))) uses.add(value);
  }

  /** Notes where a call may put a value: `Object.assign(wrapper, { cause })`, `wrapper.setCause(error)`, `list.push(error)`. */
  function pass(value: Node, call: Call, share: Share): void {
    uses.add(value);
    if (LOGS.test(lastName(call.callee))) return;
    const first = call.arguments[0];
    const canBeFilled = first && first !== value && !resolve(first, sourceCode).type.endsWith("Literal");
    const filled = canBeFilled ? variablesIn(first, sourceCode).filter(isLocal) : [];
    carry(filled, held(share));
    const receiver = receiverOf(call);
    const list = receiver && ADDING_METHODS.has(lastName(call.callee)) ? receiver : undefined;
    if (list) carry(variablesIn(list, sourceCode), held(share));
    if (share === "part") return;
    if (list?.type === "MemberExpression") properties.add(dottedName(list));
    for (const variable of filled) amended.add(variable);
    if (receiver) for (const variable of variablesIn(rootOf(receiver), sourceCode)) amended.add(variable);
  }

  if (parameter) {
    const share = parameter.type === "ObjectPattern" ? "part" : parameter.type === "RestElement" ? "holder" : "self";
    carry(variablesIn(parameter, sourceCode), share);
  }
  const implicit = isFunction(owner) ? sourceCode.scopeManager?.acquire(owner, true)?.set.get("arguments") : undefined;
  if (implicit) carry([implicit], "holder");

  for (const [node, share] of pending) {
    const known = shares.get(node);
    if (known && RANK[known] >= RANK[share]) continue;
    shares.set(node, share);
    const parent = node.parent as Node;
    const next = flowOf(node, share);
    const call = isCall(parent) ? callTaking(node) : undefined;
    if (call && hasEffect(call)) pass(node, call, share);
    // A method of the error that is called for its effect, as in `error.report()`.
    const method = share === "part" ? callOf(node) : undefined;
    if (method && isDiscarded(method) && hasEffect(method)) uses.add(method);
    if (next) pending.push(next);
    else if (parent.type === "VariableDeclarator") store(node, parent.id, share);
    else if (parent.type === "AssignmentExpression") {
      if (parent.right === node) store(node, parent.left, share);
      if (parent.right === node && parent.parent.type !== "ExpressionStatement") pending.push([parent, share]);
    } else if (!isDeadEnd(node)) uses.add(node);
  }
  return { shares, uses, amended, properties };
}

function memberBase(node: Node): Node | undefined {
  if (node.type === "MemberExpression") return node.object;
  return node.type === "TSAsExpression" || node.type === "TSNonNullExpression" ? node.expression : undefined;
}

const cache = new WeakMap<Handler, Caught>();

export function caughtBy(handler: Handler, sourceCode: SourceCode): Caught {
  let caught = cache.get(handler);
  if (!caught) cache.set(handler, (caught = follow(handler, sourceCode)));
  return caught;
}

/** Whether an expression is the caught value, or holds all of it. */
export function keepsError(node: Node, caught: Caught): boolean {
  const share = caught.shares.get(node);
  if (share === "self" || share === "holder") return true;
  if (caught.properties.size === 0) return false;
  const value = unwrap(node);
  switch (value.type) {
    case "ObjectExpression":
      return value.properties.some((item) => keepsError(item.type === "Property" ? item.value : item, caught));
    case "ArrayExpression":
      return value.elements.some((item) => item && keepsError(item, caught));
    case "SpreadElement":
      return keepsError(value.argument, caught);
    default: {
      const path = value.type === "MemberExpression" ? dottedName(value) : "";
      return path !== "" && caught.properties.has(path);
    }
  }
}
