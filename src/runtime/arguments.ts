/** Rejects a wrong argument now, so that the mistake does not wait for the first failure and then hide it. */
export function refuse(caller: string, expected: string): never {
  throw new TypeError(`${caller}: expected ${expected}`);
}

export function requireFunction(caller: string, value: unknown): void {
  if (typeof value !== "function") refuse(caller, "a function");
}
