import { createHash } from "node:crypto";
import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { tellingPath } from "../../../rules/analysis/model/environment/telling-path.ts";
import { describeError } from "../errors.ts";
import { ancestorsOf, commonFolder } from "../files/ancestors.ts";
import { writeWhole } from "../files/write-whole.ts";
import { displayPath, printNote } from "../output.ts";
import { resolveCompiler } from "../typescript/compiler.ts";
import type { Batch, Outcome } from "./batch.ts";
import { bytesOf, digestOf, type Input } from "./source/read-input.ts";

const require = createRequire(import.meta.url);

interface Entry {
  readonly key: string;
  readonly result: Outcome["result"];
}

function hash(parts: readonly (string | Buffer)[]): string {
  return parts.reduce((digest, part) => digest.update(part).update("\0"), createHash("sha256")).digest("hex");
}

/** Stands for the code that lints. A version is not enough for this package, which may come from any git commit. */
function hashOfTools(root: string): string {
  const ownFolder = path.dirname(fileURLToPath(import.meta.url));
  const ownFiles = fs.readdirSync(ownFolder, { recursive: true, encoding: "utf8" });
  const files = [
    ...ownFiles.sort().flatMap((name) => (name.endsWith(".mjs") ? path.join(ownFolder, name) : [])),
    ...["eslint", "@typescript-eslint/parser", "oxc-parser"].map((name) => require.resolve(`${name}/package.json`)),
    path.join(resolveCompiler(root), "../../package.json"),
  ];
  return hash(files.map((file) => fs.readFileSync(file)));
}

function readEntries(file: string): Map<string, Entry | undefined> {
  try {
    return new Map(Object.entries(JSON.parse(fs.readFileSync(file, "utf8")) as Record<string, Entry>));
  } catch {
    // A cache that is missing or damaged is an empty one.
    return new Map();
  }
}

/** Results by file content. Only for linting without types, where no other source file has a say. */
export class ResultCache {
  readonly #file: string;
  readonly #tools: string;
  readonly #entries: Map<string, Entry | undefined>;
  readonly #manifests = new Map<string, string>();
  #hasChanged = false;

  constructor(name: string, root: string) {
    const cwd = process.cwd();
    const project = ancestorsOf(cwd).find((folder) => fs.existsSync(path.join(folder, "package.json"))) ?? cwd;
    this.#file = path.join(project, "node_modules/.cache/exception-hygiene", `${name}.json`);
    this.#tools = hashOfTools(root);
    this.#entries = readEntries(this.#file);
  }

  /** Stands for each package.json from a folder up: a rule may ask which version of a framework a file runs on. */
  #manifestsOf(folder: string): string {
    let digest = this.#manifests.get(folder);
    if (digest === undefined) {
      const [file, parent] = [path.join(folder, "package.json"), path.dirname(folder)];
      digest = parent === folder ? "" : this.#manifestsOf(parent);
      if (fs.statSync(file, { throwIfNoEntry: false })?.isFile()) digest = hash([digest, fs.readFileSync(file)]);
      this.#manifests.set(folder, digest);
    }
    return digest;
  }

  #keyOf({ setup, root }: Batch, file: string, digest: string): string {
    const cwd = commonFolder([process.cwd(), root]);
    const place = `${cwd} ${tellingPath({ cwd, filename: file }, "")}`;
    return hash([this.#tools, JSON.stringify(setup), place, this.#manifestsOf(path.dirname(file)), digest]);
  }

  get(batch: Batch, input: Input): Outcome["result"] | undefined {
    const entry = this.#entries.get(input.path);
    try {
      const isCurrent = entry && entry.key === this.#keyOf(batch, input.path, digestOf(input, bytesOf(input).bytes));
      return isCurrent ? entry.result : undefined;
    } catch {
      // The thread that reads the file says what is wrong.
      return undefined;
    }
  }

  set(batch: Batch, { path: file, digest, result }: Outcome): void {
    // A failure may be the machine's.
    if (digest === undefined || (typeof result === "object" && result.fatalErrorCount > 0)) return;
    this.#entries.set(file, { key: this.#keyOf(batch, file, digest), result });
    this.#hasChanged = true;
  }

  save(): void {
    if (!this.#hasChanged) return;
    const kept = [...this.#entries].filter(([file]) => fs.existsSync(file));
    try {
      fs.mkdirSync(path.dirname(this.#file), { recursive: true });
      writeWhole(this.#file, Buffer.from(JSON.stringify(Object.fromEntries(kept))));
    } catch (error) {
      printNote(`cannot save the cache in ${displayPath(this.#file)}: ${describeError(error)}`);
    }
  }
}
