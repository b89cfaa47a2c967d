/** A function of any signature. The exported functions give the exact types; the code behind them needs none. */
// eslint-disable-next-line @typescript-eslint/no-explicit-any -- `unknown` would not accept every function
export type AnyFunction = (this: any, ...args: any) => unknown;

/**
 * Accepts what `unknown` accepts. As a constraint it keeps literals, so that a handler that returns `"auto"` adds
 * `"auto"` to the result, as a `return` in a catch block would, and not `string`.
 */
// eslint-disable-next-line @typescript-eslint/no-empty-object-type -- `{}` is what makes this as wide as `unknown`
export type Anything = string | number | bigint | boolean | {} | null | undefined | void;

/** A function with the given `this`, parameters and result. */
export type Callback<This, Args extends unknown[], Value> = (this: This, ...args: Args) => Value;

/** Takes an error, then the arguments of the call that failed. */
export type Handler<This, Args extends unknown[], Value> = (this: This, error: unknown, ...args: Args) => Value;
