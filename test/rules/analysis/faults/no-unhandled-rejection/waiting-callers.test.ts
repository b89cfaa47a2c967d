import { cases } from "../../../harness.ts";

const rule = "no-unhandled-rejection";
const harmful = { options: { report: "harmful" } };

cases(
  rule,
  "a chain that answers a request",
  [
    "function list(req, res) { orders.find().«then»((rows) => res.json(rows)); }",
    "function list(req, reply) { orders.find().«then»((rows) => { reply.code(200).send(rows); }); }",
    "function list(req, res) { orders.find().then((rows) => res.json(rows)).catch((error) => res.emit('error', error)); }",
    "function list(req, res) { return orders.find().then((rows) => res.json(rows)); }",
    "function list() { orders.find().then((res) => res.json()); }",
  ],
  harmful,
);

cases(
  rule,
  "an async function that answers by a callback",
  [
    "auth.restore(async (id, done) => { const user = «await users.find(id)»; done(null, user); });",
    "const upper = { async transform(chunk, encoding, cb) { cb(null, «await convert(chunk)»); } };",
    "async function find(id, done) { try { done(null, await users.find(id)); } catch (error) { done(error); } }",
    "async function find(id, done) { const user = await users.find(id); if (done) done(null, user); return user; }",
    "async function each(id, callback) { callback(await users.find(id)); }",
    "async function each(id, callback) { await callback(null, await users.find(id)); }",
    "async function find(id, done) { done(null, await users.find(id)); } find(1, finish).catch(finish);",
    "async function later(id, done) { await sleep(5); done(null, id); }",
  ],
  harmful,
);
