import fs from "node:fs";
import path from "node:path";
import Ajv from "ajv";
import { expect, it } from "vitest";
import { hasTypedRules, setupOf } from "../../src/cli/check/setup.ts";
import { readConfig } from "../../src/cli/config/validate.ts";
import plugin from "../../src/index.ts";
import { BIN, check, EMPTY_CATCH, makeFolder, run } from "./support.ts";

const NAME = "exception-hygiene.json";
const THROW = 'throw "text";\n';

it("takes each file's nearest config, with comments, and globs relative to it", () => {
  const root = makeFolder({
    [NAME]:
      '\uFEFF// Ours.\r\n{ "ignore": ["old", "**/*.x.js", "!src/kept.x.js"], "rules": { "no-untyped-throw": "off", } }',
    "old/a.js": EMPTY_CATCH,
    [`old/${NAME}`]: "{",
    "src/a.js": THROW,
    "src/a.x.js": EMPTY_CATCH,
    "src/kept.x.js": EMPTY_CATCH,
    [`web/${NAME}`]: { rules: { "exception-hygiene/no-empty-catch": 0 } },
    "web/a.js": EMPTY_CATCH + THROW,
  });
  expect(check(root).findings).toEqual(["src/kept.x.js:1 no-empty-catch", "web/a.js:2 no-untyped-throw"]);
  expect(check(path.join(root, "src")).findings).toEqual(["kept.x.js:1 no-empty-catch"]);
  expect(check(root, "old/a.js")).toMatchObject({
    status: 0,
    stderr: expect.stringContaining("ignored by the config"),
  });
});

it("makes the codemod leave ignored files, and refuse a bad config", () => {
  const site = "export default run(() => {\n  try {\n    return read();\n  } catch {\n    return 0;\n  }\n});\n";
  const root = makeFolder({ [NAME]: { ignore: ["b.js"] }, "a.js": site, "b.js": site });
  const { files } = JSON.parse(run(root, "codemod", "wrap-callbacks", "--dry", "--format", "json").stdout);
  expect(files.map((file) => file.path)).toEqual(["a.js"]);
  fs.writeFileSync(path.join(root, NAME), '{ "ignores": [] }');
  expect(run(root, "codemod", "wrap-callbacks")).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("ignores"),
  });
});

it("lets --preset win, keeps a preset's options, and passes the settings on", () => {
  const config = { presets: ["checked"], rules: { "no-untyped-throw": ["warn", { checkCallbacks: false }] } };
  const { rules } = setupOf(["strict"], config);
  expect(rules["exception-hygiene/no-untyped-throw"]).toMatchObject([
    "warn",
    { allowUnknown: false, checkCallbacks: false },
  ]);
  expect(rules).not.toHaveProperty("exception-hygiene/declare-throws");
  expect(setupOf(undefined, config).rules).toHaveProperty("exception-hygiene/declare-throws");
  const own = { runtimeModules: ["@/errors"] };
  for (const settings of [own, { "exception-hygiene": own }]) {
    expect(setupOf(undefined, { settings }).settings).toEqual({ "exception-hygiene": own });
  }
});

it("knows which rules need types", () => {
  for (const [name, { meta }] of Object.entries(plugin.rules)) {
    expect(hasTypedRules(setupOf([], { rules: { [name]: "error" } })), name).toBe(!!meta.docs.requiresTypeChecking);
  }
});

it("ignores a name however its accents are encoded", () => {
  const root = makeFolder({
    "e\u0301/a.js": THROW,
    "à/a.js": THROW,
    "b.js": "",
    [NAME]: { ignore: ["é", "a\u0300/*.js"] },
  });
  expect(check(root).findings).toEqual([]);
});

it("says so when it leaves no rule on", () => {
  const root = makeFolder({ "a.js": THROW, [NAME]: { presets: [] } });
  expect(check(root)).toMatchObject({ status: 0, stderr: "note: the config leaves no rule on for a.js\n" });
});

it("is part of what the cache depends on", () => {
  const root = makeFolder({ "a.js": THROW });
  expect(check(root, "--cache").status).toBe(1);
  fs.writeFileSync(path.join(root, NAME), '{ "rules": { "no-untyped-throw": "warn" } }');
  expect(check(root, "--cache").status).toBe(0);
});

it.each([
  ['{ "ignores": [] }', 'unknown key "ignores". Did you mean "ignore"?'],
  ['{ "rules": { "no-empty-cach": 0 } }', 'unknown key "no-empty-cach" in rules. Did you mean "no-empty-catch"?'],
  ['{ "rules": { "preserve-cause": "eror" } }', /rules\.preserve-cause is "eror".* Did you mean "error"\?/],
  ['{ "rules": { "preserve-cause": [2, { "allowTranslations": true }] } }', 'Did you mean "allowTranslation"?'],
  ['{ "rules": { "preserve-cause": [2, { "allowTranslation": 1 }] } }', "[1].allowTranslation must be true or false"],
  ['{ "presets": ["strcit"] }', /presets\[0\] is "strcit".* Did you mean "strict"\?/],
  ['{ "settings": { "runtimeModule": [] } }', 'Did you mean "runtimeModules"?'],
  ['{ "ignore": "vendor" }', "ignore must be a list"],
  ["[]", "the config must be an object"],
  ['{ "rules": { "preserve-cause": [] } }', 'rules.preserve-cause must start with "off"'],
  ['{\n  "ignore": []\n  "rules": {} }', ":3:3: this is not JSON: comma expected"],
])("names the mistake in %s", (text, message) => {
  const file = path.join(makeFolder({ [NAME]: text }), NAME);
  expect(() => readConfig(file)).toThrow(message);
  expect(() => readConfig(file)).toThrow(NAME);
});

it("takes the example in the manual", () => {
  const page = fs.readFileSync(path.join(BIN, "../../../docs/config.md"), "utf8");
  const config = readConfig(path.join(makeFolder({ [NAME]: page.split(/```\w*/)[1] }), NAME));
  expect(config.ignore).toContain("vendor");
});

it("ships a schema that a validator takes", () => {
  const validate = new Ajv().compile(
    JSON.parse(fs.readFileSync(path.join(BIN, "../../exception-hygiene.schema.json"))),
  );
  expect(validate({ presets: ["strict"], rules: { "preserve-cause": ["warn", { allowTranslation: true }] } })).toBe(
    true,
  );
  expect(validate({ rules: { "preserve-cause": "on" } })).toBe(false);
});
