// How the promises of libraries end.

/** Calls of a library, by their way from the module, in which `()` is a call or a `new`: `Pool().query`. */
export interface PromiseApi {
  readonly modules: readonly string[];
  readonly calls: RegExp;
  /** The promise rejects when the world outside fails, or it never does. */
  readonly rejects: "outside" | "never";
  readonly source: string;
}

export const PROMISE_APIS: readonly PromiseApi[] = [
  {
    modules: ["timers/promises"],
    calls: /^(setTimeout|setImmediate|scheduler\.\w+)$/,
    rejects: "never",
    source: "https://nodejs.org/api/timers.html#timers-promises-api",
  },
  {
    modules: ["@tanstack/*query*"],
    calls: /^(useQueryClient|QueryClient)\(\)\.((invalidate|refetch|reset|cancel)Queries|prefetch(Infinite)?Query)$/,
    rejects: "never",
    source: "https://tanstack.com/query/latest/docs/reference/QueryClient",
  },
];
