import type { TSESTree } from "@typescript-eslint/utils";
import { GIVES_LISTEN_ITS_ERROR } from "../../knowledge/facts/libraries/listen-callbacks.ts";
import type { File } from "../../model/handlers/file.ts";
import { pathOf } from "../../model/project/modules.ts";
import { packagesAround } from "../../model/project/packages.ts";
import { parametersOf, type Node } from "../../model/syntax/nodes.ts";
import { calledValue, functionOf } from "../../model/values/value-of.ts";

/** The callback of a `listen` that is given the failure to start, and declares no parameter for it. */
export function deafListenCallback(call: TSESTree.CallExpression, file: File): Node | undefined {
  const { module, name, since } = GIVES_LISTEN_ITS_ERROR;
  const given = call.arguments.at(-1);
  const callback = given && functionOf(given, file);
  // A server that is kept may have a listener of its own.
  if (!callback || parametersOf(callback.node).length > 0 || /["']error["']/.test(file.sourceCode.text))
    return undefined;
  const callee = calledValue(call, file);
  if (callee?.kind !== "library" || callee.module !== module || callee.name !== name) return undefined;
  const range = packagesAround(pathOf(file)).find((one) => module in one.dependencies)?.dependencies[module];
  return Number(/\d+/.exec(String(range))?.[0]) >= since ? given : undefined;
}
