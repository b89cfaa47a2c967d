import path from "node:path";
import rule from "../../rules/no-skipped-cleanup.ts";
import { cases, createProgram, ruleTester, RUNTIME, suggestions, TYPED, TYPESCRIPT } from "./harness.ts";

const name = "no-skipped-cleanup";
const harmful = { options: { report: "harmful" } };
const all = { options: { report: "all" } };
const inFunction = (body) => `export async function run(pool, file) { ${body} }`;
const withLink = (body) => inFunction(`const link = await pool.connect(); ${body}`);

cases(
  name,
  "kinds of handle",
  [
    "const sheet = await open(file); await sheet.write('a'); await «sheet.close()»;",
    "const link = await pool.getConnection(); await link.query(file); «link.release()»;",
    "const client = new Client(); await client.query(file); await «client.end()»;",
    "const reader = file.getReader(); await reader.read(); «reader.releaseLock()»;",
    "const release = await pool.acquire(); await save(file); «release()»;",
    "const { port } = createChannel(); await send(port); «port.close()»;",
    "const timer = setInterval(tick, 5); await save(file); «clearInterval(timer)»;",
    "const change = await pool.transaction(); await save(change); await «change.commit()»;",
    "const folder = await mkdtemp(file); await unpack(folder); await «rm(folder, { recursive: true })»;",
    "await pool.mutex.acquire(); await save(file); «pool.mutex.release()»;",
    "let link = null; link = await pool.connect(); await link.query(file); «link?.release()»;",
  ]
    .map(inFunction)
    .concat(
      "export function read(file) { const fd = fs.openSync(file); fs.readSync(fd, bytes); «fs.closeSync(fd)»; }",
      "export function touch(file) { const fd = fs.openSync(file); count(); fs.closeSync(fd); }",
    ),
  harmful,
);

cases(
  name,
  "what is no handle, or is not made here",
  [
    "await pool.query(file); pool.close();",
    "await pool.first.acquire(); await save(file); pool.second.release();",
    "await pool.lock(); try { await save(file); pool.unlock(); } catch (error) { pool.unlock(); throw error; }",
    "const target = await locate(file); await backUp(target); await rm(target);",
    "const issue = await pool.findIssue(); await issue.comment(file); await issue.close();",
    "const row = await pool.create(file); await copy(row); await row.destroy();",
    "const span = pool.startSpan(); await save(file); span.end();",
    "const cursor = pool.aggregate(file); await cursor.next(); await cursor.close();",
    "const repository = await pool.clone(); await repository.add(file); await repository.commit();",
    "let link = pool.spare; if (!link) link = await pool.connect(); await link.query(file); link.release();",
  ]
    .map(inFunction)
    .concat("let link; export async function run() { link = await connect(); await link.query(); link.close(); }"),
  all,
);

cases(
  name,
  "what can fail on the way",
  [
    "for (const row of file) await link.query(row); «link.release()»;",
    "for await (const row of link.rows()) show(row); «link.release()»;",
    "if (file) { await link.query(file); «link.release()»; }",
    "try { await link.query(file); «link.release()»; } catch (error) { report(error); }",
    "if (!file) { link.release(); return; } await link.query(file); «link.release()»;",
    "show(link.id); link.release();",
    "await sleep(5); link.release();",
    "await new Promise((resolve) => setTimeout(resolve, 5)); link.release();",
    "await Promise.allSettled(file); link.release();",
    "await link.query(file).catch(report); link.release();",
    "try { await link.query(file); } catch (error) { report(error); } link.release();",
    "later(async () => { await link.query(file); }); link.release();",
    "await file.close(); link.release();",
    "link.release(); await save(file);",
    "async function safely() { try { await save(); } catch (error) { report(error); } } await safely(); link.release();",
  ].map(withLink),
  harmful,
);

cases(
  name,
  "released on failure too",
  [
    "try { await link.query(file); } finally { link.release(); }",
    "try { await link.query(file); link.release(); } catch (error) { link.destroy(); throw error; }",
    "try { await link.query(file); link.release(); } catch (error) { discard(link); throw error; }",
    "try { await link.query(file); link.release(); } finally { await pool.end(); }",
    "await link.query(file).finally(() => link.release()); link.release();",
    "onExit(() => link.release()); await link.query(file); link.release();",
    "open.add(link); await link.query(file); link.release();",
    "pool.current = link; await link.query(file); link.release();",
  ]
    .map(withLink)
    .concat(
      inFunction(
        "const change = await pool.transaction(); try { await save(change); await change.commit(); } catch (error) { await change.rollback(); throw error; }",
      ),
    ),
  all,
);

cases(
  name,
  "one report for one failure",
  [
    inFunction(
      "const browser = await launch(); const page = await browser.newPage(); await page.goto(file); await page.close(); await «browser.close()»;",
    ),
  ],
  harmful,
);

const WORK = "const link = await connect(); await link.query(); «link.close()»;";
const ONLY_IN_ALL = [
  WORK,
  `async function migrate() { ${WORK} } await migrate();`,
  `export async function main() { ${WORK} }`,
  `it('queries', async () => { ${WORK} });`,
  inFunction(`try { ${WORK} } catch (error) { report(error); process.exit(1); }`),
];
cases(name, "a failure that ends the process, in all", ONLY_IN_ALL, all);
cases(
  name,
  "a failure that ends the process, in harmful",
  ONLY_IN_ALL.map((code) => code.replace(/[«»]/g, "")),
  harmful,
);

cases(
  name,
  "the runtime",
  [
    "await attemptAsync(() => link.query(file), report); link.release();",
    "await attemptAsync(async () => { await link.query(file); «link.release()»; }, report);",
    "await attemptAsync(async () => { await link.query(file); link.release(); }, (error) => link.release(error));",
  ].map(withLink),
  { ...harmful, prefix: RUNTIME },
);

cases(
  name,
  "`using`",
  [inFunction("await using link = await pool.connect(); await link.query(); link.close();")],
  TYPESCRIPT,
);

const LEASE = "declare function lease(): { ask(): Promise<void>; destroy(): void; [Symbol.dispose](): void };\n";
cases(
  name,
  "with types, whatever can be disposed of",
  [LEASE + inFunction("const slot = lease(); await slot.ask(); «slot.destroy()»;")],
  TYPED,
);

const body = (...lines) => `async function run() {\n${lines.map((line) => line && `  ${line}`).join("\n")}\n}`;
const MADE = "const link = await connect();";
const typedCode = LEASE + body("const slot = lease();", "await slot.ask();", "slot.destroy();");
const typedName = path.resolve("using.ts").replaceAll(path.sep, "/");

ruleTester.run(name, rule, {
  valid: [],
  invalid: [
    ...suggestions("skipped", "finally", [
      [
        body(MADE, "// Asks.", "await link.query();", "", "note();", "link.close();", "finish();"),
        body(
          MADE,
          "try {",
          "  // Asks.",
          "  await link.query();",
          "",
          "  note();",
          "} finally {",
          "  link.close();",
          "}",
          "finish();",
        ),
      ],
      [
        body(MADE, "const rows = await link.query();", "await link.close();", "return rows;"),
        body(
          MADE,
          "try {",
          "  const rows = await link.query();",
          "  return rows;",
          "} finally {",
          "  await link.close();",
          "}",
        ),
      ],
      [
        body(MADE, "await link.query(`a\nb`);", "link.close();"),
        body(MADE, "try {", "  await link.query(`a\nb`);", "} finally {", "  link.close();", "}"),
      ],
      [
        "async function run() {\r\n\tconst link = await connect()\r\n\tawait link.query()\r\n\tnote()\r\n\tlink.close()\r\n}",
        "async function run() {\r\n\tconst link = await connect()\r\n\ttry {\r\n\t\tawait link.query()\r\n\t\tnote()\r\n\t} finally {\r\n\t\tlink.close()\r\n\t}\r\n}",
      ],
      // The handle is meant to stay open on one path.
      [body(MADE, "if (await link.isShared()) return link;", "link.close();"), null],
      // A name would go out of scope, a comment would be lost, or the handle would be closed twice.
      [body(MADE, "const rows = await link.query();", "link.close();", "show(rows);"), null],
      [body(MADE, "await link.query();", "// Done.", "link.close();"), null],
      [body(MADE, "if (stale) return link.close();", "await link.query();", "link.close();"), null],
    ]),
    {
      code: typedCode,
      filename: typedName,
      languageOptions: { parserOptions: { programs: [createProgram(new Map([[typedName, typedCode]]))] } },
      errors: [
        {
          messageId: "skipped",
          suggestions: [
            {
              messageId: "finally",
              output:
                LEASE +
                body("const slot = lease();", "try {", "  await slot.ask();", "} finally {", "  slot.destroy();", "}"),
            },
            { messageId: "using", output: LEASE + body("using slot = lease();", "await slot.ask();") },
          ],
        },
      ],
    },
  ],
});

const inClass = (body) => `export class Store { async load(url) { ${body} } clear() { this.loading = false; } }`;
const whileLoading = (body) => inClass(`this.loading = true; ${body}`);

cases(
  name,
  "a busy flag",
  [
    whileLoading("await fetch(url); «this.loading = false»;"),
    whileLoading("try { await fetch(url); «this.loading = false»; } catch (error) { report(error); }"),
    whileLoading("try { await fetch(url); } catch (error) { report(error); return; } «this.loading = false»;"),
    whileLoading("return fetch(url).then(() => { «this.loading = false»; });"),
    inFunction("setSaving(true); await fetch(file); «setSaving(false)»;"),
    inClass("this.setState({ busy: true }); await fetch(url); «this.setState({ busy: false })»;"),
    whileLoading("try { await fetch(url); } finally { this.loading = false; }"),
    whileLoading("try { await fetch(url); } catch (error) { report(error); } this.loading = false;"),
    whileLoading("try { await fetch(url); this.loading = false; } catch (error) { report(error); this.clear(); }"),
    whileLoading("return fetch(url).then(() => { this.loading = false; }).finally(() => this.clear());"),
    whileLoading("await sleep(5); this.loading = false;"),
    inClass("this.dirty = true; await fetch(url); this.dirty = false;"),
    inFunction("let waiting; waiting = true; await fetch(file); waiting = false;"),
  ],
  harmful,
);

cases(
  name,
  "a promise that is kept for other callers",
  [
    "if (this.job) return this.job; this.job = fetch(url); await this.job; «this.job = undefined»;",
    "this.job ??= fetch(url).then((page) => { «this.job = null»; return page; }); return this.job;",
    "if (!this.jobs.has(url)) this.jobs.set(url, fetch(url).then(() => { «this.jobs.delete(url)»; }));  return this.jobs.get(url);",
    "this.job ??= fetch(url).finally(() => { this.job = null; }); return this.job;",
    "this.job = fetch(url); await this.job; this.job = undefined;",
  ].map(inClass),
  harmful,
);

const inDownload = (onError) =>
  inFunction(
    `const out = createWriteStream(file); pool.pipe(out); out.on('finish', () => out.close()); out.on('error', report); ${onError}`,
  );

cases(
  name,
  "a file that is piped to",
  [
    inDownload("pool.«on»('error', (error) => report(error));"),
    inDownload("pool.on('error', (error) => { out.destroy(); report(error); });"),
  ],
  harmful,
);
