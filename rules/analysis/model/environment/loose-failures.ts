// What becomes of a failure that nothing handles.
import { LISTENER_METHODS } from "../../knowledge/facts/platform/node.ts";
import { LOGGING_HOSTS, MAY_LISTEN, SURVIVES_REJECTIONS } from "../../knowledge/facts/platform/runtimes.ts";
import { TEST_PATH } from "../../knowledge/facts/testing/test-runners.ts";
import { SCRIPT_FOLDER } from "../../knowledge/words/cleanup-names.ts";
import { oncePerFile, type File } from "../handlers/file.ts";
import { moduleAt, pathOf } from "../project/modules.ts";
import { fieldsOf, packagesAround } from "../project/packages.ts";
import { outerSourcesWith, sourcesWith, type SourceText } from "../project/search.ts";
import { callsNamed } from "../syntax/landmarks.ts";
import {
  descendants,
  dottedName,
  isCall,
  lastName,
  receiverOf,
  type FunctionNode,
  type Node,
} from "../syntax/nodes.ts";
import { possibleStrings } from "../syntax/possible-strings.ts";
import { withoutChaining } from "../syntax/without-chaining.ts";
import { functionCalledBy, functionOf } from "../values/value-of.ts";
import type { Place } from "../values/value.ts";
import { runtimeOf } from "./where-it-runs.ts";

/**
 * - `exits`: the process ends. `endsWorker`: the thread does.
 * - `logged`: a listener or the host notes it, and the program goes on.
 * - `unseen`: a page goes on, and only its console shows it.
 * - `unknown`: the code does not show where it runs, or whether a listener is on.
 */
export type Fate = "exits" | "endsWorker" | "logged" | "unseen" | "unknown";

/** How far to look for the exit in a listener's shutdown code. */
const REACH = 3;

function endsProcess(fn: Place<FunctionNode> | undefined, reach = REACH): boolean {
  if (!fn) return false;
  const ends = (node: Node): boolean => {
    if (node.type === "ThrowStatement") return reach === REACH;
    if (!isCall(node)) return false;
    if (/^process\.(exit|abort|kill)$/.test(dottedName(node.callee))) return true;
    return reach > 0 && endsProcess(functionCalledBy(node, fn.file), reach - 1);
  };
  return descendants(fn.node.body, fn.file.sourceCode).some(ends);
}

/** What the listeners that some files put on `process` for an event make of it, if there are any. */
function fateByListeners(event: string, files: readonly (File | undefined)[]): Fate | undefined {
  const listeners = files.flatMap((file) => {
    if (!file) return [];
    const own = callsNamed(file, LISTENER_METHODS).filter(
      (call) =>
        lastName(withoutChaining(receiverOf(call) ?? call)) === "process" &&
        possibleStrings(call.arguments[0], file.sourceCode).includes(event),
    );
    return own.map(({ arguments: [, listener] }) => listener && functionOf(listener, file));
  });
  if (listeners.length === 0) return undefined;
  const ending = listeners.filter((listener) => endsProcess(listener));
  // A package may hold several programs, and then it is not known which one runs this file.
  return ending.length === 0 ? "logged" : ending.length === listeners.length ? "exits" : "unknown";
}

function fateInSources(event: string, sources: readonly SourceText[], file: File): Fate | undefined {
  const shipped = sources.filter(({ relative }) => !TEST_PATH.test(relative) && !SCRIPT_FOLDER.test(relative));
  return fateByListeners(
    event,
    shipped.map(({ filename }) => moduleAt(filename, file)),
  );
}

function fateInPackage(event: string, file: File): Fate | undefined {
  return fateByListeners(event, [file]) ?? fateInSources(event, sourcesWith(event, file), file);
}

function isInElectron(file: File): boolean {
  return packagesAround(pathOf(file)).some(({ dependencies }) => "electron" in dependencies);
}

/** A package inside another may run in that one's process, where a failure need not end it. */
function mayRunInHost(events: readonly string[], file: File): boolean {
  const listens = (event: string): boolean =>
    outerSourcesWith(event, file).some((sources) => (fateInSources(event, sources, file) ?? "exits") !== "exits");
  const [home] = packagesAround(pathOf(file));
  return home?.manifest.bin === undefined && (isInElectron(file) || events.some(listens));
}

/** A script of the package may start Node with a flag under which a rejection does not end it. */
function mayOnlyWarn(file: File): boolean {
  const scripts = Object.entries(fieldsOf(packagesAround(pathOf(file))[0]?.manifest.scripts));
  return scripts.some(([name, command]) => name.startsWith("start") && SURVIVES_REJECTIONS.test(String(command)));
}

function mayBeHeard(events: readonly string[], file: File): boolean {
  const dependencies = packagesAround(pathOf(file))[0]?.productionDependencies ?? {};
  if (events.includes("unhandledRejection") && mayOnlyWarn(file)) return true;
  return MAY_LISTEN.some((name) => name in dependencies) || mayRunInHost(events, file);
}

function fateOf(events: readonly string[], file: File): Fate {
  const runtime = runtimeOf(file);
  if (runtime === "page") return "unseen";
  if (runtime === "electron" || runtime === "extension") return "logged";
  // The listeners of the main thread do not help a worker.
  const isWorker = runtime === "worker";
  for (const event of events) {
    const fate = isWorker ? fateByListeners(event, [file]) : fateInPackage(event, file);
    if (fate === "exits") return isWorker ? "endsWorker" : isInElectron(file) ? "unknown" : fate;
    if (fate) return fate;
  }
  if (isWorker) return "endsWorker";
  const dependencies = packagesAround(pathOf(file))[0]?.productionDependencies ?? {};
  if (LOGGING_HOSTS.some((host) => host in dependencies)) return "logged";
  return runtime === "anywhere" || mayBeHeard(events, file) ? "unknown" : "exits";
}

const REJECTION_EVENTS = ["unhandledRejection", "uncaughtException"];

/** Both may read a whole package, so ask only when a report is about to be made. */
export const fateOfRejection = oncePerFile((file) => fateOf(REJECTION_EVENTS, file));
export const fateOfThrow = oncePerFile((file) => fateOf(["uncaughtException"], file));

/** Whether the project gives reason to think that the program goes on after a rejection, short of showing it. */
export function maySurviveRejection(file: File): boolean {
  return fateOfRejection(file) === "unknown" && (runtimeOf(file) !== "anywhere" || mayBeHeard(REJECTION_EVENTS, file));
}

/** Whether the program is known to go on. */
export function isSurvived(fate: Fate): boolean {
  return fate === "logged" || fate === "unseen";
}
