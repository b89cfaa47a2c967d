import type { TSESLint } from "@typescript-eslint/utils";
import { collectInto, noLandmarks, type Landmarks } from "../syntax/landmarks.ts";
import type { Node, SourceCode } from "../syntax/nodes.ts";
import { findHandlers } from "./find-handlers.ts";
import type { Handler } from "./handler.ts";
import { runtimeLookup, runtimeSpecifiers, type RuntimeLookup } from "./runtime-imports.ts";

/** What the rules know about a file. It is worked out once and shared. */
export interface File extends Landmarks {
  readonly sourceCode: SourceCode;
  readonly filename: string;
  /** Undefined in a file that does not import the runtime. */
  readonly runtimeName: RuntimeLookup | undefined;
  readonly runtimeSpecifiers: readonly string[];
  readonly handlers: readonly Handler[];
  /** Handlers by their `site`, `owner` and `guarded` nodes. */
  readonly handlerAt: ReadonlyMap<Node, Handler>;
  readonly handlerOwnedBy: ReadonlyMap<Node, Handler>;
  readonly handlerGuarding: ReadonlyMap<Node, Handler>;
  /** What a rule that runs first has reported. The others leave it, so that one mistake gets one report. */
  readonly reported: Set<Handler>;
  /** What `oncePerFile` remembers. */
  readonly answers: unknown[];
}

let questions = 0;

/** Remembers an answer with its file, which costs much less than a WeakMap does. */
export function oncePerFile<Answer extends NonNullable<unknown>>(ask: (file: File) => Answer): (file: File) => Answer {
  const slot = questions++;
  return (file) => (file.answers[slot] ??= ask(file)) as Answer;
}

type Context = Readonly<Pick<TSESLint.RuleContext<string, unknown[]>, "sourceCode" | "settings" | "filename">>;
type Check = (file: File) => void;

/** One pass of the linter over one file. */
interface Pass {
  readonly tree: Node;
  readonly context: Context;
  readonly landmarks: Landmarks;
  readonly firstChecks: Check[];
  readonly secondChecks: Check[];
  file?: File;
}

/** The pass whose rules are being created. It is known by its tree: oxlint reuses one SourceCode object for every file. */
let starting: Pass | undefined;

const NO_HANDLERS: ReadonlyMap<Node, Handler> = new Map();

function indexBy(handlers: readonly Handler[], key: "site" | "owner" | "guarded"): ReadonlyMap<Node, Handler> {
  if (handlers.length === 0) return NO_HANDLERS;
  const index = new Map<Node, Handler>();
  for (const handler of handlers) if (handler[key]) index.set(handler[key], handler);
  return index;
}

function analyse(pass: Pass): File {
  const { landmarks } = pass;
  const { sourceCode, filename, settings } = pass.context;
  const { modules } = landmarks;
  const specifiers = runtimeSpecifiers(settings);
  const runtimeName = runtimeLookup(
    specifiers.filter((specifier) => modules.has(specifier)),
    sourceCode,
  );
  const handlers = findHandlers(landmarks, sourceCode, runtimeName);
  pass.file = {
    calls: landmarks.calls,
    constructions: landmarks.constructions,
    asyncFunctions: landmarks.asyncFunctions,
    errorFirstFunctions: landmarks.errorFirstFunctions,
    executors: landmarks.executors,
    tries: landmarks.tries,
    throws: landmarks.throws,
    modules,
    sourceCode,
    filename,
    runtimeName,
    runtimeSpecifiers: specifiers,
    handlers,
    handlerAt: indexBy(handlers, "site"),
    handlerOwnedBy: indexBy(handlers, "owner"),
    handlerGuarding: indexBy(handlers, "guarded"),
    reported: new Set(),
    answers: new Array<unknown>(questions),
  };
  for (const check of pass.firstChecks) check(pass.file);
  for (const check of pass.secondChecks) check(pass.file);
  return pass.file;
}

/**
 * The listeners of a rule that checks a whole file. Only the first rule to be created listens to the walk, for all of
 * them. With an `order`, the check runs before those of other rules, whatever their order in the config.
 */
export function onFile(context: Context, check: Check, order?: "first" | "second"): TSESLint.RuleListener {
  const tree = context.sourceCode.ast;
  const isFirst = starting?.tree !== tree;
  if (!starting || isFirst) starting = { tree, context, landmarks: noLandmarks(), firstChecks: [], secondChecks: [] };
  const pass = starting;
  if (order) (order === "first" ? pass.firstChecks : pass.secondChecks).push(check);
  function finish(): void {
    const file = pass.file ?? analyse(pass);
    if (!order) check(file);
  }
  if (!isFirst) return order ? {} : { "Program:exit": finish };
  const listeners = collectInto(pass.landmarks);
  listeners.Program = () => (starting = undefined);
  listeners["Program:exit"] = finish;
  return listeners;
}
