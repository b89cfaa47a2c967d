import { diffArrays } from "diff";
import { LINE_BREAK } from "../../../../rules/analysis/model/trees/lines.ts";
import { cleanResult, type Message, type Result } from "../results.ts";

/** Finding the shortest diff takes the square of its length. */
const MAX_CHANGED_LINES = 3000;

/** Without spaces, so that a change of indentation is none. */
function linesOf({ source, output }: Result): string[] {
  return (output ?? source ?? "").split(LINE_BREAK).map((line) => line.replace(/\s+/g, ""));
}

/** For each line of both texts, a name that it shares with its counterpart: the same line, or those that replaced it. */
function placesOf(before: string[], after: string[]): [string[], string[]] {
  const [old, current]: [string[], string[]] = [[], []];
  let kept = 0;
  for (const { added, removed, count } of diffArrays(before, after, { maxEditLength: MAX_CHANGED_LINES }) ?? []) {
    for (let line = 0; line < count; line++) {
      const place = added || removed ? `after ${kept}` : `at ${++kept}`;
      if (!added) old.push(place);
      if (!removed) current.push(place);
    }
  }
  return [old, current];
}

/** The messages of each side that the other lacks. A finding that moved, or whose line was edited, is on both. */
export function compareMessages(before: Result, after: Result): { added: Message[]; gone: Message[] } {
  let old = before.messages.filter(({ fatal }) => !fatal);
  let added = after.messages;
  if (old.length === 0 || added.length === 0) return { added, gone: old };
  const lines = [linesOf(before), linesOf(after)] as const;
  const places = placesOf(...lines);
  type KeyOf = (line: number, side: 0 | 1) => string | undefined;
  const matchers: KeyOf[] = [
    (line, side) => places[side][line] && `${places[side][line]} ${lines[side][line]}`,
    (line, side) => lines[side].slice(Math.max(line - 1, 0), line + 1).join("\n"),
    (line, side) => lines[side][line],
    (line, side) => places[side][line],
  ];
  for (const keyOf of matchers) {
    const waiting = new Map<string, Message[]>();
    const queueOf = ({ ruleId, messageId, line }: Message, side: 0 | 1): Message[] => {
      const key = `${ruleId} ${messageId} ${keyOf(line - 1, side) ?? side}`;
      if (!waiting.has(key)) waiting.set(key, []);
      return waiting.get(key) as Message[];
    };
    for (const message of old) queueOf(message, 0).push(message);
    added = added.filter((message) => !queueOf(message, 1).pop());
    old = [...waiting.values()].flat();
  }
  return { added, gone: old };
}

function keysOf(result: Result, messages: readonly Message[]): string[] {
  const lines = messages.length > 0 ? linesOf(result) : [];
  // A message may hold the number of a line.
  return messages.map(({ ruleId, message, line }) => `${ruleId} ${message.replace(/\d+/g, "")} ${lines[line - 1]}`);
}

/** The findings that a change added. One that left a file, and stands in another in the same words, has only moved. */
export function addedAcross(
  before: ReadonlyMap<string, Result>,
  after: readonly Result[],
  deleted: readonly string[],
): Set<Message> {
  const departures = new Map<string, number>();
  const count = (key: string, step: number): unknown => departures.set(key, (departures.get(key) ?? 0) + step);
  const arrivals = [...after, ...deleted.map(cleanResult)].flatMap((result) => {
    const old = before.get(result.filePath) ?? cleanResult(result.filePath);
    const { added, gone } = compareMessages(old, result);
    // What a comment hides, or a failure, has not left.
    const hidden = new Set(result.suppressedMessages.map(({ ruleId }) => ruleId));
    const left = result.fatalErrorCount > 0 ? [] : gone.filter(({ ruleId }) => !hidden.has(ruleId));
    for (const key of keysOf(old, left)) count(key, 1);
    return keysOf(result, added).map((key, index) => ({ key, message: added[index] as Message }));
  });
  const added = new Set<Message>();
  for (const { key, message } of arrivals) {
    if (departures.get(key)) count(key, -1);
    else added.add(message);
  }
  return added;
}
