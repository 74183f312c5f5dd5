import { defineConfig } from "vitest/config";

// These tests install package managers and whole dependency trees, so `npm test` leaves them out.
export default defineConfig({
  test: { include: ["test/packing/*.slow.js"], testTimeout: 600_000, hookTimeout: 600_000 },
});
