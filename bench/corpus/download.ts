// Downloads and unpacks the packages that are not in bench/.corpus yet.
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { CORPUS, folderOf, PACKAGES, type CorpusPackage } from "./packages.ts";

function download(item: CorpusPackage): void {
  const scratch = fs.mkdtempSync(path.join(CORPUS, ".download-"));
  try {
    const options = { cwd: scratch, encoding: "utf8" } as const;
    const tarball = execFileSync("npm", ["pack", "--loglevel=error", `${item.name}@${item.version}`], options).trim();
    execFileSync("tar", ["-xzf", tarball], options);
    // Renamed last, so that an interrupted download is never taken for a whole one.
    fs.renameSync(path.join(scratch, "package"), folderOf(item));
  } finally {
    fs.rmSync(scratch, { recursive: true });
  }
}

fs.mkdirSync(CORPUS, { recursive: true });
for (const item of PACKAGES.filter((candidate) => !fs.existsSync(folderOf(candidate)))) {
  console.log(`Downloading ${item.name}@${item.version}`);
  download(item);
}
