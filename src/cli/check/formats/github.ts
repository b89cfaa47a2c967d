import { printable } from "../../output.ts";
import type { Message, Result } from "../results.ts";
import { hostedPath, repositoryRoot } from "./repository.ts";

// Unescaped, a line break in a message or a file's name would start a workflow command of its own.
function escapeData(text: string): string {
  return printable(text).replaceAll("%", "%25");
}

function escapeProperty(text: string): string {
  return printable(text.replace(/[%\r\n:,]/g, encodeURIComponent));
}

function annotation(file: string, { severity, line, column, endLine, endColumn, ruleId, message }: Message): string {
  // GitHub takes columns only for a range within one line.
  const columns = (endLine ?? line) === line ? { col: column, endColumn } : {};
  const properties = Object.entries({ file, line, endLine, ...columns, title: ruleId ?? "exception-hygiene" })
    .filter(([, value]) => value !== undefined)
    .map(([name, value]) => `${name}=${escapeProperty(String(value))}`);
  // Past the tenth annotation, this text in the log is all that GitHub shows.
  const logged = `${file}:${line}:${column}: ${message}${ruleId ? ` (${ruleId})` : ""}`;
  return `::${severity === 2 ? "error" : "warning"} ${properties.join(",")}::${escapeData(logged)}\n`;
}

/** GitHub Actions workflow commands, which show as annotations on a pull request. */
export function formatGithub(results: readonly Result[]): string {
  const root = repositoryRoot();
  return results
    .flatMap(({ filePath, messages }) => messages.map((message) => annotation(hostedPath(filePath, root), message)))
    .join("");
}
