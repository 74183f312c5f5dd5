// The manual's pages, as their blocks of code and their links.
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { read, ROOT } from "./project.js";

export const PAGES = ["README.md", ...readdirSync(join(ROOT, "docs")).map((name) => `docs/${name}`)];

/** The pages beside the manual, whose blocks are not run. */
export const OTHER_PAGES = ["CHANGELOG.md", "CONTRIBUTING.md", "bench/README.md", "conformance/README.md"];

const BLOCK = /^( *)```(\w*)(.*)\n([^]*?)^\1```$/gm;

/** A block whose first line is `// path` is that file. `shown` is the `text` block that directly follows it. */
export function blocksOf(page) {
  const text = read(ROOT, page);
  const blocks = Array.from(text.matchAll(BLOCK), ({ 0: whole, 1: margin, 2: language, 3: marks, 4: body, index }) => {
    const code = body.replace(new RegExp(`^${margin}`, "gm"), "");
    const [heading = "", file] = /^\/\/ ([\w./-]+\.\w+)\n/.exec(code) ?? [];
    const place = `${page}:${text.slice(0, index).split("\n").length}`;
    return { language, marks, file, place, code: code.slice(heading.length), index, end: index + whole.length };
  });
  for (const [at, block] of blocks.entries()) {
    const next = blocks[at + 1];
    if (next?.language === "text" && !text.slice(block.end, next.index).trim()) block.shown = next.code;
  }
  return blocks.filter(({ marks }) => !marks.includes("ignore"));
}

/** The arguments of each use of the tool in a shell block, or in the added lines of a diff. */
export function commandsOf({ language, code }) {
  const lines = code.replaceAll("\\\n", " ").split("\n");
  const added = lines.filter((line) => line.startsWith("+")).map((line) => line.slice(1));
  return ({ sh: lines, diff: added }[language] ?? [])
    .flatMap((line) => line.replace(/(^|\s)#.*/, "").split("&&"))
    .flatMap((command) => {
      const [, args] =
        /^\s*(?:(?:npx|yarn|pnpm(?: exec)?) |node bin\/)?doclet-dts(?:\.js)?( [^>|]*|$)/.exec(command) ?? [];
      const words = args?.match(/'[^']*'|"[^"]*"|\S+/g) ?? [];
      return args === undefined ? [] : [words.map((word) => word.replace(/^(['"])(.*)\1$/, "$2"))];
    });
}

export function linksOf(page) {
  const prose = read(ROOT, page)
    .replace(BLOCK, "")
    .replace(/`[^`\n]*`/g, "");
  return Array.from(prose.matchAll(/\]\((?![a-z]+:)([^)#]*)(?:#([^)]*))?\)/g), ([, file, anchor]) => ({
    file,
    anchor,
  }));
}

/** As GitHub makes them of the headings. */
export function anchorsOf(page) {
  const headings = read(ROOT, page)
    .replace(BLOCK, "")
    .matchAll(/^#+ (.*)/gm);
  return Array.from(headings, ([, text]) =>
    text
      .toLowerCase()
      .replace(/[^\w -]/g, "")
      .replaceAll(" ", "-"),
  );
}
