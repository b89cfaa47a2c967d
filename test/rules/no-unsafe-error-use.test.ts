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
