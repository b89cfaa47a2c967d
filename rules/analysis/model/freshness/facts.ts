// What a result rests on, in a form that can be stored and checked later.
import { createHash } from "node:crypto";

/** A question about the project, with a digest of its answer. */
export type Fact = string;

const questions = new Map<string, (key: string) => unknown>();
let isNoting = false;
let noted: Set<Fact> | undefined;

export function isNotingFacts(): boolean {
  return isNoting;
}

/** Call it before the first question, since an answer that is remembered already has no facts. */
export function startNotingFacts(): void {
  isNoting = true;
}

export function noteFacts(facts: Iterable<Fact>): void {
  if (noted) for (const fact of facts) noted.add(fact);
}

/** Puts the facts of the questions that follow into `facts`. */
export function noteFactsIn(facts: Set<Fact> | undefined): void {
  noted = facts;
}

function notingIn<Value>(facts: Set<Fact> | undefined, work: () => Value): Value {
  const outer = noted;
  noted = facts;
  try {
    return work();
  } finally {
    noted = outer;
  }
}

export function factsBehind<Value>(work: () => Value): { value: Value; facts: Set<Fact> } {
  const facts = new Set<Fact>();
  return { value: notingIn(facts, work), facts };
}

/** A question whose answer is one fact, whatever it reads. `summarize` gives the part that counts, as JSON takes it. */
export function question<Value>(
  name: string,
  find: (key: string) => Value,
  summarize: (value: Value) => unknown = (value) => value,
): (key: string) => Value {
  function ask(key: string): Value {
    if (!noted) return find(key);
    const value = notingIn(undefined, () => find(key));
    const digest = createHash("sha256").update(JSON.stringify([summarize(value)]));
    noted.add(`${name} ${digest.digest("base64").slice(0, 22)} ${key}`);
    return value;
  }
  questions.set(name, ask);
  return ask;
}

/** Whether a fact's question still has that answer. One whose module is not loaded has none. */
export function isStillTrue(fact: Fact): boolean {
  const [, name = "", key = ""] = /^(\S+) \S+ ([^]*)$/.exec(fact) ?? [];
  return factsBehind(() => questions.get(name)?.(key)).facts.has(fact);
}
