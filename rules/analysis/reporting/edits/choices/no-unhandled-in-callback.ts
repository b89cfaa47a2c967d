import { callTaking, isFunction, unwrap, type Node } from "../../../model/syntax/nodes.ts";
import type { DetachedKind } from "../../../model/throws/subjects/callbacks-with-no-caller.ts";
import type { CheckedFile } from "../../checked-rule.ts";
import { answersByOtherMeans, isLogEnough, type Source } from "../safety/who-waits.ts";
import { wrapCallback } from "../wrap-callback.ts";
import { offer, type Suggestions } from "./offer.ts";

function canWrap(kind: DetachedKind, callback: Node, source: Source): boolean {
  const fn = unwrap(callback);
  if (kind === "executor") {
    // The handler needs `reject`, and TypeScript cannot infer a promise's type through a wrapper.
    const keepsType = /\.[cm]?jsx?$/.test(source.filename) || !!callTaking(callback)?.typeArguments;
    return keepsType && isFunction(callback) && callback.params.length > 1;
  }
  // A listener that is passed by name may be removed by name, which a wrapper would defeat.
  if (isFunction(fn) ? answersByOtherMeans(fn, source.sourceCode) : kind === "listener") return false;
  return isLogEnough(callback, source);
}

export function suggestWrapper(
  kind: DetachedKind,
  callback: Node,
  wrapper: string,
  checked: CheckedFile,
  source: Source,
): Suggestions<"wrap"> {
  const handler =
    kind === "executor" ? "(error, _resolve, reject) => reject(error)" : "(error) => console.error(error)";
  const fix = canWrap(kind, callback, source) && wrapCallback(callback, wrapper, handler, checked, source.sourceCode);
  return offer("wrap", fix, { wrapper });
}
