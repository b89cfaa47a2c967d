import { AsyncLocalStorage } from "node:async_hooks";
import { inspect } from "node:util";
import { compileFunction } from "node:vm";
import * as runtime from "../../src/runtime/index.ts";

const GLOBALS = ["require", "host", "log", "risk", "later", "coin", "context", "event"];
const CAUGHT = "caught";
const caller = new AsyncLocalStorage();
const context = new AsyncLocalStorage();

/** With a check switched off, a program may drop a rejected promise, which is no failure of the test run. */
function unwatched(result) {
  if (result instanceof Promise) result.catch(() => "dropped");
  return result;
}
const library = { ...runtime, attempt: (...args) => unwatched(runtime.attempt(...args)) };

function show(value) {
  if (value instanceof Promise) return "a promise";
  if (!(value instanceof Error)) return Array.isArray(value) ? `[${value.map(show)}]` : inspect(value);
  // The engine names the catch clause in one of its messages.
  const message = value.message.replaceAll("of '.catch'", "of 'undefined'");
  return `${value.constructor.name}: ${message}${"cause" in value ? ` from ${show(value.cause)}` : ""}`;
}

/**
 * Runs a program, whose host calls each callback twice at once. Each event has its call, its async context and the
 * microtask in which it happened. `luck` decides which steps fail and which branches are taken.
 */
export async function observe(source, luck) {
  const events = [];
  const calls = [];
  let tick = 0;
  const record = (text) => void events.push({ call: caller.getStore(), text, context: context.getStore(), tick });
  const coin = (id) => ((luck >>> ((id + 7 * (caller.getStore() ?? 0)) % 29)) & 1) === 1;
  const log = (value) => record(value === CAUGHT ? value : show(value).replaceAll("of '.catch'", "of 'undefined'"));
  const risk = (id) => {
    record(`risk ${id}`);
    if (!coin(id)) return id;
    throw [new TypeError(`no ${id}`), new RangeError(`no ${id}`), undefined][id % 3];
  };
  const later = (id) => {
    record(`later ${id}`);
    return unwatched(coin(id) ? Promise.reject(new TypeError(`late ${id}`)) : Promise.resolve(id));
  };
  let isCancelled = false;
  const event = { preventDefault: () => void (isCancelled = true) };

  async function settle(callback, id) {
    try {
      const result = callback.call({ label: "this" }, `first ${id}`, luck % 5 === 0 ? null : [2], 3);
      if (!result?.next) return show(await result);
      for await (const item of result) log(item);
      return "finished";
    } catch (error) {
      return `threw ${show(error)}`;
    }
  }
  const call = (given) => {
    const callback = given.run ?? given;
    record(`${callback.name} ${callback.length} ${callback.constructor.name}`);
    for (const id of [calls.length + 1, calls.length + 2]) {
      isCancelled = false;
      calls.push(caller.run(id, () => context.run("none", () => settle(callback, id))));
      record(`cancelled ${isCancelled}`);
    }
  };
  const evaluate = (given) =>
    call(typeof given === "function" ? compileFunction(`return ${given}`, GLOBALS)(...globals) : given);
  const globals = [() => library, { map: call, call, evaluate }, log, risk, later, coin, context, event];

  let isOver = false;
  const clock = (async () => {
    while (!isOver) tick += await 1;
  })();
  try {
    compileFunction(source, GLOBALS)(...globals);
  } catch (error) {
    record(`threw ${show(error)}`);
  }
  const results = await Promise.all(calls);
  isOver = true;
  await clock;
  return { events, results };
}

/** For each call that gets to a catch, how many of its events come before that. */
export async function eventsBeforeCatch(source, luck) {
  const { events } = await observe(source.replace(/catch (\(.*?\) )?\{/g, `$& log("${CAUGHT}");`), luck);
  const byCall = groupByCall(events).map((own) => own.findIndex(({ text }) => text === CAUGHT));
  return byCall.map((count) => (count < 0 ? Infinity : count));
}

/** The events of each call, at its number. The host's own are at 0. */
export function groupByCall(events) {
  const groups = [];
  for (const item of events) (groups[item.call ?? 0] ??= []).push(item);
  return Array.from(groups, (group) => group ?? []);
}
