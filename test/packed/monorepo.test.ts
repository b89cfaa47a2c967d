import { beforeAll, expect, it } from "vitest";
import { EMPTY_CATCH, LOAD, timer } from "../cli/support.ts";
import { PLUGIN, Project, RUNTIME } from "./project.ts";
import { parseAll, PRINT, PRINTED, TSCONFIG } from "./samples.ts";

const composite = { ...TSCONFIG, compilerOptions: { ...TSCONFIG.compilerOptions, composite: true } };

let project;
beforeAll(async () => {
  project = new Project({
    ".gitignore": "node_modules\n",
    "package.json": { name: "root", private: true, workspaces: ["packages/*"] },
    "tsconfig.json": { files: [], references: [{ path: "packages/core" }, { path: "packages/web app" }] },
    "packages/core/.gitignore": "out\n",
    "packages/core/package.json": { name: "core", version: "1.0.0", type: "module", exports: "./out/index.js" },
    "packages/core/tsconfig.json": composite,
    "packages/core/src/index.ts": `${LOAD}export ${parseAll(": string[]")}`,
    "packages/web app/.gitignore": "out\n",
    "packages/web app/out/stale.js": EMPTY_CATCH,
    "packages/web app/package.json": { name: "web", type: "module", dependencies: { core: "1.0.0" } },
    "packages/web app/tsconfig.json": { files: [], references: [{ path: "tsconfig.app.json" }] },
    "packages/web app/tsconfig.app.json": { ...composite, references: [{ path: "../core" }] },
    "packages/web app/src/main.ts": `export ${parseAll(": string[]")}${PRINT}`,
    "packages/web app/src/[id]/(größe)/timer.ts": timer("core"),
  });
  await project.install("-D", PLUGIN, "typescript@6");
  await project.install("--workspace", "web", RUNTIME);
});

it("follows an error from one workspace into another, before any build", async () => {
  expect(await project.check("--preset", "recommended", "--preset", "checked")).toEqual([
    "packages/core/src/index.ts:1 declare-throws",
    "packages/web app/src/[id]/(größe)/timer.ts:2 no-unhandled-in-callback",
  ]);
});

it("rewrites each workspace with its own runtime, outside git, and the result builds and runs", async () => {
  expect((await project.wrapCallbacks()).summary).toMatchObject({ changed: 2, errors: 0 });
  expect(project.read("packages/core/src/index.ts")).toContain('"eslint-plugin-exception-hygiene/runtime"');
  expect(project.read("packages/web app/src/main.ts")).toContain('"exception-hygiene-runtime"');
  await project.succeed("tsc", "--build");
  expect(await project.succeed("node", "packages/web app/out/main.js")).toBe(PRINTED);
});

it("runs from inside a workspace", async () => {
  const command = ["exec", "--workspace", "web", "--", "exception-hygiene", "check", "--preset", "checked"];
  const { status, stdout } = await project.run("npm", ...command);
  expect(status).toBe(1);
  expect(stdout).toContain("no-unhandled-in-callback");
  expect(stdout).not.toContain("declare-throws");
});
