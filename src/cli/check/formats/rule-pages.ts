import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import { name } from "../../../../package.json";

/** The folder of the rules' pages, which ship in the package. */
export function pagesFolder(): string {
  return path.join(createRequire(import.meta.url).resolve(`${name}/package.json`), "../docs/rules");
}

export function shortNameOf(ruleId: string): string {
  return ruleId.slice(ruleId.indexOf("/") + 1);
}

/** A rule's page below its generated header, without the links that lead nowhere outside the package. */
export function helpOf(ruleId: string): string | undefined {
  const page = path.join(pagesFolder(), `${shortNameOf(ruleId)}.md`);
  // Tools that shrink node_modules delete documentation.
  if (!fs.existsSync(page)) return undefined;
  return fs
    .readFileSync(page, "utf8")
    .replaceAll("\r\n", "\n")
    .replace(/^.*?<!-- end auto-generated rule header -->/s, "")
    .replace(/<!--.*?-->\n*/gs, "")
    .replace(/\[([^\]]+)\]\((?:[\w./-]+\.md(?:#[\w-]+)?|#[\w-]+)\)/g, "$1")
    .trim();
}
