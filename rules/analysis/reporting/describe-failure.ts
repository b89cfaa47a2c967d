// The parts of a message that make it an argument: where a failure starts, and what comes of it here.
import path from "node:path";
import type { Fate } from "../model/environment/loose-failures.ts";
import type { File } from "../model/handlers/file.ts";
import type { Failure } from "../model/promises/failure.ts";
import { nameFor } from "../model/promises/function-uses.ts";
import { closest, isCall, isFunction, type Node } from "../model/syntax/nodes.ts";
import type { Place } from "../model/values/value.ts";
import { quoteCallee } from "./quote-code.ts";

/** Many files are named `index`. */
function shortName(filename: string): string {
  const name = path.basename(filename);
  return name.startsWith("index.") ? `${path.basename(path.dirname(filename))}/${name}` : name;
}

/** The name of the nearest function around a node that has one. */
function functionNameAround(node: Node): string {
  const named = closest(node, (outer) => isFunction(outer) && nameFor(outer) !== "");
  return isFunction(named) ? nameFor(named) : "";
}

/** What happens at a step, as in "`writeFile` can fail". */
export function describeStep({ node, file }: Place, { source }: Failure): string {
  if (node.type === "ImportExpression") return "`import()` can fail";
  if (node.type === "ForOfStatement") return "`for await` can fail";
  if (node.type === "ThrowStatement") return "A `throw` can run";
  if (source === "rejection") return "A promise can reject";
  const name = isCall(node) ? node.callee : node;
  return `${isFunction(name) ? "A function" : `\`${quoteCallee(name, file.sourceCode)}\``} can ${source === "throw" ? "throw" : "fail"}`;
}

/** A sentence's first clause. It has no line number, so that it stays the same as code moves. */
export function describeSource(failure: Failure, linted: File): string {
  const last = failure.path.at(-1) ?? failure.path[0];
  const { name, filename } = failure.origin ?? {
    name: failure.path.length > 1 ? functionNameAround(last.node) : "",
    filename: last.file.filename,
  };
  const file = path.resolve(filename) === path.resolve(linted.filename) ? "" : shortName(filename);
  const where = name && file ? `\`${name}\` (${file})` : name ? `\`${name}\`` : file;
  if (where && (failure.origin || last.node.type === "ThrowStatement")) return `${where} can throw`;
  if (where && failure.source === "rejection") return `${where} can reject`;
  return describeStep(last, failure) + (where && ` in ${where}`);
}

const OUTCOMES: Readonly<Record<Fate, string>> = {
  exits: "Node exits",
  endsWorker: "the worker dies",
  logged: "the failure is only logged",
  unseen: "only the console shows it",
  unknown: "the failure goes unhandled",
};

/** What comes of a loose failure. Where somebody waits, `waiting` says so, unless the program ends first. */
export function describeOutcome(fate: Fate, waiting?: string): string {
  return waiting && fate !== "exits" && fate !== "endsWorker" ? waiting : OUTCOMES[fate];
}
