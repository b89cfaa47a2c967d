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

/**
 * A wrapper has the parameters of `fn`, `Args`. The branch that is never taken lets TypeScript infer `Given`: the
 * arguments that the wrapper will get where it is being passed, such as the three of `map`.
 */
export type Wrapper<This, Args extends unknown[], Given extends unknown[], Value> = (
  this: This,
  ...args: [Given] extends [unknown] ? Args : Given
) => Value;

/**
 * Takes an error, then the arguments of the call that failed. They are computed, so that a handler that takes fewer of
 * them does not shorten `Args`.
 */
export type Handler<This, Args extends unknown[], Given extends unknown[], Value> = (
  this: This,
  error: unknown,
  ...args: Extended<Args, Given>[0]
) => Value;

/**
 * `Args`, then whatever else is `Given`, in a tuple because TypeScript infers nothing through an index.
 * Functions, unlike tuples, can be compared while `Args` is still generic.
 */
type Extended<Args extends unknown[], Given extends unknown[]> = (() => Given) extends () => Args
  ? [Args]
  : Given extends [...{ [Index in keyof Args]: unknown }, ...infer Rest]
    ? [[...Args, ...Rest]]
    : [number extends Given["length"] ? [...Args, ...Given] : Args];
