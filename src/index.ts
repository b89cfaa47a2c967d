import type { ESLint, Linter, Rule } from "eslint";
import { name, version } from "../package.json";
import declareThrows from "../rules/declare-throws.ts";
import noEmptyCatch from "../rules/no-empty-catch.ts";
import noErrorFallthrough from "../rules/no-error-fallthrough.ts";
import noFailingHandler from "../rules/no-failing-handler.ts";
import noFalseSuccess from "../rules/no-false-success.ts";
import noHangingPromise from "../rules/no-hanging-promise.ts";
import noIneffectiveTry from "../rules/no-ineffective-try.ts";
import noSkippedCleanup from "../rules/no-skipped-cleanup.ts";
import noSwallowedError from "../rules/no-swallowed-error.ts";
import noSwallowedSignal from "../rules/no-swallowed-signal.ts";
import noUnhandledInCallback from "../rules/no-unhandled-in-callback.ts";
import noUnhandledRejection from "../rules/no-unhandled-rejection.ts";
import noUnsafeErrorUse from "../rules/no-unsafe-error-use.ts";
import noUnsafeFinally from "../rules/no-unsafe-finally.ts";
import noUntypedThrow from "../rules/no-untyped-throw.ts";
import noUselessCatch from "../rules/no-useless-catch.ts";
import preferWrapper from "../rules/prefer-wrapper.ts";
import preserveCause from "../rules/preserve-cause.ts";
import requireErrorListener from "../rules/require-error-listener.ts";
import requireStatusCheck from "../rules/require-status-check.ts";
import requireThrowAssertion from "../rules/require-throw-assertion.ts";
import { NAMESPACE, PRESETS, type PresetName } from "./presets.ts";

const rules = {
  "declare-throws": declareThrows,
  "no-empty-catch": noEmptyCatch,
  "no-error-fallthrough": noErrorFallthrough,
  "no-failing-handler": noFailingHandler,
  "no-false-success": noFalseSuccess,
  "no-hanging-promise": noHangingPromise,
  "no-ineffective-try": noIneffectiveTry,
  "no-skipped-cleanup": noSkippedCleanup,
  "no-swallowed-error": noSwallowedError,
  "no-swallowed-signal": noSwallowedSignal,
  "no-unhandled-in-callback": noUnhandledInCallback,
  "no-unhandled-rejection": noUnhandledRejection,
  "no-unsafe-error-use": noUnsafeErrorUse,
  "no-unsafe-finally": noUnsafeFinally,
  "no-untyped-throw": noUntypedThrow,
  "no-useless-catch": noUselessCatch,
  "prefer-wrapper": preferWrapper,
  "preserve-cause": preserveCause,
  "require-error-listener": requireErrorListener,
  "require-status-check": requireStatusCheck,
  "require-throw-assertion": requireThrowAssertion,
};

interface Plugin extends ESLint.Plugin {
  meta: { name: string; version: string; namespace: string };
  rules: Record<string, Rule.RuleModule>;
  configs: Record<PresetName, Linter.Config>;
}

const plugin: Plugin = {
  meta: { name, version, namespace: NAMESPACE },
  // typescript-eslint describes the same rule interface as ESLint, in types that ESLint's do not accept.
  rules: rules as unknown as Plugin["rules"],
  configs: {} as Plugin["configs"],
};

for (const preset of Object.keys(PRESETS) as PresetName[]) {
  const entries = Object.entries(PRESETS[preset]).map(([rule, entry]) => [`${NAMESPACE}/${rule}`, entry] as const);
  plugin.configs[preset] = {
    name: `${NAMESPACE}/${preset}`,
    plugins: { [NAMESPACE]: plugin },
    rules: Object.fromEntries(entries),
  };
}

export default plugin;
