import { LIBRARY_PROBES } from "../../../knowledge/facts/libraries/packages.ts";
import { COERCIONS, COMPUTATIONS, LANGUAGE_PROBES } from "../../../knowledge/facts/platform/language.ts";
import { NODE_PROBES, PATH_COMPUTATIONS } from "../../../knowledge/facts/platform/node.ts";
import { WEB_PROBES } from "../../../knowledge/facts/platform/web.ts";
import {
  COMPUTES,
  DOES_WORK,
  MAKES_REQUIRE,
  NOTES_DOWN,
  PARSER,
  RUNS_COMMAND,
} from "../../../knowledge/words/function-names.ts";
import { ASKS_IF_INSTALLED } from "../../../knowledge/words/prose.ts";
import { TABLE_IN_MEMORY } from "../../../knowledge/words/value-names.ts";
import { caughtBy } from "../../../model/caught-value/follow-value.ts";
import { guardedCode, type Handler, type HandlerKind } from "../../../model/handlers/handler.ts";
import { resolve } from "../../../model/syntax/bindings.ts";
import { importOf } from "../../../model/syntax/imports.ts";
import { isLogLine } from "../../../model/syntax/log-lines.ts";
import {
  consumerOf,
  contains,
  dottedName,
  isCall,
  isNamed,
  lastName,
  partsOf,
  receiverOf,
  stringValue,
  unwrap,
  unwrapAwait,
  type Call,
  type Node,
  type SourceCode,
} from "../../../model/syntax/nodes.ts";

const PROBES = [...LANGUAGE_PROBES, ...WEB_PROBES, ...NODE_PROBES, ...LIBRARY_PROBES];

function computes(name: string): boolean {
  const bare = name.replace(/^_/, "");
  return COMPUTES.test(bare) || COMPUTATIONS.has(bare) || PATH_COMPUTATIONS.has(bare);
}

/** Whether a call only prepares a probe's input, as in `new URL(fill(text))`, works out a value, or notes one down. */
function isIncidental(call: Call, kind: HandlerKind, probes: readonly Node[]): boolean {
  const name = lastName(call.callee);
  // In a promise chain, any call may be what starts the work.
  if (kind === "promise") return name === "then" || /path\.\w+$/i.test(dottedName(call.callee));
  if (consumerOf(call).type === "ExpressionStatement") return NOTES_DOWN.test(name);
  if (DOES_WORK.test(name)) return false;
  if (name === "get" && TABLE_IN_MEMORY.test(lastName(receiverOf(call) ?? call))) return true;
  return call.type === "NewExpression" || computes(name) || probes.some((probe) => contains(probe, call));
}

/** Whether a function is a `require` made for another folder, or the `resolve` of one. */
function isMadeRequire(callee: Node, sourceCode: SourceCode): boolean {
  const target = unwrap(callee);
  const loader = target.type === "MemberExpression" && lastName(target) === "resolve" ? target.object : target;
  const made = resolve(loader, sourceCode);
  return isCall(made) && MAKES_REQUIRE.test(lastName(made.callee));
}

/** Whether a call runs a command only to see if it is installed, as `execSync("git --version")` does. */
function asksIfInstalled({ callee, arguments: given }: Call, sourceCode: SourceCode): boolean {
  const [command, list] = given.map((item) => resolve(item, sourceCode));
  if (!command || !RUNS_COMMAND.test(lastName(callee))) return false;
  const words = [command, ...(list?.type === "ArrayExpression" ? list.elements : [])];
  return ASKS_IF_INSTALLED.test(words.map((word) => stringValue(word ?? undefined) ?? "?").join(" "));
}

function isProbeCall(call: Call, extra: readonly string[], sourceCode: SourceCode): boolean {
  return isProbe(call.callee, extra, sourceCode) || asksIfInstalled(call, sourceCode);
}

export function isProbe(callee: Node, extra: readonly string[], sourceCode: SourceCode): boolean {
  if (isNamed(callee, PROBES) || isNamed(callee, extra) || isMadeRequire(callee, sourceCode)) return true;
  if (callee.type === "MemberExpression" && callee.object.type === "MetaProperty") return true;
  const imported = importOf(callee, sourceCode)?.name;
  return imported !== undefined && (PROBES.includes(imported) || extra.includes(imported));
}

/** Whether all that can fail in the guarded code is a probe, such as `JSON.parse` or a read of a foreign object. */
export function guardsProbe(handler: Handler, extra: readonly string[], sourceCode: SourceCode): boolean {
  const { site, kind, guarded } = handler;
  if (kind === "callback" && site.type === "CallExpression") {
    // A callback that never looks at its error is not asking whether the call works.
    return caughtBy(handler, sourceCode).shares.size > 0 && isProbeCall(site, extra, sourceCode);
  }
  const code = guardedCode(handler, sourceCode);
  if (!code) return false;
  if (kind === "wrapper" && code === guarded) return isProbe(code, extra, sourceCode);
  const isAwaitedProbe = (node: Node): boolean =>
    node.type === "ImportExpression" || (isCall(node) && isProbeCall(node, extra, sourceCode));
  const probes: Node[] = [];
  let others = 0;
  for (const node of partsOf(code, sourceCode)) {
    if (node.type === "ImportExpression") probes.push(node);
    else if (isCall(node) && !isLogLine(node)) {
      const isParser = kind !== "promise" && PARSER.test(lastName(node.callee));
      if (isParser || isProbeCall(node, extra, sourceCode)) probes.push(node);
      else if (kind !== "promise" && COERCIONS.has(lastName(node.callee))) continue;
      else if (isIncidental(node, kind, probes)) others += 1;
      else return false;
    } else if (node.type === "AwaitExpression" || node.type === "YieldExpression") {
      if (!node.argument || !isAwaitedProbe(unwrapAwait(node.argument))) return false;
    } else if (node.type === "TaggedTemplateExpression") return false;
    else if (node.type === "ThrowStatement") others += 1;
  }
  return probes.length > 0 || (others === 0 && kind !== "promise");
}
