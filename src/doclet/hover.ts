// What of a doclet an editor should show.
import { flatMap } from "../model/lists.js";
import type { Doc } from "../model/source.js";
import { type Doclet, findTag, type Tag } from "./doclet.js";
import { linkIfPath, rewriteLinks } from "./links.js";
import { TAG_RULES } from "./tags.js";
import { optionalName } from "./tokenizers.js";

/** Tags whose free text is prose about the declaration. */
const PROSE_TAGS = new Set(
  `summary description classdesc typedef callback type member constant enum event class function namespace interface
  overload mixin readonly private protected public augments constructs name`.split(/\s+/),
);

const TEMPLATE_NAMES = /^\[?([\p{ID_Continue}$]+(?:, ?[\p{ID_Continue}$]+)*)/u;

const SPACE_AT_LINE_BREAK = /[^\S\n]\n|\n[^\S\n]/;

/** Comments for tools, which would act on the output if they reached it. */
const DIRECTIVE = /^(ts-|jsx|eslint|__PURE__|__NO_SIDE_EFFECTS__)/;

/** The hover of the declaration that `doclet` describes. Tags for parameters are the signature's to add. */
export function hoverOf(doclet: Doclet | undefined): Doc | undefined {
  if (!doclet) return undefined;
  const prose = [dedent(doclet.description)];
  const tags: Doc["tags"] = [];
  for (const tag of doclet.tags) {
    if (tag.isAboutKey) continue;
    // `@class Marks a page.` names nothing.
    if (tag.name === "class" && tag.subject && /^[ \t]+[^\s-]/.test(tag.text))
      prose.push(dedent(tag.subject + tag.text));
    else if (tag.name === "template") tags.push(...templateHover(tag));
    else if (PROSE_TAGS.has(tag.name)) prose[tag.name === "summary" ? "unshift" : "push"](tagProse(tag));
    else if (tag.name === "example") tags.push({ name: "example", text: exampleText(tag.text) });
    else if (isShown(tag)) tags.push({ name: TAG_RULES.has(tag.name) ? tag.name : tag.written, text: shownText(tag) });
  }
  return docOf(rewriteLinks(prose.filter(Boolean).join("\n\n")), tags);
}

/** `T The item.`, `K, V - Both.`, `[T=string] The item.` The signature has the rest. */
function templateHover(tag: Tag): Doc["tags"] {
  const written = tag.text.trim().replace(/^(?:(?:const|in|out)\s+)+/, "");
  const names = TEMPLATE_NAMES.exec(written);
  const end = written.startsWith("[") ? optionalName(written).length : names?.[0].length;
  const rest = end ? written.slice(end) : "";
  const text = /^\s+(?!extends\s)[^\s=,]/.test(rest) ? tagProse({ ...tag, text: rest }) : "";
  return names && text ? [{ name: "template", text: `${names[1]} ${text}` }] : [];
}

function isShown({ name, text }: Tag): boolean {
  const rule = TAG_RULES.get(name);
  return rule ? rule.shown === true && (name !== "default" || text.trim() !== "") : !DIRECTIVE.test(name);
}

function shownText({ name, text }: Tag): string {
  return rewriteLinks(name === "see" ? linkIfPath(text.trim()) : dedent(text));
}

export function docOf(text: string, tags: Doc["tags"]): Doc | undefined {
  return text || tags.length ? { text, tags } : undefined;
}

/** The free text of a tag, without the dash that may open it. */
export function tagProse(tag: Tag): string {
  return rewriteLinks(dedent(tag.text.replace(/^\s*[-–—:,](\s|$)/, "")));
}

/** The hover of a `@property`, or of a dotted `@param`. */
export function hoverOfMember(tag: Tag): Doc | undefined {
  const notes = (tag.notes ?? []).filter(isShown).map((note) => ({ name: note.name, text: shownText(note) }));
  const hasDefault = tag.defaultValue && !notes.some(({ name }) => name === "default");
  return docOf(tagProse(tag), hasDefault ? [{ name: "default", text: tag.defaultValue! }, ...notes] : notes);
}

export function parameterHover(name: string, tag: Tag): Doc["tags"] {
  const text = [tagProse(tag), tag.defaultValue && `(default: \`${tag.defaultValue}\`)`].filter(Boolean).join(" ");
  return text ? [{ name: "param", text: `${name} ${text}` }] : [];
}

export function resultHover(doclet: Doclet | undefined): Doc["tags"] {
  return flatMap(["returns", "yields"], (name) => {
    const tag = findTag(doclet, name);
    const text = tag && tagProse(tag);
    return text ? [{ name, text }] : [];
  });
}

/** An example starts on its own line, unless a caption opens it. */
function exampleText(text: string): string {
  const code = dedent(text);
  return code.startsWith("<caption>") ? code : `\n${code}`;
}

/** Trims the text, and takes off the indentation that its lines share. The first line follows a tag or a marker. */
function dedent(text: string): string {
  if (!SPACE_AT_LINE_BREAK.test(text.trimEnd())) return text.trim();
  const [first = "", ...rest] = text.split("\n").map((line) => line.trimEnd());
  let indent = Infinity;
  for (const line of rest) if (line) indent = Math.min(indent, line.length - line.trimStart().length);
  const lines = [first.trimStart(), ...rest.map((line) => line.slice(indent))];
  return lines
    .slice(Math.max(0, lines.findIndex(Boolean)))
    .join("\n")
    .trimEnd();
}
