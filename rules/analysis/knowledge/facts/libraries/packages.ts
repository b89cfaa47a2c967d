// Libraries that are neither frameworks nor test runners.
import { setOf } from "../set-of.ts";

/** Their `.catch(fallback)` is a schema's. Source: https://zod.dev/api#catch, and each library's own reference. */
export const SCHEMA_MODULES = [
  "zod",
  "@zod/*",
  "valibot",
  "yup",
  "superstruct",
  "arktype",
  "astro:zod",
  "astro:content",
  "astro:schema",
  "astro/zod",
  "astro/content",
  "astro/schema",
];

/** Methods that a schema has, and a promise has not. */
export const SCHEMA_METHODS = setOf(
  "parse safeParse parseAsync safeParseAsync optional nullable nullish default describe refine",
);

/** They fail for a command that is not installed. Source: https://www.npmjs.com/package/which */
export const LIBRARY_PROBES = setOf("which which.sync whichSync");

/** The specifiers of this package's own runtime. */
export const STANDALONE_RUNTIME = "exception-hygiene-runtime";
export const BUNDLED_RUNTIME = "eslint-plugin-exception-hygiene/runtime";

/** Where RxJS exports `catchError`. Source: https://rxjs.dev/api/operators/catchError */
export const RXJS_MODULES = ["rxjs", "rxjs/operators"];
