// Import aliases that frameworks define.
// Source: https://nuxt.com/docs/api/nuxt-config#alias, https://svelte.dev/docs/kit/$lib, https://cli.vuejs.org/

/** Each with the folders of its package that it may stand for, likeliest first. */
export const SOURCE_ALIASES: ReadonlyMap<string, readonly string[]> = new Map([
  ["$lib", ["src/lib"]],
  ["@", ["src", "app", "."]],
  ["~", ["app", "src", "."]],
]);

export const ROOT_ALIAS = /^(~~|@@)$/;
