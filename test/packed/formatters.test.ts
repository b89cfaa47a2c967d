import { expect, it } from "vitest";
import { PLUGIN, Project } from "./project.ts";

const SOURCE = `import { estimate, measure } from "./sizes.js";
export const sizes = ["é ✔"].map((name: string) => {
  try { return measure(name, "a long argument, so that the line must break"); } catch (error) { return estimate(name, error); }
});
it("refuses", async () => {
  try { await measure("", "a long argument, so that the line must break"); throw new Error("should throw"); } catch (error) { estimate("", error); }
});
`;
const PRETTIER = {
  config: { ".prettierrc": { semi: false } },
  write: ["prettier", "--write"],
  check: ["prettier", "--check"],
};

it.each([
  { name: "prettier@2", ...PRETTIER },
  { name: "prettier@3", ...PRETTIER },
  {
    name: "@biomejs/biome@2",
    config: { "biome.json": { formatter: { lineWidth: 60 } } },
    write: ["biome", "format", "--write"],
    check: ["biome", "format"],
  },
  { name: "oxfmt@0", config: { ".oxfmtrc.json": { printWidth: 60 } }, write: ["oxfmt"], check: ["oxfmt", "--check"] },
])("$name accepts what both codemods write", async ({ name, config, write, check }) => {
  const project = new Project({ ...config, "src/a.ts": SOURCE, "src/b.ts": SOURCE });
  await project.install("-D", PLUGIN, name);
  await project.succeed(...write, "src");
  for (const codemod of ["expect-throw", "wrap-callbacks"]) {
    await project.succeed("exception-hygiene", "codemod", codemod, "src/a.ts");
    await project.succeed("exception-hygiene", "codemod", codemod, "src/b.ts", "--no-formatter");
  }
  expect(project.read("src/a.ts")).not.toContain("try");
  await project.succeed(...check, "src/a.ts");
  expect((await project.run(...check, "src/b.ts")).status).toBe(1);
});
