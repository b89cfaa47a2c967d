// Runs every benchmark in turn, or those that are named, and fails if any misses its target.
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";

const NOT_BENCHMARKS = ["all", "measure"];

const available = fs
  .readdirSync(import.meta.dirname)
  .flatMap((file) => (file.endsWith(".ts") ? path.basename(file, ".ts") : []))
  .filter((name) => !NOT_BENCHMARKS.includes(name));
const wanted = process.argv.length > 2 ? process.argv.slice(2) : available;
const unknown = wanted.find((name) => !available.includes(name));
if (unknown !== undefined) {
  console.error(`There is no benchmark ${unknown}. There are: ${available.join(", ")}.`);
  process.exit(2);
}

const memory = Math.round(os.totalmem() / 2 ** 30);
console.log(
  `Node ${process.version}, ${os.type()}, ${os.availableParallelism()} × ${os.cpus()[0]?.model}, ${memory} GiB`,
);
const missed = wanted.filter((name) => {
  console.log(`\n== ${name}`);
  const script = path.join(import.meta.dirname, `${name}.ts`);
  return spawnSync(process.execPath, [...process.execArgv, script], { stdio: "inherit" }).status !== 0;
});
if (missed.length > 0) {
  console.error(`\nFailed or missed a target: ${missed.join(", ")}`);
  process.exitCode = 1;
}
