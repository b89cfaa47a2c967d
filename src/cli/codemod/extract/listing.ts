import type { Proposal } from "../../../../codemods/extract-wrapper/listing/proposals.ts";
import { counted, displayPath, printable, printableJson } from "../../output.ts";
import type { CodemodOptions } from "../options.ts";

const MAX_HANDLER_WIDTH = 110;

function quoted(word: string): string {
  return /^[\w@%+=:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
}

/** A path that no command line takes for a flag. */
function asArgument(file: string): string {
  return file.replace(/^-/, "./-");
}

function commandFor(
  { like, name, into }: Proposal,
  paths: readonly string[],
  { runtime, typecheck }: CodemodOptions,
): string {
  const words = [
    ...["npx", "exception-hygiene", "codemod", "extract-wrapper", ...paths.map(asArgument)],
    ...["--like", `${asArgument(displayPath(like.path))}:${like.line}`, "--name", name],
    ...(into === undefined ? [] : ["--into", asArgument(displayPath(into))]),
    ...(runtime === undefined ? [] : runtime === false ? ["--no-runtime"] : ["--runtime", runtime]),
    ...(typecheck ? [] : ["--no-typecheck"]),
  ];
  return words.map(quoted).join(" ");
}

/** The repeated handlers, each with the command that writes it once. */
export function listingOf(proposals: readonly Proposal[], paths: readonly string[], options: CodemodOptions): string {
  const handlers = proposals.map((proposal) => {
    const { handler, sites, files, linesSaved } = proposal;
    return { handler, sites, files, linesSaved, command: commandFor(proposal, paths, options) };
  });
  if (options.format === "json") return printableJson({ handlers }, 2);
  if (handlers.length === 0) return "No handler repeats often enough to gain from a wrapper.\n";
  const entries = handlers.flatMap(({ handler, sites, files, linesSaved, command }) => [
    `Saves ${counted(linesSaved, "line")}: ${counted(sites, "function")} in ${counted(files, "file")}`,
    `  ${printable(handler.length > MAX_HANDLER_WIDTH ? `${handler.slice(0, MAX_HANDLER_WIDTH)}…` : handler)}`,
    `  ${printable(command)}`,
    "",
  ]);
  const advice = handlers.length > 1 ? " Lines move, so list again after each." : "";
  const runtime = options.runtime === undefined ? ["With --no-runtime, the wrapper needs no package."] : [];
  return [
    ...entries,
    ...runtime,
    `Choose your own --name and --into, and add --dry to see the diff.${advice}`,
    "",
  ].join("\n");
}
