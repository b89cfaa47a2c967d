/** A rule's context with another `report`. A linter's is frozen, and may have getters that work only on itself. */
export function withReport<Context extends { report: unknown }>(context: Context, report: Context["report"]): Context {
  return new Proxy({} as Context, {
    get: (_, key): unknown => (key === "report" ? report : Reflect.get(context, key)),
  });
}
