/**
 * The folders, from a package's root, in which a framework makes every file a route. Read in the source of next 16.5,
 * @nuxt/schema 4.7, nitropack 2.14, astro 6.0, @remix-run/dev 2.17, @react-router/fs-routes 7.18, @solidjs/start 1.3
 * and @vercel/fs-detectors 7.7.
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
