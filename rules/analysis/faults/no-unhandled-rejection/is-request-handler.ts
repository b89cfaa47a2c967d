// Whether a function answers requests for a server that drops its promise.
import type { TSESTree } from "@typescript-eslint/utils";
import {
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
import { packagesAround } from "../../model/project/packages.ts";
import { resolve, variableOf } from "../../model/syntax/bindings.ts";
import { commentsOn } from "../../model/syntax/function-declarations.ts";
import { importOf } from "../../model/syntax/imports.ts";
import {
  closest,
  isCall,
  isFunction,
  lastName,
  methodName,
  receiverOf,
  rootOf,
  type FunctionNode,
  type Node,
} from "../../model/syntax/nodes.ts";

function dropsPromises({ module, catchesSince, patches = [] }: Server, file: File): boolean {
  if (catchesSince === undefined) return true;
  const dependencies = packagesAround(pathOf(file)).find((one) => module in one.dependencies)?.dependencies ?? {};
  if (patches.some((patch) => patch in dependencies || file.modules.has(patch))) return false;
  if (!(module in dependencies)) return true;
  // A range with no number, such as `latest` or `catalog:`, may stand for any version.
  return Number(/\d+/.exec(String(dependencies[module]))?.[0]) < catchesSince;
}

const serversIn = oncePerFile((file: File) =>
  SERVERS.filter((server) => file.modules.has(server.module) && dropsPromises(server, file)).map(
    ({ module }) => module,
  ),
);

export const mayServeRequests = (file: File): boolean => serversIn(file).length > 0;

/** A project's own router may wrap its handlers, so one has to come from the server's package, or from a caller. */
function isServer(receiver: Node, file: File): boolean {
  const { sourceCode } = file;
  const made = resolve(rootOf(receiver), sourceCode);
  const source = importOf(rootOf(isCall(made) ? made.callee : made), sourceCode);
  if (source) return serversIn(file).includes(source.module);
  return mayServeRequests(file) && variableOf(made, sourceCode)?.defs[0]?.type === "Parameter";
}

export function takesRequestHandler(call: TSESTree.CallExpression, file: File): boolean {
  if (MAKE_SERVERS.has(lastName(call.callee)))
    return SERVER_MODULES.has(importOf(call.callee, file.sourceCode)?.module ?? "");
  const receiver = ROUTE_METHODS.has(methodName(call)) && receiverOf(call);
  if (!receiver) return false;
  return lastName(receiver) === CONNECT_PROPERTY || (mayServeRequests(file) && isServer(receiver, file));
}

const HANDLER_TYPES = new Set(SERVERS.flatMap(({ types }) => types));

/** The type that is written for a function: on its variable, as the result of its factory, or in a `@type` tag. */
function writtenTypeOf(fn: FunctionNode, { sourceCode }: File): string {
  const { parent } = fn;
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
