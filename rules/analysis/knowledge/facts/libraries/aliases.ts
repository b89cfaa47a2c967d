// Import aliases that frameworks define.
// Read in the source of @nuxt/schema 4.7, @sveltejs/kit 2.70 and @vue/cli-service 5.0.

/** Each with the folders of its package that it may stand for, likeliest first. */
export const SOURCE_ALIASES: ReadonlyMap<string, readonly string[]> = new Map([
  ["$lib", ["src/lib"]],
  ["@", ["src", "app", "."]],
  ["~", ["app", "src", "."]],
]);

export const ROOT_ALIAS = /^(~~|@@)$/;
