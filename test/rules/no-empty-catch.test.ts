import { expect, it } from "vitest";
import noEmptyCatch from "../../rules/no-empty-catch.ts";
import { cases, lint, RUNTIME, TYPED, TYPESCRIPT, ruleTester, suggestions } from "./harness.ts";

const rule = "no-empty-catch";

cases(rule, "every kind of handler", [
  "try { save(); } «catch» {}",
  "try { save(); } «catch (error)» { ; }",
  "try { JSON.parse(text); } «catch» {}",
  "save().catch(«() =>» {});",
  "save().catch(«async function (error)» {});",
  "save()?.catch(«() =>» undefined);",
  "save()['catch'](«() =>» void 0);",
  "save().catch(«() =>» { return; });",
  "save().then(show, «() =>» {});",
  "socket.on('error', «() =>» {});",
  "socket.once(`error`, «noop»);",
  "process.on('unhandledRejection', «() =>» {});",
  "image.addEventListener('error', «() =>» {});",
  "save(data, «(err) =>» {});",
  "import fs from 'node:fs'; fs.unlink(file, «() =>» {});",
  "const { rm } = require('fs'); rm(file, «_.noop»);",
  "socket.on('close', () => {});",
  "save().then(() => {});",
  "save().then(show, null);",
  "errors.forEach((error) => {});",
  "cache.unlink(file, () => {});",
  "try { save(); } finally {}",
]);

cases(rule, "named handlers", [
  "const skip = () => {}; a().catch(«skip»); b().catch(«skip»);",
  "save().catch(«skip»); function skip() {}",
  "import { noop } from 'lodash'; save().catch(«noop»);",
  "save().catch(«Function.prototype»);",
  "class A { skip() {} run() { save().catch(«this.skip.bind(this)»); } }",
  "let skip = () => {}; skip = report; save().catch(skip);",
  "const noop = (error) => report(error); save().catch(noop);",
  "function run(onError = () => {}) { save().catch(onError); }",
  "const a = b, b = a; save().catch(a);",
]);

cases(rule, "a missing handler", [
  "save().«catch()»;",
  "save().catch(«undefined»);",
  "save().catch(«null»); // It may fail.",
  "save().catch(...handlers);",
]);

cases(rule, "reasons", [
  "try { save(); } catch {\n// handled in onError()\n}",
  "try { save(); } catch {\n// ESLint is not installed\n}",
  "try { save(); } catch {\n// Hack for Safari, which throws in private mode\n}",
  "try { save(); } catch {\n// ignore(already closed)\n}",
  "// This can fail when the tab is gone.\nsave().catch(noop);",
  "try { save(); } catch { /* The cache is optional. */ }",
  "try { save(); } catch {\n// ignore\n}",
  "try { save(); } catch {\n// Datei fehlt möglicherweise\n}",
  "try { save(); } catch {\n// 文件可能不存在\n}",
  "try { save(); } catch {\n// close() throws if the socket is gone;\n}",
  "try { save(); } catch {\n// return the default below\n}",
  "try { save(); } catch {\n// The cache is optional.\n// TODO count these\n}",
  "try { save(); } catch {\n// @ts-ignore\n// The cache is optional.\n}",
  "try { save(); } catch {} // The cache is optional.",
  "try { save(); } catch {\n// continue\n}",
  "// Without a listener it would crash.\nif (open) { stream.on('error', noop); }",
  "try { save()?.catch(noop); } catch { /* The cache is optional. */ }",
  "// Best effort.\ntry { save(); } catch {}",
  "try {\n// Throws in private mode.\nsave(); } catch {}",
  "save().catch(() => {}); // The cache is optional.",
  "save().catch(/* The cache is optional. */ noop);",
  "save()\n// Reported by the queue, so ignored here.\n.catch(noop);",
  "// Ignore failures: the tab may be gone.\na().catch(noop);\nb().catch(noop);",
  "const skip = () => { /* Nobody waits for these. */ }; save().catch(skip);",
]);

cases(
  rule,
  "comments that are no reason",
  [
    "//",
    "/* ... */",
    "// TODO handle this",
    "// FIXME: the user should\n// be told about this",
    "/**\n * @todo later\n */",
    "// eslint-disable-next-line no-empty",
    "// eslint-disable-next-line no-empty -- it is fine",
    "/* istanbul ignore next */",
    "// @ts-expect-error",
    "// console.log(error)",
    "// console.error('could not save the draft', error);",
    "// throw error",
    "// console.error(error) // too noisy",
    "// handle error (TODO)",
    "// HACK until the queue works",
    "// throw new Error('no luck here');",
    "// await report(error);",
    "// failed = true;",
    "// if (debug) {\n//   log(error);\n// }",
    "// report({\n//   error,\n//   level: 2,\n// });",
  ].map((comment) => `try { save(); } «catch (error)» {\n${comment}\n}`),
);

cases(rule, "comments about something else", [
  "// Fetch the error logs\nfetchLogs().catch(«noop»);",
  "// Reject the invitation\ndecline().catch(«noop»);",
  "// Create missing folders\ntry { make(); } «catch» {}",
  "/** Loads it.\n * @throws {Error} if it is missing */\nconst item = load().catch(«noop»);",
  "// Save the draft.\ntry { save(); } «catch» {}",
  "// Save the draft.\nsave().catch(«noop»);",
  "first(); // It may fail.\nsave().catch(«noop»);",
  "try { save(); } «catch» {}\n// It may fail.\nnext();",
]);

cases(rule, "allowReason: false", ["try { save(); } «catch» { /* The cache is optional. */ }"], {
  options: { allowReason: false },
});

cases(rule, "errors that are seen elsewhere", [
  "function run() { const task = save(); task.catch(() => {}); return task; }",
  "const task = save(); task.catch(noop); await task;",
  "this.ready.catch(noop);",
  "stream.on('error', noop).destroy();",
  "stream.destroy().on('error', noop);",
  "function stop() { stream.on('error', noop); destroy(stream); }",
  "function stop() { stream.on('error', «noop»); destroy(other); }",
  "destroy(stream.on('error', noop), reason);",
  "function stop() { stream.on('error', noop); stream.destroy(); }",
  "const task = save(); task.catch(«noop»);",
  "await this.ready.catch(«noop»);",
]);

cases(rule, "schemas", [
  "import { z } from 'zod'; z.string().catch(() => undefined);",
  "import * as s from 'zod/v4'; const name = s.string(); name.optional().catch(undefined);",
  "userSchema.catch(() => {});",
  "Name.catch(undefined).parse(input);",
  "userSchema.parseAsync(input).catch(«() =>» {});",
  "z.string().parseAsync(input).catch(«() =>» {});",
]);

cases(
  rule,
  "with types",
  [
    "declare const router: { catch(f: () => void): void }; router.catch(() => {});",
    "declare const schema: Promise<string>; schema.catch(«() =>» {});",
  ],
  TYPED,
);

cases(rule, "casts", ["save().catch((«() =>» {}) as Handler);", "save()!.catch(«noop!»);"], TYPESCRIPT);

cases(
  rule,
  "the runtime",
  [
    "withCatch(save, «() =>» {});",
    "withCatchAsync(save, «() =>» undefined);",
    "attempt(() => { save(); }, «() =>» {});",
    "withCatch(save, only(Error, «() =>» {}));",
    "withCatch(save, only('ENOENT', () => {}));",
    "save().catch(only(AbortError, noop));",
    "withCatch(save, () => { /* The cache is optional. */ });",
  ],
  { prefix: RUNTIME },
);

cases(rule, "ways to import the runtime", [
  "import { withCatch as guard } from 'eslint-plugin-exception-hygiene/runtime'; guard(save, «noop»);",
  "import * as errors from 'exception-hygiene-runtime'; errors.withCatch(save, «noop»);",
  "const { attempt: run } = require('exception-hygiene-runtime'); run(save, «noop»);",
  "const errors = require('exception-hygiene-runtime'); const { attempt } = errors; attempt(save, «noop»);",
  "require('exception-hygiene-runtime').attempt(save, «noop»);",
  "const { attempt } = await import('exception-hygiene-runtime'); attempt(save, «noop»);",
  "import { attempt } from 'lodash'; attempt(save, noop);",
  "import { attempt } from 'exception-hygiene-runtime'; (attempt) => attempt(save, noop);",
]);

cases(
  rule,
  "import-equals",
  ["import errors = require('exception-hygiene-runtime'); errors.attempt(save, «noop»);"],
  TYPESCRIPT,
);

cases(rule, "runtimeModules", ["import { attempt } from '#errors'; attempt(save, «noop»);"], {
  settings: { "exception-hygiene": { runtimeModules: ["#errors"] } },
});

ruleTester.run("no-empty-catch", noEmptyCatch, {
  valid: [],
  invalid: suggestions("empty", "log", [
    ["try {\n\ta();\n} catch {}", "try {\n\ta();\n} catch (error) {\n\tconsole.error(error);\n}"],
    ["try {\n  a()\n} catch (e) {\n  // TODO\n}", "try {\n  a()\n} catch (e) {\n  // TODO\n  console.error(e)\n}"],
    ["a().catch(noop);", null],
  ]),
});

it("indents its suggestion as the file does, however far down that shows", () => {
  const code = `try { saveDraft(); } catch (error) {}${"\n".repeat(600)}if (ready) {\n\tstart();\n}`;
  expect(lint(code)[0].suggestions[0].fix.text).toContain("\n\tconsole.error(error)");
});
