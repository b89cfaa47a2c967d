// What a test of a caught value comes to, for an error of a given class.
import type * as TS from "typescript";
import type { Context } from "../cells/context.ts";
import { constantValue, declarationsOf, isConstant } from "../program/declarations.ts";
import { isSubtype, lineageOf, mayBeSubtype, type ErrorType } from "../program/error-types.ts";
import { runtimeExportOf } from "../program/external-names.ts";
import { hasBody, returnedExpressions, unwrapped } from "../program/compiler-nodes.ts";

/** What a condition comes to for an error of some class. Undefined means that it may go either way. */
type Answer = boolean | undefined;

export interface Question {
  readonly type: ErrorType;
  /** The variable that holds the error. */
  readonly subject?: TS.Node;
  /** Collects the classes that are tested for. */
  readonly tested: Set<ErrorType>;
}

const MAX_DEPTH = 200;

const not = (answer: Answer): Answer => (answer === undefined ? undefined : !answer);
const some = (answers: Answer[]): Answer => answers.includes(true) || (answers.includes(undefined) ? undefined : false);

/** The variable that an expression is, or is a `const` copy of. */
export function variableOf(cx: Context, expression: TS.Expression): TS.Node | undefined {
  const seen = new Set<TS.Node>();
  let [value, variable]: [TS.Expression, TS.Node | undefined] = [unwrapped(cx.ts, expression), undefined];
  while (cx.ts.isIdentifier(value) && !seen.has(value)) {
    seen.add(value);
    [variable] = declarationsOf(cx, value);
    if (!variable || !isConstant(cx.ts, variable) || !variable.initializer) break;
    value = unwrapped(cx.ts, variable.initializer);
    const normalised = cx.ts.isCallExpression(value) && runtimeExportOf(cx, value.expression) === "toError";
    if (normalised) value = (value as TS.CallExpression).arguments[0] ?? value;
  }
  return variable;
}

function isInstance(question: Question, tested: ErrorType | undefined): Answer {
  if (!tested) return undefined;
  question.tested.add(tested);
  return isSubtype(question.type, tested) || mayBeSubtype(question.type, tested);
}

/** What a type guard says. A guard for a mere shape, such as "has a code", may hold for any class. */
function passesGuard(cx: Context, question: Question, signature: TS.Signature | undefined): Answer {
  const guarded = signature && cx.checker.getTypePredicateOfSignature(signature)?.type;
  if (!guarded) return undefined;
  return some(
    (guarded.isUnion() ? guarded.types : [guarded]).map((member) => {
      const [type] = member.isIntersection() ? [] : cx.types.ofValue(member);
      const symbol = member.getSymbol();
      if (!type || !symbol || type.declared?.symbol !== symbol) return undefined;
      if (symbol.flags & cx.ts.SymbolFlags.Value) return isInstance(question, type);
      return isSubtype(question.type, type) || undefined;
    }),
  );
}

/** What a function that is given the error says: by its type guard, or else by the one expression that it returns. */
function passesPredicate(cx: Context, question: Question, signature: TS.Signature | undefined, depth: number): Answer {
  const byGuard = passesGuard(cx, question, signature);
  const declaration = signature?.declaration;
  if (byGuard !== undefined || !declaration || !hasBody(cx.ts, declaration)) return byGuard;
  const [result, other] = returnedExpressions(cx.ts, declaration.body);
  if (!result || other) return undefined;
  // Predicates can call each other in a ring, so only a few are followed.
  return evaluate(cx, { ...question, subject: declaration.parameters[0] }, result, depth + MAX_DEPTH / 4);
}

function hasProperty({ checker }: Context, { type }: Question, key: string, value: TS.Type): Answer {
  if (!value.isLiteral()) return undefined;
  const property = type.declared?.getProperty(key);
  const actual = property && checker.getTypeOfSymbol(property);
  if (actual?.isLiteral()) return actual.value === value.value;
  const initializer = (property?.valueDeclaration as TS.PropertyDeclaration | undefined)?.initializer;
  const initial = initializer && checker.getTypeAtLocation(initializer);
  if (initial?.isLiteral() && initial.value === value.value) return true;
  // A DOMException may have any name, and is taken to be the one that its handler expects.
  if (key === "name") return lineageOf(type).some(({ name }) => name === value.value || name === "DOMException");
  // Node puts codes on the language's own classes, whose types do not show them.
  if (type.name === "TypeError" && value.value === "ERR_INVALID_URL") return true;
  return property || !type.base || !type.declared ? undefined : false;
}

function isEqual(cx: Context, question: Question, left: TS.Expression, right: TS.Expression): Answer {
  const read = unwrapped(cx.ts, left);
  if (!cx.ts.isPropertyAccessExpression(read) || variableOf(cx, read.expression) !== question.subject) return undefined;
  if (read.name.text === "constructor") return question.type === cx.types.ofClass(right);
  return hasProperty(cx, question, read.name.text, cx.checker.getTypeAtLocation(right));
}

export function evaluate(cx: Context, question: Question, condition: TS.Expression, depth = 0): Answer {
  const { ts } = cx;
  const { SyntaxKind } = ts;
  if (!question.subject || depth > MAX_DEPTH) return undefined;
  const isSubject = (value: TS.Expression | undefined): boolean =>
    !!value && variableOf(cx, value) === question.subject;
  const inner = (part: TS.Expression): Answer => evaluate(cx, question, part, depth + 1);
  if (isSubject(condition)) return true;
  const node = constantValue(cx, condition);
  if (ts.isPrefixUnaryExpression(node) && node.operator === SyntaxKind.ExclamationToken)
    return not(inner(node.operand));
  if (ts.isCallExpression(node) && isSubject(node.arguments[0])) {
    return passesPredicate(cx, question, cx.checker.getResolvedSignature(node), depth);
  }
  if (!ts.isBinaryExpression(node)) return undefined;
  const { left, right } = node;
  const equal = (): Answer => isEqual(cx, question, left, right) ?? isEqual(cx, question, right, left);
  switch (node.operatorToken.kind) {
    case SyntaxKind.InstanceOfKeyword:
      return isSubject(left) ? isInstance(question, cx.types.ofClass(right)) : undefined;
    case SyntaxKind.BarBarToken:
      return some([inner(left), inner(right)]);
    case SyntaxKind.AmpersandAmpersandToken:
      return not(some([not(inner(left)), not(inner(right))]));
    case SyntaxKind.EqualsEqualsToken:
    case SyntaxKind.EqualsEqualsEqualsToken:
      return equal();
    case SyntaxKind.ExclamationEqualsToken:
    case SyntaxKind.ExclamationEqualsEqualsToken:
      return not(equal());
    default:
      return undefined;
  }
}

export function caseAnswer(cx: Context, question: Question, on: TS.Expression, { expression }: TS.CaseClause): Answer {
  if (!question.subject) return undefined;
  const onTrue = on.kind === cx.ts.SyntaxKind.TrueKeyword;
  return onTrue ? evaluate(cx, question, expression) : isEqual(cx, question, on, expression);
}

/** What a matcher of the runtime says: a class, a code, a predicate or an array of these. */
export function matches(cx: Context, question: Question, matcher: TS.Expression): Answer {
  const value = constantValue(cx, matcher);
  if (cx.ts.isArrayLiteralExpression(value)) return some(value.elements.map((one) => matches(cx, question, one)));
  const type = cx.checker.getTypeAtLocation(value);
  if (type.isStringLiteral()) return hasProperty(cx, question, "code", type);
  const errorClass = cx.types.ofClass(value);
  if (errorClass) return isInstance(question, errorClass);
  return passesPredicate(cx, question, type.getCallSignatures()[0], 0);
}
