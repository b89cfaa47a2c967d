import { requireFunction } from "./arguments.ts";

/** The name of an export that absorbs or retries errors. */
export type WrapperName =
  `${"withCatch" | "withFallback" | "withResult" | "resultOf" | "attempt"}${"" | "Async"}` | "withRetry";

export type ErrorListener = (error: unknown, context: { wrapper: WrapperName }) => unknown;

/** Every copy of the runtime shares one hub, whatever its version. Its key and its shape must never change. */
interface Hub extends Set<ErrorListener> {
  /** Whether a listener is running. */
  busy?: boolean;
}

const hubKey: unique symbol = /* @__PURE__ */ Symbol.for("exception-hygiene");

type Host = { [hubKey]?: Hub };

export function notify(error: unknown, wrapper: WrapperName): void {
  const hub = (globalThis as Host)[hubKey];
  if (!hub || hub.busy) return;
  hub.busy = true;
  try {
    for (const listener of [...hub]) listener(error, { wrapper });
  } finally {
    hub.busy = false;
  }
}

/** Async wrappers ask as they start: by the time that they fail, the listener that called them has returned. */
export function isInsideListener(): boolean | undefined {
  return (globalThis as Host)[hubKey]?.busy;
}

/**
 * Calls `listener` with each error that a wrapper absorbs or retries, in every copy of the runtime.
 * What the listener throws becomes an unhandled rejection.
 *
 * @returns A function that unsubscribes.
 */
export function observeErrors(listener: ErrorListener): () => void {
  requireFunction("observeErrors", listener);
  const hub = ((globalThis as Host)[hubKey] ??= new Set());
  // Being async turns a throw into a rejection, which the host reports and no wrapper or other listener sees.
  const subscription: ErrorListener = async (error, context) => await listener(error, context);
  hub.add(subscription);
  return () => void hub.delete(subscription);
}
