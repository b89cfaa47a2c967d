import path from "node:path";
import { pathToFileURL } from "node:url";
import type * as Sarif from "sarif";
import { name, version } from "../../../../package.json";
import type { TrailStep } from "../../../../rules/analysis/reporting/trails.ts";
import { printableJson } from "../../output.ts";
import { docsOf } from "../plugin.ts";
import type { Message, Result } from "../results.ts";
import { trailOf } from "../trails.ts";
import { hostedPath, repositoryRoot } from "./repository.ts";
import { helpOf, shortNameOf } from "./rule-pages.ts";

const SCHEMA = "https://json.schemastore.org/sarif-2.1.0.json";
const ROOT_ID = "%SRCROOT%";
/** The most that GitHub takes. */
const DESCRIPTION_LENGTH = 1024;

/** ESLint gives no rule for a fault in a comment, and a result needs one. */
const COMMENTS_ID = "exception-hygiene/directive-comment";
const COMMENTS_SUMMARY = "A comment that disables or configures one of these rules has no effect.";

/** The part that a result and a notification share. */
interface Report {
  readonly level: "error" | "warning";
  readonly message: Sarif.Message;
  readonly locations: Sarif.Location[];
}

/** In a SARIF message `{0}` is a placeholder and `[text](target)` a link, and code can look like either. */
function asMessage(text: string): string {
  return text.replace(/[{}]/g, "$&$&").replace(/\[([^[\]]*)\]\(/g, "\\[$1\\](");
}

function artifactAt(relativePath: string): Sarif.ArtifactLocation {
  return { uri: relativePath.split("/").map(encodeURIComponent).join("/"), uriBaseId: ROOT_ID };
}

function codeFlowsOf(steps: readonly TrailStep[], root: string): Sarif.CodeFlow[] | undefined {
  const locations = steps.map(({ filePath, line, column, text }) => {
    const artifactLocation = artifactAt(hostedPath(filePath, root));
    const physicalLocation = { artifactLocation, region: { startLine: line, startColumn: column } };
    return { location: { physicalLocation, message: { text: asMessage(text) } } };
  });
  return steps.length > 0 ? [{ threadFlows: [{ locations }] }] : undefined;
}

function reportOf(relativePath: string, { severity, message, line, column, endLine, endColumn }: Message): Report {
  const artifactLocation = artifactAt(relativePath);
  const region = { startLine: line, startColumn: column, endLine: endLine ?? line, endColumn: endColumn ?? column };
  return {
    level: severity === 2 ? "error" : "warning",
    message: { text: asMessage(message) },
    locations: [{ physicalLocation: { artifactLocation, region } }],
  };
}

function describeRule(id: string): Sarif.ReportingDescriptor {
  const description = docsOf(id)?.description;
  // A comment in the code can name a rule that does not exist.
  const summary = description ?? (id === COMMENTS_ID ? COMMENTS_SUMMARY : "This plugin has no such rule.");
  const help = (description && helpOf(id)) ?? summary;
  const [opening = summary] = help.split("\n\n");
  return {
    id,
    name: shortNameOf(id),
    shortDescription: { text: summary },
    fullDescription: { text: opening.length > DESCRIPTION_LENGTH ? summary : opening.replaceAll("\n", " ") },
    help: { text: help, markdown: help },
    properties: { tags: ["reliability", "error-handling"] },
  };
}

export function formatSarif(results: readonly Result[]): string {
  const root = repositoryRoot();
  const reports = results.flatMap((result) =>
    result.messages.map((message) => ({
      ruleId: message.ruleId ?? (message.fatal ? null : COMMENTS_ID),
      report: reportOf(hostedPath(result.filePath, root), message),
      codeFlows: codeFlowsOf(trailOf(result, message), root),
    })),
  );
  const ruleIds = [...new Set(reports.flatMap(({ ruleId }) => ruleId ?? []))].sort();
  const failures = reports.filter(({ ruleId }) => ruleId === null).map(({ report }) => report);
  const run: Sarif.Run = {
    tool: { driver: { name, version, rules: ruleIds.map(describeRule) } },
    invocations: [{ executionSuccessful: failures.length === 0, toolExecutionNotifications: failures }],
    originalUriBaseIds: { [ROOT_ID]: { uri: pathToFileURL(path.join(root, path.sep)).href } },
    columnKind: "utf16CodeUnits",
    results: reports.flatMap(({ ruleId, report, codeFlows }) =>
      ruleId === null ? [] : { ruleId, ruleIndex: ruleIds.indexOf(ruleId), ...report, codeFlows },
    ),
  };
  const log: Sarif.Log = { $schema: SCHEMA, version: "2.1.0", runs: [run] };
  return printableJson(log, 2);
}
