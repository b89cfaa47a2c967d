import { TEST_PATH } from "../../knowledge/facts/testing/test-runners.ts";
import { oncePerFile, type File } from "../../model/handlers/file.ts";
import { moduleAt, pathOf } from "../../model/project/modules.ts";
import { countIn, sourcesWith } from "../../model/project/search.ts";
import { memoize } from "../../model/syntax/memoize.ts";
import { consumerOf, lastName, type Call, type Node } from "../../model/syntax/nodes.ts";
import { calledValue, calleeOf } from "../../model/values/value-of.ts";
import { isSameValue } from "../../model/values/value.ts";

/** With this many other places that drop it, a function is one that its project starts and leaves. */
const HABIT = 10;

/** Fewer are enough where hardly any place waits for it. */
const SEVERAL = 3;

function isLeft(call: Node): boolean {
  const consumer = consumerOf(call);
  return (
    consumer.type === "ExpressionStatement" || (consumer.type === "UnaryExpression" && consumer.operator === "void")
  );
}

/** The other files whose text may drop a function of this name. There are none to parse if they could not make a habit. */
const candidatesFor = oncePerFile((file: File) =>
  memoize((name: string): string[] => {
    const word = name.replaceAll("$", "\\$");
    const statement = String.raw`${word}(?<=(?:^[ \t]*|[{;)] |else )(?:void )?(?:[\w$#?!()]+\.)*#?${word})\(`;
    const sources = /^[\w$]+$/.test(name) ? sourcesWith(`${name}(`, file) : [];
    const counted = sources.map((source) => ({ filename: source.filename, count: countIn(source, statement) }));
    const total = counted.reduce((sum, { count }) => sum + count, file.calls.get(name)?.length ?? 0);
    const likeliestFirst = counted.filter(({ count }) => count > 0).sort((a, b) => b.count - a.count);
    return total > HABIT ? likeliestFirst.map(({ filename }) => filename) : [];
  }),
);

/** Whether the package drops calls of the same function in many other places, which makes it a convention. */
export function isDroppedByHabit(call: Call, file: File): boolean {
  const name = lastName(call.callee);
  const callee = calledValue(call, file);
  const dropsIn = (other: File): number =>
    (other.calls.get(name) ?? []).filter(
      (one) => one !== call && isLeft(one) && isSameValue(calledValue(one, other), callee),
    ).length;
  let count = callee ? dropsIn(file) : 0;
  for (const filename of callee ? candidatesFor(file)(name) : []) {
    if (count >= HABIT) break;
    const other = moduleAt(filename, file);
    if (other && other !== file) count += dropsIn(other);
  }
  return count >= HABIT;
}

/** How often the text of the package waits for a call of this name, and how often it starts a statement with one. */
const usesIn = oncePerFile((file: File) =>
  memoize((name: string) => {
    const word = name.replaceAll("$", "\\$");
    // With the name first, the engine skips to each place that has it.
    const callAfter = (start: string): string =>
      String.raw`${word}(?<=${start}(?:[\w$#?!]+\.)*#?${word})(?:\.call|\.apply)?\(`;
    const others = (/^[\w$]+$/.test(name) ? sourcesWith(name, file) : []).filter(
      ({ filename, relative }) => filename !== pathOf(file) && !TEST_PATH.test(relative),
    );
    const count = (pattern: string): number =>
      others.reduce(
        (sum, source) => sum + countIn(source, pattern),
        file.sourceCode.text.match(new RegExp(pattern, "gm"))?.length ?? 0,
      );
    // The text does not show a wait that goes through a cast or a `const`.
    const waitsHere = (file.calls.get(name) ?? []).filter((one) => /^(Await|Return)/.test(consumerOf(one).type));
    return {
      waited: Math.max(count(callAfter(String.raw`\b(?:await|return) `)), waitsHere.length),
      dropped: count(String.raw`${callAfter(String.raw`^[ \t]*(?:void )?`)}(?!.*\) ?(?::.*)?\{$)`),
    };
  }),
);

/** Whether some other place waits for the function, which shows that its end matters. */
export function isEverWaitedFor(call: Call, file: File): boolean {
  return usesIn(file)(lastName(calleeOf(call))).waited > 0;
}

/** Whether it is waited for more often than it is dropped in other places, so that this one stands out. */
export function isUsuallyWaitedFor(call: Call, file: File): boolean {
  const { waited, dropped } = usesIn(file)(lastName(calleeOf(call)));
  return waited > 0 && waited >= 2 * (dropped - 1);
}

/** Whether several other places start it and move on, and few wait for it. */
export function isOftenLeft(call: Call, file: File): boolean {
  return usesIn(file)(lastName(calleeOf(call))).dropped > SEVERAL && !isUsuallyWaitedFor(call, file);
}
