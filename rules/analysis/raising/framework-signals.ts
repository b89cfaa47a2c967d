import { FRAMEWORKS, type Framework } from "../facts/frameworks.ts";
import { moduleMatcher } from "../syntax/imports.ts";

const matchers = FRAMEWORKS.map((framework) => ({ framework, has: moduleMatcher(framework.modules) }));

export function frameworkOf(specifier: string | undefined): Framework | undefined {
  return matchers.find(({ has }) => has(specifier))?.framework;
}
