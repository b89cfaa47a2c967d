/** A framework that steers a request by throwing. */
export interface Framework {
  readonly name: string;
  readonly source: string;
  /** The modules that export the functions below. A `*` stands for any part of a name. */
  readonly modules: readonly string[];
  /** Functions that always throw. */
  readonly throwing?: readonly string[];
  /** Functions that throw only while a page is being prerendered. */
  readonly throwingInPrerender?: readonly string[];
  /** Functions whose result is there to be thrown. */
  readonly thrown?: readonly string[];
  /** The option with which those throw their result themselves. */
  readonly throwOption?: string;
  /** Functions that throw the framework's own signal again, and do nothing with any other error. */
  readonly rethrowing?: readonly string[];
  /** A thrown `Response` is sent. */
  readonly sendsThrownResponse?: boolean;
}

// Run with react-router 7.18 and @tanstack/router-core 1.172, but for `json`, which those versions do not have.
// Read in the source of next 16.5, @sveltejs/kit 2.70, @solidjs/router 0.15 and @solidjs/web 2.0.
export const FRAMEWORKS: readonly Framework[] = [
  {
    name: "Next.js",
    source: "https://nextjs.org/docs/app/api-reference/functions/unstable_rethrow",
    modules: ["next/navigation", "next/headers"],
    throwing: ["redirect", "permanentRedirect", "notFound", "forbidden", "unauthorized"],
    throwingInPrerender: ["cookies", "headers"],
    rethrowing: ["unstable_rethrow"],
  },
  {
    name: "SvelteKit",
    source: "https://svelte.dev/docs/kit/@sveltejs-kit",
    modules: ["@sveltejs/kit"],
    throwing: ["redirect", "error", "invalid"],
    thrown: ["json"],
  },
  {
    name: "TanStack Router",
    source: "https://tanstack.com/router/latest/docs/api/router/notFoundFunction",
    modules: ["@tanstack/*router*", "@tanstack/*start*"],
    thrown: ["redirect", "notFound", "json"],
    throwOption: "throw",
  },
  {
    name: "React Router",
    source: "https://reactrouter.com/how-to/error-boundary",
    modules: ["react-router", "react-router-dom", "@remix-run/*"],
    thrown: ["redirect", "redirectDocument", "replace", "data", "json"],
    sendsThrownResponse: true,
  },
  {
    name: "Solid",
    source: "https://docs.solidjs.com/solid-router/reference/response-helpers/redirect",
    modules: ["@solidjs/router", "@solidjs/web"],
    thrown: ["redirect", "reload", "json", "respond"],
  },
];
