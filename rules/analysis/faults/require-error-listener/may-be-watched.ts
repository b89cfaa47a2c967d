import path from "node:path";
import { TEST_PATH } from "../../knowledge/facts/testing/test-runners.ts";
import type { File } from "../../model/handlers/file.ts";
import { pathOf } from "../../model/project/modules.ts";
import { countIn, sourcesWith } from "../../model/project/search.ts";
import { eventOf, watchersOf } from "../../model/resources/follow-emitter.ts";
import type { Uses } from "../../model/resources/follow-resource.ts";
import { lastName, rootOf, type Node } from "../../model/syntax/nodes.ts";

const LISTENS_FOR_ERROR = String.raw`\.(on|once|addListener)\(\s*["'\x60]error["'\x60]`;

const escaped = (text: string): string => text.replace(/\W/g, "\\$&");

/** Whether another file of the package, which holds `word`, matches all of some patterns. */
function isInOtherFile(word: string, patterns: readonly string[], file: File): boolean {
  return sourcesWith(word, file).some(
    (source) =>
      source.filename !== pathOf(file) &&
      !TEST_PATH.test(source.relative) &&
      patterns.every((pattern) => countIn(source, pattern) > 0),
  );
}

/** Whether a file that imports this one, and holds `word`, has an `error` listener. */
function isHeardByImporter(word: string, file: File): boolean {
  return isInOtherFile(word, [LISTENS_FOR_ERROR, `${escaped(specifierOf(file))}(/index)?(\\.\\w+)?["']`], file);
}

function isFieldHeard(name: string, file: File): boolean {
  const onAnyObject = `(?<!this)\\.${escaped(name)}[!?]?\\s*${LISTENS_FOR_ERROR}`;
  return isHeardByImporter(`.${name}`, file) || isInOtherFile(`.${name}`, [onAnyObject], file);
}

/** How the specifiers that import a file end. */
function specifierOf(file: File): string {
  const { name, dir } = path.parse(pathOf(file));
  return `/${name === "index" ? path.basename(dir) : name}`;
}

/** Whether a file has an `error` listener on something that may have come out of a collection. */
function hasOtherListener(file: File, known: ReadonlySet<Node | undefined>): boolean {
  return file.handlers.some(
    ({ kind, site }) => kind === "listener" && !known.has(site) && lastName(rootOf(site)) !== "process",
  );
}

/** Whether some code may listen for an emitter's `error`. `known` has the calls on the emitters that were followed. */
export function mayBeWatched(uses: Uses, file: File, known: ReadonlySet<Node | undefined>): boolean {
  const { members, fields, exportedBy, isCollected, leaves } = uses;
  if (leaves || watchersOf(uses).length > 0) return true;
  // Code that collects an emitter and listens to its other events is where the `error` listener would be.
  if (isCollected && (!members.some(eventOf) || hasOtherListener(file, known))) return true;
  // One that is only stored is there for other code to use.
  if (fields.length > 0 && exportedBy.length === 0 && members.length === 0) return true;
  return (
    fields.some(({ name, file: owner }) => name !== "exports" && isFieldHeard(name, owner)) ||
    exportedBy.some((owner) => isHeardByImporter(specifierOf(owner), owner))
  );
}
