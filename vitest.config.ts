import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["test/**/*.test.ts"],
    exclude: ["test/packed/**", "**/fixtures/**"],
    typecheck: { enabled: true, include: ["test/runtime/*.test-d.ts"], tsconfig: "test/runtime/tsconfig.json" },
    // Many tests start the command or the compiler.
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});
