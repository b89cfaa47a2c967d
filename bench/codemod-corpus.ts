// What wrap-callbacks does to real code: how much it rewrites, and that types and behaviour survive.
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import ts from "typescript";
import { ROOT, wrapCallbacks, type Run } from "./codemod/command.ts";
import { copySources, folderOf, PACKAGES } from "./corpus/packages.ts";
import { scratchFolder } from "./corpus/scratch.ts";
import { reportTarget } from "./measure.ts";

/** The line of each try/catch in a callback that is a call's argument, and whether it is the callback's whole body. */
function sitesIn(file: string): Map<number, boolean> {
  const source = ts.createSourceFile(file, fs.readFileSync(file, "utf8"), ts.ScriptTarget.Latest, true);
  const sites = new Map<number, boolean>();
  source.forEachChild(function visit(node) {
    const owner = ts.isTryStatement(node) && node.catchClause && ts.findAncestor(node, ts.isFunctionLike);
    if (owner && (ts.isCallExpression(owner.parent) || ts.isNewExpression(owner.parent))) {
      const isWholeBody = node.parent.parent === owner && (node.parent as ts.Block).statements.length === 1;
      sites.set(source.getLineAndCharacterOfPosition(node.getStart()).line + 1, isWholeBody);
    }
    node.forEachChild(visit);
  });
  return sites;
}

function measureReach(folder: string): void {
  copySources(folder);
  const { files, summary } = wrapCallbacks(folder, "--no-typecheck", "--dry");
  console.log(`All sites: ${JSON.stringify(summary)}`);
  const sites = files.flatMap((file) => {
    const counted = sitesIn(path.join(folder, file.path));
    return file.sites
      .filter(({ line }) => counted.has(line))
      .map((site) => ({ ...site, isWhole: counted.get(site.line) }));
  });
  const whole = sites.filter(({ isWhole }) => isWhole);
  const rewritten = (list: typeof sites): number => list.filter(({ status }) => status === "rewritten").length;
  console.log(
    `Rewritten: ${rewritten(sites)} of ${sites.length}; of ${whole.length} whole bodies, ${rewritten(whole)}`,
  );
  wrapCallbacks(folder, "--no-typecheck");
  reportTarget("Files that a second run changes", wrapCallbacks(folder, "--no-typecheck").summary.changed, {
    atMost: 0,
  });
}

/** Copies a whole package, with its dependencies and this project installed. */
function install(name: string, folder: string): void {
  fs.cpSync(folderOf(PACKAGES.find((item) => item.name === name) as (typeof PACKAGES)[number]), folder, {
    recursive: true,
  });
  const manifest = path.join(folder, "package.json");
  const fields = JSON.parse(fs.readFileSync(manifest, "utf8")) as object;
  fs.writeFileSync(manifest, JSON.stringify({ ...fields, devDependencies: {}, peerDependencies: {} }));
  execFileSync("npm", ["install", "--ignore-scripts", "--no-save", "@types/node@20"], { cwd: folder });
  fs.symlinkSync(ROOT, path.join(folder, "node_modules/eslint-plugin-exception-hygiene"));
}

function diagnosticsIn(folder: string): string[] {
  const { config } = ts.readConfigFile(path.join(folder, "tsconfig.json"), (file) => ts.sys.readFile(file)) as {
    config: unknown;
  };
  const { fileNames, options } = ts.parseJsonConfigFileContent(config, ts.sys, folder);
  const diagnostics = ts.createProgram(fileNames, options).getSemanticDiagnostics();
  return diagnostics.map(
    ({ file, code, messageText }) => `${file?.fileName} ${code} ${ts.flattenDiagnosticMessageText(messageText, " ")}`,
  );
}

function measureTypes(name: string, folder: string): void {
  install(name, folder);
  const before = diagnosticsIn(folder);
  const untyped = wrapCallbacks(folder, "src", "--no-typecheck", "--dry");
  const typed = wrapCallbacks(folder, "src");
  const added = diagnosticsIn(folder).filter(
    (item) => !before.includes(item) || !before.splice(before.indexOf(item), 1),
  );
  const describe = (run: Run): string => `${run.summary.rewritten} rewritten in ${run.seconds.toFixed(1)} s`;
  console.log(`${name}: ${describe(typed)} with types, ${describe(untyped)} without`);
  reportTarget(`${name}: new diagnostics`, added.length, { atMost: 0 });
}

const SAMPLE = {
  "index.js":
    'import { twice } from "./math.js"; import data from "./data.json"; import "./style.css"; import("./lazy.js").then(() => twice(data.size + SIZE));',
  "math.js": "export const twice = (n) => n * 2; export const unused = 1;",
  "lazy.js": 'module.exports = new URL("./data.json", "file:///") + require("./math.js").twice(typeof SIZE);',
  "data.json": '{ "size": 2 }',
  "style.css": "body { color: red }",
};
const BUILD = `const webpack = require("./lib");
  const configs = ["development", "production"].map((mode) => ({ mode, context: process.argv[1], entry: "./index.js",
    devtool: "source-map", experiments: { css: true }, plugins: [new webpack.DefinePlugin({ SIZE: "1" })],
    output: { path: process.argv[2], filename: mode + ".[contenthash].js" } }));
  webpack(configs, (error, stats) => { if (error || stats.hasErrors()) throw error ?? new Error(String(stats)); });`;

function measureWebpack(folder: string): void {
  const [webpack, sample] = [path.join(folder, "webpack"), path.join(folder, "sample")];
  install("webpack", webpack);
  fs.mkdirSync(sample);
  for (const [file, text] of Object.entries(SAMPLE)) fs.writeFileSync(path.join(sample, file), text);
  const build = (name: string): Set<string> => {
    const output = path.join(folder, name);
    execFileSync(process.execPath, ["-e", BUILD, sample, output], { cwd: webpack });
    return new Set(
      fs.readdirSync(output).map((file) => `${file}\n${fs.readFileSync(path.join(output, file), "latin1")}`),
    );
  };
  const before = build("before");
  const { summary } = wrapCallbacks(webpack, "lib", "--no-typecheck");
  const after = build("after");
  const differing = [...before, ...after].filter((file) => !before.has(file) || !after.has(file));
  reportTarget(
    `webpack, ${summary.rewritten} sites rewritten: of ${before.size} output files, differing`,
    differing.length,
    { atMost: 0 },
  );
}

measureReach(scratchFolder());
for (const name of ["rxjs", "mongodb"]) measureTypes(name, scratchFolder());
measureWebpack(scratchFolder());
