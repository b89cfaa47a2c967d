import { createRequire } from "node:module";
import type Ajv from "ajv";
import { name as packageName } from "../../../package.json";
import { UsageError } from "../errors.ts";
import { hintFor } from "../hint.ts";
import { displayPath } from "../output.ts";
import { readJson, type Config } from "./read.ts";

const require = createRequire(import.meta.url);
let validate: Ajv.ValidateFunction | undefined;

const TYPE_NAMES: Readonly<Record<string, string>> = {
  array: "a list",
  boolean: "true or false",
  integer: "a whole number",
  object: "an object",
  string: "a string",
};
const RULE_MISTAKES: Readonly<Record<string, string>> = {
  minItems: 'must start with "off", "warn" or "error"',
  maxItems: "has more options than the rule takes",
};

function describe({ keyword, dataPath, params, parentSchema, data, message }: Ajv.ErrorObject): string {
  const key = dataPath.replace(/\['([^']*)'\]/g, ".$1").replace(/^\./, "");
  if ("additionalProperty" in params) {
    const name = params.additionalProperty;
    const known = Object.keys((parentSchema as { properties?: object }).properties ?? {});
    return `unknown key "${name}"${key && ` in ${key}`}.${hintFor(name, known)}`;
  }
  if ("allowedValues" in params) {
    const names = params.allowedValues.filter((value): value is string => typeof value === "string");
    const hint = typeof data === "string" ? hintFor(data, names) : "";
    return `${key} is ${JSON.stringify(data)}, and must be one of ${names.join(", ")}.${hint}`;
  }
  if ("missingProperty" in params) return `${key} needs the key "${params.missingProperty.replace(/^\./, "")}".`;
  const wanted = "type" in params ? TYPE_NAMES[params.type] : undefined;
  if (wanted) return `${key || "the config"} must be ${wanted}.`;
  const ofRule = /(^|\.)rules\.[^[]+$/.test(key) ? RULE_MISTAKES[keyword] : undefined;
  return `${key} ${ofRule ?? message}.`;
}

/** Reads an exception-hygiene.json. Throws a UsageError with the file, the key and any valid name that is near. */
export function readConfig(file: string): Config {
  const config = readJson(file);
  const Validator = require("ajv") as typeof Ajv;
  const schema = require(`${packageName}/schema.json`) as object;
  validate ??= new Validator({ verbose: true, meta: false, validateSchema: false }).compile(schema);
  const [problem] = validate(config) ? [] : (validate.errors ?? []);
  if (problem) throw new UsageError(`${displayPath(file)}: ${describe(problem)}`);
  return config as Config;
}
