import type * as TypeScript from "typescript";
import type { Compiler } from "../../typescript/compiler.ts";

/** All that other files can see of a file's types. */
export interface Signature {
  readonly text: string;
  /** False where the compiler could not write it all down. */
  readonly isComplete: boolean;
}

/** `Program.emit`, with the parameter by which the compiler's incremental build gets declarations from any project. */
type ForcedEmit = (...args: [...Parameters<TypeScript.Program["emit"]>, forceDtsEmit: true]) => TypeScript.EmitResult;

/** Declarations with members sorted, since their order depends on what the checker happened to see first. */
function inOrder(ts: Compiler, declarations: string): string {
  const file = ts.createSourceFile("a.d.ts", declarations, ts.ScriptTarget.Latest);
  const textOf = (node: TypeScript.Node): string => {
    if (ts.isUnionTypeNode(node)) return `(${node.types.map(textOf).sort().join("|")})`;
    if (ts.isTypeLiteralNode(node)) return `{${node.members.map(textOf).sort().join("")}}`;
    // A header comment is emitted or not, as the statement below it is.
    const children = node.getChildren(file).filter((child) => !ts.isJSDoc(child));
    return children.length > 0 ? children.map(textOf).join(" ") : node.getText(file);
  };
  // A wrapper spells out the `this` that any function without one has.
  return textOf(file)
    .replace(/\( this : unknown(?: ,|(?= \)))/g, "(")
    .replaceAll("(  )", "( )");
}

export function signatureOf(ts: Compiler, program: TypeScript.Program, path: string): Signature {
  let text = "";
  const write = (_name: string, emitted: string): string => (text += emitted);
  const emitter: { emit: ForcedEmit } = program;
  const { diagnostics } = emitter.emit(program.getSourceFile(path), write, undefined, true, undefined, true);
  return { text: inOrder(ts, text), isComplete: text !== "" && diagnostics.length === 0 };
}
