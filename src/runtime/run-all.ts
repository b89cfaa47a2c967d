import { refuse, requireFunction } from "./arguments.ts";

type Task = () => unknown;

/** The `[]` makes TypeScript infer a tuple from an array literal. */
type TaskList = Iterable<Task> | [];

type ValueOf<Each> = Each extends () => infer Value ? Value : never;

type Values<Tasks> = Tasks extends readonly unknown[]
  ? { -readonly [Index in keyof Tasks]: ValueOf<Tasks[Index]> }
  : Tasks extends Iterable<infer Each>
    ? ValueOf<Each>[]
    : never;

type AllAwaited<List> = { [Index in keyof List]: Awaited<List[Index]> };

/** Checks every task before the first one runs. */
function listTasks(caller: string, tasks: Iterable<Task>): Task[] {
  if (!tasks?.[Symbol.iterator]) refuse(caller, "an iterable");
  const list = [...tasks];
  for (const task of list) requireFunction(caller, task);
  return list;
}

function conclude(values: unknown[], errors: unknown[]): unknown[] {
  if (errors.length)
    throw new AggregateError(errors, `${errors.length} of ${values.length + errors.length} tasks failed`);
  return values;
}

/** Runs every task in order, whatever fails. Returns their values, or throws one `AggregateError`. */
export function runAll<Tasks extends TaskList>(tasks: Tasks): Values<Tasks>;
export function runAll(tasks: Iterable<Task>): unknown {
  const values: unknown[] = [];
  const errors: unknown[] = [];
  for (const task of listTasks("runAll", tasks)) {
    try {
      values.push(task());
    } catch (error) {
      errors.push(error);
    }
  }
  return conclude(values, errors);
}

/** Like `runAll`, but waits for each task before it starts the next. */
export function runAllAsync<Tasks extends TaskList>(tasks: Tasks): Promise<AllAwaited<Values<Tasks>>>;
export async function runAllAsync(tasks: Iterable<Task>): Promise<unknown> {
  const values: unknown[] = [];
  const errors: unknown[] = [];
  for (const task of listTasks("runAllAsync", tasks)) {
    try {
      values.push(await task());
    } catch (error) {
      errors.push(error);
    }
  }
  return conclude(values, errors);
}
