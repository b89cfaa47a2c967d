import path from "node:path";
import type { TSESLint } from "@typescript-eslint/utils";
import { FIXTURE_PATH, TEST_PATH } from "../../knowledge/facts/testing/test-runners.ts";
import type { File } from "../handlers/file.ts";
import { isCall, stringValue, type SourceCode } from "../syntax/nodes.ts";
import { mayHoldTests } from "../testing/find-tests.ts";
import { SCRIPT_FOLDER } from "../../knowledge/words/cleanup-names.ts";
import { SAYS_GENERATED } from "../../knowledge/words/prose.ts";
import { VENDORED_PATH } from "../../knowledge/words/value-names.ts";

type Place = Readonly<Pick<TSESLint.RuleContext<string, unknown[]>, "cwd" | "filename">>;

// People write far fewer on an average line. Tokens are counted, since one long string makes no file minified.
const MINIFIED_TOKENS_PER_LINE = 80;

/** The folders above the project say nothing of a file. */
function pathInProject({ cwd, filename }: Place): string {
  return path.relative(cwd, path.resolve(cwd, filename)).replaceAll(path.sep, "/");
}

/** Whether a file opens as a compiler's output does: with a header that says so, or by marking itself as once a module. */
function isGenerated(sourceCode: SourceCode): boolean {
  const { body } = sourceCode.ast;
  // Compilers put "use strict" above a source's header.
  const opening = body.slice(0, body.findIndex((statement) => !("directive" in statement && statement.directive)) + 1);
  if (
    opening.some((statement) => sourceCode.getCommentsBefore(statement).some(({ value }) => SAYS_GENERATED.test(value)))
  )
    return true;
  return body.some(
    (statement) =>
      statement.type === "ExpressionStatement" &&
      isCall(statement.expression) &&
      stringValue(statement.expression.arguments[1]) === "__esModule",
  );
}

function isMinified({ text, lines, ast }: SourceCode): boolean {
  const limit = MINIFIED_TOKENS_PER_LINE * Math.max(lines.length, 4);
  return text.length > limit && ast.tokens.length > limit;
}

/** Whether a file is generated, minified or vendored, so that nobody would mend it here. */
function isNotOursToEdit(place: Place, sourceCode: SourceCode): boolean {
  const name = pathInProject(place);
  return /\.min\.\w+$/.test(name) || VENDORED_PATH.test(name) || isMinified(sourceCode) || isGenerated(sourceCode);
}

const answers = new WeakMap<File, boolean>();

/** Whether a lost error in this file can reach users: it is no test, and people maintain it. Ask only before a report. */
export function isProductionCode(place: Place, file: File): boolean {
  let answer = answers.get(file);
  answer ??= !TEST_PATH.test(pathInProject(place)) && !mayHoldTests(file) && !isNotOursToEdit(place, file.sourceCode);
  answers.set(file, answer);
  return answer;
}

/** Whether it is also no script or example, which a developer runs and watches. */
export function runsUnattended(place: Place, file: File): boolean {
  return isProductionCode(place, file) && !SCRIPT_FOLDER.test(pathInProject(place));
}

/** Whether a test is meant to pass. A fixture is only the input of another, and often fails on purpose. */
export function isRealTest(place: Place, file: File): boolean {
  return !FIXTURE_PATH.test(pathInProject(place)) && !isNotOursToEdit(place, file.sourceCode);
}
