import { expect, test } from "vitest";
import { findingsIn } from "../../../plain-project.ts";

test("a bare emitter fails only if its file emits `error`", () => {
  const waits = `import { EventEmitter } from "node:events";
    export const run = () => new Promise((resolve) => { const bus = new EventEmitter(); bus.on("load", resolve); STEP });`;
  const findingsWith = (step) => findingsIn({ "main.js": waits.replace("STEP", step) });
  expect(findingsWith('job.onDone = () => bus.emit("load");')).toEqual([]);
  expect(findingsWith('job.onDone = () => bus.emit("error");')).toEqual(["no-hanging-promise/event"]);
});

test("a response that is cut short in a script is left to strict", () => {
  const code = `import https from "node:https";
    export const get = (url) => new Promise((resolve, reject) => {
      https.get(url, (res) => {
        if (res.statusCode !== 200) return reject(new Error("Refused"));
        let text = "";
        res.on("data", (part) => { text += part; });
        res.on("end", () => resolve(text));
      }).on("error", reject);
    });`;
  const CUT_SHORT = ["no-hanging-promise/cutShort"];
  expect(findingsIn({ "src/get.js": code })).toEqual(CUT_SHORT);
  expect(findingsIn({ "scripts/get.js": code })).toEqual([]);
  expect(findingsIn({ "scripts/get.js": code }, { preset: "strict" })).toEqual(CUT_SHORT);
});
