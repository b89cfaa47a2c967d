import { cases, leftToStrict } from "../../../../harness.ts";

const rule = "no-swallowed-error";
const harmful = { options: { report: "harmful" } };
const guarded = (handler) => `export async function run() { try { await keys.rotate(); } ${handler} }`;

leftToStrict(
  rule,
  "a log that wants no reason",
  [
    "«catch (_error)» { log.error('Rotation failed'); }",
    "«catch (error)» { log.info('Rotation failed'); }",
    "«catch (error)» { log.error('Rotation failed'); process.exit(1); }",
  ].map(guarded),
);

cases(rule, "a log that lacks one", [guarded("«catch (error)» { log.error('Rotation failed'); }")], harmful);

cases(
  rule,
  "a rethrow that only one class of errors reaches",
  [
    "«catch (e)» { if (e instanceof ApiError) { if (e.status === 403) askForKey(); else throw e; } }",
    "catch (e) { if (e instanceof ApiError) { if (e.status === 403) askForKey(); else throw e; } else throw e; }",
    "catch (e) { if (e instanceof ApiError) { if (e.status === 403) throw e; } }",
  ].map(guarded),
  harmful,
);

const UNEXPLAINED = "try { await keys.rotate(); } «catch (error)» { log.error('Rotation failed'); }";

leftToStrict(rule, "one that lacks it while code recovers", [
  `export async function run() { try { await work(); } finally { ${UNEXPLAINED} } }`,
]);

cases(rule, "or in a teardown", [`export async function shutdown() { ${UNEXPLAINED} }`], harmful);

cases(
  rule,
  "a function that says nobody waits for it",
  [
    `/** Rotates the keys, fire and forget. */ ${guarded("catch { log.error('Rotation failed'); }")}`,
    `/** Rotates the keys. */ ${guarded("«catch» { log.error('Rotation failed'); }")}`,
  ],
  harmful,
);
