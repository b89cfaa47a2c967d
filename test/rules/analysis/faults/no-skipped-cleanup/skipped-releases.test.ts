import { cases } from "../../../harness.ts";

const draining = (grows, wait) => `export async function run(rows) {
  const file = await fs.open(name); let queue = Promise.resolve();
  for (const row of rows) ${grows}
  await queue; ${wait};
}`;

cases(
  "no-skipped-cleanup",
  "a queue of promises before a release",
  [
    draining("queue = queue.then(() => send(row)).catch(report);", "await file.close()"),
    draining("queue = queue.then(() => send(row));", "await «file.close()»"),
    draining("{ queue = queue.then(open).catch(report); queue = queue.then(send); }", "await «file.close()»"),
  ],
  { prefix: 'import fs from "node:fs/promises";\n', languages: ["js", "ts"] },
);
