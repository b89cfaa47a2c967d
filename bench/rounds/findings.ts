// What `recommended` and its peers report in a whole repository, and a seeded draw from that.
import { createHash } from "node:crypto";
import fs from "node:fs";
import path from "node:path";
import type { ESLint, Linter } from "eslint";
import { globbySync } from "globby";
import { CHECK, runLinter } from "../check/command.ts";
import { lintWithPeers, programsOf } from "./peers.ts";
import { ruleOf } from "../rules/lint.ts";

export interface Finding {
  /** Its repository, path, line, column and rule, apart by tabs. */
  readonly key: string;
  readonly message: string;
}

function findingsOf(repo: string, file: string, messages: readonly Linter.LintMessage[]): Finding[] {
  // Some fixtures do not parse on purpose, and that is no rule's finding.
  return messages
    .filter(({ ruleId }) => ruleId !== null)
    .map((item) => ({ key: [repo, file, item.line, item.column, ruleOf(item)].join("\t"), message: item.message }));
}

export function ourFindings(repo: string, tree: string, flags: readonly string[]): Finding[] {
  const results = JSON.parse(runLinter(tree, [...CHECK, ...flags]).stdout) as ESLint.LintResult[];
  return results.flatMap(({ filePath, messages }) => findingsOf(repo, path.relative(tree, filePath), messages));
}

/** What no project lints, and `check` skips by itself. */
const NOT_SOURCE = ["**/*.d.ts", "**/*.min.js", "**/{node_modules,dist,build,vendor}/**"];

export function peersFindings(repo: string, tree: string): Finding[] {
  const files = globbySync("**/*.{js,jsx,cjs,mjs,ts,tsx,cts,mts}", { cwd: tree, ignore: NOT_SOURCE, absolute: true });
  const findings: Finding[] = [];
  for (const [program, members] of programsOf(files, tree))
    for (const file of members) {
      const messages = lintWithPeers(fs.readFileSync(file, "utf8"), file, tree, program);
      findings.push(...findingsOf(repo, path.relative(tree, file), messages));
    }
  return findings;
}

export function draw(findings: readonly Finding[], seed: string, size: number): Finding[] {
  const rank = ({ key }: Finding): string => createHash("sha256").update(`${seed} ${key}`).digest("hex");
  return findings
    .map((finding) => ({ finding, rank: rank(finding) }))
    .sort((a, b) => (a.rank < b.rank ? -1 : 1))
    .slice(0, size)
    .map(({ finding }) => finding);
}
