import { execFileSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";

const cwd = path.join(import.meta.dirname, "../..");

/** Packs the plugin and the runtime once, into a folder that also takes every test's project. */
export default function setup({ provide }) {
  if (!fs.existsSync(path.join(cwd, "dist"))) throw new Error('dist is missing. Run "npm run build" first.');
  const scratch = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "exception-hygiene-packed-")));
  execFileSync("npm", ["pack", "--ignore-scripts", "--loglevel=error", "--pack-destination", scratch], { cwd });
  execFileSync("npm", ["run", "pack:runtime", "--", "--pack-destination", scratch], { cwd });
  const tarball = (prefix) =>
    path.join(
      scratch,
      fs.readdirSync(scratch).find((name) => name.startsWith(prefix)),
    );
  provide("scratch", scratch);
  provide("plugin", tarball("eslint-plugin-"));
  provide("runtime", tarball("exception-hygiene-runtime-"));
  return () => fs.promises.rm(scratch, { recursive: true, force: true });
}
