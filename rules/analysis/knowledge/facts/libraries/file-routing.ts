/**
 * The folders, from a package's root, in which a framework makes every file a route. From the guides to routing of
 * Next.js (Pages Router), Nuxt, Nitro, Astro, Remix, SolidStart and Vercel Functions.
 */
export const ROUTE_FOLDERS: Readonly<Record<string, RegExp>> = {
  next: /^(src\/)?pages\//,
  nuxt: /^((src|app)\/)?(pages|server\/(api|routes))\//,
  nitropack: /^(server\/)?(api|routes)\//,
  astro: /^src\/pages\//,
  "@remix-run/react": /^app\/routes\//,
  "@react-router/dev": /^app\/routes\//,
  "@solidjs/start": /^src\/routes\//,
  "@vercel/node": /^api\//,
};

/** The files that make their folder a route, in Next.js's App Router and in SvelteKit. */
export const ROUTE_FILE = /^(route|page)\.[jt]sx?$|^\+(server|page|layout)\b/;
