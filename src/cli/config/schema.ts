import plugin from "../../index.ts";
import { NAMESPACE } from "../../presets.ts";
import { PRESETS } from "../check/options.ts";

const SEVERITY = { $ref: "#/definitions/severity" };

function strictObject(properties: object): object {
  return { type: "object", properties, additionalProperties: false };
}

function listOf(description: string, items: object): object {
  return { description, type: "array", items };
}

/** The JSON Schema of exception-hygiene.json. The build writes it to dist, where editors and the commands read it. */
export function configSchema(): object {
  const rules = Object.entries(plugin.rules).map(([name, { meta }]) => {
    const items = [SEVERITY, ...(meta?.schema as object[])];
    const withOptions = { items, minItems: 1, maxItems: items.length };
    return [name, { description: meta?.docs?.description, if: { type: "array" }, then: withOptions, else: SEVERITY }];
  });
  // A name that is copied from a report, or from an ESLint config, has the plugin's prefix.
  const prefixed = Object.keys(plugin.rules).map((name) => [
    `${NAMESPACE}/${name}`,
    { $ref: `#/properties/rules/properties/${name}` },
  ]);
  const settings = { runtimeModules: listOf("Specifiers of modules that re-export the runtime.", { type: "string" }) };
  const path = { type: "string", minLength: 1 };
  const override = strictObject({
    files: { ...listOf("Files, folders and globs, relative to this file.", path), minItems: 1 },
    rules: { $ref: "#/properties/rules" },
  });
  return {
    $schema: "http://json-schema.org/draft-07/schema#",
    title: "exception-hygiene.json",
    definitions: { severity: { enum: ["off", "warn", "error", 0, 1, 2] } },
    ...strictObject({
      $schema: { type: "string" },
      presets: listOf("The presets to run, unless --preset is given.", { enum: PRESETS }),
      ignore: listOf("Files, folders and globs to leave out, relative to this file.", path),
      rules: strictObject(Object.fromEntries([...rules, ...prefixed]) as object),
      overrides: listOf("Other rules for some files. A later one wins.", { ...override, required: ["files", "rules"] }),
      maxWarnings: { description: "Exit 1 above this many warnings. -1 is no limit.", type: "integer", minimum: -1 },
      types: { description: "Whether the rules get type information, as with --types.", type: "boolean" },
      suppressions: { description: "The file of accepted findings, relative to this file.", ...path },
      settings: strictObject({ ...settings, [NAMESPACE]: strictObject(settings) }),
    }),
  };
}
