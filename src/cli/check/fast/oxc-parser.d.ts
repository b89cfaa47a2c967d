declare module "oxc-parser/src-js/bindings.js" {
  import type { Comment, ParserOptions } from "oxc-parser";

  /** Each member is worked out when it is read, and can be read once. */
  export function parseSync(
    filename: string,
    text: string,
    options: ParserOptions,
  ): { readonly program: string; readonly comments: Comment[]; readonly errors: unknown[] };
}

declare module "oxc-parser/src-js/wrap.js" {
  export function jsonParseAst(json: string): unknown;
}
