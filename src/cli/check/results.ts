import type { ESLint, Linter } from "eslint";
import type { Leniency } from "../../../rules/analysis/model/environment/leniency.ts";
import type { Trail } from "../../../rules/analysis/reporting/trails.ts";

/** `leniency` is for a note, and `trails` for the formats that show them. Neither is part of the JSON. */
export type Result = ESLint.LintResult & { leniency?: Leniency; trails?: readonly Trail[] };
export type Message = Linter.LintMessage;

export function isParsingError({ fatal, message }: Message): boolean {
  return fatal === true && message.startsWith("Parsing error");
}

/** Adds a likely cause to a result's parsing error, if it has one. */
export function withParsingHint(result: Result, hint: string): Result {
  const explain = (item: Message): Message =>
    isParsingError(item) ? { ...item, message: `${item.message} (${hint})` } : item;
  return { ...result, messages: result.messages.map(explain) };
}

/** `result` with other messages, and the counts that go with them. */
export function withMessages(result: Result, messages: Message[]): Result {
  const errors = messages.filter(({ severity }) => severity === 2);
  const warnings = messages.filter(({ severity }) => severity === 1);
  return {
    ...result,
    messages,
    errorCount: errors.length,
    fatalErrorCount: errors.filter(({ fatal }) => fatal).length,
    warningCount: warnings.length,
    fixableErrorCount: errors.filter(({ fix }) => fix).length,
    fixableWarningCount: warnings.filter(({ fix }) => fix).length,
  };
}

/** Adds the reason why a file could not be processed, in the form that ESLint gives a parsing error. */
export function withFailure(result: Result, message: string): Result {
  const failure: Message = { ruleId: null, fatal: true, severity: 2, message, line: 1, column: 1 };
  return withMessages(result, [failure, ...result.messages]);
}

export function cleanResult(filePath: string): Result {
  const counts = { errorCount: 0, fatalErrorCount: 0, warningCount: 0, fixableErrorCount: 0, fixableWarningCount: 0 };
  return { filePath, messages: [], suppressedMessages: [], ...counts, usedDeprecatedRules: [] };
}

export function failedResult(filePath: string, message: string): Result {
  return withFailure(cleanResult(filePath), message);
}
