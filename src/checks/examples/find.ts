// Finds the blocks of code in `@example` tags and in Markdown.
import { lineStartsOf } from "../../diagnostics/locate.js";
import { findTag, readDoclets, tagsNamed } from "../../doclet/index.js";
import { countUpTo } from "../../model/lists.js";
import type { Source } from "../../model/project.js";

export interface Example {
  /** The file that holds it, and that file's lines. */
  file: string;
  lines: string[];
  /** The index of its first line there. */
  start: number;
  code: string;
  isTypeScript: boolean;
  source?: Source;
}

type Block = Pick<Example, "start" | "code" | "isTypeScript">;

const FENCE = /^\s*(`{3,}|~{3,})\s*([\w-]*)/;
const JAVASCRIPT = /^([cm]?jsx?|javascript|node)$/i;
const TYPESCRIPT = /^([cm]?ts|typescript)$/i;

export function examplesInSource(source: Source): Example[] {
  const { file, text, module } = source;
  if (module.handwritten || module.overrides || !text.includes("@example")) return [];
  const [lines, starts] = [text.split("\n"), lineStartsOf(text)];
  const comments = [
    ...new Map(
      [...module.outline.comments, ...module.outline.signatureComments].map((each) => [each.start, each]),
    ).values(),
  ];
  return comments.flatMap(({ start, end }) => {
    const written = text.slice(start, end);
    // What is private is not declared, so its examples cannot compile.
    const doclets = written.includes("@example")
      ? readDoclets(written, start).filter((each) => !findTag(each, "private", "ignore"))
      : [];
    return doclets
      .flatMap((doclet) => tagsNamed(doclet, "example"))
      .flatMap((tag) => {
        const first = countUpTo(starts, tag.offset, Number) - 1;
        return blocksOfTag(tag.text).map((block) => ({ ...block, start: first + block.start, file, lines, source }));
      });
  });
}

function blocksOfTag(text: string): Block[] {
  // The caption's lines stay, so that each line keeps its number.
  const code = text.replace(/<caption>.*?<\/caption>/s, (caption) => caption.replace(/[^\n]/g, ""));
  const lines = code.split("\n");
  return lines.some((line) => FENCE.test(line)) ? fencedBlocks(lines, true) : [{ start: 0, code, isTypeScript: false }];
}

export function examplesInMarkdown(file: string, text: string): Example[] {
  const lines = text.split("\n");
  return fencedBlocks(lines, false).map((block) => ({ ...block, file, lines }));
}

/** `takesUnnamed` counts a block that names no language as JavaScript. */
function fencedBlocks(lines: string[], takesUnnamed: boolean): Block[] {
  const blocks: Block[] = [];
  for (let at = 0; at < lines.length; at++) {
    const [, fence, language = ""] = FENCE.exec(lines[at]!) ?? [];
    if (!fence) continue;
    const start = at + 1;
    do at++;
    while (at < lines.length && !lines[at]!.trim().startsWith(fence));
    const isTypeScript = TYPESCRIPT.test(language);
    if (isTypeScript || JAVASCRIPT.test(language) || (takesUnnamed && !language))
      blocks.push({ start, code: lines.slice(start, at).join("\n"), isTypeScript });
  }
  return blocks;
}
