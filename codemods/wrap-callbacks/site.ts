import * as t from "@babel/types";
import type { Options } from "../common/codemod.ts";
import type { MovingBlocks } from "../common/safety/moving-blocks.ts";
import { awaits } from "../common/syntax/control-flow.ts";
import { isCall, isFunctionBoundary, soleStatement, type Call, type TryCatch } from "../common/syntax/nodes.ts";
import type { Tree } from "../common/syntax/tree.ts";

/** A try/catch whose nearest function, its `owner`, is a callback. */
export interface CallbackSite extends MovingBlocks {
  /** The call or JSX attribute that the callback is passed to. */
  readonly receiver: Call | t.JSXAttribute;
  readonly isWholeBody: boolean;
  /** Whether the try block awaits, so that the site needs an `…Async` wrapper. */
  readonly isAsync: boolean;
}

function receiverOf(tree: Tree, callback: t.Function): Call | t.JSXAttribute | undefined {
  let value: t.Node | undefined = tree.withCasts(callback);
  const holder = tree.parentOf(value);
  if (t.isJSXExpressionContainer(holder)) {
    const attribute = tree.parentOf(holder);
    return t.isJSXAttribute(attribute) ? attribute : undefined;
  }
  if (t.isObjectMethod(callback, { kind: "method" })) value = holder;
  else if (t.isObjectProperty(holder) && holder.value === value) value = tree.parentOf(holder);
  const argument = value && tree.withCasts(value);
  const call = argument && tree.parentOf(argument);
  return isCall(call) && call.callee !== argument ? call : undefined;
}

export function callbackSiteOf(statement: TryCatch, tree: Tree, options: Options): CallbackSite | undefined {
  const owner = tree.ancestorsOf(statement).find(isFunctionBoundary);
  const receiver = t.isFunction(owner) ? receiverOf(tree, owner) : undefined;
  if (!t.isFunction(owner) || !receiver) return undefined;
  return {
    tree,
    options,
    statement,
    owner,
    receiver,
    blocks: [statement.block, statement.handler.body],
    isWholeBody: t.isBlockStatement(owner.body) && soleStatement(owner.body) === statement,
    isAsync: awaits(statement.block),
  };
}
