// The handlers that a failure would come to, once an edit passes it to whoever waits.
import { PROMISE_METHODS } from "../../../knowledge/facts/platform/language.ts";
import { TEST_PATH } from "../../../knowledge/facts/testing/test-runners.ts";
import type { File } from "../../../model/handlers/file.ts";
import type { Handler } from "../../../model/handlers/handler.ts";
import { moduleAt } from "../../../model/project/modules.ts";
import { sourcesWith } from "../../../model/project/search.ts";
import { nameFor } from "../../../model/promises/function-uses.ts";
import { callsNamed } from "../../../model/syntax/landmarks.ts";
import {
  callOf,
  callTaking,
  isFunction,
  methodName,
  type FunctionNode,
  type Node,
} from "../../../model/syntax/nodes.ts";
import { functionCalledBy } from "../../../model/values/value-of.ts";
import type { Place } from "../../../model/values/value.ts";
import { partsOf } from "./what-follows.ts";
import { isExecutor } from "./who-waits.ts";

export interface Landing {
  readonly handler: Handler;
  readonly file: File;
}

/** Bounds on the search for one edit: the functions that are followed, and the files that are parsed for each. */
const MAX_FUNCTIONS = 24;
const MAX_FILES = 6;

function callersOf(fn: FunctionNode, file: File): Place<Node>[] {
  const taker = callTaking(fn);
  const isStep = taker && (isExecutor(fn) || PROMISE_METHODS.has(methodName(taker)));
  const run = callOf(fn) ?? (isStep ? taker : undefined);
  if (run) return [{ node: run, file }];
  const name = nameFor(fn);
  if (name === "") return [];
  const sources = sourcesWith(`${name}(`, file).filter(({ relative }) => !TEST_PATH.test(relative));
  const others = sources.slice(0, MAX_FILES).flatMap(({ filename }) => moduleAt(filename, file) ?? []);
  return [...new Set([file, ...others])].flatMap((other) =>
    callsNamed(other, [name])
      .filter((call) => functionCalledBy(call, other)?.node === fn)
      .map((node) => ({ node, file: other })),
  );
}

/** The first handlers on each way up from a failure at `start`, past those that throw again. */
export function landingsOf(start: Node, startFile: File): Landing[] {
  const landings: Landing[] = [];
  const seen = new Set<Node>();

  function climb(from: Node, file: File): void {
    for (let node: Node | undefined = from; node; node = node.parent) {
      const handler = file.handlerGuarding.get(node);
      if (handler) {
        const steps = handler.body ? partsOf(handler.body, file.sourceCode) : [];
        if (!steps.some(({ type }) => type === "ThrowStatement")) return void landings.push({ handler, file });
      }
      if (!isFunction(node)) continue;
      if (seen.has(node) || seen.size === MAX_FUNCTIONS) return;
      seen.add(node);
      for (const caller of callersOf(node, file)) climb(caller.node, caller.file);
      return;
    }
  }

  climb(start, startFile);
  return landings;
}
