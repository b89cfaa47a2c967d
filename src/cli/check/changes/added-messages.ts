import { diffArrays } from "diff";
import { LINE_BREAK } from "../fast/lines.ts";
import type { Message, Result } from "../results.ts";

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

/** The messages of `after` that have no counterpart in `before`. A finding that moved, or whose line was edited, has one. */
export function addedMessages(before: Result, after: Result): Message[] {
  const lines = [linesOf(before), linesOf(after)] as const;
  const places = placesOf(...lines);
  type KeyOf = (line: number, side: 0 | 1) => string | undefined;
  const matchers: KeyOf[] = [
    (line, side) => places[side][line] && `${places[side][line]} ${lines[side][line]}`,
    (line, side) => lines[side].slice(Math.max(line - 1, 0), line + 1).join("\n"),
    (line, side) => lines[side][line],
    (line, side) => places[side][line],
  ];
  let old = before.messages.filter(({ ruleId }) => ruleId);
  let added = after.messages;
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
  return added;
}
