// Follows an expression to the values that it may have, and gives the errors that come of using them.
import type * as TS from "typescript";
import { memoize } from "../../syntax/memoize.ts";
import { elementsOf } from "../library/passed-through-built-ins.ts";
import { cached, type Context } from "../cells/context.ts";
import { UNKNOWN, type Call, type Channel, type Flow, type Use } from "../cells/escapes.ts";
import { filtered, isChannel, just, knownError, knownErrors, mapFlow, NOTHING, union } from "../cells/flows.ts";
import { filterAt } from "../narrowing/errors-that-reach.ts";
import { declarationsOf, laterValues, localSymbolOf, referencesTo } from "../program/declarations.ts";
import { lineageOf } from "../program/error-types.ts";
import { externalsOf, isPlatformFile, runtimeExportOf } from "../program/external-names.ts";
import { isFunctionLiteral, receiverOf, unwrapped } from "../program/compiler-nodes.ts";
import { accessorFlow } from "./accessors.ts";
import { byTypeFlow, callFlow, declarationFlow, referenceFlow, returnedFunctionFlow } from "./calls.ts";
import { signatureFlow } from "./contracts.ts";
import { caughtBy } from "./statements.ts";

type Held = Exclude<Use, Channel>;

/** The branches of an expression that picks one of several values. */
function alternativesOf({ ts }: Context, node: TS.Expression): TS.Expression[] | undefined {
  if (ts.isConditionalExpression(node)) return [node.whenTrue, node.whenFalse];
  if (!ts.isBinaryExpression(node)) return undefined;
  const { BarBarToken, QuestionQuestionToken, AmpersandAmpersandToken, CommaToken, EqualsToken } = ts.SyntaxKind;
  const { BarBarEqualsToken, QuestionQuestionEqualsToken } = ts.SyntaxKind;
  const is = (...kinds: TS.SyntaxKind[]): boolean => kinds.includes(node.operatorToken.kind);
  if (is(BarBarToken, QuestionQuestionToken, BarBarEqualsToken, QuestionQuestionEqualsToken))
    return [node.left, node.right];
  return is(AmpersandAmpersandToken, CommaToken, EqualsToken) ? [node.right] : undefined;
}

function thrownByType(cx: Context, node: TS.Expression): Flow {
  const types = cx.types.ofValue(cx.checker.getTypeAtLocation(node));
  return union(types.map((type) => (type ? just([knownError(type, node, false)]) : cx.unknown)));
}

/** Asking for the class, and not for the type of the whole `new`, spares the checker the arguments. */
function thrownInstance(cx: Context, node: TS.NewExpression): Flow {
  const [declaration] = declarationsOf(cx, node.expression);
  const isFixed = !!declaration && (cx.ts.isClassLike(declaration) || declaration.getSourceFile().isDeclarationFile);
  const type = isFixed ? cx.types.ofClass(node.expression) : undefined;
  return type ? just([knownError(type, node, true)]) : thrownByType(cx, node);
}

/** The parameter that a name refers to, where it still holds the caller's argument. */
function parameterOf(cx: Context, node: TS.Expression): TS.ParameterDeclaration | undefined {
  const declaration = cx.ts.isIdentifier(node) ? localSymbolOf(cx, node)?.valueDeclaration : undefined;
  if (!declaration || !cx.ts.isParameter(declaration) || declaration.dotDotDotToken) return undefined;
  return laterValues(cx, declaration).length === 0 ? declaration : undefined;
}

function parameterFlow(parameter: TS.ParameterDeclaration, use: Use, byType: Flow = NOTHING): Flow {
  return just([{ kind: "parameter", parameter, use, filters: [], byType: knownErrors(byType()) }]);
}

/** The promises that are pushed onto an array. */
function pushedOnto(cx: Context, array: TS.VariableDeclaration): Flow[] {
  const { ts } = cx;
  const isPush = ({ parent }: TS.Node): boolean =>
    ts.isPropertyAccessExpression(parent) && parent.name.text === "push" && ts.isCallExpression(parent.parent);
  return referencesTo(cx, array, isPush).map(({ parent }) =>
    ofElements(cx, (parent.parent as TS.CallExpression).arguments),
  );
}

function ofElements(cx: Context, elements: readonly TS.Expression[]): Flow {
  return union(
    elements.map((one) =>
      cx.ts.isSpreadElement(one) ? cx.flowOf(one.expression, "elements") : cx.flowOf(one, "awaited"),
    ),
  );
}

function ofVariable(cx: Context, variable: TS.VariableDeclaration, use: Held): Flow {
  const { initializer, parent } = variable;
  const later = laterValues(cx, variable);
  // The order of assignments is not followed, and a later value may be the earlier one, handled or wrapped.
  const isReplaced =
    later.length > 0 && (cx.ts.isCatchClause(parent) || (use !== "thrown" && (!!initializer || later.length > 1)));
  if (isReplaced) return cx.unknown;
  if (cx.ts.isCatchClause(parent)) return use === "thrown" ? caughtBy(cx, parent) : cx.unknown;
  const values = initializer ? [initializer, ...later] : later;
  const pushed = use === "elements" ? [cx.unknown, ...pushedOnto(cx, variable)] : [];
  return union([...values.map((value) => cx.flowOf(value, use)), ...pushed]);
}

const variableFlows = cached((cx, variable: TS.VariableDeclaration) =>
  memoize((use: Held) => cx.solver.cell(() => ofVariable(cx, variable, use))),
);

function ofName(cx: Context, node: TS.Identifier, use: Held): Flow {
  const { ts } = cx;
  const byType = (): Flow => (use === "thrown" ? thrownByType(cx, node) : cx.unknown);
  const parameter = parameterOf(cx, node);
  const [variable] = declarationsOf(cx, node);
  const isFollowed =
    variable &&
    ts.isVariableDeclaration(variable) &&
    (!!variable.initializer || ts.isCatchClause(variable.parent) || laterValues(cx, variable).length > 0);
  const flow = parameter
    ? parameterFlow(parameter, use, byType())
    : isFollowed
      ? variableFlows(cx, variable)(use)
      : undefined;
  if (!flow) return byType();
  if (use !== "thrown") return flow;
  // An error that is kept in another file's variable arises here.
  const here = mapFlow(flow, (escape) =>
    escape.kind === "error" && escape.at.getSourceFile() !== node.getSourceFile() ? { ...escape, at: node } : escape,
  );
  return filtered(here, filterAt(cx, node));
}

function ofCallResult(cx: Context, node: TS.CallExpression | TS.NewExpression, use: Held): Flow {
  const { ts } = cx;
  if (use === "awaited") return callFlow(cx, node, "rejects");
  if (use === "iterated") return callFlow(cx, node, "yields");
  if (use === "elements") {
    const [external] = externalsOf(cx, node.expression);
    return external ? elementsOf(cx, external, receiverOf(cx, node.expression), node.arguments ?? []) : cx.unknown;
  }
  if (ts.isNewExpression(node)) return thrownInstance(cx, node);
  // A factory that is typed to return just `Error` says more in its body.
  const isVague = cx.types.ofValue(cx.checker.getTypeAtLocation(node)).some((type) => !type?.base);
  const isFactory =
    isVague && !declarationsOf(cx, node.expression).some((place) => place.getSourceFile().isDeclarationFile);
  const normalises = runtimeExportOf(cx, node.expression) === "toError";
  if (!isFactory && !normalises) return thrownByType(cx, node);
  // A function that may return anything, such as a deserialiser, is not thrown for its other results.
  return mapFlow(callFlow(cx, node, "returns"), (escape) =>
    escape.kind === "error" && lineageOf(escape.type).at(-1)?.name !== "Error" ? UNKNOWN : escape,
  );
}

/** Whether awaiting or iterating a value of this type can run code at all. */
function mayFailLater(cx: Context, type: TS.Type, use: Held): boolean {
  if (type.isUnion()) return type.types.some((member) => mayFailLater(cx, member, use));
  const { Any, Unknown, Instantiable } = cx.ts.TypeFlags;
  if (type.flags & (Any | Unknown | Instantiable)) return true;
  if (use === "awaited") return type.getProperty("then") !== undefined;
  const isIterator = ({ name }: TS.Symbol): boolean => name === "next" || /^__@(asyncI|i)terator/.test(name);
  const isPlainData =
    /^(?:(?:Readonly)?(?:\w*Array|Map|Set)|(?:Array|Map|Set)Iterator)$/.test(type.getSymbol()?.name ?? "Array") &&
    (type.getSymbol()?.declarations ?? []).every((place) => isPlatformFile(cx, place.getSourceFile()));
  return !isPlainData && type.getProperties().some(isIterator);
}

function heldFlow(cx: Context, node: TS.Expression, use: Held): Flow {
  const { ts } = cx;
  const isDeferred = use === "awaited" || use === "iterated";
  if (isDeferred && cx.unknown !== NOTHING && !mayFailLater(cx, cx.checker.getTypeAtLocation(node), use))
    return NOTHING;
  if (ts.isIdentifier(node)) return ofName(cx, node, use);
  if (ts.isCallOrNewExpression(node)) return ofCallResult(cx, node, use);
  if (use === "thrown") return thrownByType(cx, node);
  if (use === "elements") return ts.isArrayLiteralExpression(node) ? ofElements(cx, node.elements) : cx.unknown;
  if (ts.isAwaitExpression(node) && use === "awaited") return NOTHING;
  return accessorFlow(cx, node, use === "awaited" ? "rejects" : "yields") ?? cx.unknown;
}

function calledFlow(cx: Context, node: TS.Expression, channel: Channel, call: Call): Flow {
  const { ts } = cx;
  if (isFunctionLiteral(ts, node) || ts.isClassExpression(node)) return declarationFlow(cx, node, channel, call);
  if (ts.isCallExpression(node)) return returnedFunctionFlow(cx, node, channel, call);
  const parameter = parameterOf(cx, node);
  if (parameter) {
    const documented = signatureFlow(cx, parameter, channel, call) ?? byTypeFlow(cx, node, channel, call);
    return union([parameterFlow(parameter, channel), documented]);
  }
  const isReference = ts.isIdentifier(node) || receiverOf(cx, node) !== undefined;
  return isReference ? referenceFlow(cx, node, channel, call) : cx.unknown;
}

/** The errors that come of using an expression. Where it is called, `call` gives the arguments. */
export function valueFlow(cx: Context, expression: TS.Expression, use: Use, call?: Call): Flow {
  const node = unwrapped(cx.ts, expression);
  const alternatives = alternativesOf(cx, node);
  if (alternatives) return union(alternatives.map((value) => cx.flowOf(value, use, call)));
  return isChannel(use) ? calledFlow(cx, node, use, call ?? { at: node, args: [] }) : heldFlow(cx, node, use);
}
