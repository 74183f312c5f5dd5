import type { Range } from "../model/source.js";

export interface WrittenType {
  text: string;
  /** Where it stands in the source, comment margins included. */
  offset: number;
  length: number;
  /** Its closing brace is missing. */
  unclosed?: boolean;
  unbraced?: boolean;
}

export interface Tag {
  /** The main spelling, in lower case. */
  name: string;
  written: string;
  offset: number;
  type?: WrittenType;
  /** What the tag names: a parameter, a typedef, an owner. */
  subject?: string;
  subjectOffset?: number;
  /** The `K, V` of `@typedef Name<K, V>`. */
  typeParameters?: string;
  optional?: boolean;
  defaultValue?: string;
  /** The tags after a `@property` that are about it alone, such as `@deprecated`. */
  notes?: Tag[];
  /** It is one of the `notes` of the tag before it. */
  isAboutKey?: boolean;
  /** What follows the type and the subject. */
  text: string;
}

/** A comment, or the part of one that describes one thing. The range is the whole comment's. */
export interface Doclet extends Range {
  description: string;
  tags: Tag[];
}

export function findTag(doclet: Doclet | undefined, ...names: string[]): Tag | undefined {
  return doclet?.tags.find((tag) => names.includes(tag.name));
}

export function tagsNamed(doclet: Doclet | undefined, ...names: string[]): Tag[] {
  return doclet?.tags.filter((tag) => names.includes(tag.name)) ?? [];
}
