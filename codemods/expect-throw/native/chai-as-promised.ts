// Chai has `rejected` only once a plugin is registered, which a dependency alone does not show.
import fs from "node:fs";
import path from "node:path";
import { dependsOn, packageFolderOf } from "../../common/project.ts";
import type { Tree } from "../../common/syntax/tree.ts";

const PLUGIN = "chai-as-promised";
const USES_PLUGIN = /\.(be\.(rejected|fulfilled)|eventually\.|isRejected\()/;
const LOADS_PLUGIN = /["'][^"'\n]*\bchai-(as-promised|setup|config)[^"'\n]*["']/;
const TEST_FILE = /(^|[\\/._-])(tests?|specs?)[\\/._-].*\b[cm]?[jt]sx?$/;

function testFilesIn(root: string, folder = ""): string[] {
  return fs.readdirSync(path.join(root, folder), { withFileTypes: true }).flatMap((entry) => {
    const name = path.join(folder, entry.name);
    if (entry.isDirectory()) return /^(\.|node_modules$)/.test(entry.name) ? [] : testFilesIn(root, name);
    return entry.isFile() && TEST_FILE.test(name) ? [path.join(root, name)] : [];
  });
}

/** Whether the package's tests use the plugin without loading it, so that the runner's setup must. */
function isRegisteredForAll(root: string): boolean {
  try {
    const users = testFilesIn(root)
      .map((file) => fs.readFileSync(file, "utf8"))
      .filter((text) => USES_PLUGIN.test(text));
    const loading = users.filter((text) => LOADS_PLUGIN.test(text));
    // Where many load it, the rest may only be leaning on them.
    return users.length > loading.length * 10;
  } catch {
    // A folder that cannot be read proves nothing.
    return false;
  }
}

const byPackage = new Map<string, boolean>();

export function hasChaiAsPromised({ path: file, source }: Tree): boolean {
  if (source.includes(PLUGIN) && /\buse\(/.test(source)) return true;
  const root = packageFolderOf(file);
  if (root === undefined || !dependsOn(file, PLUGIN)) return false;
  if (USES_PLUGIN.test(source)) return true;
  if (!byPackage.has(root)) byPackage.set(root, isRegisteredForAll(root));
  return byPackage.get(root) === true;
}
