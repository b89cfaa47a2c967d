import { FRAMEWORKS } from "../../../../../rules/analysis/knowledge/facts/libraries/frameworks.ts";
import { cases } from "../../../harness.ts";

const guarded = (from, name, statement, isReported = true) =>
  `import { ${name} } from "${from}"; try { ${statement} } ${isReported ? "«catch (e)»" : "catch (e)"} { console.error(e); }`;

// Each entry of the table takes effect, in each of its modules.
for (const { name, modules, throwing = [], thrown = [] } of FRAMEWORKS) {
  const each = (names, make) =>
    modules.flatMap((module) => names.map((item) => make(module.replaceAll("*", "x"), item)));
  cases(
    "no-swallowed-signal",
    name,
    [
      ...each(throwing, (from, item) => guarded(from, item, `${item}();`)),
      ...each(thrown, (from, item) => guarded(from, item, `throw ${item}();`)),
      ...each(thrown, (from, item) => guarded(from, item, `reply = ${item}();`, false)),
    ],
    { languages: ["js"] },
  );
}

cases("no-swallowed-signal", "other ways to throw a signal", [
  guarded("next/navigation.js", "notFound", "notFound();"),
  guarded("next/headers", "headers", "await headers();"),
  guarded("@tanstack/solid-router", "notFound", "notFound({ throw: true });"),
  guarded("@tanstack/solid-router", "notFound", "reply = notFound({ throw: false });", false),
  guarded("@remix-run/node", "json", "throw Response.json(body);"),
  guarded("./http.js", "json", "throw new Response(body);", false),
  guarded("@sveltejs/kit", "fail", "reply = fail(400);", false),
]);

cases(
  "no-swallowed-signal",
  "a signal of prerendering alone",
  [guarded("next/headers", "cookies", "await cookies();", false)],
  {
    options: { report: "harmful" },
  },
);
