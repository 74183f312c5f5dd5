// Carries what plugins changed in a doclet back into the tags that the scan reads. The other tags stay as written.
import { isDeepStrictEqual } from "node:util";
import { type Doclet, findTag, type Tag, tagsNamed } from "../../doclet/index.js";
import { namingTag, typeTag } from "../../scan/index.js";
import type { ExplainedDoclet, ExplainedParameter } from "../../model/explained-doclet.js";
import { readTag } from "../doclets/tag-effects.js";
import { typeText } from "../doclets/type-names.js";

/** Fields that are a flag, a text or a list of texts, with their tags. */
const PLAIN_FIELDS = Object.entries({
  augments: "augments",
  deprecated: "deprecated",
  examples: "example",
  hideconstructor: "hideconstructor",
  ignore: "ignore",
  implements: "implements",
  isEnum: "enum",
  mixes: "mixes",
  readonly: "readonly",
  see: "see",
  since: "since",
  summary: "summary",
  version: "version",
  virtual: "abstract",
});
const LIST_FIELDS = Object.entries({ params: "param", properties: "property", returns: "returns", yields: "yields" });
const TYPE_TAGS = new Set(["augments", "implements", "mixes"]);
const ACCESS_TAGS = ["access", "private", "protected", "public", "package"];
const KIND_TAGS = ["class", "constant", "event", "function", "interface", "member", "mixin", "namespace", "typedef"];

/** The comments of one doclet. Each is made when it is first asked for, if the code has none. */
export interface Parts {
  all: Doclet[];
  /** The comment on the whole. */
  whole(): Doclet;
  /** The comment on a class's constructor, if it has one; else on the whole. */
  call(): Doclet;
  isClass: boolean;
}

export function retag(before: ExplainedDoclet, after: ExplainedDoclet, parts: Parts): void {
  const isChanged = (...fields: string[]): boolean =>
    fields.some((field) => !isDeepStrictEqual(before[field], after[field]));
  const remove = (...names: string[]): void => {
    for (const part of parts.all) part.tags = part.tags.filter(({ name }) => !names.includes(name));
  };

  if (isChanged("classdesc")) {
    remove("classdesc");
    if (parts.isClass) parts.whole().description = after.classdesc ?? "";
    else if (after.classdesc) addTag(parts.whole(), "classdesc", after.classdesc);
  }
  if (isChanged("description")) {
    remove("description");
    const part = parts.call();
    if (parts.isClass && part === parts.whole()) addTag(part, "description", after.description ?? "");
    else part.description = String(after.description ?? "");
  }
  if (isChanged("access")) {
    keepType(parts.all, ACCESS_TAGS);
    remove(...ACCESS_TAGS);
    if (after.access) addTag(parts.whole(), "access", after.access);
  }
  for (const [field, name] of PLAIN_FIELDS.filter(([each]) => isChanged(each))) {
    remove(name);
    for (const value of [after[field] ?? []].flat().filter(Boolean)) {
      const text = value === true ? "" : String(value);
      addTag(parts.whole(), name, TYPE_TAGS.has(name) ? `{${text}}` : text);
    }
  }
  if (isChanged("kind") && KIND_TAGS.includes(after.kind)) changeKind(parts.whole(), after.kind);
  if (isChanged("type", "nullable")) changeType(parts.whole(), after);
  for (const [field, name] of LIST_FIELDS.filter(([each]) => isChanged(each))) {
    const written = parts.all.map((part) => tagsNamed(part, name)).findLast((tags) => tags.length) ?? [];
    const part = name === "property" ? parts.whole() : parts.call();
    const [old, now] = [before, after].map(
      (each) => [each[field] ?? []].flat().filter(Boolean) as ExplainedParameter[],
    );
    remove(name);
    for (const item of now!) {
      const byName = old!.findIndex((each) => each.name === item.name);
      const index = byName < 0 && old!.length === now!.length ? now!.indexOf(item) : byName;
      // A parameter may be typed in the code's list, and so have no tag.
      const tag =
        written.find(({ subject }) => subject && subject === old![index]?.name) ??
        (written.length === old!.length ? written[index] : undefined);
      part.tags.push(listTag(name, item, tag && old![index], tag ?? blankTag(part, name)));
    }
  }
}

const blankTag = ({ start }: Doclet, name: string): Tag => ({ name, written: name, offset: start, text: "" });

function addTag(part: Doclet, name: string, text = ""): Tag {
  const { type, ...read } = readTag(name, String(text));
  const offset = part.start;
  const tag = { ...read, offset, subjectOffset: offset, type: type && { text: type.text, offset, length: 0 } };
  part.tags.push(tag);
  return tag;
}

/** `@private {T}` and `@member {T}` say two things, of which only one is taken back. */
function keepType(parts: Doclet[], leaving: string[]): void {
  for (const part of parts) {
    const tag = typeTag(part);
    if (tag && leaving.includes(tag.name)) part.tags.push({ ...blankTag(part, "type"), type: tag.type });
  }
}

function changeKind(part: Doclet, kind: string): void {
  const subject = (findTag(part, "typedef", "callback", "event") ?? namingTag(part))?.subject;
  const type = findTag(part, "typedef")?.type;
  keepType([part], KIND_TAGS);
  part.tags = part.tags.filter(({ name }) => ![...KIND_TAGS, "callback", "kind"].includes(name));
  Object.assign(addTag(part, kind, subject), { type });
}

function changeType(part: Doclet, doclet: ExplainedDoclet): void {
  const tag = typeTag(part) ?? findTag(part, "typedef", "enum") ?? addTag(part, "type");
  const text = typeText(doclet);
  tag.type = text ? { text: doclet.optional ? `${text}=` : text, offset: tag.offset, length: 0 } : undefined;
}

function listTag(name: string, item: ExplainedParameter, old: ExplainedParameter | undefined, written: Tag): Tag {
  if (isDeepStrictEqual(item, old)) return written;
  const hasSameType = old && isDeepStrictEqual([item.type, item.nullable], [old.type, old.nullable]);
  // A rest parameter in the code is `variable` whether its written type is the list's or an element's.
  const variable = item.variable && (!old?.variable || written.type?.text.startsWith("..."));
  const text = typeText({ ...item, variable });
  return {
    ...written,
    type: hasSameType ? written.type : text ? { text, offset: written.offset, length: 0 } : undefined,
    subject: name === "param" || name === "property" ? item.name : undefined,
    optional: item.optional,
    defaultValue: item.defaultvalue === undefined ? undefined : String(item.defaultvalue),
    text: String(item.description ?? ""),
  };
}

/** For a comment that stands alone, whose tags are all that names it. */
export function rename(part: Doclet, { longname, kind, memberof }: ExplainedDoclet): void {
  const naming = ["name", "alias", "memberof", "static", "instance", "inner"];
  part.tags = part.tags.filter(({ name }) => !naming.includes(name));
  for (const tag of tagsNamed(part, ...KIND_TAGS, "callback")) tag.subject = undefined;
  const tag = findTag(part, "typedef", "callback", "event") ?? addTag(part, "name");
  tag.subject = longname;
  if (!memberof && kind !== "typedef" && kind !== "event") addTag(part, "global");
}
