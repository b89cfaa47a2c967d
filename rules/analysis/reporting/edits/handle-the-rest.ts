import { caughtBy } from "../../model/caught-value/follow-value.ts";
import type { Handler } from "../../model/handlers/handler.ts";
import { stepsOf, type SourceCode } from "../../model/syntax/nodes.ts";
import { bindingAt } from "./name-the-error.ts";
import { indentOf, newlineOf, semicolonNear, type Edit } from "./text.ts";

/** Adds an `else` to a handler that is a chain of tests of its error, with a statement for the other kinds. */
export function handleTheRest(
  write: (name: string) => string,
  handler: Handler,
  sourceCode: SourceCode,
): Edit | undefined {
  const { body } = handler;
  if (body?.type !== "BlockStatement") return undefined;
  const [chain, other] = body.body.filter(({ type }) => type !== "VariableDeclaration");
  if (chain?.type !== "IfStatement" || other) return undefined;
  const { shares } = caughtBy(handler, sourceCode);
  let last = chain;
  while (last.alternate?.type === "IfStatement") last = last.alternate;
  const { alternate, consequent, test } = last;
  const binding = bindingAt(body, handler, sourceCode);
  const isBlock = consequent.type === "BlockStatement";
  // An `else` would belong to an inner `if`. After a rethrow, it would make the test pointless.
  if (
    !binding ||
    alternate ||
    !shares.has(test) ||
    (!isBlock && !/^(Expression|Return|Continue|Break)Statement$/.test(consequent.type))
  )
    return undefined;
  if (stepsOf(consequent).at(-1)?.type === "ThrowStatement") return undefined;

  const rest = write(binding.name) + semicolonNear(body, sourceCode);
  const line = newlineOf(sourceCode) + indentOf(chain, sourceCode);
  const inner = isBlock && consequent.loc.start.line !== consequent.loc.end.line ? consequent.body[0] : undefined;
  if (inner) {
    const text = ` else {${newlineOf(sourceCode)}${indentOf(inner, sourceCode)}${rest}${line}}`;
    return (fixer) => [fixer.insertTextAfter(chain, text)];
  }
  if (body.loc.start.line === body.loc.end.line) {
    const gap = isBlock || sourceCode.getText(chain).endsWith(";") ? " " : "; ";
    return (fixer) => [fixer.insertTextAfter(chain, `${gap}else ${rest}`)];
  }
  const comment = sourceCode.getCommentsAfter(chain).findLast(({ loc }) => loc.start.line === chain.loc.end.line);
  return (fixer) => [fixer.insertTextAfter(comment ?? chain, `${line}else ${rest}`)];
}
