// Joins what a function's tags say with what its body does.
import type * as TS from "typescript";
import { cached, type Context } from "../cells/context.ts";
import { FAILURES, type Call, type Channel, type Flow, type KnownError } from "../cells/escapes.ts";
import { just, knownError, knownErrors, mapFlow, NOTHING, union } from "../cells/flows.ts";
import { docCommentOf, parseTags } from "../program/doc-tags.ts";
import { isSubtype, lastWord, lineageOf, mayBeSubtype, type ErrorType } from "../program/error-types.ts";
import { externalOf, isPlatformFile } from "../program/external-names.ts";
import { isOverridden } from "../program/inheritance.ts";
import { displayName, groupBy, hasBody, hasModifier, ownName } from "../program/compiler-nodes.ts";
import { inferredFlow } from "./functions.ts";

/** One error named in a `@throws` tag. */
export interface Tag {
  readonly written: string;
  readonly types: readonly ErrorType[];
  /** The declaration that it is written on. */
  readonly on: TS.Node;
}

const ANYTHING = new Set(["*", "?", "any", "unknown"]);

const signaturesIn = cached(({ ts }, parent: TS.Node) => {
  const { statements, members } = parent as Partial<TS.Block & TS.ClassDeclaration>;
  const siblings: readonly TS.Node[] = statements ?? members ?? [];
  return groupBy(
    siblings.filter((node) => ts.isFunctionLike(node) && !hasBody(ts, node)),
    overloadKey,
  );
});

function overloadKey(node: TS.Node): string {
  return `${node.kind} ${ownName(node)}`;
}

/** A function's overload signatures, then the function itself. They share their tags. */
export function withOverloads(cx: Context, node: TS.Node): TS.Node[] {
  const { ts } = cx;
  const canOverload =
    ts.isFunctionDeclaration(node) || ts.isMethodDeclaration(node) || ts.isConstructorDeclaration(node);
  if (!canOverload || !node.body) return [node];
  const isStatic = hasModifier(ts, node, "Static");
  const signatures = signaturesIn(cx, node.parent).get(overloadKey(node)) ?? [];
  return [...signatures.filter((signature) => hasModifier(ts, signature, "Static") === isStatic), node];
}

const mentionsTags = cached(
  (cx, file: TS.SourceFile) => !isPlatformFile(cx, file) && /@throws|@exception/.test(file.text),
);

function isErrorClass({ name, base, declared }: ErrorType): boolean {
  return /Error$|Exception$/.test(name) || (!!declared && !!base);
}

export const tagsOf = cached((cx, node: TS.Node): Tag[] => {
  if (!mentionsTags(cx, node.getSourceFile())) return [];
  return withOverloads(cx, node).flatMap((on) =>
    parseTags(docCommentOf(cx.ts, on) ?? "").flatMap(({ names, braced }) =>
      names
        .map(({ text }) => ({ written: text, types: ANYTHING.has(text) ? [] : cx.types.allNamed(text, on), on }))
        .filter(({ types }) => braced || types.every(isErrorClass)),
    ),
  );
});

function isUnchecked(cx: Context, type: ErrorType): boolean {
  return lineageOf(type).some(({ name }) => cx.options.unchecked.includes(name));
}

// A class need not be in scope where a tag names it, so its name is enough.
function isNamedBy(tag: Tag, type: ErrorType): boolean {
  return tag.types.includes(type) || lastWord(tag.written) === type.name;
}

function covers(tag: Tag, type: ErrorType): boolean {
  return (
    tag.types.length === 0 ||
    lineageOf(type).some((step) => isNamedBy(tag, step)) ||
    tag.types.some((declared) => isSubtype(type, declared) || mayBeSubtype(type, declared))
  );
}

export function isCovered(cx: Context, node: TS.Node, type: ErrorType): boolean {
  return tagsOf(cx, node).some((tag) => covers(tag, type));
}

/** The error as the nearest tag names it. An error that has a tag of its own stays as it is. */
function asDeclared(cx: Context, tags: readonly Tag[], error: KnownError): KnownError {
  if (isUnchecked(cx, error.type)) return error;
  const type = lineageOf(error.type).find((step) => tags.some((tag) => isNamedBy(tag, step)));
  return type && type !== error.type ? { ...error, type, exact: false } : error;
}

function bodyFailures(cx: Context, node: TS.Node): Flow {
  return union(FAILURES.map((channel) => inferredFlow(cx, node, channel)));
}

/** One error for each class, by name, without the unchecked ones. */
export function checkedErrors(cx: Context, errors: readonly KnownError[]): KnownError[] {
  const byName = new Map(errors.toReversed().map((error) => [error.type.name, error]));
  return [...byName.values()]
    .filter(({ type }) => !isUnchecked(cx, type))
    .sort((a, b) => (a.type.name < b.type.name ? -1 : 1));
}

/** The errors of a function's body that none of its tags covers, and that no shared callee answers for. */
export function undeclaredErrors(cx: Context, node: TS.Node): KnownError[] {
  const errors = knownErrors(bodyFailures(cx, node)()).filter(
    ({ type, isShared }) => !isShared && !isCovered(cx, node, type),
  );
  return checkedErrors(cx, errors);
}

function unexplainedTags(cx: Context, node: TS.Node): Tag[] {
  const errors = knownErrors(bodyFailures(cx, node)());
  const explains = (tag: Tag, { type, exact }: KnownError): boolean =>
    covers(tag, type) || (!exact && tag.types.some((declared) => isSubtype(declared, type)));
  return tagsOf(cx, node).filter((tag) => tag.types.length > 0 && !errors.some((error) => explains(tag, error)));
}

/** People also put a tag on the function that makes the function, or the observable, that fails. */
function mayDescribeResult({ ts, checker }: Context, node: TS.Node): boolean {
  if (!hasBody(ts, node)) return false;
  const returned = checker.getSignatureFromDeclaration(node)?.getReturnType();
  return !!returned && (returned.getCallSignatures().length > 0 || returned.getProperty("subscribe") !== undefined);
}

/** The tags that name an error which provably cannot come out of the function. */
export function staleTags(cx: Context, node: TS.Node): Tag[] {
  const suspects = unexplainedTags(cx, node);
  if (suspects.length === 0 || isOverridden(cx, node) || mayDescribeResult(cx, node)) return [];
  const doubts = bodyFailures(cx.exhaustive, node)().filter(({ kind }) => kind !== "error");
  if (doubts.some((doubt) => doubt.kind !== "unknown" || !doubt.builtIn)) return [];
  const isOwnClass = ({ declared }: ErrorType): boolean =>
    !!declared?.symbol.declarations?.every((place) => !isPlatformFile(cx, place.getSourceFile()));
  return doubts.length === 0 ? suspects : suspects.filter(({ types }) => types.every(isOwnClass));
}

/** A tag does not say how the error comes, so the return type decides. */
const channelOfTags = cached(({ ts, checker }, node: TS.Node): Channel => {
  if ((node as TS.FunctionDeclaration).asteriskToken) return "yields";
  if (hasModifier(ts, node, "Async")) return "rejects";
  const signature = ts.isFunctionLike(node)
    ? checker.getSignatureFromDeclaration(node)
    : checker.getTypeAtLocation(node).getNonNullableType().getCallSignatures()[0];
  if (!signature || ts.isConstructorDeclaration(node)) return "throws";
  const returned = signature.getReturnType().getNonNullableType();
  if (returned.getProperty("then")) return "rejects";
  return /^(Async)?(Generator|Iterable|Iterator|IterableIterator)$/.test(returned.getSymbol()?.name ?? "")
    ? "yields"
    : "throws";
});

interface Judgement {
  /** The errors of the tags that the body does not show. Callers take them on trust. */
  readonly trusted: Flow;
  wrong?: Tag;
}

const judgementOf = cached((cx, node: TS.Node): Judgement => {
  const body = bodyFailures(cx, node);
  const trusted = cx.solver.afterSolving(body, (isRecursive) => {
    const tags = tagsOf(cx, node);
    const stale = undeclaredErrors(cx, node).length === 1 ? staleTags(cx, node) : [];
    // Among functions that call each other, whose tag is the wrong one would depend on which is asked first.
    if (stale.length === 1 && !isRecursive()) [judgement.wrong] = stale;
    const shown = knownErrors(body()).map((error) => asDeclared(cx, tags, error).type);
    return tags
      .filter((tag) => tag !== judgement.wrong && !shown.some((type) => lastWord(tag.written) === type.name))
      .flatMap(({ types }) => types.filter((type) => !shown.includes(type)))
      .map((type) => knownError(type, node, false));
  });
  const judgement: Judgement = { trusted };
  return judgement;
});

/** The one stale tag of a function that has one undeclared error: the author named the wrong class. */
export function wrongTag(cx: Context, node: TS.Node): Tag | undefined {
  const judgement = judgementOf(cx, node);
  // Reading the flow makes the solver reach the judgement.
  judgement.trusted();
  return judgement.wrong;
}

/**
 * What callers see of `inferred`: the tags, and the errors that no tag covers. Writing the missing tags leaves this as
 * it was, which is why one `--fix` run settles a project in any order.
 */
export function declaredFlow(cx: Context, node: TS.Node, channel: Channel, inferred: Flow): Flow {
  const tags = tagsOf(cx, node);
  if (tags.length === 0 || channel === "returns") return inferred;
  const { trusted } = judgementOf(cx, node);
  return union([
    mapFlow(inferred, (escape) => (escape.kind === "error" ? asDeclared(cx, tags, escape) : escape)),
    channelOfTags(cx, node) === channel ? trusted : undefined,
  ]);
}

/** What the tags of a declaration without a body say, or undefined if it has none. */
export function signatureFlow(cx: Context, node: TS.Node, channel: Channel, { at }: Call): Flow | undefined {
  const tags = tagsOf(cx, node);
  if (tags.length === 0 || channel === "returns") return undefined;
  if (channelOfTags(cx, node) !== channel) return NOTHING;
  const source = displayName(cx.ts, node) ?? externalOf(cx, node)?.name;
  return union(
    tags.map(({ types }) =>
      types.length === 0 ? cx.unknown : just(types.map((type) => knownError(type, at, false, source))),
    ),
  );
}
