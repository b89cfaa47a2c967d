import * as t from "@babel/types";
import type { Codemod, Options, SafetyCheck } from "../common/codemod.ts";
import { moduleKindOf } from "../common/output/module-kind.ts";
import type { Reason } from "../common/reasons.ts";
import type { TryCatch } from "../common/syntax/nodes.ts";
import { remembered, type Tree } from "../common/syntax/tree.ts";
import { SAFETY_CHECKS } from "./checks.ts";
import { isUnverified, keepsTypes, ownForms } from "./forms.ts";
import { mayChangeReturnType } from "./result-type.ts";
import { chooseShorter } from "./shorter/choose.ts";
import { callbackSiteOf, type CallbackSite } from "./site.ts";

function isTryCatch(node: t.Node): node is TryCatch {
  return t.isTryStatement(node) && !!node.handler;
}

/** The checks are a parameter so that a test can show that each one is needed. */
export function wrapCallbacksUnless(checks: readonly SafetyCheck<CallbackSite>[]): Codemod {
  function objectionTo(site: CallbackSite): Reason | undefined {
    const mayChangeTypes = (): boolean => isUnverified(site) && mayChangeReturnType(site);
    return checks.find(({ applies }) => applies(site))?.reason ?? (mayChangeTypes() ? "may-change-types" : undefined);
  }

  const shorterIn = remembered((tree: Tree, options: Options) => {
    const sites = tree.nodes.filter(isTryCatch).flatMap((node) => callbackSiteOf(node, tree, options) ?? []);
    return chooseShorter(sites.filter((site) => objectionTo(site) === undefined));
  });

  return (statement, tree, options) => {
    const site = callbackSiteOf(statement, tree, options);
    const objection = site && objectionTo(site);
    if (!site || objection) return objection;
    if (options.shorter) {
      return moduleKindOf(tree) === "script"
        ? "classic-script"
        : (shorterIn(tree, options).get(statement) ?? "not-shorter");
    }
    const rewrites = ownForms(site);
    if (rewrites.length > 0) return rewrites;
    return keepsTypes(site) ? "assigns-outer" : "may-change-types";
  };
}

export const wrapCallbacks: Codemod = wrapCallbacksUnless(SAFETY_CHECKS);
