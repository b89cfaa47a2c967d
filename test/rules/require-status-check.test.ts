import rule from "../../rules/require-status-check.ts";
import { cases, ruleTester, RUNTIME, suggestions, TYPED, TYPESCRIPT } from "./harness.ts";

const name = "require-status-check";
const prefix = `import { spawn, spawnSync } from "node:child_process";\nimport https from "node:https";\n`;
const harmful = { options: { report: "harmful" }, prefix };
const all = { options: { report: "all" }, prefix };
const inFunction = (body) => `export async function run(url, form) { ${body} }`;

cases(
  name,
  "a body that is used unchecked",
  [
    "const reply = await «fetch»(url); return reply.json();",
    "return (await «fetch»(url)).text();",
    "return «fetch»(url).then((reply) => reply.blob());",
    "return «fetch»(url).then((reply) => reply.clone().json());",
    "return «fetch»(url).finally(finish).then(function (reply) { return reply.json(); });",
    "const pending = «window.fetch»(url); const reply = await pending; show(await reply.arrayBuffer());",
    "let reply; reply = await «globalThis.fetch»(url); return reply.body.getReader();",
    "const { body } = await «fetch»(url); return body;",
    "const [reply] = await Promise.all([«fetch»(url), other()]); return reply.json();",
    "const parse = (reply) => reply.json(); return «fetch»(url).then(parse);",
    "const { items } = await (await «fetch»(url)).json(); return items;",
    "return (await «fetch»('https://example.com')).text();",
  ].map(inFunction),
  harmful,
);

cases(
  name,
  "a status that is read, here or elsewhere",
  [
    "const reply = await fetch(url); if (!reply.ok) throw new Error('refused'); return reply.json();",
    "const reply = await fetch(url); return [reply.status, await reply.text()];",
    "const { ok, body } = await fetch(url); return ok && body;",
    "const reply = await fetch(url); if (reply.headers.has('x-error')) return null; return reply.json();",
    "const reply = await fetch(url); ensureOk(reply); return reply.json();",
    "const check = (given) => given.ok; const reply = await fetch(url); return check(reply) && reply.json();",
    "return fetch(url).then(ensureOk).then((reply) => reply.json());",
    "return fetch(url).then((reply) => { if (!reply.ok) warn(); return reply; }).then((reply) => reply.json());",
    "const reply = await fetch(url); return { reply, data: await reply.json() };",
    "const reply = await fetch(url); return [reply[form], await reply.json()];",
    "return fetch(url);",
  ].map(inFunction),
  all,
);

cases(
  name,
  "no status to read",
  [
    "return (await fetch('data:text/plain,a')).text();",
    "return (await fetch(`blob:${url}`)).blob();",
    "return (await fetch(form.dataUrl)).blob();",
    "const local = URL.createObjectURL(form); return (await fetch(local)).blob();",
    "await fetch(url, { method: 'POST', mode: 'no-cors' });",
    "await fetch(url);",
    "const reply = await fetch(url); await reply.arrayBuffer();",
    "const reply = await fetch(url); await reply.body.cancel();",
  ].map(inFunction),
  all,
);

cases(
  name,
  "which fetch it is",
  [
    "import get from 'node-fetch'; export const load = async (url) => (await «get»(url)).json();",
    "import { fetch } from 'undici'; export const load = async (url) => (await «fetch»(url)).json();",
    "import fetch from './checked-fetch.js'; export const load = async (url) => (await fetch(url)).json();",
    "export const load = async (fetch) => (await fetch('a')).json();",
    "export const load = async (store) => (await store.fetch('a')).json();",
  ],
  { options: all.options },
);

cases(
  name,
  "with types, a fetch that is handed in",
  [
    "export const load = async (event: { fetch: typeof fetch }) => (await «event.fetch»('/a')).json();",
    "export const load = async ({ fetch }: { fetch: typeof globalThis.fetch }) => (await «fetch»('/a')).json();",
    "export const load = async (api: { fetch(url: string): Promise<Response> }) => (await api.fetch('/a')).json();",
  ],
  TYPED,
);

cases(
  name,
  "writes",
  [
    "await «fetch»(url, { method: 'POST', body: form });",
    "const options = { method: 'delete' }; await «fetch»(url, options);",
    "const reply = await fetch(url, { method: 'PUT' }); return reply.ok;",
    "await fetch(url, { method: 'HEAD' });",
    "await fetch(url, form);",
  ].map(inFunction),
  harmful,
);

cases(
  name,
  "node:http",
  [
    "«https.get»(url, (reply) => { reply.pipe(form); }).on('error', report);",
    "«https.get»(url, (reply) => { reply.setEncoding('utf8').on('data', (text) => show(text)); }).on('error', report);",
    "https.get(url, (reply) => { if (reply.statusCode === 200) reply.pipe(form); }).on('error', report);",
    "https.get(url, (reply) => { reply.resume(); }).on('error', report);",
    "https.get(url, (reply) => save(reply)).on('error', report);",
  ].map(inFunction),
  harmful,
);

const waitFor = (listener) =>
  `await new Promise((resolve, reject) => { const child = «spawn»(url); child.on('error', reject); ${listener} });`;

cases(
  name,
  "commands",
  [
    "«spawnSync»(url, { stdio: 'inherit' });",
    "const { pid } = «spawnSync»(url); show(pid);",
    "process.exitCode = spawnSync(url).status;",
    "const { error } = spawnSync(url); if (error) throw error;",
    "return spawnSync(url);",
    waitFor("child.on('close', () => resolve());"),
    ...[
      "child.on('close', resolve);",
      "child.on('exit', (code) => (code ? reject(new Error('failed')) : resolve()));",
      "child.on('exit', () => resolve(child.exitCode));",
      "child.on('exit', () => resolve()); child.kill();",
      "child.on('exit', (code) => note(code)); child.on('close', () => resolve());",
    ].map((listener) => waitFor(listener).replace(/[«»]/g, "")),
  ]
    .map(inFunction)
    .concat("import launch from 'cross-spawn'; «launch.sync»('make');"),
  harmful,
);

cases(
  name,
  "output that is trusted",
  [
    "const { stdout } = «spawnSync»(url); return String(stdout);",
    "return «spawnSync»(url).stdout.toString().trim();",
    "return spawnSync(url).stdout.includes('ready');",
    "const text = spawnSync(url).stdout.toString(); return text ? text : form;",
  ].map(inFunction),
  harmful,
);

cases(
  name,
  "a handler that does more than fall back",
  [
    "try { return await (await «fetch»(url)).json(); } catch (error) { showFailure(error); }",
    "try { return await (await «fetch»(url)).text(); } catch { return ''; }",
  ].map(inFunction),
  harmful,
);

cases(
  name,
  "failures that come as a value",
  [
    "await «db.from('notes').insert»(form);",
    "await «db.from('notes').update»(form).eq('id', url);",
    "await «db.storage.from('files').upload»(url, form);",
    "await «queue.send»(new SendMessageBatchCommand(form));",
    "const command = new SendMessageBatchCommand(form); const { $metadata } = await «queue.send»(command); show($metadata);",
    "await «new SQS().sendMessageBatch»(form);",
    "const { error } = await db.from('notes').insert(form); return !error;",
    "await db.from('notes').insert(form).throwOnError();",
    "return await db.from('notes').insert(form);",
    "const { data } = await db.from('notes').select(); return data;",
    "await form.from('notes').insert(url);",
    "return (await queue.send(new SendMessageBatchCommand(form))).Failed;",
    "await queue.send(new SendMessageCommand(form));",
  ].map(inFunction),
  {
    ...harmful,
    prefix: `import { createClient } from "@supabase/supabase-js";
import { SendMessageBatchCommand, SendMessageCommand, SQS, SQSClient } from "@aws-sdk/client-sqs";
const db = createClient(address, key), queue = new SQSClient();\n`,
  },
);

const ONLY_IN_ALL = [
  "try { return await (await «fetch»(url)).json(); } catch { return null; }",
  "return «fetch»(url).then((reply) => reply.json()).then(show).catch(() => undefined);",
  "const [rows, setRows] = useState(); setRows(await (await «fetch»(url)).json()); return rows.error;",
  "const found = /id=(.+)/.exec(await (await «fetch»(url)).text()); if (found) show(found);",
  "return (await «fetch»(absolute(`/locales/${url}.json`))).json();",
  "return (await «fetch»('http://localhost:3000/count')).json();",
  "const { error } = «spawnSync»(url); if (error) throw error;",
  waitFor("child.on('close', () => resolve(form));"),
  "const data = await (await «fetch»(url)).json(); if (data.error) throw new Error(data.error); return data.items;",
  "return «fetch»(url).then((reply) => reply.json()).then(({ success }) => success);",
  "const data = await (await «fetch»(url)).json(); if (!data.token) throw new Error('refused'); return data.token;",
  "const reply = await «fetch»(url); return schema.parse(await reply.json());",
  "return (await «fetch»('/images/logo.png')).blob();",
  "void «fetch»(url, { method: 'POST' }).catch(report);",
  "return «spawnSync»(url).stdout;",
  "«spawnSync»(url, { stdio: 'ignore' });",
]
  .map(inFunction)
  .concat("it('loads', async () => { show(await (await «fetch»(url)).json()); });");
cases(name, "no evidence of harm, in all", ONLY_IN_ALL, all);
cases(
  name,
  "no evidence of harm, in harmful",
  ONLY_IN_ALL.map((code) => code.replace(/[«»]/g, "")),
  harmful,
);

cases(name, "casts", [inFunction("const reply = (await «fetch»(url)) as Reply; return reply!.json();")], TYPESCRIPT);
cases(
  name,
  "the runtime",
  ["export const load = withCatchAsync(async (url) => (await «fetch»(url)).json(), report);"],
  {
    prefix: RUNTIME,
  },
);

ruleTester.run(name, rule, {
  valid: [],
  invalid: [
    ...suggestions("body", "check", [
      [
        "const reply = await fetch(url);\nshow(await reply.json());",
        "const reply = await fetch(url);\nif (!reply.ok) throw new Error(`HTTP status ${reply.status}`);\nshow(await reply.json());",
      ],
      [
        "const reply = await fetch(url)\nshow(await reply.json())",
        "const reply = await fetch(url)\nif (!reply.ok) throw new Error(`HTTP status ${reply.status}`)\nshow(await reply.json())",
      ],
      ["const pending = fetch(url);\nshow(await (await pending).json());", null],
      ["const reply = await fetch(url), data = await reply.json();", null],
    ]),
    ...suggestions("output", "check", [
      [
        `${prefix}const run = spawnSync(tool); show(run.stdout);`,
        `${prefix}const run = spawnSync(tool); if (run.status !== 0) throw run.error ?? new Error(\`Exit status \${run.status}\`); show(run.stdout);`,
      ],
    ]),
  ],
});
