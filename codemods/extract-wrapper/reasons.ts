import { explain, type Reason } from "../common/reasons.ts";

/** The reasons that only this codemod gives. docs/extract-wrapper.md lists the same names. */
export const WRAPPER_ADVICE = {
  declaration: "A wrapper is a value, and this function has to be declared or called in place. Keep the try/catch.",
  inspected: "Other code reads its name or its source, constructs it, or compiles it. Keep the try/catch.",
  "call-state": "It needs a super, this, arguments or new.target that a wrapper cannot pass on. Keep the try/catch.",
  "throwing-parameter":
    "A default or a pattern among its parameters may throw, and the handler would catch that. Keep the try/catch.",
  "changed-parameter":
    "The catch reads a parameter that may differ from the argument that a wrapper sees. Keep the try/catch.",
  "local-name": "The catch reads a variable of a function or block around it. Keep the try/catch.",
  redeclared: "The try declares the name of a parameter again. Rename one of them.",
  "doc-types": "Its doc comment gives it types, which an editor would not apply inside a call. Keep the try/catch.",
  "untyped-parameter": "The wrapper needs the types of the parameters. Write them in the function that --like names.",
  "name-taken": "The wrapper's name means something else here. Choose another --name.",
  "other-file": "It is not in the wrapper's file. Pass --into to share the wrapper between files.",
  "other-program":
    "It is in a test, or in another package, language, module system or strict mode than the wrapper. Give it its own.",
  "import-circle": "Importing or using the wrapper here may meet a circle of imports. Choose another --into.",
  "load-order":
    "Importing the wrapper here would change when a module with effects loads. Choose a new file as --into.",
} as const;

export type WrapperReason = Reason | keyof typeof WRAPPER_ADVICE;

function isOwn(reason: WrapperReason): reason is keyof typeof WRAPPER_ADVICE {
  return reason in WRAPPER_ADVICE;
}

export function explainSkip(reason: WrapperReason): string {
  return isOwn(reason) ? `${reason}: ${WRAPPER_ADVICE[reason]}` : explain(reason);
}

/** The wrapper cannot be written as asked. The message is for the user. */
export class Refusal extends Error {
  override readonly name = "Refusal";
}
