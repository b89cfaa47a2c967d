import type { TSESLint, TSESTree } from "@typescript-eslint/utils";
import { oncePerFile, type File } from "../model/handlers/file.ts";
import { withReport } from "./with-report.ts";
import type { Node } from "../model/syntax/nodes.ts";

/**
 * The promises and callbacks that some rule has reported in this file, so that the rules that run after it can leave
 * them. One set serves, since a linter finishes with a file before it creates the rules for the next.
 */
export const claims = new Set<Node>();

const startsIn = oncePerFile((): TSESTree.Position[] => []);

/** A rule's context that also notes where each finding starts, for the rules that run last. */
export function notingReports<Context extends Pick<TSESLint.RuleContext<string, unknown[]>, "report">>(
  context: Context,
  file: File,
): Context {
  function report(descriptor: TSESLint.ReportDescriptor<string>): void {
    const place = descriptor.loc ?? ("node" in descriptor ? descriptor.node.loc : undefined);
    if (place) startsIn(file).push("start" in place ? place.start : place);
    context.report(descriptor);
  }
  return withReport(context, report);
}

const isInOrder = (one: TSESTree.Position, other: TSESTree.Position): boolean =>
  (one.line - other.line || one.column - other.column) <= 0;

/** Whether a finding of any rule starts inside a node. */
export function hasFindingIn({ loc }: Node, file: File): boolean {
  return startsIn(file).some((start) => isInOrder(loc.start, start) && isInOrder(start, loc.end));
}
