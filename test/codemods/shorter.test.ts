import { describe, expect, it } from "vitest";
import { makeFolder } from "../cli/support.ts";
import { body, rewrite } from "./helpers.ts";

const shorter = { shorter: true };
const ts = { shorter: true, path: "/nowhere/a.mts" };
const REPLY = "log(error);\nreply({\nok: false,\n});";

/** Three callbacks that repeat `handler`, each with its own name for the error. */
function repeat(handler, head = "(reply) =>", receiver = "run") {
  const site = (name) =>
    `${receiver}(${head} {\ntry {\na();\nb();\n} catch (${name}) {\n${handler.replace(/\berror\b(?!\()/g, name)}\n}\n});\n`;
  return ["error", "e", "err"].map(site).join("");
}

describe("a repeated handler", () => {
  it.each([
    ["toastError", "toast.error(\n{\ntext: String(error) });"],
    ["logError", "console.warn(error);\nlogger.info(1);"],
    ["logAndReply", "log(error);\nreply.status(500);"],
    ["replyWithError", "reply.status(500);\nreply.send(error);"],
    ["logAndForward", "log(error);\nreply(error);"],
    ["logAndRethrow", "log(error);\nthrow error;"],
    ["throwHttpError", "throw new HttpError({\ncause: error });"],
    ["captureError", "hide();\nSentry.captureException(error);"],
    ["setStatusOnError", "setStatus({\ncause: error });"],
    ["closeSocketOnError", "hide();\nsocket.close();"],
  ])("is called %s for %j", (name, handler) => {
    const output = body(repeat(handler), shorter);
    expect(output).toMatch(new RegExp(`^const ${name} = `));
    expect(output.split(`}, ${name}`)).toHaveLength(4);
  });

  it("takes a name that the file does not use, and says how it differs from a like one", () => {
    const sending = (code) => repeat(`reply.status(${code});\nreply.send(error);`);
    expect(body(`let replyWithError;\n${sending(500)}`, shorter)).toContain("const respondWithError");
    expect(body(sending(500) + sending(404), shorter)).toMatch(/const replyWithError.*const replyWith404Error/s);
  });

  it("takes its locals by name, wherever they stand among the parameters", () => {
    const output = body(repeat(REPLY) + repeat(REPLY, "(id, reply) =>"), shorter);
    expect(output).toMatch(/^const logAndReply = \(reply\) => \(error\) => \{/);
    expect(output.split("logAndReply(reply)")).toHaveLength(7);
  });

  it("stands beside a variable that changes, and reads it there", () => {
    const output = body(`function f() {\nlet reply;\n${repeat(REPLY, "() =>")}reply = g;\n}`, shorter);
    expect(output).toContain("let reply;\nconst logAndReply = (error) => {");
  });

  it("is hoisted where a site can run before it, and parts no comment or overload from its function", () => {
    const input = `f();\n/** Does. */\nfunction f(): void;\nfunction f() {\n${repeat(REPLY, "(reply: Reply) =>")}}`;
    expect(body(input, ts)).toMatch(
      /^f\(\);\nfunction logAndReply\(reply: Reply\) \{\n {2}return .*\n\}\n\n\/\*\* Does/s,
    );
  });

  it.each([
    ["let a = 1\n", "// About this.\n;("],
    ["if (a) b() // Beside.\n", ";("],
    ["function a() {}\n", "// About this.\n;("],
  ])("stands between %j and %j, without semicolons", (above, below) => {
    const output = body(`${above}${below}() => {\n${repeat(REPLY).replaceAll(";", "")}})()`, shorter);
    expect(output).toContain(`${above}const logAndReply = `);
    expect(output).toContain(`})\n}\n\n${below}() => {`);
  });

  it("takes a variable that is assigned only before its sites", () => {
    const scope = `run((a, reply) => {\nif (!reply) reply = a;\n${repeat(REPLY, "() =>")}});\n`;
    expect(body(scope + scope, shorter).split("logAndReply(reply)")).toHaveLength(7);
  });

  it("leaves no site inside it for a second run", () => {
    const { output } = rewrite(
      repeat(`${REPLY}\nxs.map((x) => { try { return f(x); } catch { return 0; } });`),
      shorter,
    );
    expect(output).toContain("withFallback(");
    expect(rewrite(output, shorter).output).toBe(output);
  });

  it.each([
    [{ express: "*" }, "(req, reply) => attemptAsync("],
    [{ restify: "*" }, "async (req, reply) => {"],
    [{}, "async (req, reply) => {"],
  ])("leaves a route async unless its router cannot tell: %j", (dependencies, route) => {
    const path = `${makeFolder({ "package.json": { dependencies } })}/a.mjs`;
    const input = repeat(REPLY, '"/", async (req, reply) =>', "app.get").replaceAll("a();", "await a();");
    expect(body(input, { ...shorter, path })).toContain(`app.get("/", ${route}`);
  });

  it.each([
    "sendError(reply, error.message);",
    "reply.send(error.message);",
    "reply.send(error.message);\nreturn;",
    "reply\n.status(500)\n.end();",
    "return Promise.reject(error);",
    "if (reply) {\nreply(error, null);\n} else {\nthrow error;\n}",
  ])("is not shared where it is one line or only passes the error on: %j", (handler) => {
    const input = repeat(handler).repeat(3);
    expect(rewrite(input, shorter).output).toBe(input);
  });

  it("keeps its comments once", () => {
    expect(body(repeat(`// Why.\n${REPLY}`), shorter).split("// Why.")).toHaveLength(2);
  });

  it.each([
    [REPLY, "(reply: Reply) => (error: unknown): void => {"],
    ["log(error.stack);\nlog(1);\nthrow error;", "(error: any): never => {"],
  ])("is typed in TypeScript: %j", (handler, signature) => {
    expect(body(repeat(handler, "(reply: Reply) =>"), ts)).toContain(` = ${signature}`);
  });

  it.each([
    ["reads this", repeat(`${REPLY}\nthis.close();`)],
    ["reads a parameter that changes", repeat(REPLY, "(reply, f = () => (reply = 1)) =>")],
    [
      "reads a constant that has no value yet",
      repeat(REPLY, "() =>").replaceAll("}\n});\n", (end, at, all) =>
        all[at - 2] === ";" ? "}\nconst reply = f();\n});\n" : end,
      ),
    ],
    ["assigns to an outer variable", `let failed;\n${repeat(`${REPLY}\nfailed = true;`)}`],
    ["is empty", repeat("// Optional.\n// Really.\n// Truly.")],
    ["would need a type that is not written", repeat(REPLY), ts],
    ["would need a type parameter", `function f<T>() {\n${repeat(REPLY, "(reply: T) =>")}}`, ts],
    [
      "would be a hook's dependency",
      `function A() {\nlet reply = f();\n${repeat(REPLY, "() =>", "useCallback")}reply = g;\n}`,
    ],
    ["would be named like a hook", repeat("fallback.use({\ncause: error });")],
    [
      "reads what its class keeps private",
      `class A {\nprivate tell() {}\nm(a: A) {\n${repeat("log(error);\na.tell({\nok: false });", "() =>")}}\n}`,
      ts,
    ],
    [
      "reads a static member that its class may inherit",
      `class A extends B {\nm() {\n${repeat("log(error);\nA.tell({\nok: false });", "() =>")}}\n}`,
      ts,
    ],
    ["takes a value that an assertion may have narrowed", repeat(REPLY, "(reply: Reply | undefined) =>"), ts],
    ["would leave the code where a lint rule is off", `function f() {\n/* eslint-disable a */\n${repeat(REPLY)}}`],
    ["is in a test", `describe("a", () => {\n${repeat(REPLY)}});`],
    ["is in a test file", repeat(REPLY), { ...shorter, path: "/nowhere/a.test.mjs" }],
  ])("stays where it %s", (_name, input, options = shorter) => {
    expect(rewrite(input, options)).toMatchObject({ output: input, reasons: Array(3).fill("not-shorter") });
  });
});

describe("a handler that is not repeated", () => {
  const site = (tried, caught) => `xs.map((x) => {\n  try {\n    ${tried}\n  } catch {\n    ${caught}\n  }\n});\n`;

  it("is rewritten where the formatted code gets shorter, however it is laid out now", () => {
    const input = "xs.map((x) => { try { return f(x); } catch { return null; } });";
    expect(body(input, shorter)).toBe("xs.map(withFallback((x) => f(x), null));");
  });

  it.each([
    ["gets longer", site("f(x);", "g();")],
    [
      "only passes the error on",
      site("return f(x);", "return Promise.reject(e);").replace("catch", "catch (e)").repeat(4),
    ],
    ["would list the parameters again", site("return f(x);", "return g(x);").repeat(4)],
    ["saves less than its import takes", "run(() => {\nlet a;\ntry { a = f(); } catch { a = 0; }\ng(a);\n});"],
  ])("stays where it %s", (_name, input) => {
    const { output, reasons } = rewrite(input, shorter);
    expect([output, new Set(reasons)]).toEqual([input, new Set(["not-shorter"])]);
  });

  it("keeps the reason of a site that is not safe", () => {
    expect(rewrite("run(() => { try { f(); } catch {} finally { g(); } });", shorter).reasons).toEqual(["finally"]);
  });
});
