// How built-ins fail, by their owner and name. Source: the ECMAScript specification, https://tc39.es/ecma262/
import { setOf } from "../set-of.ts";

export const COLLECTION = /^(?:\w*Array|Map|Set|String|Object|URLSearchParams|Headers|FormData|NodeList(?:Of)?|JSON)\./;

export const CALLS_FIRST =
  /\.(?:map|flatMap|forEach|filter|find(?:Last)?(?:Index)?|some|every|reduce(?:Right)?|sort|toSorted)$/;

export const CALLS_SECOND = /\.(?:from|groupBy|replace|replaceAll|parse)$/;

/** The members that throw for no argument that their types allow, short of running out of memory. Of any other, nothing is assumed. */
export const NEVER_THROWING: Readonly<Record<string, ReadonlySet<string>>> = {
  "": setOf(
    "Error RangeError SyntaxError TypeError Boolean Map Set WeakMap WeakSet Promise parseInt parseFloat isNaN isFinite",
  ),
  Array: setOf(
    "at concat entries every filter find findIndex findLast findLastIndex forEach includes indexOf isArray keys lastIndexOf map slice some values",
  ),
  Console: setOf("debug error info log warn"),
  Date: setOf("getDate getDay getFullYear getHours getMinutes getMonth getSeconds getTime now parse"),
  Map: setOf("clear delete entries forEach get has keys set values"),
  Math: setOf("abs ceil cos exp floor hypot log log10 log2 max min pow random round sign sin sqrt tan trunc"),
  Number: setOf("isFinite isInteger isNaN isSafeInteger parseFloat parseInt"),
  Promise: setOf("all allSettled any catch finally race reject resolve then"),
  RegExp: setOf("exec test"),
  Set: setOf("add clear delete entries forEach has keys values"),
  String: setOf(
    "at charAt charCodeAt codePointAt concat endsWith includes indexOf lastIndexOf slice split startsWith substring toLowerCase toUpperCase trim trimEnd trimStart",
  ),
};

/** Built-ins that run none of the program's code, and so throw none of its classes. */
export const RUNS_NO_OTHER_CODE =
  /^(?:Math|Console|\w*Array|Map|Set|WeakMap|WeakSet|String|Number|Boolean|RegExp|Promise|Date|Object|JSON|Intl|Symbol|\w*Error)\b/;
