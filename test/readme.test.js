import { existsSync, readdirSync } from "node:fs";
import { dirname, join } from "node:path";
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

test("every link between the pages leads to a page and a heading", () => {
  const slug = (heading) =>
    heading
      .toLowerCase()
      .replace(/[^\w -]/g, "")
      .replaceAll(" ", "-");
  const broken = ["README.md", ...readdirSync(join(ROOT, "docs")).map((name) => `docs/${name}`)].flatMap((page) => {
    const prose = read(ROOT, page).replace(/```[^]*?```|`[^`\n]*`/g, "");
    return [...prose.matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]*))?\)/g)].flatMap(([link, file, anchor]) => {
      const target = file ? join(dirname(page), file) : page;
      const headings = () => Array.from(read(ROOT, target).matchAll(/^#+ (.*)/gm), (match) => slug(match[1]));
      return existsSync(join(ROOT, target)) && (!anchor || headings().includes(anchor)) ? [] : `${page}: ${link}`;
    });
  });
  expect(broken).toEqual([]);
});
