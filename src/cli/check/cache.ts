import { createHash } from "node:crypto";
import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { describeError } from "../errors.ts";
import { ancestorsOf } from "../files/ancestors.ts";
import { writeWhole } from "../files/write-whole.ts";
import { displayPath, printNote } from "../output.ts";
import { resolveCompiler } from "../typescript/compiler.ts";
import type { Preset } from "./options.ts";
import type { Result } from "./results.ts";

const require = createRequire(import.meta.url);

interface Entry {
  readonly key: string;
  readonly result: Result;
}

function hash(parts: readonly (string | Buffer)[]): string {
  return parts.reduce((digest, part) => digest.update(part).update("\0"), createHash("sha256")).digest("hex");
}

/** Stands for the code that lints. A version is not enough for this package, which may come from any git commit. */
function hashOfTools(root: string): string {
  const ownFolder = path.dirname(fileURLToPath(import.meta.url));
  const ownFiles = fs.readdirSync(ownFolder).filter((name) => name.endsWith(".mjs"));
  const files = [
    ...ownFiles.sort().map((name) => path.join(ownFolder, name)),
    require.resolve("eslint/package.json"),
    require.resolve("@typescript-eslint/parser/package.json"),
    path.join(resolveCompiler(root), "../../package.json"),
  ];
  return hash(files.map((file) => fs.readFileSync(file)));
}

function readEntries(file: string): Map<string, Entry> {
  try {
    return new Map(Object.entries(JSON.parse(fs.readFileSync(file, "utf8")) as Record<string, Entry>));
  } catch {
    // A cache that is missing or damaged is an empty one.
    return new Map();
  }
}

/** Results by file content. Only for linting without types, where a file's result depends on that file alone. */
export class ResultCache {
  readonly #file: string;
  readonly #tools: string;
  readonly #entries: Map<string, Entry>;

  constructor(presets: readonly Preset[], root: string) {
    const cwd = process.cwd();
    const project = ancestorsOf(cwd).find((folder) => fs.existsSync(path.join(folder, "package.json"))) ?? cwd;
    this.#file = path.join(project, "node_modules/.cache/exception-hygiene", `${presets.join("-")}.json`);
    this.#tools = hashOfTools(root);
    this.#entries = readEntries(this.#file);
  }

  get(file: string, text: string): Result | undefined {
    const entry = this.#entries.get(file);
    return entry?.key === hash([this.#tools, text]) ? entry.result : undefined;
  }

  set(text: string, result: Result): void {
    // A failure may be the machine's, such as a lack of stack.
    if (result.fatalErrorCount === 0) this.#entries.set(result.filePath, { key: hash([this.#tools, text]), result });
  }

  save(): void {
    const kept = [...this.#entries].filter(([file]) => fs.existsSync(file));
    try {
      fs.mkdirSync(path.dirname(this.#file), { recursive: true });
      writeWhole(this.#file, Buffer.from(JSON.stringify(Object.fromEntries(kept))));
    } catch (error) {
      printNote(`cannot save the cache in ${displayPath(this.#file)}: ${describeError(error)}`);
    }
  }
}
