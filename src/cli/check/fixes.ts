import type { Rule } from "eslint";
import { withoutByteOrderMark } from "../files/encoding.ts";
import { groupBy } from "../group-by.ts";
import type { CheckOptions } from "./options.ts";
import type { Message } from "./results.ts";

/** Which edits a run makes. */
export interface Fixing {
  readonly takesSuggestions: boolean;
  readonly takesWarnings: boolean;
}

export function fixingOf({ fix, fixSuggestions = false, quiet }: CheckOptions): Fixing | undefined {
  return fix || fixSuggestions ? { takesSuggestions: fixSuggestions, takesWarnings: !quiet } : undefined;
}

export function editOf(message: Message, { takesSuggestions, takesWarnings }: Fixing): Rule.Fix | undefined {
  if (message.severity < 2 && !takesWarnings) return undefined;
  return message.fix ?? (takesSuggestions ? message.suggestions?.[0]?.fix : undefined);
}

function kindOf({ ruleId, message }: Message): string {
  // A message may hold the number of a line.
  return `${ruleId} ${message.replace(/\d+/g, "")}`;
}

/**
 * Makes a function that applies one pass of edits to one file. An edit that touches an earlier one waits for the next.
 * ESLint's own loop is of no use here: it would need a new TypeScript program for each pass over each file.
 */
export function createFixer(fixing: Fixing): (text: string, messages: readonly Message[]) => string {
  /** How many findings of each kind still wait for their suggestion. */
  let waiting: Map<string, number> | undefined;

  /** A suggestion may leave its finding, or make another. Neither gets a suggestion in turn. */
  function dueIn(messages: readonly Message[]): Message[] {
    const suggested = messages.filter((message) => !message.fix && editOf(message, fixing));
    const kinds = [...groupBy(suggested, kindOf)];
    const limits = (waiting ??= new Map(kinds.map(([kind, { length }]) => [kind, length])));
    const due = kinds.flatMap(([kind, members]) => (members.length <= (limits.get(kind) ?? 0) ? members : []));
    return [...messages.filter(({ fix }) => fix), ...due];
  }

  return (text, messages) => {
    const edits = dueIn(messages).flatMap((message) => {
      const edit = editOf(message, fixing);
      return edit ? { ...edit, message } : [];
    });
    // ESLint counts from after the byte-order mark.
    const source = withoutByteOrderMark(text);
    let output = text.slice(0, text.length - source.length);
    let copiedTo: number | undefined;
    for (const { range, text: replacement, message } of edits.sort((a, b) => a.range[0] - b.range[0])) {
      if (copiedTo !== undefined && range[0] <= copiedTo) continue;
      output += source.slice(copiedTo, range[0]) + replacement;
      copiedTo = range[1];
      if (!message.fix) waiting?.set(kindOf(message), (waiting.get(kindOf(message)) ?? 0) - 1);
    }
    return output + source.slice(copiedTo);
  };
}
