import { cases, RUNTIME, TYPED } from "../../../harness.ts";

cases("no-swallowed-error", "the catchError of RxJS", [
  "import { catchError } from 'rxjs'; rows.pipe(catchError(«() =>» of([])));",
  "import { catchError } from 'rxjs/operators'; rows.pipe(catchError((e) => throwError(() => e)));",
  "import { catchError } from './guards.js'; rows.pipe(catchError(() => of([])));",
]);

cases("no-swallowed-error", "a listener that its class assigns", [
  "class A { constructor() { this.stop = () => halt(); } watch(b) { b.on('error', «this.stop»); } }",
  "class A { constructor() { this.stop = (e) => halt(e); } watch(b) { b.on('error', this.stop); } }",
  "class A { a() { this.stop = () => halt(); } b(f) { this.stop = f; } watch(b) { b.on('error', this.stop); } }",
]);

cases(
  "no-swallowed-error",
  "a handler that a factory makes",
  [
    "const reset = (form) => () => form.clear(); attempt(() => save(), «reset(form)»);",
    "function reset(form) { return () => { form.clear(); }; } save().catch(«reset(form)»);",
    "const reply = (send) => (error) => send(error.message); attempt(() => save(), reply(callback));",
    "const pick = (loud) => { if (loud) return report; return () => halt(); }; save().catch(pick(mode));",
  ],
  { prefix: RUNTIME },
);

cases("no-empty-catch", "a `.catch()` that is given no function", [
  "load().catch(«console.error('No')»);",
  "load().catch(logAs('load'));",
]);

cases(
  "no-empty-catch",
  "the same, by type",
  ["declare function warn(): void; Promise.resolve().catch(«warn()»);"],
  TYPED,
);
