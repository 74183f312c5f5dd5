// The types that tags carry.
import { problem } from "../../diagnostics/catalogue.js";
import { type Doclet, type Tag, tagsNamed } from "../../doclet/index.js";
import { bare, isKeyword, lostType, simpleName } from "../../model/build-types.js";
import { LIMITS } from "../../model/limits.js";
import { flatMap } from "../../model/lists.js";
import { isTypeName } from "../../model/names.js";
import type { Slot, TypeNode, TypeParameter } from "../../model/types.js";
import { likelyMeaning, type MarkedType, parseTypeParameters, type TypeReader, unmarked } from "../../types/index.js";

export interface TagContext {
  file: string;
  types: TypeReader;
}

export interface MarkedSlot extends MarkedType {
  type: Slot;
}

const TYPED_TAGS = ["type", "member", "constant", "private", "protected", "public", "package", "readonly", "export"];

/** The tag that gives a value its type. */
export function typeTag(doclet: Doclet | undefined): Tag | undefined {
  const typed = doclet?.tags.filter((tag) => tag.type && TYPED_TAGS.includes(tag.name));
  return typed?.find((tag) => tag.name === "type") ?? typed?.[0];
}

export function markedSlot({ file, types }: TagContext, tag: Tag | undefined): MarkedSlot | undefined {
  if (!tag?.type) return undefined;
  const { text, offset, length, unclosed, unbraced } = tag.type;
  const at = { file, offset };
  const read = unclosed ? undefined : types.read(text);
  if (read?.tooDeep) {
    const problems = [problem("type-too-deep", at, LIMITS.typeNesting)];
    return { ...read, type: { kind: "slot", type: read.type, at, length, origin: "written", problems } };
  }
  if (read) {
    const type: Slot = { kind: "slot", type: read.type, at, length, origin: "written" };
    if (unbraced) type.problems = [problem("missing-braces", at, text)];
    return { ...read, type };
  }

  const likely = likelyMeaning(text);
  const mended = types.read(likely);
  const problems = [
    unclosed && mended && likely === text
      ? problem("missing-braces", at, abbreviate(text))
      : problem("unreadable-type", at, abbreviate(text), mended && abbreviate(likely)),
  ];
  return {
    ...mended,
    type: { kind: "slot", type: mended?.type ?? lostType(), at, length, origin: "written", problems },
  };
}

function abbreviate(text: string): string {
  const line = text.slice(0, 400).replace(/\s+/g, " ");
  return line.length > 80 ? `${line.slice(0, 77)}...` : line;
}

export function slotOf(context: TagContext, tag: Tag | undefined): Slot | undefined {
  const marked = markedSlot(context, tag);
  if (marked) marked.type.type = unmarked({ ...marked, type: marked.type.type });
  return marked?.type;
}

export const isBareObject = (type: TypeNode): boolean => isKeyword(type, "object") || isBareName(type, "Object");
export const isBareFunction = (type: TypeNode): boolean => isBareName(type, "function", "Function");

export function isBareName(type: TypeNode, ...names: string[]): boolean {
  const inner = bare(type);
  return inner.kind === "name" && inner.args.length === 0 && names.includes(simpleName(inner) ?? "");
}

export function typeParametersOf(context: TagContext, doclet: Doclet | undefined): TypeParameter[] {
  const all = flatMap(tagsNamed(doclet, "template"), (tag) => readTemplate(context, tag));
  return all.filter(({ name }, index) => isTypeName(name) && all.findIndex((each) => each.name === name) === index);
}

const MODIFIERS = String.raw`(?:(?:const|in|out)\s+)*`;
const PLAIN_NAMES = new RegExp(
  String.raw`^${MODIFIERS}[\p{ID_Continue}$]+(?:\s*,\s*${MODIFIERS}[\p{ID_Continue}$]+)*`,
  "u",
);
const ONE_NAME = /^[\p{ID_Continue}$]+$/u;

/** `{Constraint} K, V`, `[T=Default]`, `const T`, `T extends Constraint = Default` */
function readTemplate(context: TagContext, tag: Tag): TypeParameter[] {
  const parameters = declaredParameters(tag.text.trim());
  const at = { file: context.file, offset: tag.offset };
  const slot = (type: TypeNode | undefined): Slot | undefined =>
    type && { kind: "slot", type, at, length: tag.text.length + 80, origin: "written" };
  return parameters.map((each, index) => ({
    ...each,
    constraint: (index === 0 && slotOf(context, tag)) || slot(each.constraint),
    default: slot(each.default),
  }));
}

function declaredParameters(text: string): TypeParameter[] {
  if (ONE_NAME.test(text)) return [{ name: text }];
  const bracketed = /^((?:(?:const|in|out)\s+)*)\[/.exec(text);
  const names = PLAIN_NAMES.exec(text)?.[0] ?? "";
  const hasTypes = bracketed || /^\s*(extends\s|=|,)/.test(text.slice(names.length));
  if (!hasTypes) return parseTypeParameters(names) ?? [];
  // A description may follow, so take the longest start that parses.
  const ends = [...text.slice(0, 2000).matchAll(/(?<=\S)(\s|$)/g)].map((match) => match.index).slice(0, 60);
  for (const end of ends.reverse()) {
    const parameters = parseTypeParameters(withoutBrackets(text.slice(0, end)));
    if (parameters?.length) return parameters;
  }
  return parseTypeParameters(names || (/[\p{ID_Continue}$]+/u.exec(text)?.[0] ?? "")) ?? [];
}

/** `A, [B=string]` gives `A, B=string`. */
function withoutBrackets(text: string): string {
  const open = /(^|,\s*|\b(?:const|in|out)\s+)\[(?=\s*[\p{ID_Continue}$ ]+(=|\]))/u;
  return open.test(text)
    ? text
        .replace(/\]\s*,\s*\[(?=\s*[\p{ID_Continue}$]+\s*=)/gu, ", ")
        .replace(open, "$1")
        .replace(/\]$/, "")
    : text;
}
