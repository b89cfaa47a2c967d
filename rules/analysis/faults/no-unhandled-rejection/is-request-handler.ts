// Whether a function answers requests for a server that drops its promise.
import type { TSESTree } from "@typescript-eslint/utils";
import {
  CATCHING_SERVERS,
  CONNECT_PROPERTY,
  MAKE_SERVERS,
  ROUTE_METHODS,
  SERVER_MODULES,
  SERVERS,
  type Server,
} from "../../knowledge/facts/libraries/callback-takers.ts";
import { REQUEST_NAME } from "../../knowledge/words/waiting.ts";
import { oncePerFile, type File } from "../../model/handlers/file.ts";
import { pathOf } from "../../model/project/modules.ts";
import { packagesAround, type Package } from "../../model/project/packages.ts";
import { variableOf } from "../../model/syntax/bindings.ts";
import { commentsOn } from "../../model/syntax/function-declarations.ts";
import { importOf } from "../../model/syntax/imports.ts";
import {
  closest,
  consumerOf,
  isCall,
  isFunction,
  lastName,
  methodName,
  receiverOf,
  rootOf,
  type FunctionNode,
  type Node,
} from "../../model/syntax/nodes.ts";
import { valueOf } from "../../model/values/value-of.ts";

/** The version range of a package, from the nearest manifest that names it, with that manifest's other dependencies. */
function dependenciesBeside(module: string, file: File): Package["dependencies"] | undefined {
  return packagesAround(pathOf(file)).find((one) => module in one.dependencies)?.dependencies;
}

/** A range with no number, such as `latest` or `catalog:`, may stand for any version. */
export function isOlderThan(major: number, module: string, file: File): boolean | undefined {
  const range = dependenciesBeside(module, file)?.[module];
  return range === undefined ? undefined : Number(/\d+/.exec(typeof range === "string" ? range : "")?.[0]) < major;
}

function dropsPromises({ module, catchesSince, patches = [], broughtBy }: Server, file: File): boolean {
  if (catchesSince === undefined) return true;
  if (patches.some((patch) => file.modules.has(patch) || dependenciesBeside(patch, file))) return false;
  return (
    isOlderThan(catchesSince, module, file) ??
    (broughtBy && isOlderThan(broughtBy.since, broughtBy.module, file)) ??
    true
  );
}

/** The server that an untyped parameter, such as `app`, is taken to be: the only one that the file or its package has. */
const assumedServerIn = oncePerFile((file: File): readonly Server[] => {
  const dependencies = packagesAround(pathOf(file))[0]?.productionDependencies ?? {};
  if (CATCHING_SERVERS.some((module) => module in dependencies || file.modules.has(module))) return [];
  const imported = SERVERS.filter(({ module }) => file.modules.has(module));
  return imported.length > 0 ? imported : SERVERS.filter(({ module }) => module in dependencies);
});

/** A project's own router may wrap its handlers, so one has to come from the server's package, or from a caller. */
function isServer(receiver: Node, file: File): boolean {
  const value = valueOf(receiver, file);
  const isGiven =
    !value &&
    variableOf(rootOf(receiver), file.sourceCode)?.defs[0]?.type === "Parameter" &&
    lastName(receiver) === lastName(rootOf(receiver));
  const servers = isGiven
    ? assumedServerIn(file)
    : SERVERS.filter(({ module }) => value?.kind === "library" && value.module === module);
  return servers.some((server) => dropsPromises(server, file));
}

/** Whether a call has a route's form: `use(…)`, a path and a handler, or a handler for the path of `route(…)`. */
function looksLikeRoute(call: TSESTree.CallExpression, receiver: Node): boolean {
  return methodName(call) === "use" || call.arguments.length > 1 || isCall(receiver);
}

export function takesRequestHandler(call: TSESTree.CallExpression, file: File): boolean {
  if (MAKE_SERVERS.has(lastName(call.callee)))
    return SERVER_MODULES.has(importOf(call.callee, file.sourceCode)?.module ?? "");
  const receiver = ROUTE_METHODS.has(methodName(call)) && receiverOf(call);
  if (!receiver) return false;
  return lastName(receiver) === CONNECT_PROPERTY || (looksLikeRoute(call, receiver) && isServer(receiver, file));
}

const HANDLER_TYPES = new Set(SERVERS.flatMap(({ types }) => types));

/** The type that is written for a function: on its variable, as the result of its factory, or in a `@type` tag. */
function writtenTypeOf(fn: FunctionNode, { sourceCode }: File): string {
  const parent = consumerOf(fn);
  const annotation =
    parent.type === "VariableDeclarator"
      ? parent.id.typeAnnotation
      : (parent.type === "ReturnStatement" || isFunction(parent)) && closest(fn, isFunction)?.returnType;
  if (annotation) return sourceCode.getText(annotation.typeAnnotation);
  const tag = /@type \{([^}]+)\}/.exec(commentsOn(fn, sourceCode).at(-1)?.value ?? "")?.[1] ?? "";
  return tag.replace(/^import\(["'](.+)["']\)/, "$1");
}

export function isTypedAsHandler(fn: FunctionNode, file: File): boolean {
  const [request, response] = fn.params;
  return !!request && !!response && REQUEST_NAME.test(lastName(request)) && HANDLER_TYPES.has(writtenTypeOf(fn, file));
}
