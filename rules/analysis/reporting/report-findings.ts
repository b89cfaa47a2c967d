import type { TSESLint } from "@typescript-eslint/utils";
import type { Finding } from "../faults/no-false-success/finding.ts";
import type { File } from "../model/handlers/file.ts";
import { isFunction, unwrap } from "../model/syntax/nodes.ts";
import { hasFindingIn } from "./already-reported.ts";
import { headOf, headOfCode } from "./describe-handler.ts";
import type { Suggestions } from "./edits/choices/offer.ts";
import { quoteCallee } from "./quote-code.ts";

/** Reports a finding of a rule that runs last, unless its handler or its place has one already. */
export function reportUnlessTaken<Id extends string>(
  context: Readonly<TSESLint.RuleContext<Id, readonly unknown[]>>,
  { shape, handler, node, subject }: Finding<Id>,
  suggest: Suggestions<Id>,
  file: File,
): void {
  const { sourceCode } = file;
  const places = [handler?.given, handler?.owner, isFunction(node) ? node.params[0] : node];
  if (places.some((place) => place && hasFindingIn(place, file))) return;
  const loc = isFunction(node) ? headOfCode(node, sourceCode) : (node?.loc ?? (handler && headOf(handler, sourceCode)));
  if (loc) context.report({ loc, messageId: shape, data: { name: quoteCallee(unwrap(subject), sourceCode) }, suggest });
}
