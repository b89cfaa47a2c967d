// Edits that hand the error of an error-first callback on to the callback of the function around it.
import { TIDIES } from "../../knowledge/words/cleanup-names.ts";
import { ERROR_NAME } from "../../knowledge/words/value-names.ts";
import { reportsSuccess } from "../../model/handlers/error-first-callbacks.ts";
import type { Handler } from "../../model/handlers/handler.ts";
import { findVariable, isParameterFromOutside, readsOf, variableOf, variablesIn } from "../../model/syntax/bindings.ts";
import {
  callOf,
  callTaking,
  closest,
  descendants,
  dottedName,
  isCall,
  isFunction,
  isLoop,
  lastName,
  memberOf,
  parametersOf,
  stepsOf,
  type Call,
  type Node,
  type SourceCode,
} from "../../model/syntax/nodes.ts";
import { openWith } from "./log-error.ts";
import type { Edit } from "./text.ts";

/** The name of the error-first callback that a handler answers its function's caller by, once and always. */
function callbackOf({ owner, body, site }: Handler, sourceCode: SourceCode): string | undefined {
  if (!owner || !body) return undefined;
  const calls = descendants(body, sourceCode).filter(isCall);
  // Leaving early would skip it.
  if (calls.some(({ callee }) => TIDIES.test(lastName(callee)) && !isParameterFromOutside(callee, owner, sourceCode)))
    return undefined;
  const isErrorFirst = (call: Call | undefined): boolean =>
    !!call && (reportsSuccess(call) || call.arguments.slice(0, 1).some((first) => ERROR_NAME.test(lastName(first))));
  const [callback, other] = new Set(
    calls
      .filter(({ callee }) => isParameterFromOutside(callee, owner, sourceCode))
      .map(({ callee }) => variableOf(callee, sourceCode)),
  );
  if (!callback || other || findVariable(callback.name, body, sourceCode) !== callback) return undefined;
  const reads = readsOf(callback);
  const isAlwaysThere = reads.every((read) => {
    const call = callOf(read) ?? callTaking(read);
    return call?.type === "CallExpression" && !call.optional;
  });
  // In a loop, each failure would call it again.
  const repeats = (node: Node): boolean =>
    isLoop(node) || (isCall(node) && /^(forEach|map|on|setInterval)$/.test(lastName(node.callee)));
  const isRepeated =
    closest(site, (node) => node === callback.defs[0]?.node || repeats(node)) !== callback.defs[0]?.node;
  return isAlwaysThere && !isRepeated && reads.map(callOf).some(isErrorFirst) ? callback.name : undefined;
}

/** The places where an error-first callback reads its results. */
export function resultReadsIn({ owner }: Handler, sourceCode: SourceCode): Node[] {
  const results = isFunction(owner) ? parametersOf(owner).slice(1) : [];
  return results.flatMap((result) => variablesIn(result, sourceCode)).flatMap(readsOf);
}

/** Opens a callback that would crash on its missing result with `if (error) return callback(error)`. */
export function passToCallback(handler: Handler, sourceCode: SourceCode): Edit | undefined {
  const isBranch = (node: Node): boolean =>
    isFunction(node) || /^(Logical|Conditional)Expression$|^TryStatement$/.test(node.type);
  const crashes = (read: Node): boolean =>
    memberOf(read)?.optional === false &&
    !/^std(out|err)$/.test(lastName(read)) &&
    closest(read, isBranch) === handler.owner;
  const callback = resultReadsIn(handler, sourceCode).some(crashes) ? callbackOf(handler, sourceCode) : undefined;
  return callback ? openWith((name) => `if (${name}) return ${callback}(${name})`, handler, sourceCode) : undefined;
}

/** Turns `if (error) return` into `if (error) return callback(error)`. */
export function answerInsteadOfLeaving(handler: Handler, sourceCode: SourceCode): Edit | undefined {
  const { body, parameter } = handler;
  const [guard] = body ? stepsOf(body) : [];
  if (guard?.type !== "IfStatement" || parameter?.type !== "Identifier" || dottedName(guard.test) !== parameter.name)
    return undefined;
  const [exit] = stepsOf(guard.consequent);
  const keyword = exit?.type === "ReturnStatement" && !exit.argument && sourceCode.getFirstToken(exit);
  const callback = keyword && callbackOf(handler, sourceCode);
  return callback ? (fixer) => [fixer.insertTextAfter(keyword, ` ${callback}(${parameter.name})`)] : undefined;
}
