import {
  CHILD_OUTPUT,
  CHILD_STATUS,
  EXIT_EVENTS,
  LOCAL_SCHEMES,
  MAKERS_OF_LOCAL_URLS,
  MESSAGE_STATUS,
  RESPONSE_BODY,
  RESPONSE_STATUS,
  STATUS_APIS,
  WRITING_HTTP_METHODS,
  type StatusApi,
} from "../../knowledge/facts/platform/statuses.ts";
import type { File } from "../../model/handlers/file.ts";
import { isRejection } from "../../model/raising/find-raises.ts";
import { resolve, resolveFunction, variableOf } from "../../model/syntax/bindings.ts";
import {
  callTaking,
  closest,
  consumerOf,
  descendants,
  isCall,
  isFunction,
  lastName,
  methodName,
  parametersOf,
  stringValue,
  type Call,
  type FunctionNode,
  type Node,
} from "../../model/syntax/nodes.ts";
import { TIDIES } from "../../knowledge/words/cleanup-names.ts";
import { ASSET_URL, LOCAL_URL_NAME, OUTCOME_FIELD, VALIDATES } from "../../knowledge/words/outcome-names.ts";
import { apiFinder } from "../../model/resources/find-api-calls.ts";
import { staysHere, usesOf, type Member, type Uses } from "../../model/resources/follow-resource.ts";
import { optionIn } from "../../model/resources/option-values.ts";
import { listenersFor, usesOfEmitter } from "../require-error-listener/unwatched-emitters.ts";

export interface UnreadStatus {
  readonly call: Call;
  readonly shape: "body" | "write" | "message" | "command" | "output" | "exit";
  /** Nothing else in the code would show the failure. */
  readonly isHarmful: boolean;
}

type Verdict = Omit<UnreadStatus, "call"> | undefined;

const findStatusCalls = apiFinder(STATUS_APIS);

function ignoresStatus(uses: Uses, status: ReadonlySet<string>): boolean {
  return staysHere(uses) && uses.members.every(({ name }) => name && !status.has(name));
}

function isLocalUrl(url: Node, { sourceCode }: File): boolean {
  const value = resolve(url, sourceCode);
  if (LOCAL_URL_NAME.test(lastName(url))) return true;
  if (isCall(value)) return MAKERS_OF_LOCAL_URLS.has(lastName(value.callee));
  const text = value.type === "TemplateLiteral" ? value.quasis[0]?.value.raw : stringValue(value);
  return LOCAL_SCHEMES.some((scheme) => text?.startsWith(scheme));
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

/** Whether the body itself is asked how the request went, or is checked against a schema. */
function isBodyChecked(body: Member, file: File): boolean {
  if (body.name !== "json") return false;
  const { members, takers } = usesOf({ value: bodyGivenBy(body) }, file);
  return (
    members.some(({ name, node }) => OUTCOME_FIELD.test(name) || isNegated(node)) ||
    takers.some((call) => VALIDATES.test(lastName(call.callee)))
  );
}

function judgeFetch(call: Call, file: File): Verdict {
  const [url, options] = call.arguments;
  const uses = usesOf({ value: call }, file, (inner, role) => role === "receiver" && methodName(inner) === "clone");
  if (!url || !ignoresStatus(uses, RESPONSE_STATUS) || isLocalUrl(url, file)) return undefined;
  // Such a response is opaque: it has no status to read.
  if (stringValue(optionIn(options, "mode", file.sourceCode)) === "no-cors") return undefined;
  const isDiscarded = ({ node, call: read }: Member): boolean => {
    const consumer = consumerOf(read ?? node);
    return read ? consumer.parent?.type === "ExpressionStatement" : lastName(consumer) === "cancel";
  };
  const bodies = uses.members.filter((member) => RESPONSE_BODY.has(member.name) && !isDiscarded(member));
  if (bodies.length > 0) {
    const isAsset = ASSET_URL.test(stringValue(resolve(url, file.sourceCode)) ?? "");
    return { shape: "body", isHarmful: !isAsset && !bodies.some((body) => isBodyChecked(body, file)) };
  }
  const method = stringValue(optionIn(options, "method", file.sourceCode))?.toUpperCase();
  if (!method || !WRITING_HTTP_METHODS.has(method)) return undefined;
  // Code that does not wait for a write does not depend on it.
  return { shape: "write", isHarmful: consumerOf(call).type === "AwaitExpression" };
}

function judgeRequest(call: Call, file: File): Verdict {
  const callback = call.arguments.at(-1);
  const fn = callback && resolveFunction(callback, file.sourceCode);
  const parameter = fn && parametersOf(fn)[0];
  if (!parameter) return undefined;
  const pipes: Call[] = [];
  const uses = usesOfEmitter({ parameter }, file, pipes);
  const readsBody = pipes.length > 0 || listenersFor(new Set(["data"]), uses, file).some((item) => item?.params[0]);
  return readsBody && ignoresStatus(uses, MESSAGE_STATUS) ? { shape: "message", isHarmful: true } : undefined;
}

function judgeSyncChild(call: Call, file: File): Verdict {
  const uses = usesOf({ value: call }, file);
  if (!ignoresStatus(uses, CHILD_STATUS)) return undefined;
  // Empty output may well be the answer that the code is after.
  if (uses.members.some(({ name }) => CHILD_OUTPUT.has(name))) return { shape: "output", isHarmful: false };
  const isMuted = stringValue(optionIn(call.arguments.at(-1), "stdio", file.sourceCode)) === "ignore";
  return { shape: "command", isHarmful: !isMuted };
}

/** Whether a listener takes no exit code, and fulfils a promise all the same. */
function resolvesBlindly(listener: FunctionNode | undefined, { sourceCode }: File): boolean {
  if (!listener || listener.params.length > 0) return false;
  const calls = descendants(listener.body, sourceCode).filter(isCall);
  const resolves = ({ callee }: Call): boolean => {
    const definition = variableOf(callee, sourceCode)?.defs[0];
    const executor = definition?.type === "Parameter" ? definition.node : undefined;
    const promise = executor && executor.params[0] === definition?.name ? callTaking(executor) : undefined;
    return promise !== undefined && lastName(promise.callee) === "Promise";
  };
  return calls.some(resolves) && !calls.some((inner) => isRejection(inner, sourceCode));
}

function judgeChild(call: Call, file: File): Verdict {
  const uses = usesOfEmitter({ value: call }, file);
  const listeners = listenersFor(EXIT_EVENTS, uses, file);
  // A child that is killed here is meant to fail.
  if (!staysHere(uses) || uses.members.some(({ name }) => name === "exitCode" || TIDIES.test(name))) return undefined;
  const isBlind = listeners.length > 0 && listeners.every((listener) => resolvesBlindly(listener, file));
  return isBlind ? { shape: "exit", isHarmful: ignoresStatus(uses, CHILD_STATUS) } : undefined;
}

const JUDGES: Readonly<Record<StatusApi["kind"], (call: Call, file: File) => Verdict>> = {
  fetch: judgeFetch,
  request: judgeRequest,
  syncChild: judgeSyncChild,
  child: judgeChild,
};

/** The calls whose failure comes as a status that nothing reads. */
export function unreadStatusesIn(file: File): UnreadStatus[] {
  const found: UnreadStatus[] = [];
  for (const [call, { kind }] of findStatusCalls(file)) {
    const verdict = JUDGES[kind](call, file);
    if (verdict) found.push({ call, ...verdict });
  }
  return found;
}
