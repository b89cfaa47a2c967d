// Methods that are given as handlers without their object.
import type { TSESTree } from "@typescript-eslint/utils";
import { LOG_LEVELS, LOGGERS_THAT_NEED_THIS } from "../../knowledge/facts/libraries/outcomes.ts";
import type { File } from "../../model/handlers/file.ts";
import type { Handler } from "../../model/handlers/handler.ts";
import { moduleAt } from "../../model/project/modules.ts";
import { sourcesWith } from "../../model/project/search.ts";
import { constructorOf, isClass, type ClassNode } from "../../model/syntax/bindings.ts";
import {
  callTaking,
  descendants,
  dottedName,
  isCall,
  isFunction,
  lastName,
  memberOf,
  methodName,
  receiverOf,
  unwrap,
  type FunctionNode,
  type Node,
} from "../../model/syntax/nodes.ts";
import { baseClassOf, propertyOf, valueOf } from "../../model/values/value-of.ts";
import { instanceOf, type Place, type Value } from "../../model/values/value.ts";
import type { Finding } from "../no-false-success/finding.ts";

function ownThisIn({ node, file }: Place<FunctionNode>): Node[] {
  const keepsThis = (inner: Node): boolean => !isFunction(inner) || inner.type === "ArrowFunctionExpression";
  return descendants(node.body, file.sourceCode, keepsThis).filter(({ type }) => type === "ThisExpression");
}

/** Whether a class or one that it extends may bind a method: by name, by a decorator, or by handing itself to a helper. */
function mayBind(owner: Place<ClassNode>, name: string, depth = 0): boolean {
  const { node, file } = owner;
  if (file.assignments.has(name) || /autobind|bindAll|@(\w+\.)?bound|\]\.bind\(/i.test(file.sourceCode.text))
    return true;
  const constructor = constructorOf(node);
  const isHandedOver = (self: Node): boolean => {
    const call = callTaking(self);
    return (
      call?.type === "CallExpression" && methodName(call) !== "bind" && /bind|observable/i.test(dottedName(call.callee))
    );
  };
  if (constructor && ownThisIn({ node: constructor, file }).some(isHandedOver)) return true;
  const base = depth < 8 ? baseClassOf(owner) : undefined;
  return base?.kind === "class" && mayBind(base, name, depth + 1);
}

/** Where nothing says what an object is, a name of several words that is one class's own, as `mailQueue` is, does. */
function instanceNamedBy(object: Node, file: File): Value | undefined {
  const name = lastName(object).replace(/^_/, "");
  if (!/^[a-z]+[A-Z]/.test(name)) return undefined;
  const className = name.replace(/./, (first) => first.toUpperCase());
  const [source, other] = sourcesWith(`class ${className} `, file);
  const home = source && !other ? moduleAt(source.filename, file) : undefined;
  const declarations = home?.sourceCode.ast.body.map((item) => ("declaration" in item && item.declaration) || item);
  const node = declarations?.find((item) => isClass(item) && item.id?.name === className);
  return node && home && instanceOf(valueOf(node, home));
}

function needsThis(member: TSESTree.MemberExpression, file: File): boolean {
  const name = lastName(member);
  const holder = valueOf(member.object, file) ?? instanceNamedBy(member.object, file);
  if (holder?.kind === "library") return LOGGERS_THAT_NEED_THIS.has(holder.module) && LOG_LEVELS.has(name);
  if ((holder?.kind !== "instance" && holder?.kind !== "class") || !isClass(holder.node)) return false;
  const method = propertyOf(holder, name);
  const definition = method?.kind === "function" ? method.node.parent : undefined;
  if (method?.kind !== "function" || definition?.type !== "MethodDefinition" || definition.kind !== "method")
    return false;
  if (definition.decorators?.length || file.assignments.has(name)) return false;
  const uses = ownThisIn(method);
  const isRead = (self: Node): boolean => memberOf(self)?.optional === false;
  return uses.some(isRead) && !mayBind({ node: holder.node, file: holder.file }, name);
}

function unboundMethod(handler: Handler, file: File): Finding<"losesThis"> | undefined {
  const { kind, site, given } = handler;
  const member = given && unwrap(given);
  if (member?.type !== "MemberExpression" || dottedName(member.object) === "console" || !isCall(site)) return undefined;
  if (kind !== "promise" && kind !== "listener") return undefined;
  // An emitter calls its listeners on itself.
  if (kind === "listener" && dottedName(receiverOf(site) ?? site) === dottedName(member.object)) return undefined;
  return needsThis(member, file) ? { shape: "losesThis", node: member, subject: member, isHarmful: true } : undefined;
}

export function unboundMethodsIn(file: File): Finding<"losesThis">[] {
  return file.handlers.flatMap((handler) => unboundMethod(handler, file) ?? []);
}
