import {
  closest,
  contains,
  descendants,
  dottedName,
  isCall,
  isFunction,
  lastName,
  methodName,
  stepsOf,
  type FunctionNode,
  type Node,
} from "./analysis/ast.ts";
import { assertionsIn, assertionsOn, deniesError, isAssertion, mayHoldTests } from "./analysis/assertions.ts";
import { testAround } from "./analysis/callbacks.ts";
import { caughtBy } from "./analysis/caught.ts";
import { createRule } from "./analysis/create-rule.ts";
import { onFile, type File } from "./analysis/file.ts";
import { headOf, nounFor, type Handler } from "./analysis/handlers.ts";
import { callsNamed } from "./analysis/landmarks.ts";

/** The tests that count their assertions. Undefined stands for a hook, which does so for all of them. */
function countingTests(file: File): Set<FunctionNode | undefined> {
  const calls = callsNamed(file, ["assertions", "hasAssertions", "plan", "expect"]);
  return new Set(calls.filter(({ callee }) => /^(expect|t|assert)\./.test(dottedName(callee))).map(testAround));
}

function failsOrAsserts(node: Node, file: File): boolean {
  return descendants(node, file.sourceCode).some(
    (inner) =>
      inner.type === "ThrowStatement" ||
      isAssertion(inner, file.sourceCode) ||
      (isCall(inner) &&
        (/^(fail(Test)?|reject|throw\w*)$|unreach|(should|must)(Not|nt|Have)|never|unexpected/i.test(
          lastName(inner.callee),
        ) ||
          (lastName(inner.callee) === "done" && inner.arguments.length > 0))),
  );
}

/** What runs last when nothing throws: the end of the guarded block, or the callback of `.then`. */
function successPathOf({ site, guarded, kind }: Handler): Node | undefined {
  if (kind !== "promise") {
    const steps = guarded ? stepsOf(isFunction(guarded) ? guarded.body : guarded) : [];
    const last = steps.at(-1);
    // A lone call is the code under test, whatever its name.
    return steps.length > 1 || last?.type === "IfStatement" ? last : undefined;
  }
  const then = [site, guarded].find((node) => isCall(node) && methodName(node) === "then");
  return isCall(then) ? then.arguments[0] : undefined;
}

/** Whether the handler leaves a trace that the rest of the test can check, or is the test's only way to finish. */
function isCheckedLater({ body, site, kind }: Handler, test: FunctionNode, file: File): boolean {
  const { sourceCode } = file;
  const inside = body ? descendants(body, sourceCode) : [];
  if (inside.some(({ type }) => type === "AssignmentExpression" || type === "UpdateExpression")) return true;
  const done = test.params[0] && lastName(test.params[0]);
  const finishes = (node: Node): boolean =>
    isCall(node) && (lastName(node.callee) === done || lastName(node.callee) === "resolve");
  if (inside.some(finishes))
    return !descendants(test.body, sourceCode).some((node) => finishes(node) && body && !contains(body, node));
  const statement = closest(site, ({ type }) => type.endsWith("Statement") || type === "VariableDeclaration");
  const isKept = kind !== "catch" && statement?.type === "VariableDeclaration";
  const leaves =
    inside.some(({ type }) => /^(Return|Continue|Break)Statement$/.test(type)) ||
    inside.some((node) => node.type === "ThrowStatement");
  const isExpected = closest(site, (node) => isCall(node) && lastName(node.callee) === "expect") !== undefined;
  const later = descendants(test.body, sourceCode).filter(
    (node) => node.type.endsWith("Statement") && node.range[0] >= site.range[1],
  );
  return isKept || isExpected || (leaves && later.some((node) => failsOrAsserts(node, file)));
}

export default createRule({
  name: "require-throw-assertion",
  meta: {
    type: "problem",
    docs: { description: "Require a test that asserts on a caught error to fail when nothing throws" },
    schema: [],
    messages: {
      unchecked:
        "If nothing throws, this {{handler}} never runs and the test passes without its assertions. Use `toThrow`, `rejects`, `assert.throws` or `expectThrow`.",
    },
  },
  create(context) {
    const { sourceCode } = context;
    return onFile(
      context,
      (file) => {
        if (file.handlerGuarding.size === 0 || !mayHoldTests(file)) return;
        const counting = countingTests(file);
        if (counting.has(undefined)) return;
        for (const handler of file.handlerGuarding.values()) {
          const test = testAround(handler.site);
          if (!test || !handler.body || file.reported.has(handler)) continue;
          const assertions = [
            ...assertionsIn(handler.body, sourceCode),
            ...assertionsOn(caughtBy(handler, sourceCode), handler.body, sourceCode),
          ];
          if (assertions.length === 0 || assertions.some(deniesError)) continue;
          const success = successPathOf(handler);
          if (success && failsOrAsserts(success, file)) continue;
          if (isCheckedLater(handler, test, file) || counting.has(test)) continue;
          file.reported.add(handler);
          context.report({
            loc: headOf(handler, sourceCode),
            messageId: "unchecked",
            data: { handler: nounFor(handler) },
          });
        }
      },
      "first",
    );
  },
});
