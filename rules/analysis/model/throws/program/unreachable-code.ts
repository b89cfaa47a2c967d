// Code that its author, or the types, say can never run. Nobody should have to declare what it throws.
import type * as TS from "typescript";
import { SAYS_UNREACHABLE } from "../../../knowledge/words/prose.ts";
import type { Compilation } from "./compilation.ts";
import { declarationsOf } from "./declarations.ts";
import { unwrapped } from "./compiler-nodes.ts";

/** `const unreachable: never = value`, `value satisfies never` or `throw new Error("should never happen")`. */
export function marksUnreachable({ ts }: Compilation, statement: TS.Statement): boolean {
  if (ts.isThrowStatement(statement)) {
    const { expression } = statement;
    // A class of its own is a choice that the `unchecked` option can honour.
    const isPlain = ts.isNewExpression(expression) && expression.expression.getText() === "Error";
    return isPlain && SAYS_UNREACHABLE.test(statement.getFullText());
  }
  const marker = ts.isVariableStatement(statement)
    ? statement.declarationList.declarations[0]
    : ts.isExpressionStatement(statement) && ts.isSatisfiesExpression(statement.expression) && statement.expression;
  return !!marker && marker.type?.kind === ts.SyntaxKind.NeverKeyword;
}

/** An `assertNever`, which no well-typed program calls. */
export function takesNever({ ts }: Compilation, { parameters }: TS.SignatureDeclaration): boolean {
  return parameters.some(
    ({ type, dotDotDotToken, questionToken }) =>
      type?.kind === ts.SyntaxKind.NeverKeyword && !dotDotDotToken && !questionToken,
  );
}

/** `if (!value.isBrand) throw …`, where `isBrand` is declared as `true`. Narrowed types are too often wrong to be used. */
export function checksBrand(
  cx: Compilation,
  { expression: test, thenStatement, elseStatement }: TS.IfStatement,
): boolean {
  const { ts } = cx;
  if (elseStatement || !ts.isPrefixUnaryExpression(test) || test.operator !== ts.SyntaxKind.ExclamationToken)
    return false;
  const [first] = ts.isBlock(thenStatement) ? thenStatement.statements : [thenStatement];
  const read = unwrapped(ts, test.operand);
  if (!first || !ts.isThrowStatement(first) || !ts.isPropertyAccessExpression(read) || ts.isOptionalChain(read))
    return false;
  const declarations = declarationsOf(cx, read) as readonly Partial<TS.PropertySignature>[];
  return (
    declarations.length > 0 &&
    declarations.every(({ type, questionToken }) => type?.getText() === "true" && !questionToken)
  );
}
