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

const saving = (afterFailure, reset) => `export async function save(dialog, panel) {
  dialog.busy = true;
  try { await fetch(url); ${reset}; } catch (error) { report(error); ${afterFailure}; }
}`;

cases(
  "no-skipped-cleanup",
  "a busy flag whose owner is closed after a failure",
  [saving("dialog.close()", "dialog.busy = false"), saving("panel.close()", "«dialog.busy = false»")],
  { options: { report: "harmful" } },
);
