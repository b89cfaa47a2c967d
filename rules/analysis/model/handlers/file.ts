import type { TSESLint } from "@typescript-eslint/utils";
import { beginFile } from "../freshness/run.ts";
import { collectInto, noLandmarks, type Landmarks } from "../syntax/landmarks.ts";
import type { Node, SourceCode } from "../syntax/nodes.ts";
import { findHandlers } from "./find-handlers.ts";
import type { Handler } from "./handler.ts";
import { runtimeLookup, runtimeSpecifiers, type RuntimeLookup } from "./runtime-imports.ts";
import { EVERY_RULE, rulesWithLeadsIn, type RuleSet } from "./which-rules-apply.ts";

/** What the rules know about a file. It is worked out once and shared. */
export interface File extends Landmarks {
  readonly sourceCode: SourceCode;
  readonly filename: string;
  readonly settings: Context["settings"];
  /** For a file that is not being linted: the one that is. */
  readonly readFor: File | undefined;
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
  /** What `oncePerText` remembers. */
  readonly ownAnswers: unknown[];
}

let questions = 0;

/**
 * Remembers an answer with its file, which costs much less than a WeakMap does. It lasts while one file is linted, so
 * it may rest on other files. The trees of those live longer, so `memoizeWeakly` on a node may not.
 */
export function oncePerFile<Answer extends NonNullable<unknown>>(ask: (file: File) => Answer): (file: File) => Answer {
  const slot = questions++;
  return (file) => (file.answers[slot] ??= ask(file)) as Answer;
}

let ownQuestions = 0;

/** The same for an answer that rests on no other file and holds no `File`. It serves all that import this one. */
export function oncePerText<Answer extends NonNullable<unknown>>(ask: (file: File) => Answer): (file: File) => Answer {
  const slot = ownQuestions++;
  return (file) => (file.ownAnswers[slot] ??= ask(file)) as Answer;
}

type Context = Readonly<Pick<TSESLint.RuleContext<string, unknown[]>, "sourceCode" | "settings" | "filename">>;
export type Check = (file: File) => void;

/** Rules with an order run before or after the others, whatever their order in the config. */
export type Order = "first" | "second" | "last";

/** One pass of the linter over one file. */
interface Pass {
  readonly tree: Node;
  readonly context: Context;
  readonly landmarks: Landmarks;
  readonly checks: Readonly<Record<Order, (() => void)[]>>;
  /** The listeners for the end of the file that are yet to be called. */
  waiting: number;
  /** The rules that have something to look at. */
  rules: RuleSet;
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

export function fileOf(landmarks: Landmarks, { sourceCode, filename, settings }: Context): File {
  const { modules } = landmarks;
  const specifiers = runtimeSpecifiers(settings);
  const runtimeName = runtimeLookup(
    specifiers.filter((specifier) => modules.has(specifier)),
    sourceCode,
  );
  const handlers = findHandlers(landmarks, sourceCode, runtimeName);
  return {
    calls: landmarks.calls,
    anyCalls: landmarks.anyCalls,
    dynamicImports: landmarks.dynamicImports,
    constructions: landmarks.constructions,
    promises: landmarks.promises,
    idleConstructions: landmarks.idleConstructions,
    asyncFunctions: landmarks.asyncFunctions,
    errorFirstFunctions: landmarks.errorFirstFunctions,
    executors: landmarks.executors,
    tries: landmarks.tries,
    throws: landmarks.throws,
    assignments: landmarks.assignments,
    modules,
    sourceCode,
    filename,
    settings,
    readFor: undefined,
    runtimeName,
    runtimeSpecifiers: specifiers,
    handlers,
    handlerAt: indexBy(handlers, "site"),
    handlerOwnedBy: indexBy(handlers, "owner"),
    handlerGuarding: indexBy(handlers, "guarded"),
    reported: new Set(),
    answers: new Array<unknown>(questions),
    ownAnswers: [],
  };
}

function analyse(pass: Pass): void {
  beginFile(pass.context.filename, pass.context.sourceCode.text);
  const { runtimeName, sourceCode } = (pass.file = fileOf(pass.landmarks, pass.context));
  pass.rules = runtimeName || sourceCode.parserServices?.program ? EVERY_RULE : rulesWithLeadsIn(pass.file);
  for (const check of pass.checks.first) check();
  for (const check of pass.checks.second) check();
}

/** The listeners of a rule that checks a whole file. Only the first rule to be created listens to the walk, for all. */
export function onFile(context: Context, rule: RuleSet, check: Check, order?: Order): TSESLint.RuleListener {
  const tree = context.sourceCode.ast;
  const isFirst = starting?.tree !== tree;
  if (!starting || isFirst) {
    const checks = { first: [], second: [], last: [] };
    starting = { tree, context, landmarks: noLandmarks(), checks, waiting: 0, rules: 0 };
  }
  const pass = starting;
  function run(): void {
    if (pass.file && (pass.rules & rule || rule === EVERY_RULE)) check(pass.file);
  }
  function finish(): void {
    if (!order) run();
    pass.waiting -= 1;
    if (pass.waiting === 0) for (const last of pass.checks.last) last();
  }
  if (order) pass.checks[order].push(run);
  if (order && !isFirst) return {};
  pass.waiting += 1;
  if (!isFirst) return { "Program:exit": finish };
  const listeners = collectInto(pass.landmarks);
  listeners.Program = () => (starting = undefined);
  // Listeners are called in the order in which their rules were created, so this comes before the others.
  listeners["Program:exit"] = () => {
    analyse(pass);
    finish();
  };
  return listeners;
}
