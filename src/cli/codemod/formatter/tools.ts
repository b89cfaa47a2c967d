// How each formatter is run on text in memory, so that --dry writes nothing and a failure harms no file.
import { execFile } from "node:child_process";
import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import { pathToFileURL } from "node:url";

/** Gives `text` as the formatter would leave it in `file`. */
export type Format = (file: string, text: string) => Promise<string>;

const TIMEOUT_SECONDS = 60;

/** What Prettier 2 and 3 share. */
interface Prettier {
  getFileInfo(file: string, options: object): Promise<{ ignored: boolean }>;
  resolveConfig(file: string, options: object): Promise<object | null>;
  format(text: string, options: object): string | Promise<string>;
}

/** Prettier takes long to start, so it runs in this process. */
export function loadPrettier(project: string): Format {
  return async (file, text) => {
    const entry = createRequire(path.join(project, "package.json")).resolve("prettier");
    const { default: prettier } = (await import(pathToFileURL(entry).href)) as { default: Prettier };
    const { ignored } = await prettier.getFileInfo(file, { ignorePath: path.join(project, ".prettierignore") });
    if (ignored) return text;
    return prettier.format(text, { ...(await prettier.resolveConfig(file, { editorconfig: true })), filepath: file });
  };
}

function scriptOf(installed: string, command: string): string {
  const manifest = fs.readFileSync(path.join(installed, "package.json"), "utf8");
  const { bin } = JSON.parse(manifest) as { bin: string | Record<string, string> };
  return path.join(installed, typeof bin === "string" ? bin : (bin[command] ?? command));
}

/** A formatter that is a command, and reads the text from standard input. */
export function runOnStdin(command: string, argumentsFor: (file: string) => string[]) {
  return (project: string, installed: string): Format =>
    (file, text) =>
      new Promise((resolve, reject) => {
        const options = { cwd: project, maxBuffer: Infinity, timeout: TIMEOUT_SECONDS * 1000 };
        const args = [scriptOf(installed, command), ...argumentsFor(file)];
        const child = execFile(process.execPath, args, options, (error, stdout, stderr) => {
          if (!error) return resolve(stdout);
          // A project may use Biome only to lint.
          if (stderr.includes("formatter is currently disabled")) return resolve(text);
          // Both commands mark the line that gives the cause.
          const cause = /^ *[x×] (.+)/m.exec(stderr)?.[1] ?? (stderr.trim() || `it exited ${error.code}`);
          reject(new Error(error.killed ? `it took over ${TIMEOUT_SECONDS} seconds` : cause, { cause: error }));
        });
        // A command that stops before it has read everything says why as it exits.
        child.stdin?.on("error", () => undefined).end(text);
      });
}
