// ESLint's and oxlint's JSON in one form. Columns are left out: oxlint counts bytes, and ESLint characters.
import path from "node:path";
import type { ESLint } from "eslint";

export interface OxlintReport {
  readonly diagnostics: readonly {
    readonly filename: string;
    readonly message: string;
    readonly code?: string;
    readonly labels: readonly { readonly span: { readonly line: number } }[];
  }[];
}

/** The plugin's findings and any parsing errors, without complaints about comments for other plugins. */
export function eslintFindings(results: readonly ESLint.LintResult[], root: string): string[] {
  return results
    .flatMap(({ filePath, messages }) =>
      messages
        .filter(
          ({ ruleId, message }) => ruleId?.startsWith("exception-hygiene/") ?? message.startsWith("Parsing error"),
        )
        .map(({ ruleId, line, message }) => `${path.relative(root, filePath)}:${line} ${ruleId} ${message}`),
    )
    .sort();
}

/** Every diagnostic, so that a crash in a rule shows as a difference. */
export function oxlintFindings({ diagnostics }: OxlintReport): string[] {
  return diagnostics
    .map(({ filename, labels, code, message }) => {
      const ruleId = code?.replace(/\((.*)\)/, "/$1");
      return `${path.normalize(filename)}:${labels[0]?.span.line} ${ruleId} ${message}`;
    })
    .sort();
}
