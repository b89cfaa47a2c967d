import type { TSESTree } from "@typescript-eslint/utils";
import { BUNDLED_RUNTIME, STANDALONE_RUNTIME } from "../../knowledge/facts/libraries/packages.ts";
import { importOf } from "../syntax/imports.ts";
import type { SourceCode } from "../syntax/nodes.ts";

const OWN_SPECIFIERS = [STANDALONE_RUNTIME, BUNDLED_RUNTIME];

/** The module specifiers that stand for the runtime: its own two, and the `runtimeModules` setting. */
export function runtimeSpecifiers(settings: Readonly<Record<string, unknown>>): readonly string[] {
  const extra = (settings["exception-hygiene"] as { runtimeModules?: unknown } | undefined)?.runtimeModules;
  if (extra === undefined || extra === null) return OWN_SPECIFIERS;
  if (!Array.isArray(extra) || !extra.every((item) => typeof item === "string")) {
    throw new TypeError('settings["exception-hygiene"].runtimeModules must be an array of module specifiers.');
  }
  return [...OWN_SPECIFIERS, ...extra];
}

/** Gives the name of the runtime export that a call calls. */
export type RuntimeLookup = (call: TSESTree.CallExpression) => string | undefined;

export function runtimeLookup(specifiers: readonly string[], sourceCode: SourceCode): RuntimeLookup | undefined {
  if (specifiers.length === 0) return undefined;
  return (call) => {
    const source = importOf(call.callee, sourceCode);
    return source && specifiers.includes(source.module) ? source.name : undefined;
  };
}
