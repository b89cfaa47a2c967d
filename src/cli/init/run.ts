import fs from "node:fs";
import path from "node:path";
import { name as packageName } from "../../../package.json";
import { collectResults } from "../check/collect.ts";
import { isParsingError, type Result } from "../check/results.ts";
import { printFailures } from "../check/run.ts";
import { createCommitGuard } from "../codemod/git.ts";
import { CONFIG_NAME, Configs } from "../config/find.ts";
import type { Config } from "../config/read.ts";
import { readConfig } from "../config/validate.ts";
import { describeError, EXIT, UsageError } from "../errors.ts";
import { readSourceFile, replaceSourceFile } from "../files/source-file.ts";
import { writeWhole } from "../files/write-whole.ts";
import { nearestInRepository } from "../git.ts";
import { counted, displayPath, listFiles, printable, printNote, showProgress } from "../output.ts";
import { withAdditions, type Additions } from "./config-text.ts";

const PRESET = "recommended-error";
/** Not ESLint's file: it exits 2 for the entries of a plugin that it does not load. */
const SUPPRESSIONS_NAME = "exception-hygiene-suppressions.json";
const SCHEMA = `./node_modules/${packageName}/dist/exception-hygiene.schema.json`;

/** The committed files that do not parse, such as templates. One that is being edited may parse again in a minute. */
function unparsable(results: readonly Result[]): string[] {
  const guard = createCommitGuard();
  function isCommitted(file: string): boolean {
    try {
      guard(file);
      return true;
    } catch {
      // It is reported as a failure.
      return false;
    }
  }
  return results.flatMap(({ filePath, messages }) =>
    messages.some(isParsingError) && isCommitted(filePath) ? filePath : [],
  );
}

async function writeConfig(file: string, config: Config, additions: Additions): Promise<"Wrote" | "Updated" | "Kept"> {
  try {
    if (!fs.existsSync(file)) {
      const $schema = fs.existsSync(path.resolve(file, "..", SCHEMA)) ? SCHEMA : undefined;
      const text = withAdditions("{}\n", config, { $schema, ...additions });
      writeWhole(file, Buffer.from(text.replace(/\[\s+("[^"]*")\s+]/, "[$1]")));
      return "Wrote";
    }
    const original = readSourceFile(file);
    const text = withAdditions(original.text, config, additions);
    if (text === original.text) return "Kept";
    await replaceSourceFile(file, original, text);
    return "Updated";
  } catch (error) {
    throw new UsageError(`cannot write ${displayPath(file)}: ${describeError(error)}`, { cause: error });
  }
}

/** Says where a new finding may still be only a warning. */
function noteGaps(results: readonly Result[], configs: Configs, own: Config): void {
  const inForce = new Set(results.flatMap(({ filePath }) => configs.nearest(filePath) ?? []));
  const others = [...inForce].flatMap((found) => (found.config.presets?.includes(PRESET) ? [] : found.path));
  if (others.length > 0) printNote(`a new warning still passes under ${listFiles(others)}; run init there too`);
  const entries = [own, ...(own.overrides ?? [])].flatMap(({ rules }) => Object.entries(rules ?? {}));
  const warned = new Set(
    entries.flatMap(([name, entry]) => (["warn", 1].includes([entry].flat()[0] as string) ? name : [])),
  );
  if (warned.size > 0) printNote(`the config sets ${[...warned].join(", ")} to "warn", and a new warning passes`);
}

/** Runs `init` and returns its exit code. */
export async function runInit(): Promise<number> {
  // A second config would replace the project's own for this folder.
  const file = nearestInRepository(CONFIG_NAME) ?? path.resolve(CONFIG_NAME);
  const folder = path.dirname(file);
  const config = fs.existsSync(file) ? readConfig(file) : {};
  const { suppressions = SUPPRESSIONS_NAME } = config;
  const presets = config.presets?.includes(PRESET) ? [] : ([PRESET] as const);
  const draft = { ...config, suppressions, presets: [...(config.presets ?? []), ...presets] };

  // The config is written last, so that a run that fails leaves the build as it was.
  const configs = new Configs({ path: file, config: draft });
  const options = { suppressAll: true, pruneSuppressions: true, errorOnUnmatchedPattern: false, quiet: true };
  const results = await collectResults([displayPath(folder)], options, configs);
  const ignored = unparsable(results);
  const verb = await writeConfig(file, config, {
    presets,
    suppressions: config.suppressions ? undefined : suppressions,
    ignore: ignored.map((source) => `./${displayPath(source, folder)}`),
  });
  showProgress();
  if (ignored.length > 0)
    printNote(`added ${counted(ignored.length, "file")} that cannot be parsed to "ignore": ${listFiles(ignored)}`);
  noteGaps(results, configs, draft);

  const recorded = results
    .flatMap(({ suppressedMessages }) => suppressedMessages)
    .filter((message) => message.suppressions.some(({ kind }) => kind === "file"));
  const lines = [
    `${verb} ${displayPath(file)}, with the preset ${PRESET}.`,
    `Recorded ${counted(recorded.length, "finding")} in ${displayPath(path.resolve(folder, suppressions))}.`,
    "Commit both. In CI, this fails on a new finding:",
    "",
    "  npx exception-hygiene check",
  ];
  process.stdout.write(`${lines.map(printable).join("\n")}\n`);
  const failed = results.filter(({ filePath, fatalErrorCount }) => fatalErrorCount > 0 && !ignored.includes(filePath));
  printFailures(failed);
  if (failed.length === 0) return EXIT.clean;
  printNote(`check fails on ${counted(failed.length, "file")} until you mend or ignore them, and run init again`);
  return EXIT.failure;
}
