// Finds the blocks of code in comments and in Markdown.
import { lineStartsOf } from "../../diagnostics/locate.js";
import { type Doclet, findTag, readDoclets, tagsNamed } from "../../doclet/index.js";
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
  /** Only its indentation marks it, as it does a paragraph of a list or a command for the shell. */
  mayBeProse?: boolean;
  source?: Source;
}

type Block = Pick<Example, "start" | "code" | "isTypeScript" | "mayBeProse">;

/** A fence may stand in a quotation or open an item of a list. */
const FENCE = /^((?:\s|>|[-*+]\s|\d+[.)]\s)*)(`{3,}|~{3,})\s*\{?\.?([\w-]*)([^`]*)$/;
const HAS_EXAMPLE = /@example|```|~~~|\* {5,}\S/i;
const JAVASCRIPT = /^([cm]?jsx?|javascript|node)$/i;
const TYPESCRIPT = /^([cm]?ts|typescript)$/i;

export function examplesInSource(source: Source): Example[] {
  const { file, text, module } = source;
  if (module.handwritten || module.overrides || !HAS_EXAMPLE.test(text)) return [];
  const [lines, starts] = [text.split("\n"), lineStartsOf(text)];
  const comments = [
    ...new Map(
      [...module.outline.comments, ...module.outline.signatureComments].map((each) => [each.start, each]),
    ).values(),
  ];
  return comments.flatMap(({ start, end }) => {
    const written = text.slice(start, end);
    // What is private is not declared, so its examples cannot compile.
    const doclets = HAS_EXAMPLE.test(written)
      ? readDoclets(written, start).filter((each) => !findTag(each, "private", "ignore"))
      : [];
    const from = (offset: number, blocks: Block[]): Example[] => {
      const first = countUpTo(starts, offset, Number) - 1;
      return blocks.map((block) => ({ ...block, start: first + block.start, file, lines, source }));
    };
    return doclets.flatMap((doclet) => [
      ...from(doclet.start, blocksOfProse(descriptionLines(text, doclet))),
      ...tagsNamed(doclet, "example").flatMap((tag) => from(tag.offset, blocksOfTag(tag.text))),
    ]);
  });
}

/** Read from the source, since the doclet's description has lost the empty lines before it. */
function descriptionLines(text: string, { start, end, tags }: Doclet): string[] {
  const lines = text.slice(start, tags[0]?.offset ?? end - "*/".length).split("\n");
  return lines.map((line) => line.replace(/^\s*\/?\*+ ?/, ""));
}

function blocksOfTag(text: string): Block[] {
  // The caption's lines stay, so that each line keeps its number.
  const code = text.replace(/<caption>.*?<\/caption>/s, (caption) => caption.replace(/[^\n]/g, ""));
  const fences = fencesIn(code.split("\n"));
  return fences.length > 0 ? blocksOfFences(fences, true) : [{ start: 0, code, isTypeScript: false }];
}

export function examplesInMarkdown(file: string, text: string): Example[] {
  const lines = text.split("\n");
  return blocksOfProse(lines).map((block) => ({ ...block, file, lines }));
}

function blocksOfProse(lines: string[]): Block[] {
  const fences = fencesIn(lines);
  const prose = [...lines];
  for (const { start, end } of fences) prose.fill(FENCED, start - 1, end + 1);
  return [...blocksOfFences(fences, false), ...indentedBlocks(prose)].sort((a, b) => a.start - b.start);
}

/** Stands for a fenced line, which is neither empty nor indented. */
const FENCED = "```";

const isIndented = (line: string): boolean => /^( {4}|\t)\s*\S/.test(line);

/** Markdown takes indented lines after an empty one for code. */
function indentedBlocks(lines: string[]): Block[] {
  const blocks: Block[] = [];
  const goesOn = (line: string): boolean => !line.trim() || isIndented(line);
  for (let at = 1; at < lines.length; at++) {
    if (!isIndented(lines[at]!) || lines[at - 1]!.trim()) continue;
    const start = at;
    while (at + 1 < lines.length && goesOn(lines[at + 1]!)) at++;
    blocks.push({ start, code: lines.slice(start, at + 1).join("\n"), isTypeScript: false, mayBeProse: true });
  }
  return blocks;
}

interface Fence {
  /** The indexes of its first line of code, and of its closing line. */
  start: number;
  end: number;
  code: string;
  language: string;
  isIgnored: boolean;
}

function fencesIn(lines: string[]): Fence[] {
  const fences: Fence[] = [];
  for (let at = 0; at < lines.length; at++) {
    const [, margin = "", fence, language = "", marks = ""] = FENCE.exec(lines[at]!) ?? [];
    if (!fence) continue;
    const unquoted = (line: string): string => (margin.includes(">") ? line.replace(/^[\s>]*>/, "") : line);
    const start = at + 1;
    do at++;
    while (at < lines.length && !unquoted(lines[at]!).trim().startsWith(fence));
    const code = lines.slice(start, at).map(unquoted).join("\n");
    fences.push({ start, end: at, code, language, isIgnored: marks.split(/[\s,]/).includes("ignore") });
  }
  return fences;
}

/** `takesUnnamed` counts a block that names no language as JavaScript. */
function blocksOfFences(fences: Fence[], takesUnnamed: boolean): Block[] {
  return fences.flatMap(({ start, code, language, isIgnored }) => {
    const isTypeScript = TYPESCRIPT.test(language);
    const isCode = isTypeScript || JAVASCRIPT.test(language) || (takesUnnamed && !language);
    return isCode && !isIgnored ? { start, code, isTypeScript } : [];
  });
}
