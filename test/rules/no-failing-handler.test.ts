import { cases } from "./harness.ts";

const rule = "no-failing-handler";
const harmful = { options: { report: "harmful" }, languages: ["js", "ts"] };
const inFunction = (body) => `export async function run(pool) { let link; ${body} }`;
const OPEN = "try { link = await pool.connect(); }";

cases(
  rule,
  "values that are unset",
  [
    `${OPEN} finally { «link.release»(); }`,
    `${OPEN} catch (e) { await «link.rollback»(); throw e; }`,
    `${OPEN} «catch (e)» { e.input = ""; report(e) && 1; } return link.name;`,
    "return pool.connect().then((given) => { link = given; }).finally(() => «link.release»());",
    `${OPEN} catch (e) { console.error(e); link = await pool.spare(); } finally { «link.release»(); }`,
    `${OPEN} catch (e) { console.error(e); link = spare; } finally { link.release(); }`,
    `${OPEN} finally { link?.release(); }`,
    `${OPEN} finally { if (link) link.release(); }`,
    `${OPEN} finally { if (isOpen) link.release(); }`,
    `${OPEN} catch (e) { console.error(e); process.exit(1); } finally { link.release(); }`,
    `${OPEN} catch (e) { fail(e); } return link.name;`,
    `link = spare; ${OPEN} finally { link.release(); }`,
    "try { link = pool.take(); await link.query(); } finally { link.release(); }",
  ].map(inFunction),
  harmful,
);

cases(rule, "with all", [inFunction("try { link = pool.take(); await link.query(); } finally { «link.release»(); }")]);

const inClass = (members) => `export class Mirror { note(e) { this.failures.push(e); } ${members} }`;
cases(
  rule,
  "methods without their object",
  [
    inClass("start(a) { a.copy().catch(«this.note»); }"),
    inClass('start(a) { a.on("error", «this.note»); }'),
    `${inClass("")} copy().catch(«new Mirror().note»);`,
    'import pino from "pino"; const log = pino(); export const run = () => copy().catch(«log.error»);',
    inClass('start() { this.on("error", this.note); }'),
    inClass("start(a) { a.copy().catch(this.note.bind(this)); }"),
    inClass("constructor() { this.note = this.note.bind(this); } start(a) { a.copy().catch(this.note); }"),
    inClass("constructor() { autoBind(this); } start(a) { a.copy().catch(this.note); }"),
    inClass("show = (e) => this.note(e); start(a) { a.copy().catch(this.show); }"),
    inClass("print(e) { console.error(e); } start(a) { a.copy().catch(this.print); }"),
  ],
  harmful,
);

const failingWith = (call) => `start() { load((err) => { if (err) return ${call}(err); }); }`;
cases(
  rule,
  "methods that do not exist",
  [
    `class A { ${failingWith("«this.fail»")} }`,
    `import { EventEmitter } from "node:events"; class A extends EventEmitter { ${failingWith("«this.error»")} }`,
    `class A { ${failingWith("«console.err»")} }`,
    `import { EventEmitter } from "node:events"; class A extends EventEmitter { ${failingWith("this.emit")} }`,
    `class B { fail() {} } class A extends B { ${failingWith("this.fail")} }`,
    `class A extends Unknown { ${failingWith("this.fail")} }`,
    `class A { constructor(o) { Object.assign(this, o); } ${failingWith("this.fail")} }`,
    `class A { constructor(o) { this.fail = o; } ${failingWith("this.fail")} }`,
    `class A { ${failingWith("this.fail")} } class B extends A { fail() {} }`,
  ],
  { ...harmful, languages: ["js"] },
);

cases(
  rule,
  "error middleware",
  [
    "app.use(«(err, req, res) =>» { res.send(err.message); });",
    "«function show(error, req, res, next = noop)» { res.send(error.message); } app.use(show);",
    "app.use((err, req, res, _next) => { res.send(err.message); });",
    "app.use((req, res, next) => { next(); });",
  ],
  harmful,
);

const retrying = (handler) => `async function send(mail) { try { return await post(mail); } ${handler} }`;
cases(
  rule,
  "recoveries",
  [
    retrying("«catch (e)» { console.error(e); return send(mail); }"),
    retrying("catch (e) { console.error(e); await sleep(100); return send(mail); }"),
    retrying("catch (e) { if (!e.isBusy) throw e; return send(mail); }"),
    retrying("catch (e) { console.error(e); return send(shorter(mail)); }"),
    "main().catch(async (e) => { await «db.flush()»; console.error(e); process.exit(1); });",
    "main().catch(async (e) => { console.error(e); await db.flush(); process.exit(1); });",
  ],
  harmful,
);
