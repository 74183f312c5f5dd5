import { join } from "node:path";
import { expect, test } from "vitest";
import { build } from "../dist/index.js";
import { read, ROOT } from "./support/project.js";

test("the README's before and after are the sample's", async () => {
  const [before, after] = Array.from(read(ROOT, "README.md").matchAll(/```[jt]s\n([^]*?)```/g), (match) => match[1]);
  const cwd = join(ROOT, "fixtures/playlist");
  const { files, diagnostics } = await build({ cwd, inputs: ["src"], write: false, cache: false });
  expect(diagnostics).toEqual([]);
  expect(read(cwd, "src/Playlist.js")).toContain(before);
  expect(files.find(({ path }) => path === "types/Playlist.d.ts").text).toContain(after);
});
