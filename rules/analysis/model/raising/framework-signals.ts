import { FRAMEWORKS, type Framework } from "../../knowledge/facts/libraries/frameworks.ts";
import { resolve } from "../syntax/bindings.ts";
import { importOf, moduleMatcher } from "../syntax/imports.ts";
import {
  consumerOf,
  isCall,
  keyName,
  lastName,
  rootOf,
  type Call,
  type Node,
  type SourceCode,
} from "../syntax/nodes.ts";

const matchers = FRAMEWORKS.map((framework) => ({ framework, has: moduleMatcher(framework.modules) }));

export function frameworkOf(specifier: string | undefined): Framework | undefined {
  return matchers.find(({ has }) => has(specifier))?.framework;
}

type Role = "throwing" | "throwingInPrerender" | "thrown" | "rethrowing";

/** The framework that a function is imported from, if it has one of these roles there. */
export function frameworkWith(callee: Node, roles: readonly Role[], sourceCode: SourceCode): Framework | undefined {
  const source = importOf(callee, sourceCode);
  const framework = frameworkOf(source?.module);
  return source && roles.some((role) => framework?.[role]?.includes(source.name)) ? framework : undefined;
}

function hasOption({ arguments: [options] }: Call, name: string | undefined, sourceCode: SourceCode): boolean {
  const value = options && resolve(options, sourceCode);
  if (value?.type !== "ObjectExpression" || name === undefined) return false;
  return value.properties.some(
    (item) =>
      item.type === "Property" &&
      keyName(item.key, item.computed) === name &&
      sourceCode.getText(item.value) === "true",
  );
}

/** Whether a call to a framework ends in a throw that the framework has to see. */
export function throwsSignal(call: Call, sourceCode: SourceCode): boolean {
  if (frameworkWith(call.callee, ["throwing"], sourceCode)) return true;
  const framework = frameworkWith(call.callee, ["thrown"], sourceCode);
  return (
    !!framework && (consumerOf(call).type === "ThrowStatement" || hasOption(call, framework.throwOption, sourceCode))
  );
}

/** Whether a value is `new Response(…)`, or comes from a call such as `Response.json(…)`. */
export function isResponse(value: Node): boolean {
  return lastName(rootOf(isCall(value) ? value.callee : value)) === "Response";
}
