import type { TSESTree } from "@typescript-eslint/utils";
import { RUNTIME_SYNC_ONLY } from "../../knowledge/facts/platform/promises.ts";
import type { File } from "../handlers/file.ts";
import { resolve } from "../syntax/bindings.ts";
import { allCalls } from "../syntax/landmarks.ts";
import type { Node } from "../syntax/nodes.ts";
import { valueOf } from "../values/value-of.ts";
import { givesPromise } from "./is-promise.ts";

interface AsyncWork {
  readonly call: TSESTree.CallExpression;
  readonly wrapper: string;
  readonly given: Node;
}

/** The calls of `resultOf`, `withResult` and `runAll` that are given an async function, each with the first such. */
export function asyncWorkInSyncRunners(file: File): AsyncWork[] {
  const { runtimeName, sourceCode } = file;
  return (runtimeName ? allCalls(file) : []).flatMap((call) => {
    const wrapper = runtimeName?.(call) ?? "";
    const [first] = call.arguments;
    if (!first || !RUNTIME_SYNC_ONLY.includes(wrapper)) return [];
    const list = resolve(first, sourceCode);
    const given = (list.type === "ArrayExpression" ? list.elements : [first]).find((task) => {
      return task && givesPromise(valueOf(task, file));
    });
    return given ? { call, wrapper, given } : [];
  });
}
