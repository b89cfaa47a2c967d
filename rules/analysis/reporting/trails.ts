// The way from a finding to its source. A linter's message has no room for it, so `check` is told apart.
import type { TSESLint, TSESTree } from "@typescript-eslint/utils";
import type { File } from "../model/handlers/file.ts";
import type { Failure } from "../model/promises/failure.ts";
import { pathOf } from "../model/project/modules.ts";
import { isCall } from "../model/syntax/nodes.ts";
import { describeSource, describeStep } from "./describe-failure.ts";
import { quoteCallee } from "./quote-code.ts";

export interface TrailStep {
  readonly filePath: string;
  /** Both count from 1. */
  readonly line: number;
  readonly column: number;
  readonly text: string;
}

/** The finding that it belongs to, and its steps. */
export interface Trail extends Omit<TrailStep, "text"> {
  readonly ruleId: string;
  readonly steps: readonly TrailStep[];
}

let listener: ((trail: Trail) => void) | undefined;

export function listenForTrails(given: typeof listener): void {
  listener = given;
}

function pointAt({ start }: TSESTree.SourceLocation, file: File): Omit<TrailStep, "text"> {
  return { filePath: pathOf(file), line: start.line, column: start.column + 1 };
}

function stepsOf(failure: Failure): TrailStep[] {
  return failure.path.map((step, index) => {
    const { node, file } = step;
    const text =
      index === failure.path.length - 1
        ? describeStep(step, failure)
        : `Through \`${quoteCallee(isCall(node) ? node.callee : node, file.sourceCode)}\``;
    return { ...pointAt(node.loc, file), text };
  });
}

/** Reports a finding that rests on a failure. Its message can name that as `{{source}}`. */
export function reportFailure<Id extends string>(
  context: Readonly<TSESLint.RuleContext<Id, readonly unknown[]>>,
  descriptor: TSESLint.ReportDescriptor<Id> & { readonly loc: TSESTree.SourceLocation },
  failure: Failure,
  file: File,
): void {
  context.report({ ...descriptor, data: { ...descriptor.data, source: describeSource(failure, file) } });
  listener?.({ ...pointAt(descriptor.loc, file), ruleId: context.id, steps: stepsOf(failure) });
}
