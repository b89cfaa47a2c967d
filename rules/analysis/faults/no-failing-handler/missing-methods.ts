// Calls, on the path of a failure, of methods that do not exist. That path is the one that is least often run.
import { EventEmitter } from "node:events";
import type { TSESTree } from "@typescript-eslint/utils";
import { CONSOLE_METHODS } from "../../knowledge/facts/libraries/outcomes.ts";
import type { File } from "../../model/handlers/file.ts";
import { sourcesWith } from "../../model/project/search.ts";
import { isClass, type ClassNode } from "../../model/syntax/bindings.ts";
import { closest, dottedName, lastName, methodName, receiverOf, type Node } from "../../model/syntax/nodes.ts";
import { baseClassOf, valueOf } from "../../model/values/value-of.ts";
import type { Place } from "../../model/values/value.ts";
import type { Finding } from "../no-false-success/finding.ts";
import { failureBranchOf, libraryNameOf, nodesRunBy } from "../no-false-success/handler-steps.ts";

/** Code that gives an object members without naming them. */
const ADDS_MEMBERS =
  /\bthis\[[^\]]*\]\s*=[^=]|\.prototype\s*[[,)]|(assign|extend|mixin|defineProp)\w*\(\s*this\b|new Proxy\b/i;

/** Whether some text may define a member of this name: as a method, a field, a key or an assignment. */
function mayDefine(text: string, name: string): boolean {
  const word = name.replaceAll("$", "\\$");
  const definition = `\\.${word}\\s*(\\?\\?|\\|\\|)?=[^=]|^\\s*((async|get|static)\\s+)?${word}\\s*[(=;:]`;
  return new RegExp(definition, "m").test(text);
}

/** Whether a class and all that it extends can be read, and none has the member. */
function lacks(owner: Place<ClassNode>, name: string, depth = 0): boolean {
  const { node, file } = owner;
  const { text } = file.sourceCode;
  if (node.decorators?.length || depth > 8 || mayDefine(text, name) || ADDS_MEMBERS.test(text)) return false;
  if (node.body.body.some((member) => "key" in member && lastName(member.key) === name)) return false;
  if (!node.superClass) return !(name in Object.prototype);
  const base = baseClassOf(owner);
  if (base?.kind === "class") return lacks(base, name, depth + 1);
  return /^events(\.EventEmitter)?$/.test(libraryNameOf(node.superClass, file)) && !(name in EventEmitter.prototype);
}

/** A subclass or a mixin in another file may supply what a class only calls. */
function isSuppliedElsewhere({ id }: ClassNode, file: File): boolean {
  if (!id) return true;
  const extendsIt = new RegExp(
    `extends\\s+[\\w.(]*${id.name}\\b|\\b${id.name}\\.prototype|(inherits|[mM]ixin)\\w*\\([^)]*\\b${id.name}\\b`,
  );
  return [file.sourceCode, ...sourcesWith(id.name, file)].some(({ text }) => extendsIt.test(text));
}

function isMissing(call: TSESTree.CallExpression, file: File): boolean {
  const [receiver, name] = [receiverOf(call), methodName(call)];
  if (!receiver || name === "" || call.optional) return false;
  if (dottedName(receiver) === "console")
    return !CONSOLE_METHODS.has(name) && libraryNameOf(receiver, file) === "console" && !file.assignments.has(name);
  // The compiler sees to TypeScript.
  if (receiver.type !== "ThisExpression" || !/\.[cm]?jsx?$/.test(file.filename)) return false;
  const owner = closest(call, isClass);
  if (!owner || mayDefine(file.sourceCode.text, name) || valueOf(receiver, file)?.kind !== "instance") return false;
  // One that is used twice, if only to test for it, is expected to come from somewhere.
  const isUsedOnce = file.sourceCode.text.split(new RegExp(`this\\.#?${name.replaceAll("$", "\\$")}\\b`)).length === 2;
  return isUsedOnce && lacks({ node: owner, file }, name) && !isSuppliedElsewhere(owner, file);
}

export function missingMethodsIn(file: File): Finding<"callsMissing">[] {
  return [...file.handlerOwnedBy.values()].flatMap((handler) => {
    const branch = failureBranchOf(handler);
    const nodes: Node[] = branch ? nodesRunBy(branch, file) : [];
    return nodes
      .filter((node) => node.type === "CallExpression")
      .filter((call) => isMissing(call, file))
      .map(({ callee }) => ({ shape: "callsMissing" as const, node: callee, subject: callee, isHarmful: true }));
  });
}
