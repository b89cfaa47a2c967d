import parser from "@typescript-eslint/parser";
import { expect, test } from "vitest";
import { findingsIn } from "../../../plain-project.ts";

const DROPPED = ["no-unhandled-rejection/dropped"];

test.each([
  ["try { await method(); } catch (error) { report(error); }", []],
  ["return method().catch(report);", []],
  ["try { await method(); } catch (error) { report(error); throw error; }", DROPPED],
  ["return method().finally(count);", DROPPED],
])("a method whose decorator runs it as %s", (wrapper, findings) => {
  const files = {
    "main.ts": `import { writeFile } from "node:fs/promises"; import { Guard } from "./guard";
      export class Mail {
        @Guard() async send(to) { await writeFile(to, ""); }
        async greet(to) { this.send(to); return { ok: true }; }
      }`,
    "guard.ts": `export const Guard = () => (target, key, member) => {
      const method = member.value;
      member.value = async () => { ${wrapper} };
    };`,
  };
  expect(findingsIn(files, { parser })).toEqual(findings);
});
