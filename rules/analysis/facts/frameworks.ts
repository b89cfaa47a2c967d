import { setOf } from "./set-of.ts";

/** A framework that steers a request by throwing. */
export interface Framework {
  readonly name: string;
  readonly source: string;
  /** The modules that export the functions below. A `*` stands for any part of a name. */
  readonly modules: readonly string[];
  /** Functions that work by throwing. */
  readonly throwing: readonly string[];
}

/** What routers call the functions whose results are thrown. */
export const ROUTER_VALUES = setOf(
  "redirect redirectDocument permanentRedirect replace notFound json data error reload",
);

export const FRAMEWORKS: readonly Framework[] = [
  {
    name: "Next.js",
    source: "https://nextjs.org/docs/app/api-reference/functions/unstable_rethrow",
    modules: ["next/navigation"],
    throwing: ["redirect", "permanentRedirect", "notFound", "forbidden", "unauthorized"],
  },
  {
    name: "SvelteKit",
    source: "https://svelte.dev/docs/kit/@sveltejs-kit",
    modules: ["@sveltejs/kit"],
    throwing: ["redirect", "error"],
  },
  {
    name: "TanStack",
    source: "https://tanstack.com/router/latest/docs/api/router/redirectFunction",
    modules: ["@tanstack/*router*", "@tanstack/*start*"],
    throwing: [],
  },
  {
    name: "React Router",
    source: "https://reactrouter.com/how-to/error-boundary",
    modules: ["react-router", "react-router-dom", "@remix-run/*"],
    throwing: [],
  },
  {
    name: "Solid",
    source: "https://docs.solidjs.com/solid-router/reference/response-helpers/redirect",
    modules: ["@solidjs/router"],
    throwing: [],
  },
];
