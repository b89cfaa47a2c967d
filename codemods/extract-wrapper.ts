// jscodeshift sees one file at a time, so the wrapper stays in the file that `--like` names.
import fs from "node:fs";
import path from "node:path";
import { isOn, refuseOtherEncodings, type Transform } from "./common/transform.ts";
import { finish, outsideWrapper, planExtraction, type Extraction } from "./extract-wrapper/extraction.ts";
import { declaredWrapperOf, treeOf } from "./extract-wrapper/home.ts";
import { Refusal } from "./extract-wrapper/reasons.ts";
import { noSiteAt, parseName, parsePlace } from "./extract-wrapper/request.ts";
import { siteAt, sitesIn } from "./extract-wrapper/sites/site.ts";
import type { Workspace } from "./extract-wrapper/workspace.ts";

const workspaceOnDisk = (): Workspace => ({
  read: (file) => (fs.existsSync(file) ? fs.readFileSync(file, "utf8") : undefined),
  textsAround: () => undefined,
});

const transform: Transform = (file, api, options = {}) => {
  const { like: place, name: given, into, runtime } = options;
  if (typeof place !== "string" || typeof given !== "string" || into !== undefined) {
    throw new Refusal("Give --like=<file:line> and --name=<name>. To list handlers, or for --into, use the command.");
  }
  const [wanted, name] = [parsePlace(place), parseName(given)];
  if (path.resolve(wanted.file) !== path.resolve(file.path)) return undefined;
  refuseOtherEncodings(file.path, file.source);
  const tree = treeOf(path.resolve(file.path), file.source);
  const all = sitesIn(tree, {
    runtime: typeof runtime === "string" ? runtime : undefined,
    noRuntime: isOn(options["no-runtime"] ?? options["noRuntime"]),
    workspace: workspaceOnDisk(),
    isCompiled: false,
  });
  const sites = outsideWrapper(all, tree, name);
  const like = siteAt(sites, wanted.line);
  if (!like && declaredWrapperOf({ tree, name })) return undefined;
  if (!like) throw noSiteAt(wanted);
  const outcome = finish(planExtraction({ like, name }, sites)[0] as Extraction).get(tree);
  for (const { line, column, reason } of outcome?.sites ?? []) {
    if (reason) api.report?.(`${line}:${column} skipped, ${reason}`);
  }
  return outcome?.output;
};
export default transform;
