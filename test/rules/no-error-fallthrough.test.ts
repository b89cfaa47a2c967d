import rule from "../../rules/no-error-fallthrough.ts";
import { cases, ruleTester, RUNTIME, suggestions, TYPED } from "./harness.ts";

const name = "no-error-fallthrough";
const harmful = { options: { report: "harmful" } };
const all = { options: { report: "all" } };
const inFunction = (body) => `export function run(input, callback) { ${body} }`;
const inCallback = (body) => inFunction(`load(input, (err, rows) => { ${body} });`);
const inExecutor = (body) => `export const run = (input) => new Promise((resolve, reject) => { ${body} });`;
const inPromise = (body) => inExecutor(`load(input, (err, rows) => { ${body} });`);
const inRoute = (body) => `export function route(req, res, next) { ${body} }`;

cases(
  name,
  "a callback that is called again",
  [
    "if (err) «callback(err)»; callback(null, rows);",
    "if (err) { note(err); «callback(err)»; } if (input.fast) callback(null, 1);",
    "err && «callback(err)»; callback();",
    "if (err) callback && «callback(err)»; callback && callback(null);",
    "if (err) «callback(err)»; save(input, callback);",
    "if (err) «callback(err)»; later(() => callback(null));",
    "if (err) «callback(err)»; show(rows.length);",
    "if (!err) note(); else «callback(err)»; callback(null);",
  ]
    .map(inCallback)
    .concat(
      inFunction("if (!input) «callback(new TypeError('no input'))»; save(input, callback);"),
      inFunction(
        "let data; try { data = parse(input); } catch (problem) { «callback(problem)»; } callback(null, data);",
      ),
      "export function run(whenRead) { load((err, rows) => { if (err) «whenRead(err)»; whenRead(null, rows); }); }",
    ),
  harmful,
);

cases(
  name,
  "paths that do not meet",
  [
    "if (err) return callback(err); callback(null, rows);",
    "if (err) { callback(err); return; } callback(null, rows);",
    "if (err) callback(err); else callback(null, rows);",
    "if (err) { callback(err); process.exit(1); } callback(null, rows);",
    "if (err) { callback(err); throw err; } callback(null, rows);",
    "if (err) callback(err); if (!err) callback(null, rows);",
    "if (err) callback(err); if (err) return; callback(null, rows);",
    "if (err) callback(err); if (err === null) callback(null, rows);",
    "if (err) callback(err); if (rows) callback(null, rows.length);",
    "let failed; if (err) { failed = true; callback(err); } if (!failed) callback(null, rows);",
    "if (err) { callback(err); callback = noop; } callback(null, input);",
    "if (err) callback(err); input.release(); show(rows?.length);",
    "if (err) callback(err); input.off('close', callback);",
    "if (err) callback(err); function later() { callback(null); }",
    "if (err) callback(err); input.rows = { rows: 1, callback: 2 };",
  ]
    .map(inCallback)
    .concat(
      inFunction(
        "for (const item of input) { if (!item) { callback(new Error('empty')); continue; } callback(null, item); }",
      ),
      inFunction("if (input.draft) callback(input.draft); callback(input.final);"),
      "export function run(report) { load((err, rows) => { if (err) report(err); report(rows); }); }",
    ),
  all,
);

cases(
  name,
  "reject",
  [
    inPromise("if (err) «reject(err)»; resolve(rows[0]);"),
    inPromise("if (err) «reject(err)»; resolve(Object.keys(rows));"),
    inPromise("if (err) «reject(err)»; save(input); resolve();"),
    inExecutor("if (!input) «reject(new Error('no input'))»; resolve(input.id);"),
    inExecutor("if (input.locked) «reject(new Error('locked'))»; save(input, resolve);"),
    inPromise("if (err) return reject(err); resolve(rows[0]);"),
    inPromise("if (err) reject(err); else resolve(rows[0]); input.close();"),
    inExecutor("if (input.aborted) reject(new Error('aborted')); input.note();"),
  ],
  harmful,
);

cases(
  name,
  "responses",
  [
    "if (!req.user) «res.status(401).json({})»; res.json(req.query);",
    "if (!req.user) «res.sendStatus(403)»; next();",
    "if (!req.user) { res.writeHead(404); «res.end()»; } res.end('page');",
    "if (!req.user) { res.statusCode = 404; «res.end()»; } show(req.user.name);",
    "try { save(); } catch (error) { report(error); «res.status(500).send('failed')»; } res.send('saved');",
    "if (!req.user) «next(new Error('no user'))»; res.render('page');",
    "if (!req.user) return res.status(401).end(); res.json(req.query);",
    "if (!req.user) res.status(401); res.json(req.query);",
    "if (req.cached) res.status(304).end(); note(req);",
    "if (!req.user) res.status(401).end(); if (!res.headersSent) res.end();",
    "if (!req.user) res.status(401).end(); req.mirror.end();",
  ].map(inRoute),
  harmful,
);

const inSubmit = (caught, after) =>
  `export async function submit() { let saved = true; try { await save(); } catch (error) { ${caught} } ${after} }`;

cases(
  name,
  "notices",
  [
    inSubmit("«toast.error(error.message)»;", "toast.success('Saved');"),
    inSubmit("«showError(error)»;", "notify({ type: 'success', text: 'Saved' });"),
    inSubmit("toast.error(error.message); return;", "toast.success('Saved');"),
    inSubmit("toast.error(error.message); saved = false;", "if (saved) toast.success('Saved');"),
    inSubmit("toast.error(error.message);", "close();"),
    inSubmit("logger.warn(error);", "toast.success('Saved');"),
  ],
  harmful,
);

cases(
  name,
  "a callback in a try",
  [
    "try { «callback(null, parse(input))»; } catch (error) { callback(error); }",
    "try { const data = parse(input); return «callback(null, data)»; } catch (error) { return callback(error); }",
    "let data; try { data = parse(input); } catch (error) { return callback(error); } callback(null, data);",
    "try { load(() => callback(null, 1)); } catch (error) { callback(error); }",
    "let called; try { called = parse(input); callback(null, 1); } catch (error) { if (called) throw error; callback(error); }",
    "try { callback(null, parse(input)); } catch (error) { report(error); }",
  ]
    .map(inFunction)
    .concat(inRoute("try { check(req); next(); } catch (error) { next(error); }")),
  all,
);

const forItems = (body) =>
  inFunction(`let left = input.length; for (const item of input) save(item, (err) => { ${body} });`);

cases(
  name,
  "a callback for each item",
  [
    forItems("if (err) return «callback(err)»; if (--left === 0) callback(null);"),
    inFunction(
      "let left = input.length; function saved(err) { if (err) return «callback(err)»; --left || callback(); } input.forEach((item) => save(item, saved));",
    ),
    forItems("if (left < 0) return; if (err) { left = -1; return callback(err); } if (--left === 0) callback(null);"),
    forItems("if (err) { left = -1; return callback(err); } if (--left === 0) callback(null);"),
    forItems("if (err) return callback(err); callback(null, item);"),
    forItems("if (err) return «callback(err)»; --left || callback();").replace(
      "let left",
      "if (!callback) callback = input; let left",
    ),
    inFunction(
      "let left = 2; callback = once(callback); for (const item of input) save(item, (err) => { if (err) return callback(err); --left || callback(); });",
    ),
    inFunction(
      "let at = 0; while (at < 5) return save(input, (err) => { if (err) return callback(err); at++; callback(); });",
    ),
  ],
  harmful,
);

const ONLY_IN_ALL = [
  inPromise("if (err) «reject(err)»; resolve(rows);"),
  inPromise("if (err) «reject(err)»; input.close(); console.log('over'); resolve();"),
  inExecutor("exec(input, (err, stdout) => { if (err) «reject(err)»; resolve(stdout.trim()); });"),
  inFunction("try { check(input); «callback()»; } catch (error) { callback(error); }"),
  inFunction("try { if (input) «callback(null, 1)»; else load(callback); } catch (error) { callback(error); }"),
  inFunction("load().then((rows) => «callback(null, rows)»).catch((error) => callback(error));"),
  "export async function run(callback) { try { «callback(null, await load())»; } catch (error) { callback(error); } }",
  "it('loads', (done) => { load((err) => { if (err) «done(err)»; done(); }); });",
];
cases(name, "no evidence of harm, in all", ONLY_IN_ALL, all);
cases(
  name,
  "no evidence of harm, in harmful",
  ONLY_IN_ALL.map((code) => code.replace(/[«»]/g, "")),
  harmful,
);

cases(name, "the runtime", [inFunction("attempt(() => «callback(null, parse(input))», (error) => callback(error));")], {
  ...harmful,
  prefix: RUNTIME,
});

cases(
  name,
  "with types",
  [
    "export function run(problem: Error | null, done: (problem?: Error) => void) { if (problem) «done(problem)»; done(); }",
    `declare function stop(): never; ${inCallback("if (err) { callback(err); stop(); } callback(null, rows);")}`,
  ],
  TYPED,
);

ruleTester.run(name, rule, {
  valid: [],
  invalid: suggestions("callsAgain", "return", [
    [
      inCallback("if (err) callback(err); callback(null);"),
      inCallback("if (err) return callback(err); callback(null);"),
    ],
    [
      inCallback("if (err) {\n  callback(err) // Tells.\n}\ncallback(null)"),
      inCallback("if (err) {\n  callback(err) // Tells.\n  return\n}\ncallback(null)"),
    ],
    [
      inCallback("if (err) { callback(err); } callback(null);"),
      inCallback("if (err) { callback(err); return; } callback(null);"),
    ],
    // A `return` would skip the clean-up.
    [inCallback("if (err) callback(err); input.close(); callback(null);"), null],
  ]),
});

cases(
  name,
  "code that the codemod wrote",
  [
    `const forwardTo = (cb) => (error) => cb(error); ${inFunction("attempt(() => { «callback(null, parse(input))»; }, forwardTo(callback));")}`,
    inFunction("attempt(() => { check(input); }, (error) => { «callback(error)»; }); callback(null, input);"),
    inFunction("return attempt(() => { check(input); }, (error) => { callback(error); });"),
  ],
  { ...harmful, prefix: RUNTIME },
);

cases(
  name,
  "one callback for the items of two loops",
  [
    inFunction(
      "let left = 2; function step(err) { if (err) return «callback(err)»; if (--left === 0) callback(null); } input.a.forEach((item) => load(item, step)); input.b.forEach((item) => load(item, step));",
    ),
  ],
  harmful,
);

cases(
  name,
  "a callback that is called too early, once more, or never",
  [
    "check(input).then(«callback()»).catch(callback);",
    "check(input).then(() => callback()).catch(callback);",
    "input.on('error', (err) => { «callback(err)»; }); input.on('ready', () => callback());",
    "input.once('error', «callback»).on('open', () => callback());",
    "input.once('error', callback).on('open', () => { input.off('error', callback); callback(); });",
    "input.on('error', callback).on('end', () => callback());",
    "input.forEach((item) => { if (!item) return «callback(new Error('empty'))»; }); callback(null, input);",
    "for (const item of input) if (!item) return callback(new Error('empty')); callback(null, input);",
    "load(input, (err, rows) => { if (err) return callback(err); if (!rows[0]) «return;» callback(null, rows); });",
    "load(input, (err, rows) => { if (err) return callback(err); if (input.closed) return; callback(null, rows); });",
    "load(input, (err) => { if (err) return callback(err); if (--input.left > 0) return; callback(null); });",
  ].map(inFunction),
  harmful,
);

cases(
  name,
  "a throw in a late callback",
  [
    `import fs from 'node:fs'; ${inFunction("fs.readFile(input, (err, text) => { if (err) return callback(err); callback(null, «JSON.parse(text)»); });")}`,
    "import http from 'node:http'; import Socket from 'ws'; new Socket(url).on('error', report).on('message', (data) => show(«JSON.parse(data)»));",
    "window.addEventListener('message', (event) => show(JSON.parse(event.data)));",
    "worker.addEventListener('message', (event) => show(JSON.parse(event.data)));",
  ],
  harmful,
);

const inHono = (body) => `import { Hono } from 'hono'; new Hono().get('/', (c) => { ${body} return c.text('ok'); });`;

cases(
  name,
  "other servers, a reject that is handed on, and a read for each item",
  [
    inRoute("if (!req.user) «res.send(400, 'no user')»; res.send(200, 'ok');"),
    inHono("if (!c.user) «c.json({}, 400)»;"),
    inHono("if (!c.user) return c.json({}, 400);"),
    "export function fail(err, text, reject) { if (err) reject(err); if (text) reject(new Error(text)); }",
    inCallback(
      "if (err) { «console.error('No rows')»; console.error(err); } input.map((id) => { if (!id) return 0; return rows[id]; });",
    ),
  ],
  harmful,
);
