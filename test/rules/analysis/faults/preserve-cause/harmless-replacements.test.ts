import { cases, leftToStrict } from "../../../harness.ts";

const rule = "preserve-cause";
const replacing = (error) => `try { await orders.place(); } catch (error) { throw ${error}; }`;
const inFunction = (steps) => `export async function run() { ${steps} }`;
const within = (steps, handler) => `try { ${steps} } ${handler}`;
const prefix =
  "class ForbiddenError extends Error {} class BadRequest extends Error {} class OrderError extends Error {}\n";

leftToStrict(
  rule,
  "an error that answers the caller, or that nobody reads",
  [
    replacing("«new ForbiddenError»('Not placed')"),
    replacing("«new BadRequest»('Not placed')"),
    replacing("«new Error»(i18n.t('orders.notPlaced'))"),
    "try { await orders.place(); } catch { const kept = await baskets.restore(); if (!kept) throw «new Error»('No basket'); }",
    within(replacing("«new Error»('Not placed')"), "catch { /* The basket is kept. */ showRetry(); }"),
  ].map(inFunction),
  { prefix },
);

cases(
  rule,
  "one that somebody will have to explain",
  [
    replacing("«new OrderError»('Not placed')"),
    replacing("«new Error»(describe('orders.notPlaced'))"),
    "try { await orders.place(); } catch { await baskets.restore(); throw «new Error»('Not placed'); }",
    within(replacing("«new Error»('Not placed')"), "catch (outer) { report(outer); }"),
  ].map(inFunction),
  { prefix, options: { report: "harmful" } },
);
