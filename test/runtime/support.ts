import { runInNewContext } from "node:vm";
import { onTestFinished } from "vitest";
import { observeErrors } from "../../src/runtime/index.ts";

export const thrower = (error) => () => {
  throw error;
};

/** What `run` throws. Independent of `expectThrow`, which is under test. */
export function thrownBy(run) {
  try {
    run();
  } catch (error) {
    return error;
  }
  throw new Error("Nothing was thrown");
}

export const rejectionOf = (promise) => promise.then(thrower(new Error("Nothing was rejected")), (error) => error);

/** Collects `[error, wrapper]` for everything that observers hear during the current test. */
export function listen() {
  const heard = [];
  onTestFinished(observeErrors((error, { wrapper }) => heard.push([error, wrapper])));
  return heard;
}

export const oddValues = [
  undefined,
  null,
  0,
  Number.NaN,
  "",
  "text",
  false,
  1n,
  Symbol("thrown"),
  Object.create(null),
  Object.freeze(new Error("frozen")),
  runInNewContext("new Error('another realm')"),
  new DOMException("dom"),
  () => {},
];
