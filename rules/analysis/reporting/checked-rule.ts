// What the two checked rules share: their options, and how they get at the analysis.
import type { JSONSchema, ParserServicesWithTypeInformation, TSESLint, TSESTree } from "@typescript-eslint/utils";
import type * as TS from "typescript";
import { runtimeSpecifiers } from "../model/handlers/runtime-imports.ts";
import { analysisOf } from "../model/throws/inference/analysis.ts";
import type { Context } from "../model/throws/cells/context.ts";
import type { Thrower } from "../model/throws/program/compilation.ts";
import { typeInformationOf } from "../model/types/compiler.ts";

export interface CheckedOptions {
  readonly unchecked?: readonly string[];
  readonly throwers?: readonly Thrower[];
}

function classNames(description: string): JSONSchema.JSONSchema4 {
  return { type: "array", items: { type: "string", pattern: "^[^\\s.*/{}|]+$" }, uniqueItems: true, description };
}

export const CHECKED_OPTIONS: Record<keyof CheckedOptions, JSONSchema.JSONSchema4> = {
  unchecked: classNames("Error classes that, with their subclasses, need be neither declared nor handled."),
  throwers: {
    type: "array",
    description: "Built-in or library functions that fail, beside those that are known already.",
    items: {
      type: "object",
      additionalProperties: false,
      required: ["name"],
      anyOf: [
        { type: "object", required: ["throws"] },
        { type: "object", required: ["rejects"] },
      ],
      properties: {
        name: { type: "string", description: "A function or class, or a method as `Class.method`." },
        from: { type: "string", description: "The package or module that it comes from." },
        throws: classNames("The error classes that it throws."),
        rejects: classNames("The error classes that its promise rejects with."),
      },
    },
  },
};

export const CHECKED_MESSAGES = {
  needsTypes: "The checked rules need types. Use typescript-eslint's parser with `projectService: true`.",
};

type RuleContext = Readonly<TSESLint.RuleContext<"needsTypes", readonly unknown[]>>;

export interface CheckedFile {
  readonly cx: Context;
  readonly file: TS.SourceFile;
  readonly services: ParserServicesWithTypeInformation;
}

/**
 * Whether the parser, asked again after a fix, could not update its program. Given `programs` it answers with the old
 * tree. In a single run it answers with a program of this file alone, whose checker can crash on an import.
 */
function isStandIn(program: TS.Program, file: TS.SourceFile, { filename, sourceCode }: RuleContext): boolean {
  if (program.getCompilerOptions().noResolve && program.getRootFileNames().length === 1) return true;
  // The parsers of other kinds of file hand TypeScript only their scripts.
  return /\.[cm]?[jt]sx?$/.test(filename) && file.text.replace(/^\uFEFF/, "") !== sourceCode.text;
}

/** Whether a node is in the file's own tree. Svelte's parser gives the compiler more, such as a function for the template. */
export function isWritten(node: TSESTree.Node | undefined, { ast }: RuleContext["sourceCode"]): boolean {
  let outer = node;
  while (outer && outer !== ast) outer = outer.parent;
  return outer === ast;
}

const toldOfTypes = new WeakSet<TSESTree.Program>();

/** Listeners that run `check` on a file with types. Without them, whichever rule comes first says so. */
export function whenTyped(
  context: RuleContext,
  { unchecked = [], throwers = [] }: CheckedOptions,
  check: (checked: CheckedFile) => void,
): TSESLint.RuleListener {
  const { sourceCode } = context;
  const information = typeInformationOf(sourceCode);
  if (!information) {
    // A component that is all markup has types, but nothing to check.
    if (sourceCode.parserServices?.program) return {};
    return {
      Program(program) {
        if (!toldOfTypes.has(program)) context.report({ loc: { line: 1, column: 0 }, messageId: "needsTypes" });
        toldOfTypes.add(program);
      },
      "Program:exit": (program) => void toldOfTypes.delete(program),
    };
  }
  const { ts, file, services } = information;
  if (isStandIn(services.program, file, context)) return {};
  const options = { unchecked, throwers, runtimeSpecifiers: runtimeSpecifiers(context.settings) };
  return { Program: () => check({ cx: analysisOf(ts, services.program, options), file, services }) };
}
