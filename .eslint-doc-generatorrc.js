import { format, resolveConfig } from "prettier";

/** @type {import("eslint-doc-generator").GenerateOptions} */
export default {
  pathRuleList: "docs/rules/README.md",
  configEmoji: [["checked", "🔎"]],
  // It holds the rules of `recommended`, and needs no badge of its own.
  ignoreConfig: ["recommended-error"],
  ruleDocSectionInclude: ["Wrong", "Right"],
  postprocess: async (content, filepath) => format(content, { ...(await resolveConfig(filepath)), filepath }),
};
