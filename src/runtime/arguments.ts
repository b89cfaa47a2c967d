/** Rejects a wrong argument now, so that the mistake does not wait for the first failure and then hide it. */
export function requireFunction(caller: string, value: unknown): void {
  if (typeof value !== "function") throw new TypeError(`${caller} expected a function, got ${typeof value}`);
}
