// What is known of a value, and what comparing it gives.

type Primitive = string | number | boolean | null | undefined;

/** Each field is absent where it is not known. */
export interface Known {
  readonly exact?: { readonly value: Primitive };
  readonly truthy?: boolean;
  readonly nullish?: boolean;
  /** Comparisons with a number that are false of it. NaN fails them all, so none shows that another is true. */
  readonly fails?: readonly Bound[];
  readonly property?: (key: string) => Known;
}

interface Bound {
  readonly operator: string;
  readonly limit: number;
}

const OPPOSITE: Partial<Record<string, string>> = { "<": ">=", "<=": ">", ">": "<=", ">=": "<" };

export function exactly(value: Primitive): Known {
  return { exact: { value }, truthy: !!value, nullish: value === null || value === undefined };
}

function holds(value: number, { operator, limit }: Bound): boolean {
  if (value === limit) return operator.endsWith("=");
  return operator.startsWith(value < limit ? "<" : ">");
}

/** Whether every number that passes `inner` passes `outer`. */
function isWithin(inner: Bound, outer: Bound): boolean {
  return (
    inner.operator[0] === outer.operator[0] &&
    (holds(inner.limit, outer) || (inner.limit === outer.limit && !holds(inner.limit, inner)))
  );
}

function areEqual(left: Known, right: Known, isStrict: boolean): boolean | undefined {
  if (left.nullish !== undefined && right.nullish === !left.nullish) return false;
  if (!isStrict && left.nullish && right.nullish) return true;
  if (left.exact && right.exact) {
    const mayConvert = !isStrict && typeof left.exact.value !== typeof right.exact.value;
    return mayConvert ? undefined : left.exact.value === right.exact.value;
  }
  if (!isStrict) return undefined;
  const limit = right.exact?.value;
  const isRuledOut = typeof limit === "number" && left.fails?.some((bound) => holds(limit, bound));
  return isRuledOut || (left.truthy !== undefined && right.truthy === !left.truthy) ? false : undefined;
}

export function compare(left: Known, operator: string, right: Known): Known {
  if (!OPPOSITE[operator]) {
    const equal = areEqual(left, right, operator.length === 3);
    return equal === undefined ? {} : exactly(equal === operator.startsWith("="));
  }
  const limit = right.exact?.value;
  if (typeof limit !== "number") return {};
  if (typeof left.exact?.value === "number") return exactly(holds(left.exact.value, { operator, limit }));
  return left.fails?.some((failed) => isWithin({ operator, limit }, failed)) ? exactly(false) : {};
}

/** What is known of `value` once `value operator other` has come out as `outcome`. */
export function narrowed(value: Known, operator: string, other: Known, outcome: boolean): Known {
  const [opposite, limit] = [OPPOSITE[operator], other.exact?.value];
  if (opposite && typeof limit === "number")
    return { ...value, fails: [...(value.fails ?? []), { operator: outcome ? opposite : operator, limit }] };
  if (operator === (outcome ? "===" : "!==") && other.exact) return other;
  return operator === (outcome ? "!=" : "==") && other.nullish ? { ...value, nullish: false } : value;
}
