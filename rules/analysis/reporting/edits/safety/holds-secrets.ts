import { guardedCode, type Handler } from "../../../model/handlers/handler.ts";
import type { Node, SourceCode } from "../../../model/syntax/nodes.ts";

const SECRET =
  /passw(or)?d|passphrase|secret|credential|authorization|(api|private|access)[_-]?key|token(?!i[sz]e)|decrypt/i;

export function namesSecret(code: Node, sourceCode: SourceCode): boolean {
  return sourceCode.getTokens(code).some(({ value }) => SECRET.test(value));
}

/** Whether a handler's error may quote a secret, as that of a parser, a command or an HTTP client quotes its input. */
export function mayCatchSecret(handler: Handler, sourceCode: SourceCode): boolean {
  const { site } = handler;
  const inputs = site.type === "CallExpression" ? [site.callee, ...site.arguments.slice(0, -1)] : [];
  const guarded = guardedCode(handler, sourceCode);
  return (guarded ? [guarded] : inputs).some((code) => namesSecret(code, sourceCode));
}
