import { median, reportTarget } from "../measure.ts";
import { runLinter, type Times } from "./command.ts";

/** The median times of each command, taking turns. */
export function timesOf(cwd: string, rounds: number, commands: readonly string[][]): Times[] {
  const runs = Array.from({ length: rounds }, () => commands.map((command) => runLinter(cwd, command)));
  const medianOf = (index: number, key: keyof Times): number =>
    median(runs.map((round) => round[index]?.[key] ?? Number.NaN));
  return commands.map((_, index) => ({ time: medianOf(index, "time"), cpu: medianOf(index, "cpu") }));
}

/** The target is for the clock. Processor time is printed too, since a busy machine disturbs it less. */
export function reportRatio(label: string, ours: Times | undefined, theirs: Times | undefined, atMost: number): void {
  if (!ours || !theirs) throw new Error(`${label} was not measured`);
  reportTarget(label, ours.time / theirs.time, { atMost });
  const [time, cpu] = (["time", "cpu"] as const).map(
    (key) => `${ours[key].toFixed(2)} s against ${theirs[key].toFixed(2)} s`,
  );
  console.log(`  ${time}; in processor time ${(ours.cpu / theirs.cpu).toFixed(2)}, ${cpu}`);
}
