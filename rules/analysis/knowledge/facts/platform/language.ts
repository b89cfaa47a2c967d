// Source: the ECMAScript specification, https://tc39.es/ecma262/
import { setOf } from "../set-of.ts";

export const BUILT_IN_ERRORS = setOf(
  "Error AggregateError EvalError RangeError ReferenceError SyntaxError TypeError URIError",
);

/** The properties that every error has, by itself or by inheritance. */
export const ON_EVERY_ERROR = setOf("message name stack constructor toString hasOwnProperty");

/** Methods that call their callback before they return. */
export const ITERATION_METHODS = setOf(`every filter find findIndex findLast findLastIndex flatMap forEach from groupBy
  map reduce reduceRight replace replaceAll some sort toSorted`);

export const PROMISE_METHODS = setOf("then catch finally");

/** Functions whose result is never an Error. */
export const MAKERS_OF_NON_ERRORS = setOf("String Number Boolean Symbol Object Array Map Set Date JSON.stringify");

export const METHODS_THAT_GIVE_STRINGS = setOf("toString join trim toUpperCase toLowerCase");

/** Methods that only ask a question of a string, a list or a pattern. */
export const SEARCH_METHODS = setOf("includes test match matches startsWith endsWith indexOf");

/** Methods that put their argument in a list or a set. */
export const ADDING_METHODS = setOf("push unshift add");

/** These fail only on a foreign value, as a property read does. */
export const COERCIONS = setOf("String Number parseInt parseFloat toString");

/** Functions and methods, by their last name, that only work out a value. */
export const COMPUTATIONS = setOf(`String Number Boolean Array parseInt parseFloat parse stringify encodeURI
  encodeURIComponent keys values entries assign freeze getTime map flatMap filter reduce some every forEach includes
  indexOf lastIndexOf startsWith endsWith test match slice substring substr split join concat replace replaceAll at
  charAt pop shift sort reverse min max floor round now`);

/** Functions for which throwing is the usual way to answer "no". */
export const LANGUAGE_PROBES = setOf(`JSON.parse JSON.stringify RegExp BigInt decodeURI decodeURIComponent
  Intl.DateTimeFormat Intl.NumberFormat Intl.Locale Intl.getCanonicalLocales`);
