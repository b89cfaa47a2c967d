import { describe, expect, test } from "vitest";
import { findingsIn } from "../../../plain-project.ts";

const isReported = (code, preset) => findingsIn({ "main.js": code }, { preset }).length > 0;

test.each([
  ["no-empty", "try { saveDraft(); } catch {}"],
  ["no-throw-literal", "throw 'Out of stock';"],
  ["@typescript-eslint/only-throw-error", "throw 'Out of stock';"],
  ["prefer-promise-reject-errors", "return Promise.reject('Out of stock');"],
  ["no-useless-catch", "try { load(); } catch (e) { throw e; }"],
  ["no-unsafe-finally", "try { load(); } finally { return 1; }"],
  ["preserve-caught-error", "try { await load(); } catch (e) { throw new Error('No stock'); }"],
])("a comment for %s leaves its mistake to strict", (peer, step) => {
  const under = (name) => `export async function run() {\n// eslint-disable-next-line ${name}\n${step}\n}`;
  expect(isReported(under("no-console"))).toBe(true);
  expect(isReported(under(peer))).toBe(false);
  expect(isReported(under(peer), "strict")).toBe(true);
});

describe("the reach of a comment", () => {
  const THROW = "throw 'Out of stock';";
  test.each([
    `${THROW} // eslint-disable-line no-throw-literal`,
    `// eslint-disable-next-line no-console, no-throw-literal -- callers compare it\n${THROW}`,
    `// oxlint-disable-next-line no-throw-literal\n${THROW}`,
    `// biome-ignore lint/style/useThrowOnlyError: callers compare it\n${THROW}`,
    `/* eslint-disable no-throw-literal */\nload();\n${THROW}`,
    "// eslint-disable-next-line prefer-promise-reject-errors\nawait Promise.reject(\n'Out of stock');",
  ])("covers %j", (code) => expect(isReported(code)).toBe(false));

  test.each([
    `// eslint-disable-next-line no-throw-literal\nload();\n${THROW}`,
    `${THROW}\n/* eslint-disable no-throw-literal */`,
    `/* eslint-disable no-throw-literal */\n/* eslint-enable no-throw-literal */\n${THROW}`,
    `/* eslint-disable no-throw-literal */\n/* eslint-enable */\n${THROW}`,
    `// eslint-disable-next-line no-console -- not no-throw-literal\n${THROW}`,
    `// eslint-disable-next-line no-empty\n${THROW}`,
    `// See no-throw-literal.\n${THROW}`,
  ])("does not cover %j", (code) => expect(isReported(code)).toBe(true));
});
