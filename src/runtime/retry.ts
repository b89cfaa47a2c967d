import { refuse, requireFunction } from "./arguments.ts";
import { withAsyncLength } from "./guard.ts";
import { isInsideListener, notify } from "./observe.ts";
import type { AnyFunction, Callback } from "./types.ts";

/** The part of `AbortSignal` that is used. The global type exists only with the DOM's or Node's types. */
interface Signal {
  readonly aborted: boolean;
  readonly reason?: unknown;
  addEventListener(type: "abort", listener: () => void): void;
  removeEventListener(type: "abort", listener: () => void): void;
}

/** A call that failed. */
export interface FailedAttempt {
  error: unknown;
  /** 1 for the first call. */
  attemptNumber: number;
  retriesLeft: number;
}

export interface RetryOptions {
  /** How many calls may follow the first. Default: 3. */
  retries?: number | undefined;
  /** The first wait, in milliseconds. Default: 100. */
  minTimeout?: number | undefined;
  /** The longest wait, in milliseconds. Default: no limit. */
  maxTimeout?: number | undefined;
  /** Each wait is this many times the one before. Default: 2. */
  factor?: number | undefined;
  /** Multiplies each wait by a random number from 1 to 2. Default: false. */
  randomize?: boolean | undefined;
  /** A failure this many milliseconds after the first call began is the last. Default: no limit. */
  maxRetryTime?: number | undefined;
  /** On abort, the call rejects at once with the signal's reason. */
  signal?: Signal | undefined;
  /** Return false to rethrow the error as it is. */
  shouldRetry?: ((attempt: FailedAttempt) => boolean | PromiseLike<boolean>) | undefined;
  /** Called, and awaited, after each failure and before `shouldRetry`. */
  onFailedAttempt?: ((attempt: FailedAttempt) => unknown) | undefined;
}

type Settings = { [Name in keyof RetryOptions]-?: NonNullable<RetryOptions[Name]> };

/** What `withRetry` rejects with when it gives up. */
export class RetryError extends Error {
  override name = "RetryError";
  /** The last error. */
  declare cause: unknown;
  /** The error of every call, in order. */
  declare errors: unknown[];

  constructor(errors: unknown[], cause: unknown) {
    super(`${errors.length} of ${errors.length} attempts failed`, { cause });
    this.errors = errors;
  }
}

function resolveOptions(options: RetryOptions): Settings {
  const settings: Record<string, unknown> = {
    retries: 3,
    minTimeout: 100,
    maxTimeout: Infinity,
    factor: 2,
    randomize: false,
    maxRetryTime: Infinity,
    // A signal that never aborts.
    signal: {},
    shouldRetry: () => true,
    onFailedAttempt() {},
  };
  if (!options || typeof options !== "object") refuse("withRetry", "an object");
  for (const name in options) {
    const value: unknown = options[name as keyof RetryOptions];
    if (value === undefined) continue;
    // Each option has the type of its default, so an unknown one has no valid value.
    if (
      typeof value !== typeof settings[name] ||
      (typeof value === "number" && (!(value >= 0) || (name === "retries" && value % 1))) ||
      (name === "signal" && !(value as Signal | null)?.addEventListener)
    ) {
      refuse("withRetry", `a valid option: ${name}`);
    }
    settings[name] = value;
  }
  return settings as Settings;
}

/** Wraps `fn` so that a call that throws or rejects is made again, after a wait that grows each time. */
export function withRetry<This, Args extends unknown[], Value>(
  fn: Callback<This, Args, Value>,
  options?: RetryOptions,
): Callback<This, Args, Promise<Awaited<Value>>>;
export function withRetry(fn: AnyFunction, options: RetryOptions = {}): AnyFunction {
  requireFunction("withRetry", fn);
  const { retries, minTimeout, maxTimeout, factor, randomize, maxRetryTime, signal, shouldRetry, onFailedAttempt } =
    resolveOptions(options);

  return withAsyncLength(fn.length, async function (this: unknown, ...args: unknown[]) {
    const muted = isInsideListener();
    const deadline = Date.now() + maxRetryTime;
    const errors: unknown[] = [];
    let timer: ReturnType<typeof setTimeout> | undefined;
    let abort!: () => void;

    const keepTrying = async (): Promise<unknown> => {
      for (let wait = minTimeout, failures = 0; !signal.aborted; wait *= factor) {
        try {
          return await fn.apply(this, args);
        } catch (error) {
          const attempt = { error, retriesLeft: retries - failures, attemptNumber: ++failures };
          // With neither limit no RetryError can come, and the list would only grow.
          if (Math.min(retries, deadline) < Infinity) errors.push(error);
          if (!signal.aborted) {
            await onFailedAttempt(attempt);
            if (!(await shouldRetry(attempt))) throw error;
            if (failures > retries || Date.now() >= deadline) throw new RetryError(errors, error);
          } else if (error === signal.reason) throw error;
          if (!muted) notify(error, "withRetry");
        }
        const delay = Math.min(
          randomize ? wait * (1 + Math.random()) : wait,
          maxTimeout,
          deadline - Date.now(),
          2e9, // 23 days: a timer that is set for much longer fires at once.
        );
        if (!signal.aborted) await new Promise((resolve) => (timer = setTimeout(resolve, delay > 0 ? delay : 0)));
      }
      throw signal.reason;
    };

    try {
      return await new Promise((resolve, reject) => {
        // eslint-disable-next-line @typescript-eslint/prefer-promise-reject-errors -- the reason is the caller's own
        signal.addEventListener?.("abort", (abort = () => reject(signal.reason)));
        keepTrying().then(resolve, reject);
      });
    } finally {
      if (timer) clearTimeout(timer);
      signal.removeEventListener?.("abort", abort);
    }
  });
}
