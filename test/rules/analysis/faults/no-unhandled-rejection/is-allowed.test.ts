import { expect, test } from "vitest";
import { findingsIn } from "../../../plain-project.ts";

const DECLARED = `async function send() { await fetch(url); }
const metrics = { count: send, sendAll: send, http: { count: send } }, biometrics = metrics, $track = send;
class Shop { metrics = metrics; async run() { STEP; } }`;

function isReported(step, allow) {
  const rules = { "exception-hygiene/no-unhandled-rejection": ["warn", { allow }] };
  return findingsIn({ "main.js": DECLARED.replace("STEP", () => step) }, { rules }).length > 0;
}

test.each([
  ["send", "send()"],
  ["metrics.count", "metrics.count()"],
  ["count", "metrics.count()"],
  ["metrics.*", "this.metrics.count()"],
  ["*.send*", "metrics.sendAll()"],
  ["$track", "$track()"],
  ["send", "send().then(show)"],
  ["send", "setTimeout(send, 5)"],
])("`allow` with %s excuses %s", (name, step) => {
  expect([isReported(step, []), isReported(step, [name])]).toEqual([true, false]);
});

test.each([
  ["send", "metrics.sendAll()"],
  ["metrics", "metrics.count()"],
  ["metrics.*", "biometrics.count()"],
  ["metrics.*", "metrics.http.count()"],
  ["sen.", "send()"],
  ["send", "setTimeout(async () => { await send(); }, 5)"],
])("`allow` with %s does not excuse %s", (name, step) => {
  expect(isReported(step, [name])).toBe(true);
});
