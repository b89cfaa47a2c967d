// A folder named `vendor` or `test` is usually what it says. In an application it may be a route or a feature instead.
import path from "node:path";
import { ROUTE_FILE, ROUTE_FOLDERS } from "../../knowledge/facts/libraries/file-routing.ts";
import { TEST_PATH } from "../../knowledge/facts/testing/test-runners.ts";
import { SCRIPT_FOLDER } from "../../knowledge/words/cleanup-names.ts";
import {
  EXAMPLE_PATH,
  MANUAL_PATH,
  ROUTING_FOLDER,
  TEST_SUPPORT_PATH,
  VENDORED_PATH,
} from "../../knowledge/words/folder-names.ts";
import { entriesOf, kindAt, memoizeForRun } from "../project/disk.ts";
import { packageIn, packagesAround } from "../project/packages.ts";

export interface Place {
  readonly cwd: string;
  readonly filename: string;
}

const TELLING_FOLDERS = [TEST_PATH, TEST_SUPPORT_PATH, VENDORED_PATH, EXAMPLE_PATH, MANUAL_PATH, SCRIPT_FOLDER];
/** Tools give these names their meaning, wherever they stand. */
const NEVER_A_ROUTE = /^(__\w+__|node_modules)$/;
/** With no part such as `.spec`. A component's script has a second extension. */
const PLAIN_NAME = /^[^.]+(\.(vue|svelte|astro|get|post|put|patch|delete))?\.\w+$/;
const ANSWERS_REQUESTS =
  /^export (async )?(function|const) (GET|POST|PUT|PATCH|DELETE)\b|^@Controller\(|\b(\w*[rR]outer|app|fastify)\.(get|post|put|patch|delete|route)\(\s*["'`]\/|\(\s*req(uest)?\b[^,()]*, res(ponse)?\b/m;
const OWN_IMPORT = /\b(?:from|import|require)\s*\(?\s*["']((?:\.\.|[@~]|\$lib)\/[^"']*)/g;
/** How far below a folder a route's file is looked for. */
const ROUTE_DEPTH = 3;

function isWithin(folder: string, file: string): boolean {
  return file.startsWith(path.join(folder, path.sep));
}

/** A folder and those above it, nearest first. */
function upFrom(folder: string): string[] {
  return folder === path.dirname(folder) ? [folder] : [folder, ...upFrom(path.dirname(folder))];
}

/** A submodule has a file of this name, and is part of the repository around it. */
const isRepository = memoizeForRun((folder) => kindAt(path.join(folder, ".git")) === "folder");
const startsProject = memoizeForRun(
  (folder) => !!packageIn(folder) || [".git", "exception-hygiene.json"].some((name) => kindAt(path.join(folder, name))),
);

/** The key is the linter's folder, a zero and a file's folder. */
const rootAbove = memoizeForRun((key) => {
  const [cwd = "", start = ""] = key.split("\0");
  const current = upFrom(cwd).find(startsProject);
  const folders = upFrom(start);
  return folders.find((folder) => folder === current || isRepository(folder)) ?? folders.findLast(startsProject);
});

/** The project in which the linter runs or, for a file of another project, that one's root. */
function projectOf(file: string, cwd: string): string {
  return rootAbove(`${cwd}\0${path.dirname(file)}`) ?? (isWithin(cwd, file) ? cwd : path.dirname(file));
}

function holdsRoute(folder: string, depth = ROUTE_DEPTH): boolean {
  return entriesOf(folder).some((entry) =>
    entry.isDirectory()
      ? depth > 0 && holdsRoute(path.join(folder, entry.name), depth - 1)
      : ROUTE_FILE.test(entry.name),
  );
}

/** As `vendors/vendor.controller.ts` makes of its folder. */
const isFeature = memoizeForRun((folder): boolean => {
  const stem = (name: string): string => name.toLowerCase().replace(/s$/, "");
  return entriesOf(folder).some(({ name }) => {
    const [, subject] = /^(\w+?)[._-]?(controller|resolver|router|routes)\.\w+$/i.exec(name) ?? [];
    return subject !== undefined && stem(subject) === stem(path.basename(folder));
  });
});

/** Other people's code knows nothing of the application around it. */
function importsFromOutside(folder: string, file: string, text: string): boolean {
  return [...text.matchAll(OWN_IMPORT)].some(
    ([, specifier = ""]) =>
      !specifier.startsWith(".") || !isWithin(folder, path.resolve(file, "..", specifier) + path.sep),
  );
}

/**
 * A file's path in its project, without the names that only look like those of tests, examples or other people's code.
 * The folders above the project say nothing of a file.
 */
export function tellingPath({ cwd, filename }: Place, text: string): string {
  const file = path.resolve(cwd, filename);
  const root = projectOf(file, cwd);
  const names = path.relative(root, file).split(path.sep);
  const whole = names.join("/");
  if (!TELLING_FOLDERS.some((pattern) => pattern.test(whole))) return whole;

  const own = packagesAround(file).find(({ folder }) => folder === root || isWithin(root, folder));
  const inPackage = path.relative(own?.folder ?? root, file).split(path.sep);
  const first = names.length - inPackage.length;
  function isOwn(name: string, index: number): boolean {
    const above = names.slice(first, Math.max(index, first));
    if (index < first || NEVER_A_ROUTE.test(name)) return false;
    const isRouted = Object.entries(ROUTE_FOLDERS).some(
      ([framework, folder]) => own && framework in own.dependencies && folder.test(`${above.join("/")}/`),
    );
    const isUnderRoutes = above.some((outer) => ROUTING_FOLDER.test(outer));
    // `routes/test.js` may be a route, and `routes/user.test.js` is none.
    if (index === names.length - 1)
      return PLAIN_NAME.test(name) && (isRouted || (isUnderRoutes && ANSWERS_REQUESTS.test(text)));
    if (!TELLING_FOLDERS.some((pattern) => pattern.test(`${name}/`))) return false;
    const folder = path.join(root, ...names.slice(0, index + 1));
    if (isRouted || (above.length > 0 && isFeature(folder))) return true;
    if (isUnderRoutes && (ROUTE_FILE.test(path.basename(file)) || ANSWERS_REQUESTS.test(text) || holdsRoute(folder)))
      return true;
    return VENDORED_PATH.test(`${name}/`) && above.length > 0 && importsFromOutside(folder, file, text);
  }
  return names.map((name, index) => (isOwn(name, index) ? "_" : name)).join("/");
}
