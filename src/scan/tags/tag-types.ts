// The types that tags carry.
import { problem } from "../../diagnostics/catalogue.js";
import type { Doclet, Tag } from "../../doclet/index.js";
import { bare, isKeyword, lostType, simpleName } from "../../model/build-types.js";
import { LIMITS } from "../../model/limits.js";
import type { Slot, TypeNode } from "../../model/types.js";
import { likelyMeaning, type MarkedType, type TypeReader, unmarked } from "../../types/index.js";
import { mayBeProse } from "./unbraced.js";

export interface TagContext {
  file: string;
  types: TypeReader;
}

export interface MarkedSlot extends MarkedType {
  type: Slot;
}

/** The tags whose type is that of the value, as in `@private {number}`. */
const VALUE_TYPE_TAGS = [
  "type",
  "member",
  "constant",
  "private",
  "protected",
  "public",
  "package",
  "readonly",
  "export",
];

/** The tag that gives a value its type. */
export function typeTag(doclet: Doclet | undefined): Tag | undefined {
  const typed = doclet?.tags.filter((tag) => tag.type && VALUE_TYPE_TAGS.includes(tag.name));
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
    if (unbraced) {
      const edits = mayBeProse(tag) ? undefined : [{ offset, before: text, after: `{${text}}` }];
      type.problems = [{ ...problem("missing-braces", at, text), edits }];
    }
    return { ...read, type };
  }

  const likely = likelyMeaning(text);
  const mended = types.read(likely);
  // In `{string | number size`, the type goes on after its first word.
  const goesOn = /^\s*[|&,<>(=]/.test(tag.subject ?? tag.text);
  const closing = goesOn ? undefined : [{ offset, before: text, after: `${text}}` }];
  const problems = [
    unclosed && mended && likely === text
      ? { ...problem("missing-braces", at, abbreviate(text)), edits: closing }
      : problem("unreadable-type", at, abbreviate(text), mended && abbreviate(likely)),
  ];
  return {
    ...mended,
    type: { kind: "slot", type: mended?.type ?? lostType(), at, length, origin: "written", problems },
  };
}

/** The tree of a tag's type, to ask what kind it is. Unlike a slot, it is shared and must not be changed. */
export function treeOf({ types }: TagContext, tag: Tag | undefined): MarkedType | undefined {
  return tag?.type && (types.read(tag.type.text) ?? types.read(likelyMeaning(tag.type.text)));
}

/** Whether `type` is one of these keywords or names, in whichever case the author wrote it. */
export function isSpelled(type: TypeNode, ...words: string[]): boolean {
  return isKeyword(type, ...words) || words.includes(simpleName(type)?.toLowerCase() ?? "");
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

export const isNamed = (type: TypeNode, ...names: string[]): boolean => names.includes(simpleName(type) ?? "");
export const isBuiltInValue = (type: TypeNode): boolean => isNamed(type, "Array", "String", "Number", "Boolean");

export function isBareName(type: TypeNode, ...names: string[]): boolean {
  const inner = bare(type);
  return inner.kind === "name" && inner.args.length === 0 && isNamed(inner, ...names);
}
