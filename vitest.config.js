import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["test/**/*.test.js"],
    testTimeout: 180_000,
    // Node itself loads the package from `dist`, and single modules from `build`.
    // Sharing a process saves loading TypeScript's parser for each file.
    server: { deps: { external: [/\/(build|dist)\//] } },
    isolate: false,
  },
});
