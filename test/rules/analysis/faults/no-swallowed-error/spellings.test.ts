import { cases } from "../../../harness.ts";

const rule = "no-swallowed-error";
const inFunction = (steps) => `export async function run() { ${steps} }`;

cases(
  rule,
  "a new error that is only returned",
  [
    "await blog.put(post).catch(«(e) =>» new Error('Not published', { cause: e }));",
    "return await blog.put(post).catch((e) => new Error('Not published', { cause: e }));",
    "await blog.put(post).catch((e) => new Notice(e));",
  ].map(inFunction),
);

cases(
  rule,
  "a comment in a branch that may throw",
  [
    "try { await fit(); } «catch (e)» { if (e.code === 1) { /* Only listed sizes are known. */ if (listed) throw e; } }",
    "try { await fit(); } catch (e) { if (listed) { /* A spare part need not fit. */ if (!spare) throw e; } }",
    "try { await fit(); } catch (e) { /* Other parts need not fit. */ if (e.code === 1) { if (listed) throw e; } }",
  ].map(inFunction),
);

cases(
  rule,
  "one failure of a read is picked out",
  [
    "try { await feed.read(); } «catch (e)» { if (e instanceof GoneError) forget(feed); }",
    "await feed.readAll().catch(«(e) =>» { if (e.status === 410) forget(feed); });",
    "try { await fs.readFile(name); } catch (e) { if (e.code === 'ENOENT') forget(name); }",
    "try { return await feed.read(); } catch { return []; }",
  ].map(inFunction),
  { prefix: 'import fs from "node:fs/promises";\n', options: { report: "harmful" } },
);
