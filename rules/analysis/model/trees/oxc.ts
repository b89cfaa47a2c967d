import { createRequire } from "node:module";
import type * as OxcParser from "oxc-parser";

interface Oxc {
  /** Each member of the result is worked out when it is read, and can be read once. */
  readonly parseSync: (
    filename: string,
    text: string,
    options: OxcParser.ParserOptions,
  ) => { readonly program: string; readonly comments: OxcParser.Comment[]; readonly errors: unknown[] };
  readonly jsonParseAst: (json: string) => unknown;
  readonly visitorKeys: typeof OxcParser.visitorKeys;
}

const require = createRequire(import.meta.url);

let loaded: Oxc | undefined;

/** The parser, loaded at its first use. It is native code, so this throws on a platform that has no build of it. */
export function oxc(): Oxc {
  return (loaded ??= {
    // The main entry's parseSync takes twice as long: it also lists imports and exports, and keeps each tree for longer.
    parseSync: (require("oxc-parser/src-js/bindings.js") as Oxc).parseSync,
    jsonParseAst: (require("oxc-parser/src-js/wrap.js") as Oxc).jsonParseAst,
    visitorKeys: (require("oxc-parser") as Oxc).visitorKeys,
  });
}
