// What the codemods' type check costs, beside one run of the project's compiler.
import { spawnSync } from "node:child_process";
import path from "node:path";
import { copyProject } from "./checked/projects.ts";
import { ROOT, wrapCallbacks } from "./codemod/command.ts";
import { scratchFolder } from "./corpus/scratch.ts";
import { median, reportTarget, seconds } from "./measure.ts";

function costOverTsc(project: string): number {
  const tsc = [path.join(ROOT, "node_modules/typescript/lib/tsc.js"), "--noEmit", "--project", project];
  // The copies lack their dependencies, so the compiler reports errors. It checks every file all the same.
  const peer = seconds(() => spawnSync(process.execPath, tsc, { stdio: "ignore" }));
  const typed = wrapCallbacks(project, "--dry");
  if (typed.summary.rewritten === 0) throw new Error(`Nothing in ${project} is rewritten, so nothing was checked.`);
  return (typed.seconds - wrapCallbacks(project, "--dry", "--no-typecheck").seconds) / peer;
}

for (const name of ["rxjs", "mongodb"]) {
  const project = copyProject(name, scratchFolder());
  const ratios = [project, project, project].map(costOverTsc);
  reportTarget(`${name}: time that the type check adds, over that of tsc`, median(ratios), { atMost: 1 });
}
