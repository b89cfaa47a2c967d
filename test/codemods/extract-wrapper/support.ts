import fs from "node:fs";
import path from "node:path";
import { finish, outsideWrapper, planExtraction } from "../../../codemods/extract-wrapper/extraction.ts";
import { treeOf } from "../../../codemods/extract-wrapper/home.ts";
import { sitesIn } from "../../../codemods/extract-wrapper/sites/site.ts";
import { makeFolder } from "../../cli/support.ts";

const read = (file) => (fs.existsSync(file) ? fs.readFileSync(file, "utf8") : undefined);

function plan(trees, into, { checks, ...options } = {}) {
  const workspace = { read, textsAround: () => trees.map(({ source }) => source) };
  const all = trees.flatMap((tree) => sitesIn(tree, { runtime: "rt", isCompiled: false, workspace, ...options }));
  const sites = outsideWrapper(all, into ?? trees[0], "wrap");
  const outcomes = sites[0] ? finish(planExtraction({ like: sites[0], name: "wrap", into }, sites, checks)[0]) : [];
  const statuses = [...outcomes].flatMap(([, { sites }]) => sites.map((site) => site.reason?.split(":")[0] ?? "ok"));
  return { outcomes: new Map(outcomes), statuses };
}

/** Makes `wrap` of the first catch of a file that is not on disk. `statuses` has each site's reason, or "ok". */
export function extract(source, { path: file = "/nowhere/a.mjs", ...options } = {}) {
  const tree = treeOf(file, source);
  const { outcomes, statuses } = plan([tree], undefined, options);
  return { output: outcomes.get(tree)?.output ?? source, statuses };
}

/** Makes `wrap` of the first catch among `files`, in the file `into`. `changed` has each new text, by file. */
export function extractInto(into, files, options) {
  const root = makeFolder({ "package.json": { type: "module" }, ...files });
  const names = Object.keys(files).filter((name) => /\.[cm]?[jt]sx?$/.test(name));
  const trees = names.map((name) => treeOf(path.join(root, name), files[name]));
  const home = trees[names.indexOf(into)] ?? treeOf(path.join(root, into), "");
  const { outcomes, statuses } = plan(trees, home, options);
  const entries = [...outcomes].map(([tree, { output }]) => [path.relative(root, tree.path), output]);
  return { changed: Object.fromEntries(entries.filter(([, output]) => output !== undefined)), statuses };
}
