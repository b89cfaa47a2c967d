import path from "node:path";
import { expect, it } from "vitest";
import preserveCause from "../../rules/preserve-cause.ts";
import {
  addTypedFile,
  cases,
  createProgram,
  fixes,
  lint,
  ruleTester,
  RUNTIME,
  suggestions,
  TYPESCRIPT,
} from "./harness.ts";

const rule = "preserve-cause";
const inCatch = (body) => `function run() { try { load(); } catch (e) { ${body} } }`;

cases(
  rule,
  "a lost cause",
  [
    "throw «new Error»('failed');",
    "throw «Error»('failed');",
    "throw «new Error»(`failed: ${e.message}`);",
    "throw «new Error»(e);",
    "throw «new Error»('failed', e);",
    "throw «new Error»('failed', { cause: e.message });",
    "throw «new Error»('failed', { cause: other });",
    "throw «new Error»('failed', { error: e });",
    "throw «new errors.Http»(500, String(e));",
    "throw «createError»(500);",
    "throw «HttpError.from»(500);",
    "let error; error = «new Error»('failed'); throw error;",
    "throw Object.assign(«new Error»('failed'), { code: 1 });",
    "const make = (text) => new Error(text); throw «make»('failed');",
    "function wrap(text, inner) { return new Error(text); } throw «wrap»('failed', e);",
    "callback(«new Error»('failed'));",
    "deferred.reject(«new Error»('failed'));",
    "report(e); throw «new Error»('failed');",
    "const error = «new Error»('failed'); error.code = e.code; throw error;",
    "return Promise.reject(«new Error»('failed'));",
    "{ const e = other(); throw «new Error»('failed', { cause: e }); }",
    "throw late ? «new Timeout»() : e;",
    "class Short extends Error { constructor(text) { super(text); } } throw «new Short»('failed', { cause: e });",
  ].map(inCatch),
);

cases(
  rule,
  "a kept cause",
  [
    "throw new Error('failed', { cause: e });",
    "throw new Error('failed', { 'cause': toError(e) });",
    "throw new Error('failed', { cause: { original: e } });",
    "throw new Error('failed', { cause: e instanceof Error ? e : undefined });",
    "const cause = e; throw new Error('failed', { cause });",
    "const options = { cause: e }; throw new Error('failed', options);",
    "const options = {}; options.cause = e; throw new Error('failed', options);",
    "throw new Error('failed', { ...details });",
    "throw new AggregateError([first, e]);",
    "throw new DatabaseError('failed', e);",
    "throw new errors.Internal({ err: e });",
    "throw wrapError(e);",
    "const wrap = (text, cause) => new Error(text, { cause }); throw wrap('failed', e);",
    "const make = (text) => new Error(text, { cause: e }); throw make('failed');",
    "throw new Error('failed'.concat(), { cause: e }).withCode(1);",
    "throw e instanceof Error ? e : new Error(String(e));",
    "if (!(e instanceof Error)) throw new Error(String(e)); throw e;",
    "const error = new Error('failed'); error.cause = e; throw error;",
    "const error = new Error('failed'); error.stack += e.stack; throw error;",
    "const error = new Error('failed'); Object.assign(error, { cause: e }); throw error;",
    "throw Object.assign(new Error('failed'), { cause: e });",
    "if (typeof e === 'string') throw new Error(e); throw e;",
    "const failures = [first]; failures.push(e); throw new AggregateError(failures);",
    "try { undo(); } catch { throw new Error('failed', { cause: e }); }",
    "report(e); return () => { throw new Error('closed'); };",
    "if (e instanceof Missing) throw new NotFound(); throw e;",
    "report(e); throw new PublicError('failed');",
  ].map(inCatch),
);

cases(rule, "allowTranslation: false", [inCatch("if (e instanceof Missing) throw «new NotFound»(); throw e;")], {
  options: { allowTranslation: false },
});

cases(rule, "other handlers", [
  "try { new URL(text); } catch (e) { throw new InvalidInput('url'); }",
  "try { JSON.parse(text); } catch { throw «new InvalidInput»('json'); }",
  "try { new URL(text); } catch { throw new InvalidInput('url'); }",
  "load().catch(() => { throw «new Error»('failed'); });",
  "load().then(show, (e) => Promise.reject(«new Error»(e.message)));",
  "new Promise((ok, fail) => socket.on('error', () => fail(«new Error»('failed'))));",
  "new Promise((ok, fail) => image.addEventListener('error', () => fail(new Error('failed'))));",
  "read(file, (err, text) => { if (err) throw «new Error»('failed'); show(text); });",
  "read(file, (err, text) => { if (err) throw err; if (!text) throw new Error('empty'); });",
  "read(file, (err, text) => { if (!err) return show(text); throw «new Error»('failed'); });",
  "function fail() { throw «new Error»('failed'); } a().catch(fail); b().catch(fail);",
]);

cases(
  rule,
  "the runtime",
  [
    "withCatch(load, () => { throw «new Error»('failed'); });",
    "withRethrow(load, () => new Error('failed'));",
    "withRethrow(load, () => { throw «new Error»('failed'); });",
    "withCatch(load, only(Missing, () => { throw new NotFound(); }));",
  ],
  { prefix: RUNTIME },
);

cases(rule, "constructors", [
  "class A extends Error { constructor(text, { «cause» } = {}) { super(text); } }",
  "class A extends Error { constructor(text, cause) { super(text, { cause }); } }",
  "class A extends Error { constructor(text, «options») { super(text); } }",
  "class A extends Error { constructor(text, options) { super(text, options); } }",
  "class A extends Error { constructor(text, options = {}) { super(text); this.cause = options.cause; } }",
  "class A extends Error { constructor(text, options) { super(text); this.status = options.status; } }",
  "class A extends Widget { constructor(text, options) { super(text); } }",
]);

cases(
  rule,
  "typed constructors",
  [
    "class A extends Error { constructor(«init?: ErrorOptions & { code: 1 }») { super('a'); this.code = init?.code; } }",
    "class A extends Error { constructor(readonly cause?: unknown) { super('a'); } }",
    "class A extends Error { constructor(options: { code: 1 }) { super('a'); } }",
  ],
  TYPESCRIPT,
);

function typed(code, lib) {
  const filename = path.resolve("typed.ts").replaceAll(path.sep, "/");
  return {
    filename,
    languageOptions: { parserOptions: { programs: [createProgram(new Map([[filename, code]]), lib)] } },
  };
}

const plain = inCatch("throw new Error('a');");
const fixed = inCatch("throw new Error('a', { cause: e });");
const typedName = addTypedFile(plain);
const both = (pair) => pair.map((body) => body && inCatch(body));
const declared = (parameters, call) =>
  `declare class A extends Error { constructor(${parameters}); } ${inCatch(`throw new A(${call});`)}`;

it("fixes TypeScript by itself where the types confirm that the constructor takes a cause", () => {
  const [message] = lint(plain, undefined, "typed", typedName);
  expect(plain.slice(0, message.fix.range[0]) + message.fix.text + plain.slice(message.fix.range[1])).toBe(fixed);
});

ruleTester.run(rule, preserveCause, {
  valid: [],
  invalid: [
    ...fixes(
      "lost",
      [
        [plain, fixed],
        ...[
          ["throw new TypeError(('a' + b));", "throw new TypeError(('a' + b), { cause: e });"],
          ["throw new Error(\n'a', // why\n);", "throw new Error(\n'a', { cause: e }, // why\n);"],
          ["throw new AggregateError(all, 'a');", "throw new AggregateError(all, 'a', { cause: e });"],
          ["throw new Error();", null],
          ["throw new Error;", null],
          ["throw new Error(...parts);", null],
          ["throw new Imported('a');", null],
          ["throw new Error('a', { cause: other });", null],
          ["{ const e = 1; throw new Error('a'); }", null],
        ].map(both),
        [
          "try { a(); } catch { throw new Error('a'); }",
          "try { a(); } catch (error) { throw new Error('a', { cause: error }); }",
        ],
        [
          "try { a(); } catch { throw new Error(error); }",
          "try { a(); } catch (cause) { throw new Error(error, { cause }); }",
        ],
        [
          "a().catch(() => { throw new Error('a'); });",
          "a().catch((error) => { throw new Error('a', { cause: error }); });",
        ],
        ["try { a(); } catch ({ code }) { throw new Error(code); }", null],
        [`import { Error } from 'x'; ${plain}`, null],
      ],
      { filename: "file.js" },
    ),
    ...suggestions("lost", "addCause", [
      [plain, fixed],
      both(["throw new Error('a', e);", "throw new Error('a', { cause: e });"]),
      both(["throw new Error('a', {});", "throw new Error('a', { cause: e });"]),
      both(["throw new Error('a', { code });", "throw new Error('a', { code, cause: e });"]),
    ]),

    ...suggestions("lost", "addCause", [[plain, null]], typed(plain, ["lib.es2020.d.ts"])),
    ...suggestions(
      "lost",
      "addCause",
      [
        [
          declared("code: 1, options?: ErrorOptions", "1"),
          declared("code: 1, options?: ErrorOptions", "1, { cause: e }"),
        ],
      ],
      typed(declared("code: 1, options?: ErrorOptions", "1")),
    ),
    ...suggestions(
      "lost",
      "addCause",
      [[declared("code: 1, inner?: Error", "1"), null]],
      typed(declared("code: 1, inner?: Error", "1")),
    ),
    ...suggestions("dropped", "passOptions", [
      [
        "class A extends Error { constructor(text, options) { super(text); } }",
        "class A extends Error { constructor(text, options) { super(text, options); } }",
      ],
      ["class A extends HttpError { constructor(text, options) { super(text); } }", null],
    ]),
  ],
});

cases(
  rule,
  "other ways to keep the cause, or to have none",
  [
    "try { load(); } catch (e) { throw e ?? new Error('unknown'); }",
    "try { load(); } catch (e) { if (!e) throw new Error('unknown'); report(e); }",
    "new Promise((_, reject) => socket.on('error', (e) => reject(e || new Error('unknown'))));",
    "try { load(); } catch (e) { const w = new LoadError('a'); w.setCause(e); throw w; }",
    "try { load(); } catch (e) { const w = new LoadError('a'); w.errors.push(e); throw w; }",
    "try { load(); } catch (e) { job.errors.push(e); throw new AggregateError([...job.errors]); }",
    "function run() { try { load(); } catch (e) { this.last = e; throw new Error('a', { cause: this.last }); } }",
    "try { load(); } catch (e) { throw new AggregateError(e.errors, 'a'); }",
    "function run() { try { load(); } catch (e) { this.last = e; throw «new Error»('a', { cause: this.other }); } }",
    "try { load(); } catch (e) { const w = «new Error»('a'); log(w, e); throw w; }",
  ],
  { options: { allowTranslation: false } },
);

const diagnoses = [
  "try { load(); } catch (e) { if (e.code === 'ENOENT') throw «new Error»('missing'); throw e; }",
  "try { load(); } catch (e) { if (isLocked(folder)) throw «new Error»('locked'); throw e; }",
  "try { new URL(text); } catch { throw «new Error»('url'); }",
  "fs.lstat(file, (err) => { if (err) return cb(«new Error»('missing')); cb(); });",
  "try { load(); } catch (e) { log(e); const reply = await backup(); if (!reply.ok) throw «new Error»('backup'); }",
];
cases(
  rule,
  "diagnoses",
  diagnoses.map((code) => code.replace(/[«»]/g, "")),
);
cases(rule, "diagnoses, with allowTranslation: false", diagnoses, { options: { allowTranslation: false } });
cases(rule, "a wrapper is no diagnosis", [
  "try { load(); } catch (e) { if (e.code === 'ENOENT') throw «new Error»(e.message); throw e; }",
]);

ruleTester.run("an error that later work decides on", preserveCause, {
  valid: [],
  invalid: suggestions(
    "lost",
    "addCause",
    [
      [
        "try { load(); } catch (e) { if (!backup()) throw new Error('a'); }",
        "try { load(); } catch (e) { if (!backup()) throw new Error('a', { cause: e }); }",
      ],
    ],
    { filename: "case.js" },
  ),
});
