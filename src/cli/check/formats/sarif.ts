import path from "node:path";
import { pathToFileURL } from "node:url";
import type * as Sarif from "sarif";
import { name, version } from "../../../../package.json";
import { displayPath } from "../../output.ts";
import { docsOf } from "../plugin.ts";
import type { Message, Result } from "../results.ts";
import { repositoryRoot } from "./repository.ts";

const SCHEMA = "https://json.schemastore.org/sarif-2.1.0.json";
const ROOT_ID = "%SRCROOT%";

/** The part that a result and a notification share. */
interface Report {
  readonly level: "error" | "warning";
  readonly message: Sarif.Message;
  readonly locations: Sarif.Location[];
}

/** In a SARIF message, `[text](target)` is a link, and code such as `handlers[0](error)` looks like one. */
function withoutLinks(text: string): string {
  return text.replace(/\[([^[\]]*)\]\(/g, "\\[$1\\](");
}

function reportOf(relativePath: string, { severity, message, line, column, endLine, endColumn }: Message): Report {
  const artifactLocation = { uri: relativePath.split("/").map(encodeURIComponent).join("/"), uriBaseId: ROOT_ID };
  const region = { startLine: line, startColumn: column, endLine, endColumn };
  return {
    level: severity === 2 ? "error" : "warning",
    message: { text: withoutLinks(message) },
    locations: [{ physicalLocation: { artifactLocation, region } }],
  };
}

function describeRule(id: string): Sarif.ReportingDescriptor {
  const text = docsOf(id)?.description;
  return text === undefined ? { id } : { id, shortDescription: { text } };
}

export function formatSarif(results: readonly Result[]): string {
  const root = repositoryRoot();
  const reports = results.flatMap(({ filePath, messages }) =>
    messages.map((message) => ({ ruleId: message.ruleId, report: reportOf(displayPath(filePath, root), message) })),
  );
  const ruleIds = [...new Set(reports.flatMap(({ ruleId }) => ruleId ?? []))].sort();
  const failures = reports.filter(({ ruleId }) => ruleId === null).map(({ report }) => report);
  const run: Sarif.Run = {
    tool: { driver: { name, version, rules: ruleIds.map(describeRule) } },
    invocations: [{ executionSuccessful: failures.length === 0, toolExecutionNotifications: failures }],
    originalUriBaseIds: { [ROOT_ID]: { uri: pathToFileURL(path.join(root, path.sep)).href } },
    columnKind: "utf16CodeUnits",
    results: reports.flatMap(({ ruleId, report }) =>
      ruleId === null ? [] : { ruleId, ruleIndex: ruleIds.indexOf(ruleId), ...report },
    ),
  };
  const log: Sarif.Log = { $schema: SCHEMA, version: "2.1.0", runs: [run] };
  return `${JSON.stringify(log, undefined, 2)}\n`;
}
