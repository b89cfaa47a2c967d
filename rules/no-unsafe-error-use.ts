import type { TSESTree } from "@typescript-eslint/utils";
import { caughtBy, type Caught } from "./analysis/model/caught-value/follow-value.ts";
import { lossyCopiesIn, type LossyCopy } from "./analysis/model/caught-value/lossy-copies.ts";
import { namesOutOfScopeIn } from "./analysis/model/caught-value/names-out-of-scope.ts";
import { nestedPatternIn, nestedReadOf, readThroughAlias } from "./analysis/model/caught-value/nested-reads.ts";
import { findingOf, openUnless } from "./analysis/model/caught-value/what-a-condition-learns.ts";
import { copiesOwnFields, isHarmlessCopy } from "./analysis/faults/no-unsafe-error-use/harmless-copies.ts";
import type { Handler } from "./analysis/model/handlers/handler.ts";
import { isProductionCode } from "./analysis/model/environment/is-production-code.ts";
import { createFileRule } from "./analysis/reporting/create-rule.ts";
import { quoteCode } from "./analysis/reporting/quote-code.ts";
import { reportOption, type Report } from "./analysis/reporting/report-option.ts";
import { isReassigned, variableOf } from "./analysis/model/syntax/bindings.ts";
import {
  consumerOf,
  dottedName,
  isCall,
  isLoop,
  memberOf,
  unwrap,
  withCasts,
  type Node,
  type SourceCode,
} from "./analysis/model/syntax/nodes.ts";
import { hasOpenPath } from "./analysis/model/syntax/open-paths.ts";
import { isAssertion } from "./analysis/model/testing/assertions.ts";
import { testAround } from "./analysis/model/testing/find-tests.ts";
import { typeOf } from "./analysis/model/types/type-of-node.ts";
import { CHECKS_OR_THROWS } from "./analysis/knowledge/words/function-names.ts";

type Options = [{ report?: Report; requireNarrowing?: boolean }];
type MessageId = LossyCopy[1] | "nested" | "scope" | "read" | "cast" | "annotation";
type Fault = readonly [Node, MessageId];

function annotationOf(parameter: Node | undefined): TSESTree.TypeNode | undefined {
  return parameter && "typeAnnotation" in parameter
    ? (parameter as TSESTree.Identifier).typeAnnotation?.typeAnnotation
    : undefined;
}

/** Whether an expression is the caught value as it came: not converted, and not narrowed by the compiler. */
function isRaw(node: Node, handler: Handler, caught: Caught, sourceCode: SourceCode): boolean {
  if (node.type !== "Identifier" || caught.shares.get(node) !== "self") return false;
  const variable = variableOf(node, sourceCode);
  if (!variable || isReassigned(variable)) return false;
  const declared = variable.defs[0]?.node;
  if (declared?.type === "VariableDeclarator")
    return declared.init !== null && isRaw(unwrap(declared.init), handler, caught, sourceCode);
  const isAnnotated = !/^(TSAnyKeyword|TSUnknownKeyword|)$/.test(annotationOf(handler.parameter)?.type ?? "");
  const typed = typeOf(node, sourceCode);
  return !typed || typed.isOpaque || (isAnnotated && handler.kind === "promise");
}

function isLoopTest(node: Node): boolean {
  const { parent } = node;
  return !!parent && "test" in parent && parent.test === node && isLoop(parent);
}

/** Whether a JSDoc cast stands before an expression, by which its author vouches for the shape. */
function hasDocCast(node: Node, sourceCode: SourceCode): boolean {
  const before = sourceCode.getTokenBefore(node);
  return before?.value === "(" && sourceCode.getCommentsBefore(before).some(({ value }) => /^\*\s*@type\b/.test(value));
}

/** The uses that `faultAt` objects to and that no check of the caught value comes before; the first on each path. */
function uncheckedUses(
  handler: Handler,
  body: Node,
  faultAt: (node: Node) => Fault | undefined,
  sourceCode: SourceCode,
): Fault[] {
  const caught = caughtBy(handler, sourceCode);
  const faults: Fault[] = [];
  hasOpenPath(
    body,
    {
      closes(node) {
        if (!caught.shares.has(node)) return false;
        const fault = faultAt(node);
        if (fault) faults.push(fault);
        return (
          fault !== undefined ||
          isLoopTest(node) ||
          (isCall(node) && CHECKS_OR_THROWS.test(dottedName(node.callee))) ||
          isAssertion(node, sourceCode)
        );
      },
      branches(test) {
        const finding = findingOf(test, caught, sourceCode);
        // That there is an error says nothing of its shape.
        return finding?.learns === "absent" ? [true, true] : openUnless(finding);
      },
      staysOpenInCase: (discriminant) => !caught.shares.has(discriminant),
    },
    sourceCode,
  );
  return faults;
}

function anyRead(error: Node): Fault | undefined {
  const outer = withCasts(error);
  const type = "typeAnnotation" in outer && outer !== error ? outer.typeAnnotation?.type : undefined;
  const property = memberOf(error);
  if (property?.optional) return undefined;
  if (type && type !== "TSUnknownKeyword") return [outer, "cast"];
  if (property) return [property, "read"];
  const consumer = consumerOf(error);
  return consumer.type === "VariableDeclarator" && consumer.id.type === "ObjectPattern"
    ? [consumer.id, "read"]
    : undefined;
}

/** Whether the type of a handler's parameter says that it is given plain data, and no Error. */
function isPlainData({ parameter }: Handler, sourceCode: SourceCode): boolean {
  const typed = parameter && typeOf(parameter, sourceCode);
  if (typed && !typed.isOpaque) return !typed.members.some((type) => type.getProperty("stack"));
  const annotation = annotationOf(parameter);
  return annotation !== undefined && !/Err|Exception|\b(any|unknown|stack)\b/.test(sourceCode.getText(annotation));
}

function uncheckedFaults(handler: Handler, body: Node, requireNarrowing: boolean, sourceCode: SourceCode): Fault[] {
  // Emitters and callbacks promise an Error; anything can be thrown.
  const narrows = requireNarrowing && handler.kind !== "listener" && handler.kind !== "callback";
  const annotation = narrows ? annotationOf(handler.parameter) : undefined;
  if (annotation && !/^TS(Any|Unknown)Keyword$/.test(annotation.type)) return [[annotation, "annotation"]];
  if (narrows && handler.parameter?.type === "ObjectPattern") return [[handler.parameter, "read"]];

  const caught = caughtBy(handler, sourceCode);
  // What an emitter or a callback takes apart in its parameter has a shape that it promises.
  const pattern = handler.kind === "listener" || handler.kind === "callback" ? undefined : handler.parameter;
  const isUnchecked = (source: Node): boolean =>
    source === pattern || (isRaw(source, handler, caught, sourceCode) && (narrows || !hasDocCast(source, sourceCode)));
  const faultAt = (node: Node): Fault | undefined => {
    if (node.type !== "Identifier") return undefined;
    if (caught.shares.get(node) === "part") {
      const found = readThroughAlias(node, caught, sourceCode);
      return found && isUnchecked(found.source) ? [found.read, "nested"] : undefined;
    }
    const nested = nestedReadOf(node, caught);
    const fault: Fault | undefined = nested ? [nested, "nested"] : narrows ? anyRead(node) : undefined;
    return fault && isUnchecked(node) ? fault : undefined;
  };
  const inParameter = nestedPatternIn(pattern);
  let faults: Fault[] = inParameter ? [[inParameter, "nested"]] : [];
  if (!inParameter && [...caught.shares.keys()].some(faultAt))
    faults = uncheckedUses(handler, body, faultAt, sourceCode);
  if (faults.length === 0 && annotation?.type === "TSAnyKeyword") return [[annotation, "annotation"]];
  // In a test, a read that throws fails the test, as it should.
  return faults.length > 0 && !narrows && testAround(body) ? [] : faults;
}

export default createFileRule<Options, MessageId>({
  name: "no-unsafe-error-use",
  meta: {
    type: "problem",
    docs: { description: "Disallow uses of a caught value that assume what it is" },
    schema: [
      {
        type: "object",
        properties: {
          report: reportOption("Whether to report in every file, or to leave out tests and generated code."),
          requireNarrowing: {
            type: "boolean",
            description: "Whether to report any read, cast or annotation of a caught value that has not been checked.",
          },
        },
        additionalProperties: false,
      },
    ],
    defaultOptions: [{ report: "all", requireNarrowing: false }],
    messages: {
      nested: "For any other error this read throws a TypeError that hides it. Check the error first, or use `?.`.",
      stringify: "`JSON.stringify` drops an Error's message and stack, and often gives `{}`. Pick its fields.",
      sent: "As JSON an Error has no message, so the client often gets `{}`. Send its `message`.",
      spread: "Spreading an Error drops its message and stack. Pass the error itself, as a property.",
      scope: "`{{name}}` is out of scope here, so this throws and hides the real error. Declare it.",
      read: "Anything can be thrown, so this read may fail. Check with `instanceof` first, or use `toError`.",
      cast: "Anything can be thrown, and this cast checks nothing. Check with `instanceof`, or use `toError`.",
      annotation: "Anything can be thrown, and this annotation checks nothing. Write `unknown`, and use `instanceof`.",
    },
  },
  leads: { kinds: ["handlers", "executors"] },
  create(context, [{ report, requireNarrowing = false }]) {
    const { sourceCode } = context;
    return (file) => {
      const faults = namesOutOfScopeIn(file).map((node): Fault => [node, "scope"]);
      for (const handler of file.handlerOwnedBy.values()) {
        const { body, parameter, filtered, kind } = handler;
        if (!body || !parameter || filtered || kind === "event") continue;
        faults.push(...uncheckedFaults(handler, body, requireNarrowing, sourceCode));
        const copies = lossyCopiesIn(handler, body, sourceCode).filter(
          ([copy]) =>
            !copiesOwnFields(copy, handler, body, file) && (report === "all" || !isHarmlessCopy(copy, handler, file)),
        );
        if (copies.length > 0 && !isPlainData(handler, sourceCode)) faults.push(...copies);
      }
      if (faults.length === 0 || (report === "harmful" && !isProductionCode(context, file))) return;
      for (const [node, messageId] of faults)
        context.report({ node, messageId, data: { name: quoteCode(node, 20, sourceCode) } });
    };
  },
});
