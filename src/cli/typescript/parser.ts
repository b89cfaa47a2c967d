import Module, { createRequire } from "node:module";
import type * as Parser from "@typescript-eslint/parser";

interface Resolver {
  _resolveFilename: (request: string, ...rest: unknown[]) => string;
}

const require = createRequire(import.meta.url);
let parser: typeof Parser | undefined;

/**
 * Loads typescript-eslint's parser on the compiler at `compilerPath`. A thread keeps the first that it was given.
 *
 * In a project on TypeScript 7, npm hoists the parser's ts-api-utils beside that compiler, where it crashes. So for the
 * rest of the thread's life "typescript" means `compilerPath`. Node 20 has no public hook that can say so to require().
 */
export function loadParser(compilerPath: string): typeof Parser {
  if (!parser) {
    const resolver = Module as unknown as Resolver;
    const resolve = resolver._resolveFilename.bind(Module);
    resolver._resolveFilename = (request, ...rest) =>
      /^typescript(\/lib\/tsserverlibrary(\.js)?)?$/.test(request) ? compilerPath : resolve(request, ...rest);
    parser = require("@typescript-eslint/parser") as typeof Parser;
  }
  return parser;
}
