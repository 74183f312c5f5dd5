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

test("the README's figures are those of the benchmarks", () => {
  const cellsOf = (page, start) =>
    read(ROOT, page)
      .split("\n")
      .find((line) => line.startsWith(`| ${start}`))
      .match(/(?<=\| )\d+\.\d+/g);
  const [typed, rejected, caught, seconds] = ["Consumers' uses", "Correct uses", "Mistakes", "A cold build"].map(
    (start) => cellsOf("README.md", start),
  );
  const means = cellsOf("docs/benchmarks.md", "Mean |");
  expect([typed, rejected, caught]).toEqual([0, 1, 2].map((column) => [means[column], means[column + 3]]));
  const [docletDts, , tsc6] = cellsOf("docs/benchmarks.md", "OpenLayers |");
  expect(seconds).toEqual([docletDts, tsc6]);
});
