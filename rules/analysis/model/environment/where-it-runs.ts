import path from "node:path";
import {
  COMPONENT_FILE,
  NODE_ONLY_MODULES,
  PAGE_PACKAGES,
  SERVER_PACKAGES,
  TERMINAL_RENDERER,
  USES_NODE_GLOBALS,
  USES_PAGE_GLOBALS,
} from "../../knowledge/facts/platform/runtimes.ts";
import { oncePerFile, type File } from "../handlers/file.ts";
import { entriesOf, isFile, memoizeForRun, readText } from "../project/disk.ts";
import { pathOf } from "../project/modules.ts";
import { fieldsOf, homeOf, packagesAround, type Package } from "../project/packages.ts";
import { moduleMatcher } from "../syntax/imports.ts";

/** `electron` and `extension` are the Node side of those. Code that shows nothing may run `anywhere`. */
export type Runtime = "node" | "worker" | "page" | "electron" | "extension" | "anywhere";

type Side = "node" | "page";

const isOfNode = moduleMatcher([...NODE_ONLY_MODULES, ...SERVER_PACKAGES]);
const isOfPage = moduleMatcher(PAGE_PACKAGES);

/** Enough neighbours to tell by, and few enough to read for one finding. */
const MAX_NEIGHBOURS = 24;

function sideShownBy(filename: string, text: string, modules: readonly (string | undefined)[]): Side | undefined {
  const isOnNode = modules.some((module) => isOfNode(module?.replace(/^node:/, "")));
  const draws = COMPONENT_FILE.test(filename) || modules.some(isOfPage);
  // A server may drive a browser, or render a component.
  if (isOnNode) return "node";
  if (draws) return "page";
  const [usesPage, usesNode] = [USES_PAGE_GLOBALS.test(text), USES_NODE_GLOBALS.test(text)];
  return usesPage === usesNode ? undefined : usesPage ? "page" : "node";
}

/** The side that the files of a folder show, where at least three in four of those that show one agree. */
const sideOfFolder = memoizeForRun((folder): Side | undefined => {
  const names = entriesOf(folder).map(({ name }) => name);
  const sources = names.filter((name) => /(?<!\.(test|spec|config|d))\.([cm]?[jt]sx?|vue|svelte)$/.test(name)).sort();
  const sides = sources.slice(0, MAX_NEIGHBOURS).flatMap((name) => {
    const text = readText(path.join(folder, name)) ?? "";
    const modules = Array.from(
      text.matchAll(/(?<!import type [^;'"]*)(?:from |require\()["']([^"'.][^"']*)["']/g),
      (match) => match[1],
    );
    return sideShownBy(name, text, modules) ?? [];
  });
  return (["node", "page"] as const).find(
    (side) => sides.length > 0 && sides.filter((one) => one === side).length >= sides.length * 0.75,
  );
});

function sideOfPackage({ manifest, productionDependencies, dependencies }: Package): Side | undefined {
  const servesNode = manifest.bin !== undefined || Object.keys(productionDependencies).some(isOfNode);
  const drawsPage = manifest.browser !== undefined || Object.keys(dependencies).some(isOfPage);
  return servesNode === drawsPage ? undefined : servesNode ? "node" : "page";
}

function sideAround(filename: string, home: Package | undefined): Side | undefined {
  const root = homeOf(filename);
  if (root === undefined || !isFile(filename)) return undefined;
  for (let folder = path.dirname(filename); folder !== root; folder = path.dirname(folder)) {
    const side = sideOfFolder(folder);
    if (side) return side;
  }
  return (home && sideOfPackage(home)) ?? (path.dirname(filename) === root ? sideOfFolder(root) : undefined);
}

/** Where a file runs: by its imports and globals, or else by those of its neighbours, or else by its package. */
export const runtimeOf = oncePerFile((file: File): Runtime => {
  const filename = pathOf(file);
  const { text } = file.sourceCode;
  const [home] = packagesAround(filename);
  const dependencies = home?.dependencies ?? {};
  const modules = [...file.modules];
  const side = sideShownBy(filename, text, modules) ?? sideAround(filename, home);
  if (side === "page" && !file.modules.has("vscode") && !(TERMINAL_RENDERER in dependencies)) return "page";
  if (file.modules.has("vscode") || "vscode" in fieldsOf(home?.manifest.engines)) return "extension";
  if (file.modules.has("electron")) return "electron";
  if (modules.some((module) => module?.endsWith("worker_threads")) && /\bparentPort\b/.test(text)) return "worker";
  return side ? "node" : "anywhere";
});
