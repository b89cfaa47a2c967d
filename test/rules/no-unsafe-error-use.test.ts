import { cases, RUNTIME, TYPED, TYPESCRIPT } from "./harness.ts";

const rule = "no-unsafe-error-use";
const inCatch = (body) => `function run() { try { load(); } catch (e) { ${body} } }`;

cases(
  rule,
  "nested reads",
  [
    "report(«e.response.status», e.response.data);",
    "report(«e.errors[0]»);",
    "report(«e?.response.status»);",
    "const error = e; report(«error.code.trim»());",
    "if («e.response.status» !== 404) throw e;",

    "if (isHttpError(e)) report(e); else report(«e.response.status»);",
    "report(e.response?.status);",
    "report(e.message.trim(), e.stack.length, e.constructor.name);",
    "report(e.response && e.response.status);",
    "report(e.response ? e.response.status : e);",
    "if (!e.response) throw e; report(e.response.status);",
    "if (!axios.isAxiosError(e)) throw e; report(e.response.status);",
    "if (e.response?.status === 404) report(e.response.data);",
    "switch (e.name) { case 'Http': report(e.response.status); }",
    "assert(e instanceof HttpError); report(e.response.status);",
    "e = normalise(e); report(e.response.status);",
  ].map(inCatch),
);

cases(rule, "a check that says nothing of shape", [inCatch("if (e) report(«e.response.status»);")], {
  languages: ["js", "ts"],
});

cases(
  rule,
  "JSON.stringify",
  [
    "report(«JSON.stringify(e)»);",
    "report(«JSON.stringify({ id, e }, null, 2)»);",
    "report(JSON.stringify(e, Object.getOwnPropertyNames(e)));",
    "report(e instanceof Error ? String(e) : JSON.stringify(e));",
    "report(e.message, JSON.stringify(e));",
    "report(JSON.stringify({ text: e.message }));",
  ].map(inCatch),
);

cases(rule, "other handlers", [
  "load().catch((e) => report(«e.response.status»));",
  "socket.on('error', (e) => report(«JSON.stringify(e)»));",
  "read(file, (err) => { if (err) report(«err.details.path»); });",
  "image.addEventListener('error', (event) => report(event.target.src));",
  "it('fails', () => load().catch((e) => report(e.response.status)));",
]);

cases(
  rule,
  "the runtime",
  [
    "withCatch(load, (e) => report(«e.response.status»));",
    "withCatch(load, only(HttpError, (e) => report(e.response.status)));",
  ],
  { prefix: RUNTIME },
);

cases(
  rule,
  "by default, in TypeScript",
  [
    inCatch("report((e as Error).message);"),
    inCatch("report(«(e as any).response.status»);"),
    "load().catch((e: Error) => report(e.message));",
  ],
  TYPESCRIPT,
);

cases(
  rule,
  "with types",
  [
    "declare const on: { on(name: 'error', f: (e: { data: { id: 1 } }) => void): void }; on.on('error', (e) => report(e.data.id));",
  ],
  TYPED,
);

cases(
  rule,
  "requireNarrowing",
  [
    ...[
      "report(«e.message», e.stack);",
      "report((«e as Error»).message);",
      "report(«<Error>e»);",
      "const «{ message }» = e; report(message);",
      "report(e?.message);",
      "report((e as any)?.code);",
      "report(e, String(e), e as unknown);",
      "report(e instanceof Error ? e.message : e);",
      "if (!(e instanceof Error)) throw e; report(e.message);",
      "if (typeof e === 'object' && e !== null && 'code' in e) report(e.code);",
      "report(toError(e).message);",
      "const error = e instanceof Error ? e : new Error(String(e)); report(error.message);",
    ].map(inCatch),
    "load().catch((e: «Error») => report(e.message));",
    "load().catch((«{ message }») => report(message));",
    "try { load(); } catch (e: «any») { report(e); }",
    "try { load(); } catch (e: any) { report(«e.message»); }",
    "try { load(); } catch (e: unknown) { report(e); }",
    "socket.on('error', (e: Error) => report(e.message));",
  ],
  { ...TYPESCRIPT, options: { requireNarrowing: true } },
);

cases(
  rule,
  "nested reads in other forms",
  [
    "const «{ status }» = e.response; report(status);",
    "const { response: «{ data }» } = e; report(data);",
    "const reply = e.response; report(«reply.data»);",
    "const { response } = e; report(«response.data»);",
    "const { response } = e; if (response) report(response.data); else throw e;",
    "const { response = {} } = e; report(response.data);",
    "const { status } = e.response ?? {}; report(status);",
    "const { message } = e; report(message.trim());",
    "e.context ??= {}; e.context.id = 1; throw e;",
    "e.context = {}; const { context } = e; context.id = 1; throw e;",
    "e.code = 1; «e.context.id» = 1; throw e;",
    "for (let i = 0; i < e.length; i++) report(e[i].reason);",
    "report(/** @type {ParseError} */ (e).position[0]);",
  ].map(inCatch),
);

cases(rule, "patterns as parameters", [
  "try { load(); } catch ({ response: «{ data }» }) { report(data); }",
  "load().catch(({ response }) => report(«response.data»));",
  "load().catch(({ response }) => report(response?.data));",
  "load().catch(({ response: { data } = {} }) => report(data));",
  "socket.on('error', ({ detail }) => report(detail.code));",
]);

cases(
  rule,
  "parameters that are typed as plain data",
  [
    "validate(form, (err: Issue[]) => { report(JSON.stringify(err)); });",
    "socket.on('error', (e: { code: number }) => report(JSON.stringify(e)));",
    "socket.on('error', (e: Error) => report(«JSON.stringify(e)»));",
    "socket.on('error', (e: unknown) => report(«JSON.stringify(e)»));",
  ],
  TYPESCRIPT,
);

cases(
  rule,
  "inferred plain data",
  [
    "declare function check(done: (error: { path: string }) => void): void; check((error) => { report(JSON.stringify(error)); });",
  ],
  TYPED,
);

cases(
  rule,
  "other copies that have no message",
  [
    "res.status(500).json(«{ error: e }»);",
    "return Response.json(«e»);",
    "reply.code(500).send(«{ failed: [e] }»);",
    "report({ «...e», job });",
    "reply.send(e);",
    "queue.send({ e });",
    "res.json({ error: e.message });",
    "if (e instanceof ApiError) res.json(e); else throw e;",
    "report({ ...e, message: e.message });",
    "report({ ...e, message: 'No mail was sent' });",
    "report({ ...e }, e);",
    "report({ ...e, cause: e });",
    "report([...e]);",
  ].map(inCatch),
);

cases(
  rule,
  "a property that is filled in only sometimes",
  [
    "if (!e.rows && e.details) e.rows = e.details; report(«e.rows.length»); throw e;",
    "if (!e.rows && verbose) { e.rows = []; e.rows.push(1); } throw e;",
    "if (!e.rows) e.rows = []; report(e.rows.length); throw e;",
  ].map(inCatch),
);

const HELPER =
  "function same(a, b) { try { expect(a).toEqual(b); } catch (e) { report(«e.actual.length»); throw e; } }";
cases(rule, "a test's helper, in all", [HELPER]);
cases(rule, "a test's helper, in harmful", [HELPER.replace(/[«»]/g, ""), inCatch("report(«e.actual.length»);")], {
  options: { report: "harmful" },
});

cases(rule, "names that are out of scope", [
  "try { const url = read(); load(url); } catch (e) { report(e, «url», url); }",
  "try { load(); } catch (e) { report(e, «err».message); }",
  "function a() { const self = this; self.fail(); } function b() { load((err) => { if (err) «self».fail(err); }); }",
  "new Promise((resolve, reject) => load(resolve, reject)); function check(text) { if (!text) «reject»(new Error('empty')); }",
  "try { var url = read(); load(url); } catch (e) { report(e, url); }",
  "let url; try { const url = read(); load(url); } catch (e) { report(e, url); }",
  "try { load(); } catch (e) { report(e, location, typeof err); }",
  "try { load(); } catch (e) { error(500, e); }",
  "function a() { const self = this; self.fail(); } load().catch((e) => self.postMessage(e));",
  "export const run = () => new Promise((resolve, reject) => reject(new Error('empty')));",
]);
