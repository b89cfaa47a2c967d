import fs from "node:fs";
import path from "node:path";
import { beforeEach, describe, expect, it, vi } from "vitest";
import { UsageError } from "../../src/cli/errors.ts";
import { findSourceFiles } from "../../src/cli/files/find.ts";
import { makeFolder, makeRepository, writeFiles } from "./support.ts";

const folderWith = (names, others = {}) =>
  makeFolder({ ...Object.fromEntries(names.map((name) => [name, ""])), ...others });
const find = (cwd, ...paths) => findSourceFiles(paths, cwd).files.map((file) => path.relative(cwd, file));

let stderr;
beforeEach(() => {
  stderr = vi.spyOn(process.stderr, "write").mockReturnValue(true);
  return () => stderr.mockRestore();
});

describe("folders", () => {
  it("finds every kind of source file, sorted, in the current folder by default", () => {
    const names = [".a.js", "a.cjs", "a.cts", "a.js", "a.jsx", "a.mjs", "a.mts", "a.ts", "a.tsx", "x.js/b.js"];
    expect(find(folderWith([...names, "a.json", "a.vue"].reverse()))).toEqual(names);
  });

  it("leaves out installed packages and declarations", () => {
    const root = folderWith([
      "a.ts",
      "a.d.ts",
      "a.d.mts",
      "a.d.cts",
      "p/node_modules/x/i.js",
      ".yarn/y.cjs",
      ".pnp.cjs",
    ]);
    expect(find(root)).toEqual(["a.ts"]);
  });

  it("works in a project that itself lies in node_modules", () => {
    expect(find(path.join(folderWith(["node_modules/p/a.js"]), "node_modules/p"))).toEqual(["a.js"]);
  });

  it("gives each real file once, by its own name, and survives link cycles and dead links", () => {
    const root = folderWith(["src/real.js"]);
    fs.symlinkSync("src/real.js", path.join(root, "alias.js"));
    fs.symlinkSync("..", path.join(root, "src/loop"));
    fs.symlinkSync("gone.js", path.join(root, "dead.js"));
    expect(find(root, ".", "src", "alias.js", "src/loop")).toEqual(["src/real.js"]);
    expect(find(root, "alias.js")).toEqual(["alias.js"]);
  });
});

describe(".gitignore", () => {
  it("applies nested files outside git, in folders with any name", () => {
    const root = folderWith(["a.js", "out/a.js", "[id] (é)/a.js", "[id] (é)/b.js", "[id] (é)/sub/b.js", "b.js"], {
      ".gitignore": "\uFEFFout/\r\n",
      "[id] (é)/.gitignore": "/b.js",
    });
    expect(find(root)).toEqual(["[id] (é)/a.js", "[id] (é)/sub/b.js", "a.js", "b.js"]);
  });

  it("applies the files of parent folders, up to the repository's root", () => {
    const root = folderWith(["repo/.git/HEAD", "repo/src/a.js", "repo/src/b.js", "repo/src/c.js"], {
      ".gitignore": "a.js",
      "repo/.gitignore": "src/b.js",
    });
    expect(find(path.join(root, "repo/src"))).toEqual(["a.js", "c.js"]);
  });

  it("lets a nearer file take a folder back", () => {
    const root = folderWith(["build/a.js", "p/build/a.js", "p/build/a.min.js"], {
      ".gitignore": "build/\n*.min.js",
      "p/.gitignore": "!build/",
    });
    expect(find(root)).toEqual(["p/build/a.js"]);
  });

  it("never hides a tracked file, in a nested repository either", () => {
    const files = { ".gitignore": "lib/\n*.gen.js", "a.gen.js": "", "lib/é.js": "", "lib/gone.js": "", "lib/a.md": "" };
    const root = makeRepository({ ...files, "lib/node_modules/a.js": "" });
    fs.cpSync(makeRepository({ ".gitignore": "*.js", "a.js": "" }), path.join(root, "nested"), { recursive: true });
    writeFiles(root, { "lib/new.js": "", "new.gen.js": "", "nested/new.js": "" });
    fs.rmSync(path.join(root, "lib/gone.js"));
    expect(find(root)).toEqual(["a.gen.js", "lib/é.js", "nested/a.js"]);
  });

  it("tells case apart", () => {
    expect(find(folderWith(["Build/a.js"], { ".gitignore": "build" }))).toEqual(["Build/a.js"]);
  });

  it.each(["vendor", "/vendor/", "vendor/*", "vendor/**", "*"])("yields to a named path that %s lists", (pattern) => {
    const root = folderWith(["vendor/lib/a.js"], { ".gitignore": pattern });
    for (const named of ["vendor", "vendor/lib", "vendor/lib/a.js", "vendor/**/*.js"]) {
      expect(find(root, named)).toEqual(["vendor/lib/a.js"]);
    }
  });

  it("still applies its other patterns inside a named folder", () => {
    const root = folderWith(["vendor/a.js", "vendor/a.min.js"], { ".gitignore": "vendor\n*.min.js" });
    expect(find(root, "vendor")).toEqual(["vendor/a.js"]);
  });
});

describe("arguments", () => {
  const names = ["app/[id]/(group)/page.tsx", "app/[id]/(group)/util.js", "app/i/group/page.tsx", "v ü/a.js", "z.js"];

  it.each([
    [["app/[id]/(group)"], names.slice(0, 2)],
    [["app/[id]/(group)/page.tsx"], [names[0]]],
    [["app/[id]/**/*.tsx"], [names[0]]],
    [["app/**/(group)/*.tsx"], [names[0]]],
    [["./**/*.{js,css}"], [names[1], names[3], names[4]]],
    [["*.js"], ["z.js"]],
    [["*ü/"], ["v ü/a.js"]],
    [["**/*.@(js|jsx)", "!app"], names.slice(3)],
    [
      ["!**/*.tsx", "!z.js", "!absent"],
      [names[1], names[3]],
    ],
  ])("expands %j", (paths, expected) => {
    expect(find(folderWith(names), ...paths)).toEqual(expected);
  });

  it("takes absolute paths and globs, and paths above the current folder", () => {
    const root = folderWith(["a/a.js", "b/b.js"]);
    for (const named of [path.join(root, "b"), `${root}/b/*.js`, "../b/*.js"]) {
      expect(find(path.join(root, "a"), named)).toEqual(["../b/b.js"]);
    }
  });

  it.each([
    [["a.js", "scr"], "no such file or folder: scr"],
    [["a.js", "*.tsx"], "no source files match *.tsx"],
    [["a.js/*"], "no source files match a.js/*"],
    [["loop.js"], "too many symbolic links encountered: loop.js"],
    [[""], "a path is empty"],
    [["docs"], "docs holds no source files"],
    [["docs/a.md"], "docs/a.md is not a source file"],
    [["node_modules/p/a.js"], "is in node_modules"],
    [["!a.js"], "every source file is excluded"],
  ])("refuses %j", (paths, message) => {
    const root = folderWith(["a.js", "docs/a.md", "node_modules/p/a.js"]);
    fs.symlinkSync("loop.js", path.join(root, "loop.js"));
    expect(() => find(root, ...paths)).toThrow(UsageError);
    expect(() => find(root, ...paths)).toThrow(message);
  });

  it("names what it leaves out of a shell's expansion", () => {
    const root = folderWith(["a.ts", "a.css", "a.d.ts"]);
    expect(find(root, "a.ts", "a.css")).toEqual(["a.ts"]);
    expect(find(root, "a.d.ts")).toEqual([]);
    expect(stderr.mock.calls.join("")).toMatch(/a\.css is not a source file.*\n.*a\.d\.ts is a declaration file/);
  });
});
