// The files around a test, read as far as an assertion depends on them. One that cannot be read proves nothing.
import fs from "node:fs";
import path from "node:path";
import * as t from "@babel/types";
import { packageFolderOf } from "../../common/project.ts";
import { namesAlong } from "../../common/syntax/nodes.ts";
import { parseSource } from "../../common/syntax/parse.ts";
import { remembered, Tree } from "../../common/syntax/tree.ts";

const ENDINGS = ["", ".ts", ".tsx", ".js", ".jsx", "/index.ts", "/index.js"];
const BUILD_FOLDERS = ["lib", "dist", "build"];
const MOCKING = /^(jest|vi)\.(mock|doMock|unstable_mockModule)$/;
const TEST_FILE = /(^|[\\/._-])(tests?|specs?)[\\/._-].*\b[cm]?[jt]sx?$/;

function readTree(candidates: readonly string[]): Tree | undefined {
  try {
    const file = candidates.find((name) => fs.existsSync(name) && fs.statSync(name).isFile());
    if (file === undefined) return undefined;
    const source = fs.readFileSync(file, "utf8");
    return new Tree(file, source, parseSource(file, source));
  } catch {
    // It is not the file being rewritten.
    return undefined;
  }
}

/** The place in `src` of a module in a build folder that has not been built. */
function sourcesOf(from: string, module: string): string[] {
  const root = packageFolderOf(from);
  if (root === undefined) return [];
  const [folder = "", ...rest] = path.relative(root, module).split(path.sep);
  const isUnbuilt = BUILD_FOLDERS.includes(folder) && !fs.existsSync(path.join(root, folder));
  return isUnbuilt ? [path.join(root, "src", ...rest)] : [];
}

function candidatesFor(from: string, specifier: string): string[] {
  const module = path.resolve(path.dirname(from), specifier);
  return [module, ...sourcesOf(from, module)].flatMap((base) => [
    ...ENDINGS.map((ending) => base + ending),
    ...["ts", "tsx"].map((kind) => base.replace(/js$/, kind)),
  ]);
}

const modulesOf = remembered((tree: Tree): Map<string, Tree | undefined> => {
  const mocked = tree.nodes.flatMap((node) =>
    t.isCallExpression(node) && MOCKING.test(namesAlong(node.callee).join(".")) ? node.arguments.slice(0, 1) : [],
  );
  return new Map(mocked.flatMap((node) => (t.isStringLiteral(node) ? [[node.value, undefined]] : [])));
});

/** The module that a relative specifier names, unless the test mocks it. */
export function moduleAt(tree: Tree, specifier: string): Tree | undefined {
  const modules = modulesOf(tree);
  if (!modules.has(specifier) && specifier.startsWith(".")) {
    modules.set(specifier, readTree(candidatesFor(tree.path, specifier)));
  }
  return modules.get(specifier);
}

function testFilesIn(root: string, folder = ""): string[] {
  return fs.readdirSync(path.join(root, folder), { withFileTypes: true }).flatMap((entry) => {
    const name = path.join(folder, entry.name);
    if (entry.isDirectory()) return /^(\.|node_modules$)/.test(entry.name) ? [] : testFilesIn(root, name);
    return entry.isFile() && TEST_FILE.test(name) ? [path.join(root, name)] : [];
  });
}

function readTests(root: string): Map<string, string> {
  try {
    return new Map(testFilesIn(root).map((file) => [file, fs.readFileSync(file, "utf8")]));
  } catch {
    // Some of them say nothing about all of them.
    return new Map();
  }
}

const testsByPackage = new Map<string, ReadonlyMap<string, string>>();

/** The text of each test, and of each helper of tests, in the package of `file`. */
export function testsAround(file: string): ReadonlyMap<string, string> {
  const root = packageFolderOf(file);
  if (root === undefined) return new Map();
  const tests = testsByPackage.get(root) ?? readTests(root);
  testsByPackage.set(root, tests);
  return tests;
}

/** The one helper of the package's tests that sets the global `name`. */
export function setupDefining({ path: file }: Tree, name: string): Tree | undefined {
  const setting = new RegExp(String.raw`\bglobal(This)?\.${name.replaceAll("$", "\\$")}\s*=[^=]`);
  const files = [...testsAround(file)].flatMap(([test, text]) => (setting.test(text) ? test : []));
  return files.length === 1 ? readTree(files) : undefined;
}
