import { createRequire } from "node:module";
import { pathToFileURL } from "node:url";
import { RuleCreator } from "@typescript-eslint/utils/eslint-utils";

interface RuleDocs {
  readonly requiresTypeChecking?: boolean;
}

// The package has no website; each rule's page ships in it. It finds its own root by name, from any of its builds.
const manifest = pathToFileURL(createRequire(import.meta.url).resolve("eslint-plugin-exception-hygiene/package.json"));
const createNamedRule = RuleCreator<RuleDocs>((name) => new URL(`docs/rules/${name}.md`, manifest).href);

export const createRule: typeof createNamedRule = (definition) => {
  const defaults = definition.meta.defaultOptions?.[0] as object | undefined;
  const keys = Object.keys(defaults ?? {});
  return {
    ...createNamedRule(definition),
    // RuleCreator deep-clones the defaults for every file, which costs more than most of these rules do.
    create(context) {
      const given = defaults && (context.options[0] as object | undefined);
      // ESLint applies the defaults itself since 9.15.
      const isWhole = given !== undefined && keys.every((key) => key in given);
      const options: readonly unknown[] = defaults ? [isWhole ? given : { ...defaults, ...given }] : [];
      return definition.create(context, options as typeof context.options);
    },
  };
};
