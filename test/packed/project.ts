import { spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import path from "node:path";
import { text } from "node:stream/consumers";
import { inject } from "vitest";
import { summarize, writeFiles } from "../cli/support.ts";

export const PLUGIN = inject("plugin");
export const RUNTIME = inject("runtime");

/** A user's environment: without what npm and vitest add for this repository's scripts. */
function cleanEnvironment() {
  const isAdded = (name) =>
    /^(npm_(package|lifecycle|config_local_prefix)|VITEST|NODE_(ENV|PATH)$|FORCE_COLOR)/.test(name);
  const folders = process.env.PATH.split(path.delimiter).filter((folder) => !folder.endsWith("node_modules/.bin"));
  const kept = Object.entries(process.env).filter(([name]) => !isAdded(name));
  return { ...Object.fromEntries(kept), PATH: folders.join(path.delimiter), NO_COLOR: "1" };
}

/** A user's project, outside git, on a path with spaces and non-ASCII letters. */
export class Project {
  root = fs.mkdtempSync(path.join(inject("scratch"), "mein Projekt äé 日本 "));
  #environment = cleanEnvironment();

  constructor(files = {}) {
    this.write({ "package.json": { name: "app", private: true, type: "module" }, ...files });
  }

  write(files) {
    writeFiles(this.root, files);
  }

  read(name) {
    return fs.readFileSync(path.join(this.root, name), "utf8");
  }

  has(name) {
    return fs.existsSync(path.join(this.root, name));
  }

  versionOf(name) {
    return JSON.parse(this.read(`node_modules/${name}/package.json`)).version;
  }

  /** Runs a program as an npm script would, so an installed `node` package is the Node that runs. */
  async run(program, ...args) {
    const PATH = path.join(this.root, "node_modules/.bin") + path.delimiter + this.#environment.PATH;
    const env = { ...this.#environment, PATH };
    const child = spawn(program, args, { cwd: this.root, env, stdio: ["ignore", "pipe", "pipe"] });
    const [stdout, stderr, [status]] = await Promise.all([
      text(child.stdout),
      text(child.stderr),
      once(child, "close"),
    ]);
    return { status, stdout, stderr };
  }

  /** Runs a program that must exit 0, and gives its output. */
  async succeed(program, ...args) {
    const { status, stdout, stderr } = await this.run(program, ...args);
    if (status !== 0) throw new Error(`${program} ${args.join(" ")} exited ${status}\n${stdout}\n${stderr}`);
    return stdout;
  }

  install(...args) {
    return this.succeed("npm", "install", "--no-audit", "--no-fund", "--prefer-offline", ...args);
  }

  async json(program, ...args) {
    const { stdout, stderr } = await this.run(program, ...args, "--format", "json");
    if (!/^[[{]/.test(stdout)) throw new Error(`${program} ${args.join(" ")} printed no JSON\n${stdout}\n${stderr}`);
    return JSON.parse(stdout);
  }

  async eslint(...args) {
    return summarize(await this.json("eslint", ...args), this.root);
  }

  async check(...args) {
    return summarize(await this.json("exception-hygiene", "check", ...args), this.root);
  }

  wrapCallbacks(...args) {
    return this.json("exception-hygiene", "codemod", "wrap-callbacks", ...args);
  }
}
