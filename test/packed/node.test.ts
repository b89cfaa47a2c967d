import { beforeAll, describe, expect, it } from "vitest";
import { EMPTY_CATCH } from "../cli/support.ts";
import { PLUGIN, Project } from "./project.ts";
import { ESLINT_CONFIG, parseAll, PRINT, PRINTED } from "./samples.ts";

describe.each([20, 22, 24])("a plain JavaScript project on Node %i", (major) => {
  let project;
  beforeAll(async () => {
    project = new Project({ "eslint.config.js": ESLINT_CONFIG, "lost.js": EMPTY_CATCH });
    await project.install("-D", `node@${major}`);
    expect(await project.succeed("node", "--version")).toMatch(new RegExp(`^v${major}\\.`));
    // ESLint 10 runs on Node 20, but the newest packages behind its cache ask for Node 22.
    await project.install("-D", "--engine-strict", PLUGIN, ...(major === 20 ? ["eslint@9"] : []));
  });

  it("lints through ESLint, and through check without a warning", async () => {
    expect(await project.eslint("lost.js")).toEqual(["lost.js:1 no-empty-catch"]);
    expect(await project.run("exception-hygiene", "check", "lost.js")).toEqual({
      status: 1,
      stdout: expect.stringContaining("no-empty-catch"),
      stderr: "",
    });
  });

  it("checks JSX in a .js file", async () => {
    project.write({ "button.js": "export const a = <button onClick={() => save().catch(() => {})} />;\n" });
    expect(await project.check("button.js")).toEqual(["button.js:1 no-empty-catch"]);
  });

  it("rewrites JSX in a .js file", async () => {
    const handler = "(event) => { try { save(event); } catch (error) { report(error); } }";
    project.write({ "form.js": `export const a = <form onSubmit={${handler}} />;\n` });
    expect((await project.wrapCallbacks("form.js")).summary).toMatchObject({ rewritten: 1, errors: 0 });
    expect(await project.check("form.js")).toEqual([]);
  });

  it.each(["mjs", "cjs"])("rewrites a .%s file, which then runs", async (extension) => {
    const file = `main.${extension}`;
    project.write({ [file]: parseAll() + PRINT });
    await project.succeed("exception-hygiene", "codemod", "wrap-callbacks", file);
    expect(project.read(file)).toContain("withFallback(");
    expect(await project.run("node", file)).toEqual({ status: 0, stdout: PRINTED, stderr: "" });
  });
});
