import { existsSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { build } from "../dist/index.js";
import { project } from "./support/project.js";

test("write: false returns the files and leaves the disk alone", async () => {
  const cwd = project({ "src/a.js": "export const size = 2;" });
  const { files, diagnostics } = await build({ cwd, inputs: ["src"], outDir: "types", write: false });
  expect(diagnostics).toEqual([]);
  expect(files).toEqual([{ path: "types/a.d.ts", text: expect.stringContaining("export declare const size: 2;") }]);
  expect(existsSync(join(cwd, "types"))).toBe(false);
});
