// A name and a file to propose for a wrapper.
import fs from "node:fs";
import path from "node:path";
import * as t from "@babel/types";
import { packageFolderOf } from "../../common/project.ts";
import { nodesRunBy, returnedValuesIn } from "../../common/syntax/control-flow.ts";
import { isCall, namesAlong } from "../../common/syntax/nodes.ts";
import { ownFileFor } from "../modules/graph.ts";
import { handlerOf } from "../sites/handler.ts";
import type { Site } from "../sites/site.ts";

const LOGGER = /^_?(console|debug|log|winston|pino)$|logger$/i;
const HELPER_FOLDERS = ["helpers", "utils", "util", "lib"];

/** The names that say what the catch does, best first. */
export function namesFor(site: Site, isShared: boolean): string[] {
  const { body } = site.statement.handler;
  const calls = nodesRunBy(body)
    .filter(isCall)
    .map(({ callee }) => namesAlong(callee));
  const parameters = handlerOf(site).parameters.map(({ binding }) => binding.id.name);
  const called = calls.find(([first = ""]) => parameters.includes(first));
  const logs = calls.some((names) => names.some((name) => LOGGER.test(name)));
  const shown = calls.flat().find((name) => /^(toast|alert)$/.test(name));
  let what = logs ? "Logging" : "Handling";
  if (shown) what = shown === "toast" ? "Toast" : "Alert";
  else if (called) what = called.length > 1 ? "Response" : called[0] === "next" ? "Forwarding" : "Callback";
  else if (body.body.some((node) => t.isThrowStatement(node))) what = "Rethrow";
  else if (returnedValuesIn(body).length > 0) what = logs ? "Fallback" : "Result";
  const logged = logs && what !== "Logging" ? [`withLoggedError${what}`] : [];
  const { dir, name } = path.parse(site.tree.path);
  const words = (isShared ? path.basename(dir) : name).match(/[a-z\d]+/gi)?.slice(0, 2) ?? [];
  const place = words.map((word) => word.charAt(0).toUpperCase() + word.slice(1)).join("");
  return [...logged, `withError${what}`, `with${place}Error${what}`];
}

function foldersAbove(file: string, root: string): string[] {
  const folder = path.dirname(file);
  return folder === root || folder === path.dirname(folder) ? [folder] : [folder, ...foldersAbove(folder, root)];
}

/**
 * Beside the helper that the catch calls, among the project's helpers, or else far up. Not beside the sites, since
 * frameworks load every file in a folder of routes or resolvers.
 */
function folderFor(like: Site, sites: readonly Site[]): string {
  const file = like.tree.path;
  const root = packageFolderOf(file) ?? process.cwd();
  const holdsAll = (folder: string): boolean => sites.every(({ tree }) => tree.path.startsWith(folder + path.sep));
  const common = foldersAbove(file, root).filter(holdsAll);
  const helpers = handlerOf(like).imports.flatMap(({ specifier }) => ownFileFor(file, specifier) ?? []);
  const beside = helpers
    .map((helper) => path.dirname(helper))
    .find((folder) => HELPER_FOLDERS.includes(path.basename(folder)) && common.includes(path.dirname(folder)));
  const nearby = common.flatMap((folder) => HELPER_FOLDERS.map((name) => path.join(folder, name)));
  // Beside src, lib is where a build goes.
  const isBuilt = (folder: string): boolean =>
    path.basename(folder) === "lib" && fs.existsSync(path.join(folder, "../src"));
  const isFolder = (folder: string): boolean => fs.statSync(folder, { throwIfNoEntry: false })?.isDirectory() === true;
  const outermost = common.at(-2);
  const isSourceRoot = outermost !== undefined && /^(src|source|server|app|backend)$/.test(path.basename(outermost));
  return beside ?? nearby.find((folder) => isFolder(folder) && !isBuilt(folder)) ?? (isSourceRoot ? outermost : root);
}

/** A new file for the wrapper, named as its neighbours are. */
export function fileFor(name: string, like: Site, sites: readonly Site[]): string {
  const folder = folderFor(like, sites);
  const neighbours = fs.readdirSync(folder);
  const count = (pattern: RegExp): number => neighbours.filter((neighbour) => pattern.test(neighbour)).length;
  const isCamel = count(/^[a-z]+[A-Z]/) > count(/^[a-z]+-/);
  const stem = isCamel ? name : name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);
  return path.join(folder, stem + path.extname(like.tree.path).replace(/x$/, ""));
}
