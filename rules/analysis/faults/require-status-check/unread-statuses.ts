import {
  CHILD_OUTPUT,
  CHILD_STATUS,
  EXIT_EVENTS,
  LOCAL_SCHEMES,
  LOOPBACK_URL,
  MAKERS_OF_LOCAL_URLS,
  MESSAGE_STATUS,
  RESPONSE_BODY,
  RESPONSE_STATUS,
  STATUS_APIS,
  WRITING_HTTP_METHODS,
  type StatusApi,
} from "../../knowledge/facts/platform/statuses.ts";
import { TIDIES } from "../../knowledge/words/cleanup-names.ts";
import { ASSET_URL, LOCAL_URL_NAME } from "../../knowledge/words/outcome-names.ts";
import type { File } from "../../model/handlers/file.ts";
import { isRejection } from "../../model/raising/find-raises.ts";
import { apiFinder } from "../../model/resources/find-api-calls.ts";
import { valuesGivenTo } from "../../model/resources/find-emitters.ts";
import { listenersFor, usesOfEmitter } from "../../model/resources/follow-emitter.ts";
import { areAllUses, usesOf, type Member } from "../../model/resources/follow-resource.ts";
import { optionIn } from "../../model/resources/option-values.ts";
import { resolve, variableOf } from "../../model/syntax/bindings.ts";
import {
  callTaking,
  consumerOf,
  descendants,
  isCall,
  lastName,
  methodName,
  parametersOf,
  rootOf,
  stringValue,
  type Call,
  type FunctionNode,
  type Node,
} from "../../model/syntax/nodes.ts";
import { functionOf } from "../../model/values/value-of.ts";
import type { Place } from "../../model/values/value.ts";
import { unreadFailuresIn } from "./failure-values.ts";
import { fallsBack, isBodyChecked, isOutputTrusted } from "./is-failure-noticed.ts";
import { ignoresStatus, type UnreadStatus, type Verdict } from "./verdict.ts";

const findStatusCalls = apiFinder(STATUS_APIS);

/** What a string is known to start with. */
function openingOf(value: Node): string | undefined {
  return value.type === "TemplateLiteral" ? value.quasis[0]?.value.raw : stringValue(value);
}

function isLocalUrl(url: Node, { sourceCode }: File): boolean {
  const value = resolve(url, sourceCode);
  if (LOCAL_URL_NAME.test(lastName(url))) return true;
  if (isCall(value)) return MAKERS_OF_LOCAL_URLS.has(lastName(value.callee));
  return LOCAL_SCHEMES.some((scheme) => openingOf(value)?.startsWith(scheme));
}

/** Whether an address is that of a file which is deployed with the code, perhaps made absolute by a call. */
function isAsset(url: Node, file: File): boolean {
  const inner = resolve(url, file.sourceCode);
  const base = isCall(inner) ? inner.arguments[1] : undefined;
  // `import.meta.env` holds the addresses of servers.
  if (base && rootOf(base).type === "MetaProperty" && lastName(base) === "url") return true;
  const given = isCall(inner) && inner.arguments.length === 1 ? inner.arguments[0] : undefined;
  const texts = valuesGivenTo(given ?? url, file).map((value) => {
    const parts = value.type === "TemplateLiteral" ? value.quasis.map((part) => part.value.raw) : [];
    return stringValue(value) ?? (parts[0]?.startsWith("/") ? parts.join("x") : "");
  });
  return texts.length > 0 && texts.every((text) => ASSET_URL.test(text));
}

/** An address on the machine itself that is written out is a developer's, who sees what goes wrong. */
function isForDevelopment(url: Node, { sourceCode }: File): boolean {
  return LOOPBACK_URL.test(openingOf(resolve(url, sourceCode)) ?? "");
}

function judgeFetch(call: Call, file: File): Verdict {
  const [url, options] = call.arguments;
  const uses = usesOf({ value: call }, file, {
    givesBack: (inner, role) => role === "receiver" && methodName(inner) === "clone",
  });
  if (!url || !ignoresStatus(uses, RESPONSE_STATUS) || isLocalUrl(url, file)) return undefined;
  // Such a response is opaque: it has no status to read.
  if (stringValue(optionIn(options, "mode", file.sourceCode)) === "no-cors") return undefined;
  const isDiscarded = ({ node, call: read }: Member): boolean => {
    const consumer = consumerOf(read ?? node);
    return read ? consumer.parent?.type === "ExpressionStatement" : lastName(consumer) === "cancel";
  };
  const bodies = uses.members.filter((member) => RESPONSE_BODY.has(member.name) && !isDiscarded(member));
  if (bodies.length > 0) {
    return {
      shape: "body",
      isHarmful: !isAsset(url, file) && !isForDevelopment(url, file) && !bodies.some(isBodyChecked),
    };
  }
  const method = stringValue(optionIn(options, "method", file.sourceCode))?.toUpperCase();
  if (!method || !WRITING_HTTP_METHODS.has(method)) return undefined;
  // Code that does not wait for a write does not depend on it.
  return { shape: "write", isHarmful: consumerOf(call).type === "AwaitExpression" && !fallsBack(call, file) };
}

function judgeRequest(call: Call, file: File): Verdict {
  const callback = call.arguments.at(-1);
  const fn = callback && functionOf(callback, file);
  const parameter = fn && parametersOf(fn.node)[0];
  if (!parameter) return undefined;
  const uses = usesOfEmitter({ parameter }, fn.file);
  const readsBody = uses.pipes.length > 0 || listenersFor(new Set(["data"]), uses).some((item) => item?.node.params[0]);
  return readsBody && ignoresStatus(uses, MESSAGE_STATUS) ? { shape: "message", isHarmful: true } : undefined;
}

function judgeSyncChild(call: Call, file: File): Verdict {
  const uses = usesOf({ value: call }, file);
  // `error` says only that the command could not start, which may be all that the code asks.
  if (
    !ignoresStatus(
      uses,
      [...CHILD_STATUS].filter((name) => name !== "error"),
    )
  )
    return undefined;
  const readsError = uses.members.some(({ name }) => name === "error");
  const outputs = uses.members.filter(({ name }) => CHILD_OUTPUT.has(name));
  if (outputs.length > 0) {
    const isOwn = outputs.every((output) => output.file === file);
    return { shape: "output", isHarmful: !readsError && isOwn && isOutputTrusted(call, outputs, file) };
  }
  const isMuted = stringValue(optionIn(call.arguments.at(-1), "stdio", file.sourceCode)) === "ignore";
  return { shape: "command", isHarmful: !readsError && !isMuted };
}

/** The calls by which a listener that takes no exit code fulfils a promise all the same. */
function blindResolves(listener: Place<FunctionNode> | undefined): Call[] {
  if (!listener || listener.node.params.length > 0) return [];
  const { sourceCode } = listener.file;
  const calls = descendants(listener.node.body, sourceCode).filter(isCall);
  const resolves = ({ callee }: Call): boolean => {
    const definition = variableOf(callee, sourceCode)?.defs[0];
    const executor = definition?.type === "Parameter" ? definition.node : undefined;
    const promise = executor && executor.params[0] === definition?.name ? callTaking(executor) : undefined;
    return promise !== undefined && lastName(promise.callee) === "Promise";
  };
  return calls.some((inner) => isRejection(inner, sourceCode)) ? [] : calls.filter(resolves);
}

function judgeChild(call: Call, file: File): Verdict {
  const uses = usesOfEmitter({ value: call }, file);
  // A child that is killed here is meant to fail.
  if (!areAllUses(uses) || uses.members.some(({ name }) => name === "exitCode" || TIDIES.test(name))) return undefined;
  const resolves = listenersFor(EXIT_EVENTS, uses).map(blindResolves);
  if (resolves.length === 0 || resolves.some((calls) => calls.length === 0)) return undefined;
  // A promise that is given a value answers by that, and its caller may judge it.
  const saysOnlyDone = resolves.flat().every((inner) => inner.arguments.length === 0);
  return { shape: "exit", isHarmful: saysOnlyDone && ignoresStatus(uses, CHILD_STATUS) };
}

const JUDGES: Readonly<Record<StatusApi["kind"], (call: Call, file: File) => Verdict>> = {
  fetch: judgeFetch,
  request: judgeRequest,
  syncChild: judgeSyncChild,
  child: judgeChild,
};

/** The calls whose failure comes as a status that nothing reads. */
export function unreadStatusesIn(file: File): UnreadStatus[] {
  const found = unreadFailuresIn(file);
  for (const [call, { kind }] of findStatusCalls(file)) {
    const verdict = JUDGES[kind](call, file);
    if (verdict) found.push({ call, ...verdict });
  }
  return found;
}
