import type { SafetyCheck } from "../common/codemod.ts";
import { isFromRuntime } from "../common/output/runtime-import.ts";
import { MOVING_CHECKS } from "../common/safety/moving-blocks.ts";
import {
  alwaysAwaits,
  alwaysExits,
  awaits,
  endsFunction,
  isGuarded,
  returnedValuesIn,
  returnsIn,
} from "../common/syntax/control-flow.ts";
import { calleeName, isCall } from "../common/syntax/nodes.ts";
import { testSiteOf } from "../expect-throw/site.ts";
import type { CallbackSite } from "./site.ts";
import { TIMING_CHECKS } from "./timing.ts";
import { isNeverThenable } from "./values.ts";

function isInsideWrapper({ tree, receiver, options }: CallbackSite): boolean {
  return isCall(receiver) && isFromRuntime(tree, receiver.callee, options.runtime);
}

function returnsOnSomePaths({ tree, statement }: CallbackSite): boolean {
  return returnsIn(statement).length > 0 && !alwaysExits(statement) && !endsFunction(tree, statement);
}

/** An async wrapper catches the rejection of a returned promise, which the try did not. */
function returnsUnawaited(site: CallbackSite): boolean {
  return site.isAsync && !returnedValuesIn(site.statement.block).every((value) => isNeverThenable(site, value));
}

function awaitsOnlyInCatch({ statement: { handler }, isAsync }: CallbackSite): boolean {
  return (!isAsync && awaits(handler)) || (!!handler.param && awaits(handler.param));
}

/** What runs after the added `await` runs later, and without the async context that the try entered. */
function delaysLaterCode({ tree, statement, owner, isAsync }: CallbackSite): boolean {
  if (!isAsync) return false;
  return isGuarded(tree, statement, owner) || !(endsFunction(tree, statement) || alwaysExits(statement));
}

/** Nuxt rewrites each `await` in these callbacks so that its composables still work afterwards. */
function hasCompiledAwaits({ receiver, isAsync }: CallbackSite): boolean {
  const compiled = /^(defineNuxt\w+|definePageMeta|defineComponent|withAsyncContext)$/;
  return isAsync && isCall(receiver) && compiled.test(calleeName(receiver));
}

/** A site is rewritten only if none of these applies. The first that does is the reason that the user sees. */
export const SAFETY_CHECKS: readonly SafetyCheck<CallbackSite>[] = [
  { reason: "not-whole-body", applies: ({ options, isWholeBody }) => options.wholeBody === true && !isWholeBody },
  { reason: "inside-wrapper", applies: isInsideWrapper },
  { reason: "expected-throw", applies: ({ statement, tree, options }) => !!testSiteOf(statement, tree, options) },
  ...MOVING_CHECKS,
  { reason: "early-return", applies: returnsOnSomePaths },
  { reason: "unawaited-return", applies: returnsUnawaited },
  { reason: "await-in-catch", applies: awaitsOnlyInCatch },
  { reason: "conditional-await", applies: (site) => delaysLaterCode(site) && !alwaysAwaits(site.statement.block) },
  { reason: "code-after-await", applies: (site) => delaysLaterCode(site) && alwaysAwaits(site.statement.block) },
  { reason: "compiled-await", applies: hasCompiledAwaits },
  ...TIMING_CHECKS,
];
