import { cases, leftToStrict } from "../../../harness.ts";

const rule = "no-untyped-throw";
const throwing = (value) => `export function check(user) { if (!user) throw «${value}»; }`;

leftToStrict(
  rule,
  "a value that is built around an HTTP status",
  ["{ status: 404 }", "{ statusCode: 401, message: 'Who?' }"].map(throwing),
);

cases(rule, "any other record", [throwing("{ statusText: 'Who?' }")], { options: { report: "harmful" } });
