import noUnhandledRejection from "../../../../../rules/no-unhandled-rejection.ts";
import { cases, ruleTester, suggestions } from "../../../harness.ts";

const rule = "no-unhandled-rejection";
const prefix = "async function brew() { await kettle.boil(); }\n";

cases(
  rule,
  "a promise that the chain around it does not wait for",
  [
    "const serve = () => order().then(() => { «brew()»; });",
    "order().then(() => { «pour().then(stir)»; }).catch(report);",
    "const serve = () => Promise.all(cups.map((cup) => { «brew(cup)»; }));",
    "const serve = () => order().then(() => { return brew(); });",
    "const serve = () => order().then(() => { void brew(); });",
    "const serve = () => order().then((cup) => { brew(); return cup; });",
    "const serve = () => order().then(() => { brew().catch(report); });",
    "const serve = () => order().then(() => { ring(); });",
  ],
  { options: { report: "harmful" }, prefix },
);

ruleTester.run(rule, noUnhandledRejection, {
  valid: [],
  invalid: suggestions("unreturned", "return", [
    [
      `${prefix}order().then(() => { brew(); }).catch(report);`,
      `${prefix}order().then(() => { return brew(); }).catch(report);`,
    ],
  ]),
});
