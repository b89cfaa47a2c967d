// Lints a file of a project on disk, with no compiler.
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { Linter } from "eslint";
import { onTestFinished } from "vitest";
import plugin from "../../src/index.ts";

/** Writes `files`, with objects as JSON, and gives the messages on the first of them. */
export function messagesIn(files, { preset = "recommended", rules = {}, parser } = {}) {
  const cwd = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "project-")));
  onTestFinished(() => fs.rmSync(cwd, { recursive: true }));
  for (const [name, content] of Object.entries({ "package.json": {}, ...files })) {
    fs.mkdirSync(path.dirname(path.join(cwd, name)), { recursive: true });
    fs.writeFileSync(path.join(cwd, name), typeof content === "string" ? content : JSON.stringify(content));
  }
  const [[name, text]] = Object.entries(files);
  const config = [plugin.configs[preset], { rules, linterOptions: { reportUnusedDisableDirectives: "off" } }];
  if (parser) config.push({ files: ["**/*.ts"], languageOptions: { parser } });
  const messages = new Linter({ cwd }).verify(text, config, path.join(cwd, name));
  const fatal = messages.find(({ ruleId }) => !ruleId);
  if (fatal) throw new SyntaxError(`${fatal.message} in: ${text}`);
  // A comment may name a rule of a plugin that is not loaded here.
  return messages.filter(({ ruleId }) => ruleId.startsWith("exception-hygiene/"));
}

/** The same, as `rule/messageId`. */
export function findingsIn(files, options) {
  return messagesIn(files, options).map(({ ruleId, messageId }) => `${ruleId.split("/")[1]}/${messageId}`);
}

/** The first preset that reports in the first of `files`, or "none". */
export function tierOf(files) {
  return ["recommended", "strict"].find((preset) => messagesIn(files, { preset }).length > 0) ?? "none";
}
