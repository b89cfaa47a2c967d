import fs from "node:fs";

/** The JavaScript and TypeScript blocks of a page under docs/, each with the headings above it. */
export function examplesIn(page) {
  const examples = [];
  let [section, subsection] = ["", ""];
  const text = fs.readFileSync(new URL(`../docs/${page}`, import.meta.url), "utf8");
  for (const [, level, title, language, code] of text.matchAll(/^(#{2,3}) (.+)$|^```(js|ts)\n([^]*?)^```$/gm)) {
    if (level === "##") [section, subsection] = [title, ""];
    else if (level) subsection = title;
    else examples.push({ section, isStrict: subsection.includes("strict"), language, code });
  }
  return examples;
}
