// The result that ESLint 10 makes of reports, where no comment has a say. Loading ESLint takes longer than a small run.
import type { Linter, Rule } from "eslint";
import { ruleOf } from "../plugin.ts";
import { cleanResult, withMessages, type Message, type Result } from "../results.ts";
import { reportingRules, type Setup } from "../setup.ts";
import type { Report } from "./run-rules.ts";

type Worded = { readonly messageId?: string; readonly data?: Readonly<Record<string, unknown>> };

function wordsOf(ruleId: string, { messageId = "", data = {} }: Worded): string {
  const template = ruleOf(ruleId)?.meta?.messages?.[messageId];
  if (template === undefined) throw new Error(`${ruleId} has no message "${messageId}"`);
  return template.replace(/\{\{\s*([^{}]+?)\s*\}\}/g, (whole, key: string) =>
    key in data ? String(data[key]) : whole,
  );
}

/** A report's edits as one, which also holds the text between them. */
function fixOf({ fix }: { fix?: Rule.ReportFixer | null }, text: string): Rule.Fix | undefined {
  // `runRules` has worked the edits out already, so they need no fixer.
  const made = fix?.(undefined as never) ?? [];
  const edits = Symbol.iterator in made ? [...made] : [made];
  const [first, ...others] = edits.sort(({ range: a }, { range: b }) => a[0] - b[0] || a[1] - b[1]);
  if (!first) return undefined;
  const whole: Rule.Fix = { range: [...first.range], text: first.text };
  for (const edit of others) {
    if (edit.range[0] < whole.range[1]) throw new Error("the edits of a fix overlap");
    whole.text += text.slice(whole.range[1], edit.range[0]) + edit.text;
    whole.range[1] = edit.range[1];
  }
  return whole;
}

function messageOf({ ruleId, descriptor }: Report, { rules }: Setup, text: string): Message {
  const place = "loc" in descriptor && descriptor.loc ? descriptor.loc : "node" in descriptor && descriptor.node.loc;
  if (!place) throw new Error(`${ruleId} reports no place`);
  const { start, end } = "start" in place ? place : { start: place, end: undefined };
  const [severity] = rules[ruleId] ?? [];
  const fix = fixOf(descriptor, text);
  const suggestions = (descriptor.suggest ?? []).flatMap((suggestion): Linter.LintSuggestion | [] => {
    const edit = fixOf(suggestion, text);
    return edit ? { ...suggestion, desc: wordsOf(ruleId, suggestion), fix: edit } : [];
  });
  return {
    ruleId,
    severity: severity === "warn" || severity === 1 ? 1 : 2,
    message: wordsOf(ruleId, descriptor),
    line: start.line,
    column: start.column + 1,
    messageId: (descriptor as Worded).messageId,
    ...(end && { endLine: end.line, endColumn: end.column + 1 }),
    ...(fix && { fix }),
    ...(suggestions.length > 0 && { suggestions }),
  };
}

/** Throws for a report that ESLint would refuse. */
export function resultOfReports(file: string, text: string, reports: readonly Report[], setup: Setup): Result {
  const reporting = reportingRules(setup);
  const messages = reports
    .filter(({ ruleId }) => reporting.includes(ruleId))
    .map((report) => messageOf(report, setup, text))
    .sort((a, b) => a.line - b.line || a.column - b.column);
  const { usedDeprecatedRules, ...result } = withMessages(cleanResult(file), messages);
  return { ...result, ...(messages.length > 0 && { source: text }), usedDeprecatedRules };
}
