// Failures that are made and never raised: `new Error(…)` with no `throw`, and `Promise.reject(…)` with no `return`.
import { makesError } from "../../model/caught-value/follow-value.ts";
import type { File } from "../../model/handlers/file.ts";
import { optionIn } from "../../model/resources/option-values.ts";
import { variableOf } from "../../model/syntax/bindings.ts";
import { callsNamed } from "../../model/syntax/landmarks.ts";
import {
  callTaking,
  closest,
  consumerOf,
  isFunction,
  rootOf,
  stepsOf,
  type Call,
  type Node,
} from "../../model/syntax/nodes.ts";
import { calledValue } from "../../model/values/value-of.ts";
import { isUnreturnedRejection } from "../no-swallowed-error/idle-uses.ts";
import { isFailureStatus } from "./failure-signals.ts";

const MAKES_RESPONSE = ["json", "text", "html", "body"];
const MAKES_WEB_RESPONSE = ["Response.json", "next/server NextResponse.json"];

export interface Unraised {
  readonly call: Call;
  readonly keyword: "throw" | "return";
}

/** Whether a call is the last statement of a branch, where a `throw` would stand. */
function endsBranch(call: Node): boolean {
  const statement = consumerOf(call);
  if (statement.type !== "ExpressionStatement") return false;
  const { parent } = statement;
  if (parent.type !== "BlockStatement") return parent.type === "IfStatement" || parent.type === "SwitchCase";
  return /^(IfStatement|CatchClause)$/.test(parent.parent.type) && stepsOf(parent).at(-1) === statement;
}

/** Hono's context only makes a response, for the handler to return. Checked by running 4.13. */
function unreturnedResponsesIn(file: File): Call[] {
  return callsNamed(file, MAKES_RESPONSE).filter((call) => {
    if (!isFailureStatus(call.arguments[1]) || !endsBranch(call)) return false;
    const definition = variableOf(rootOf(call), file.sourceCode)?.defs[0];
    const route = definition?.type === "Parameter" ? callTaking(definition.node) : undefined;
    const owners = [call, route].map((one) => one && calledValue(one, file));
    return owners.some((owner) => owner?.kind === "library" && /^(hono|@hono)($|\/)/.test(owner.module));
  });
}

/** The same holds for the web's `Response.json`, and so for the class of Next.js that extends it. */
function unreturnedWebResponsesIn(file: File): Call[] {
  return callsNamed(file, ["json"]).filter((call) => {
    if (!endsBranch(call) || !isFailureStatus(optionIn(call.arguments[1], "status", file.sourceCode))) return false;
    const maker = calledValue(call, file);
    return maker?.kind === "library" && MAKES_WEB_RESPONSE.includes(`${maker.module} ${maker.name}`.trim());
  });
}

export function unraisedFailuresIn(file: File): Unraised[] {
  const errors = file.idleConstructions.filter((call) => endsBranch(call) && makesError(call));
  const rejections = callsNamed(file, ["reject"]).filter((call) => {
    if (!isUnreturnedRejection(call) || !endsBranch(call) || !closest(call, isFunction)) return false;
    // In a handler, it is the caught error that is lost, which is for no-swallowed-error to say.
    return !closest(call, (node) => file.handlerOwnedBy.has(node));
  });
  return [
    ...errors.map((call): Unraised => ({ call, keyword: "throw" })),
    ...[...rejections, ...unreturnedResponsesIn(file), ...unreturnedWebResponsesIn(file)].map((call): Unraised => ({
      call,
      keyword: "return",
    })),
  ];
}
