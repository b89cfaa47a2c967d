import type { TSESLint } from "@typescript-eslint/utils";
import type { Node, SourceCode } from "./ast.ts";
import { findHandlers, runtimeLookup, type Handler, type RuntimeLookup } from "./handlers.ts";
import { findLandmarks, type Landmarks } from "./landmarks.ts";
import { runtimeSpecifiers } from "./runtime-modules.ts";

/** What the rules know about a file. It is worked out once and shared. */
export interface File extends Landmarks {
  readonly sourceCode: SourceCode;
  readonly runtimeName: RuntimeLookup;
  readonly handlers: readonly Handler[];
  /** Handlers by their `site`, `owner` and `guarded` nodes. */
  readonly handlerAt: ReadonlyMap<Node, Handler>;
  readonly handlerOwnedBy: ReadonlyMap<Node, Handler>;
  readonly handlerGuarding: ReadonlyMap<Node, Handler>;
  /**
   * Handlers that a more specific rule has reported, so that one mistake gets one report. Such a rule runs on
   * `Program`, and those that give way to it on `Program:exit`.
   */
  readonly reported: Set<Handler>;
}

type Context = Readonly<Pick<TSESLint.RuleContext<string, unknown[]>, "sourceCode" | "settings">>;

// Keyed by the tree, as oxlint reuses one SourceCode object for every file.
const cache = new WeakMap<Node, { settings: object; file: File }>();

function indexBy(handlers: readonly Handler[], key: "site" | "owner" | "guarded"): Map<Node, Handler> {
  const index = new Map<Node, Handler>();
  for (const handler of handlers) if (handler[key]) index.set(handler[key], handler);
  return index;
}

export function fileOf({ sourceCode, settings }: Context): File {
  const cached = cache.get(sourceCode.ast);
  if (cached?.settings === settings) return cached.file;
  const landmarks = findLandmarks(sourceCode);
  const runtimeName = runtimeLookup(sourceCode, runtimeSpecifiers(settings));
  const handlers = findHandlers(landmarks, sourceCode, runtimeName);
  const file: File = {
    ...landmarks,
    sourceCode,
    runtimeName,
    handlers,
    handlerAt: indexBy(handlers, "site"),
    handlerOwnedBy: indexBy(handlers, "owner"),
    handlerGuarding: indexBy(handlers, "guarded"),
    reported: new Set(),
  };
  cache.set(sourceCode.ast, { settings, file });
  return file;
}
