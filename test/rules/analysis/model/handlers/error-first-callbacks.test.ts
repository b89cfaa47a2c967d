import { cases, TYPED } from "../../../harness.ts";

const rule = "no-swallowed-error";

cases(rule, "error-first callbacks of methods that are named like others", [
  "User.find({}, «(err, users) =>» { show(users); });",
  "User.find(query, «(err, users) =>» { show(users); });",
  "async.map(items, load, «(err, results) =>» { show(results); });",
  "async.eachSeries(items, save, «(err) =>» { finish(); });",
  "async.each(items, (item, next) => save(item, next), «(err) =>» { finish(); });",
  "async.each(items, (item, next) => { show(item); next(); }, (err) => { finish(); });",
  "cursor.toArray(«(err, rows) =>» { show(rows); });",
  "image.toFile(path, «(err) =>» { finish(); });",
]);

cases(rule, "functions that are given an error as data", [
  "failures.find((err) => { count(); });",
  "_.find(failures, (err, index) => { count(index); });",
  "_.map(failures, (err, position) => { count(position); });",
  "async.each(failures, (err, next) => { next(); }, finish);",
  "expect(run).toThrowMatching((err, extra) => { count(); });",
  "createSelector(selectError, (error) => { count(); });",
  "derive(source, (error) => (error ? 'red' : 'green'));",
  "repeat((error, attempt) => attempt < 3);",
]);

cases(rule, "Node's callbacks are error-first, whatever they declare", [
  "import { pipeline } from 'node:stream'; pipeline(a, b, «() =>» done());",
  "const cp = require('child_process'); cp.execFile('git', args, «() =>» done());",
  "import zlib from 'zlib'; zlib.gzip(text, «() =>» done());",
  "import { pipeline } from 'node:stream/promises'; await pipeline(a, () => drain());",
  "import { pipeline } from './steps.js'; pipeline(a, b, () => done());",
]);

cases(
  rule,
  "the types say that a callback is given an error",
  [
    "declare function load(done: (error: Error | null) => void): void; load(«() =>» go());",
    "declare function load(done: (error?: Error) => void): void; load(() => go());",
    "declare function load(done: (result: string | null) => void): void; load(() => go());",
    "declare function each(visit: (error: Error) => void): void; each(() => go());",
    "declare const out: { on(): void; write(done: (error: Error | null) => void): void }; out.write(() => go());",
  ],
  TYPED,
);
