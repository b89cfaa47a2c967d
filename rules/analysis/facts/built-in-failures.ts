// How built-ins fail, by their owner and name. Source: the ECMAScript specification, https://tc39.es/ecma262/

export const COLLECTION = /^(?:\w*Array|Map|Set|String|Object|URLSearchParams|Headers|FormData|NodeList(?:Of)?|JSON)\./;

export const CALLS_FIRST =
  /\.(?:map|flatMap|forEach|filter|find(?:Last)?(?:Index)?|some|every|reduce(?:Right)?|sort|toSorted)$/;

export const CALLS_SECOND = /\.(?:from|groupBy|replace|replaceAll|parse)$/;

export const SAFE_OWNER =
  /^(?:Math|Console|Array|Map|Set|WeakMap|WeakSet|String|Number|Boolean|RegExp|Promise|Date)\.|^(?:\w*Error|Map|Set|WeakMap|WeakSet|Date|String|Number|Boolean|Promise|parseInt|parseFloat|isNaN|isFinite|Object\.(?:keys|values|entries))$/;

export const UNSAFE_MEMBER =
  /\.(?:repeat|normalize|pad\w+|with|reduce\w*|\w+All|fromCodePoint|localeCompare|to(?:Fixed|Precision|Exponential|String|ISOString|Locale\w+))$/;
