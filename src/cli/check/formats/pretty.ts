import { styleText } from "node:util";
import { counted, displayPath, printable } from "../../output.ts";
import type { Message, Result } from "../results.ts";
import { trailOf } from "../trails.ts";
import { pagesFolder, shortNameOf } from "./rule-pages.ts";
import { linesOf } from "./source-lines.ts";

function hasColors(): boolean {
  const { FORCE_COLOR } = process.env;
  if (FORCE_COLOR !== undefined) return !["0", "false"].includes(FORCE_COLOR);
  return process.stdout.isTTY && process.stdout.hasColors();
}

function paint(style: "red" | "yellow" | "green" | "dim" | "bold"): (text: string) => string {
  return (text) => (hasColors() ? styleText(style, text, { validateStream: false }) : text);
}

const [dim, bold] = [paint("dim"), paint("bold")];

async function findingsOf(results: readonly Result[]): Promise<string[]> {
  const { codeFrame } = await import("./code-frame.ts");
  return results.flatMap((result) => {
    const lines = linesOf(result);
    return result.messages.flatMap((message) => {
      const [level, marker] = message.severity === 2 ? ["error", paint("red")] : ["warning", paint("yellow")];
      const place = `${printable(displayPath(result.filePath))}:${message.line}:${message.column}`;
      const rule = message.ruleId ? ` ${dim(printable(shortNameOf(message.ruleId)))}` : "";
      const frame = codeFrame(lines, message, { gutter: dim, marker });
      const trail = trailOf(result, message).map(
        ({ filePath, line, column, text }) =>
          `  ${dim("→")} ${printable(displayPath(filePath))}:${line}:${column} ${dim(printable(text))}`,
      );
      return [`${bold(place)} ${marker(level)}${rule}`, `  ${printable(message.message)}`, ...frame, ...trail, ""];
    });
  });
}

function countsByRule(findings: readonly Message[]): string[] {
  const counts = new Map<string, number>();
  for (const { ruleId } of findings) if (ruleId) counts.set(ruleId, (counts.get(ruleId) ?? 0) + 1);
  if (counts.size === 0) return [];
  const width = String(findings.length).length;
  const rows = [...counts]
    .sort(([a, ofA], [b, ofB]) => ofB - ofA || a.localeCompare(b))
    .map(([ruleId, count]) => `  ${String(count).padStart(width)}  ${printable(shortNameOf(ruleId))}`);
  return [...rows, dim(`Each rule has a page in ${printable(displayPath(pagesFolder()))}`), ""];
}

/** For a person at a terminal: each finding in its code, then a count by rule and of the files checked. */
export async function formatPretty(results: readonly Result[]): Promise<string> {
  const reported = results.filter(({ messages }) => messages.length > 0);
  if (reported.length === 0) return `${paint("green")(`No findings in ${counted(results.length, "file")}.`)}\n`;

  const findings = reported.flatMap(({ messages }) => messages.filter(({ fatal }) => !fatal));
  const errors = findings.filter(({ severity }) => severity === 2).length;
  const fixable = findings.filter(({ fix }) => fix).length;
  const failed = reported.filter(({ fatalErrorCount }) => fatalErrorCount > 0).length;
  const total = [
    `Checked ${counted(results.length - failed, "file")}:`,
    `${counted(errors, "error")} and ${counted(findings.length - errors, "warning")}.`,
    ...(fixable > 0 ? [`--fix mends ${fixable}.`] : []),
    ...(failed > 0 ? [`${counted(failed, "file")} failed.`] : []),
  ];
  return [...(await findingsOf(reported)), ...countsByRule(findings), bold(total.join(" ")), ""].join("\n");
}
