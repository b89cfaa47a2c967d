import {
  alternativesOf,
  closest,
  contains,
  isCall,
  lastName,
  type Call,
  type Node,
  type SourceCode,
} from "./analysis/ast.ts";
import { resolve, variableOf } from "./analysis/bindings.ts";
import { caughtBy, makesError } from "./analysis/caught.ts";
import { causeIndexByType, causeIn, causeSlotOf, droppedOptions, keepsCause } from "./analysis/causes.ts";
import { findingOf, openUnless } from "./analysis/conditions.ts";
import { createRule } from "./analysis/create-rule.ts";
import { appendTo, bindingAt, type Edit } from "./analysis/edits.ts";
import { fileOf, type File } from "./analysis/file.ts";
import { destinationOf } from "./analysis/guards.ts";
import type { Handler } from "./analysis/handlers.ts";
import { hasOpenPath } from "./analysis/paths.ts";
import { raisesIn } from "./analysis/rejections.ts";
import { isAllowedValue, isNonErrorBySyntax, verdictByType } from "./analysis/thrown-values.ts";

/** The nodes of an error-first callback that run only when it is given an error. */
function failurePathOf(handler: Handler, body: Node, sourceCode: SourceCode): (node: Node) => boolean {
  const caught = caughtBy(handler, sourceCode);
  const withoutError = new Set<Node>();
  hasOpenPath(
    body,
    {
      closes(node) {
        withoutError.add(node);
        return false;
      },
      branches(test) {
        const finding = findingOf(test, caught, sourceCode);
        if (finding?.learns !== "absent") return openUnless(finding);
        return [finding.when === true, finding.when === false];
      },
      staysOpenInCase: (discriminant) => !caught.shares.has(discriminant),
    },
    sourceCode,
  );
  return (node) => !withoutError.has(node);
}

/** Whether a `throw` ends the handler, rather than a callback or a `try` inside it. */
function leavesHandler(node: Node, owner: Node, file: File): boolean {
  const { handler, leaves } = destinationOf(node, file);
  const end = handler?.site ?? leaves;
  return !end || end === owner || !contains(owner, end);
}

/** The call in a handler that makes the error that is raised as `value`, if that error is new. */
function newErrorIn(value: Node, owner: Node, sourceCode: SourceCode): Call | undefined {
  const made = resolve(value, sourceCode);
  if (!isCall(made) || !contains(owner, made) || isAllowedValue(made, [], sourceCode)) return undefined;
  // What is no Error at all is no-untyped-throw's.
  if (isNonErrorBySyntax(made, sourceCode) || verdictByType(made, sourceCode) === "other") return undefined;
  return made.type === "NewExpression" || makesError(made) ? made : undefined;
}

function losesCause(value: Node, call: Call, handler: Handler, file: File): boolean {
  const { sourceCode, handlerOwnedBy } = file;
  const keptBy = (candidate: Handler | undefined): boolean => {
    if (!candidate) return false;
    const caught = caughtBy(candidate, sourceCode);
    const variable = variableOf(value, sourceCode);
    return keepsCause(call, caught, sourceCode) || (variable !== undefined && caught.amended.has(variable));
  };
  // When a recovery fails too, either failure is a fair cause.
  return !keptBy(handler) && !closest(handler.owner ?? call, (node) => keptBy(handlerOwnedBy.get(node)));
}

/** The edit that passes the cause, and whether it is sure to be safe. */
function causeEdit(
  call: Call,
  handler: Handler,
  filename: string,
  sourceCode: SourceCode,
): { edit: Edit; isSafe: boolean } | undefined {
  const slot = causeSlotOf(call.callee, sourceCode);
  const byType = causeIndexByType(call, sourceCode);
  const index = byType ?? slot?.index ?? -1;
  const binding = bindingAt(call, handler, sourceCode);
  if (!binding || index < 0 || call.arguments.some(({ type }) => type === "SpreadElement")) return undefined;
  const property = binding.name === "cause" ? "cause" : `cause: ${binding.name}`;
  const options = call.arguments[index];
  let add: Edit | undefined;
  if (!options) add = call.arguments.length === index ? appendTo(call, `{ ${property} }`, sourceCode) : undefined;
  else if (options.type === "ObjectExpression")
    add = causeIn(options) ? undefined : appendTo(options, property, sourceCode);
  else if (lastName(options) === binding.name && options.type === "Identifier")
    add = (fixer) => [fixer.replaceText(options, `{ ${property} }`)];
  // Before ES2022, TypeScript's library has no second argument; only the types can say which library is in use.
  const compiles = byType !== undefined || /\.[cm]?jsx?$|^<(input|text)>$/.test(filename);
  const isSafe = slot?.isBuiltIn === true && compiles && !options;
  return add && { edit: (fixer) => [...binding.bind(fixer), ...add(fixer)], isSafe };
}

export default createRule({
  name: "preserve-cause",
  meta: {
    type: "problem",
    docs: { description: "Require a new error that replaces a caught one to keep it as its cause" },
    fixable: "code",
    hasSuggestions: true,
    schema: [],
    messages: {
      lost: "This error replaces the caught one, whose stack trace and details are lost. Pass that as `{ cause }`.",
      dropped:
        "This constructor drops `{{name}}`, and with it any `cause` that a caller passes. Pass it on to `super`.",
      addCause: "Pass the caught error as `cause`.",
      passOptions: "Pass `{{name}}` to `super`.",
    },
  },
  create(context) {
    const { sourceCode } = context;

    function checkRaises(file: File): void {
      const failurePaths = new Map<Handler, (node: Node) => boolean>();
      const reported = new Set<Node>();
      for (const { node, value } of raisesIn(file)) {
        const owner = closest(node, (outer) => file.handlerOwnedBy.has(outer));
        const handler = owner && file.handlerOwnedBy.get(owner);
        if (!value || !owner || !handler?.body || handler.kind === "event" || file.reported.has(handler)) continue;
        if (node.type === "ThrowStatement" && !leavesHandler(node, owner, file)) continue;
        if (handler.kind === "callback") {
          if (!failurePaths.has(handler)) failurePaths.set(handler, failurePathOf(handler, handler.body, sourceCode));
          if (!failurePaths.get(handler)?.(node)) continue;
        }
        for (const alternative of alternativesOf(value)) {
          const call = newErrorIn(alternative, owner, sourceCode);
          if (!call || reported.has(call) || !losesCause(alternative, call, handler, file)) continue;
          reported.add(call);
          const remedy = causeEdit(call, handler, context.filename, sourceCode);
          context.report({
            loc: { start: call.loc.start, end: call.callee.loc.end },
            messageId: "lost",
            fix: remedy?.isSafe ? remedy.edit : null,
            suggest: remedy && !remedy.isSafe ? [{ messageId: "addCause", fix: remedy.edit }] : [],
          });
        }
      }
    }

    function checkConstructor(fn: Node): void {
      const node =
        fn.parent?.type === "MethodDefinition" && fn.parent.kind === "constructor"
          ? fn.parent.parent.parent
          : undefined;
      const dropped = node && droppedOptions(node, sourceCode);
      if (!dropped) return;
      const { options, superCall } = dropped;
      const data = { name: lastName(options) };
      const slot = node.superClass ? causeSlotOf(node.superClass, sourceCode) : undefined;
      const fix = slot?.index === superCall.arguments.length ? appendTo(superCall, data.name, sourceCode) : undefined;
      context.report({
        node: options,
        messageId: "dropped",
        data,
        suggest: fix ? [{ messageId: "passOptions", data, fix }] : [],
      });
    }

    return {
      "Program:exit"() {
        const file = fileOf(context);
        if (file.handlers.length > 0) checkRaises(file);
        file.functions.forEach(checkConstructor);
      },
    };
  },
});
