import { cases } from "./harness.ts";

const rule = "prefer-wrapper";
const REST = "{ save(); } catch (e) { report(e); }";

cases(rule, "callbacks", [
  `items.map((item) => { «try» ${REST} });`,
  `new Job(async function () { «try» ${REST} });`,
  `subscribe({ next: () => { «try» ${REST} } });`,
  `function run() { try ${REST} }`,
  `const run = () => { try ${REST} };`,
  `(() => { try ${REST} })();`,
  `items.map((item) => { prepare(); try ${REST} });`,
  `items.map((item) => { try ${REST} finally { close(); } });`,
  `run(function* () { try ${REST} });`,
]);

cases(rule, "JSX", [`<button onClick={() => { «try» ${REST} }} />;`], { languages: ["js"] });

cases(rule, "sites that the codemod is told to keep", [
  `a();\nitems.map((item) => {\n// exception-hygiene-ignore\ntry ${REST} });`,
  `// exception-hygiene-ignore\n\na();\nitems.map((item) => { try ${REST} });`,
]);
