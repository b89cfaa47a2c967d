const OWN_SPECIFIERS = ["exception-hygiene-runtime", "eslint-plugin-exception-hygiene/runtime"];

/** The module specifiers that stand for the runtime: its own two, and the `runtimeModules` setting. */
export function runtimeSpecifiers(settings: Readonly<Record<string, unknown>>): readonly string[] {
  const extra = (settings["exception-hygiene"] as { runtimeModules?: unknown } | undefined)?.runtimeModules ?? [];
  if (!Array.isArray(extra) || !extra.every((item) => typeof item === "string")) {
    throw new TypeError('settings["exception-hygiene"].runtimeModules must be an array of module specifiers.');
  }
  return [...OWN_SPECIFIERS, ...extra];
}
