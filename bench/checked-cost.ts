// What the checked preset adds to a typed ESLint run, and how its time grows with the depth of a call chain.
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { copyProject, TYPED_PACKAGES, writeTsconfig } from "./checked/projects.ts";
import { scratchFolder } from "./corpus/scratch.ts";
import { median, reportTarget } from "./measure.ts";

const ROUNDS = 3;

interface Run {
  readonly seconds: number;
  readonly findings: number;
}

function lintOnce(mode: "peer" | "both" | "checked", projects: readonly string[]): Run {
  const script = path.join(import.meta.dirname, "checked/lint-once.ts");
  return JSON.parse(
    execFileSync(process.execPath, [...process.execArgv, script, mode, ...projects], { encoding: "utf8" }),
  ) as Run;
}

function measureOverhead(root: string): void {
  const projects = TYPED_PACKAGES.map((name) => copyProject(name, root));
  const ratios = Array.from({ length: ROUNDS }, () => {
    const [peer, both] = [lintOnce("peer", projects), lintOnce("both", projects)];
    const added = both.findings - peer.findings;
    console.log(
      `no-floating-promises ${peer.seconds.toFixed(1)} s; with checked ${both.seconds.toFixed(1)} s, for ${added} findings`,
    );
    return both.seconds / peer.seconds;
  });
  reportTarget(`Percent added, on ${TYPED_PACKAGES.join(", ")}`, (median(ratios) - 1) * 100, { atMost: 25 });
}

/** The time to lint a chain in which every function is exported, and so reported. */
function timeChain(root: string, depth: number): number {
  const project = path.join(root, `chain-${depth}`);
  const lines = Array.from({ length: depth }, (_, level) => {
    const body = level < depth - 1 ? `f${level + 1}(text)` : "JSON.parse(text)";
    return `export function f${level}(text: string): void { ${body}; }\n`;
  });
  fs.mkdirSync(path.join(project, "src"), { recursive: true });
  fs.writeFileSync(path.join(project, "src/chain.ts"), lines.join(""));
  writeTsconfig(project);
  const { seconds, findings } = lintOnce("checked", [project]);
  if (findings !== depth) throw new Error(`A chain of ${depth} functions gave ${findings} findings.`);
  return seconds;
}

function measureDepth(root: string): void {
  const [startUp = 0, short = 0, long = 0] = [1, 5000, 20000].map((depth) => timeChain(root, depth));
  console.log(
    `Chains of 1, 5,000 and 20,000 calls: ${[startUp, short, long].map((time) => time.toFixed(2)).join(", ")} s`,
  );
  // Linear time gives 4, and quadratic time 16.
  reportTarget("Times as long for 4 times the depth, without start-up", (long - startUp) / (short - startUp), {
    atMost: 4.4,
  });
}

const root = scratchFolder();
measureOverhead(root);
measureDepth(root);
