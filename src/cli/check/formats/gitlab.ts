import { createHash } from "node:crypto";
import { printableJson } from "../../output.ts";
import type { Result } from "../results.ts";
import { hostedPath, repositoryRoot } from "./repository.ts";
import { linesOf } from "./source-lines.ts";

interface Issue {
  readonly description: string;
  readonly check_name: string;
  readonly fingerprint: string;
  readonly severity: "critical" | "major" | "minor";
  readonly location: { readonly path: string; readonly lines: { readonly begin: number; readonly end: number } };
}

function issuesOf(result: Result, root: string): Issue[] {
  const path = hostedPath(result.filePath, root);
  const lines = linesOf(result);
  const repeats = new Map<string, number>();
  return result.messages.map(({ ruleId, message, fatal, severity, line, endLine = line }) => {
    // GitLab takes a new fingerprint for a new issue, and shows one of each. So it holds the line's text, not its number.
    const key = JSON.stringify([path, ruleId, lines[line - 1]?.trim()]);
    repeats.set(key, (repeats.get(key) ?? 0) + 1);
    return {
      description: message,
      check_name: ruleId ?? "exception-hygiene",
      fingerprint: createHash("sha256")
        .update(`${key}${repeats.get(key)}`)
        .digest("hex"),
      severity: fatal ? "critical" : severity === 2 ? "major" : "minor",
      location: { path, lines: { begin: line, end: endLine } },
    };
  });
}

/** A GitLab Code Quality report. */
export function formatGitlab(results: readonly Result[]): string {
  const root = repositoryRoot();
  return printableJson(
    results.flatMap((result) => (result.messages.length > 0 ? issuesOf(result, root) : [])),
    2,
  );
}
