import type { TSESTree } from "@typescript-eslint/utils";
import { resolveFunction } from "../syntax/bindings.ts";
import { stepsBesideLogs } from "../syntax/log-lines.ts";
import {
  dottedName,
  isFunction,
  lastName,
  unwrap,
  type FunctionNode,
  type Node,
  type SourceCode,
} from "../syntax/nodes.ts";

/** An `event` is a DOM error listener, which is given an event rather than an error. An `operator` is RxJS's. */
export type HandlerKind = "catch" | "promise" | "listener" | "event" | "callback" | "wrapper" | "operator";

export interface Handler {
  readonly kind: HandlerKind;
  /** The catch clause, or the call that installs the handler. */
  readonly site: TSESTree.CatchClause | TSESTree.CallExpression;
  /** The catch clause, or the argument that gives the handler. A bare `.catch()` has none. */
  readonly given?: Node;
  /** The catch clause or the function, where it is in this file. */
  readonly owner?: TSESTree.CatchClause | FunctionNode;
  readonly parameter?: Node;
  /** What runs on failure: a block, a concise arrow's expression, or the value of `withFallback`. */
  readonly body?: Node;
  /** What fails: the try block, the wrapped function, or the promise. */
  readonly guarded?: Node;
  /** The runtime export, without `Async`. */
  readonly wrapper?: string;
  /** It is given only the errors that match a filter, as with `only`. */
  readonly filtered: boolean;
  /** It sees rejections without an `await`. */
  readonly seesRejections: boolean;
}

/** Whether the handler is a function that is declared elsewhere and passed by name. */
export function isPassedByName({ given, owner }: Handler): boolean {
  return isFunction(owner) && given !== undefined && unwrap(given) !== owner;
}

export function guardedCode({ guarded, kind }: Handler, sourceCode: SourceCode): Node | undefined {
  return (kind === "wrapper" && guarded && resolveFunction(guarded, sourceCode)?.body) || guarded;
}

/** The `if (error)` that an error-first callback opens with. */
export function errorGuardOf({ kind, body, parameter }: Handler): TSESTree.IfStatement | undefined {
  const [guard] = kind === "callback" && body ? stepsBesideLogs(body) : [];
  return guard?.type === "IfStatement" && parameter && dottedName(guard.test) === lastName(parameter)
    ? guard
    : undefined;
}
