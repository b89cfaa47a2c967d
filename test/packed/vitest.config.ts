import path from "node:path";
import { defineConfig } from "vitest/config";

// These tests install the packed tarballs, and the tools around them, from the npm registry. Build first.
export default defineConfig({
  test: {
    root: path.join(import.meta.dirname, "../.."),
    include: ["test/packed/*.test.ts"],
    globalSetup: ["test/packed/pack.ts"],
    maxWorkers: 2,
    testTimeout: 300_000,
    hookTimeout: 600_000,
    teardownTimeout: 120_000,
  },
});
