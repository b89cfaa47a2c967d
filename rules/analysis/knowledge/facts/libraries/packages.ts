// Libraries that are neither frameworks nor test runners.
import { setOf } from "../set-of.ts";

/**
 * What they make is a schema, and no promise. Run with zod 4.6, valibot 1.6, yup 1.7, superstruct 2.0 and arktype 3.0,
 * of which only zod has a `.catch(fallback)`. Read in astro 6.0, which hands out zod.
 */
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

/** Methods that a schema has, and a promise has not. Run with zod 4.6. */
export const SCHEMA_METHODS = setOf(
  "parse safeParse parseAsync safeParseAsync optional nullable nullish default describe refine",
);

/** They fail for a command that is not installed. Run with which 6.0. */
export const LIBRARY_PROBES = setOf("which which.sync whichSync");

/** The specifiers of this package's own runtime. */
export const STANDALONE_RUNTIME = "exception-hygiene-runtime";
export const BUNDLED_RUNTIME = "eslint-plugin-exception-hygiene/runtime";

/** Where RxJS exports `catchError`. Run with rxjs 7.8. */
export const RXJS_MODULES = ["rxjs", "rxjs/operators"];
