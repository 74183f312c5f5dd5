import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["test/**/*.test.js"],
    testTimeout: 180_000,
    // Tests use the built package as Node loads it. Sharing a process saves loading TypeScript's parser for each file.
    server: { deps: { external: [/\/dist\//] } },
    isolate: false,
  },
});
