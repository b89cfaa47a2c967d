// Chai has `rejected` only once a plugin is registered, which a dependency alone does not show.
import { dependsOn } from "../../common/project.ts";
import { remembered, type Tree } from "../../common/syntax/tree.ts";
import { testsAround } from "./other-files.ts";

const PLUGIN = "chai-as-promised";
const USES_PLUGIN = /\.(be\.(rejected|fulfilled)|eventually\.|isRejected\()/;
const LOADS_PLUGIN = /["'][^"'\n]*\bchai-(as-promised|setup|config)[^"'\n]*["']/;

/** Whether the package's tests use the plugin without loading it, so that the runner's setup must. */
const isRegisteredForAll = remembered((tests: ReadonlyMap<string, string>): boolean => {
  const users = [...tests.values()].filter((text) => USES_PLUGIN.test(text));
  const loading = users.filter((text) => LOADS_PLUGIN.test(text));
  // Where many load it, the rest may only be leaning on them.
  return users.length > loading.length * 10;
});

export function hasChaiAsPromised({ path: file, source }: Tree): boolean {
  if (source.includes(PLUGIN) && /\buse\(/.test(source)) return true;
  return dependsOn(file, PLUGIN) && (USES_PLUGIN.test(source) || isRegisteredForAll(testsAround(file)));
}
