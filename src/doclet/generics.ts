// Other ways to write a generic, restated as `@template` and plain types.
import { type Doclet, findTag, type Tag, type WrittenType } from "./doclet.js";

/** The tags whose name may declare type parameters. That of `@memberof` only repeats the owner's. */
const DECLARING_TAGS = new Set(["typedef", "callback", "function", "interface", "class", "name"]);

/** `@typedef List<T>` and `@function last<T>` need no `@template T`. */
export function declareTypeParameters(doclet: Doclet): void {
  const tag = doclet.tags.find(({ name, typeParameters }) => typeParameters && DECLARING_TAGS.has(name));
  if (!tag || findTag(doclet, "template")) return;
  doclet.tags.push({ name: "template", written: "template", offset: tag.offset, text: tag.typeParameters! });
}

/** The list at the end of `@generic {Item[]} L - [items,$return]`. */
const PLACES = /(?:^|\s)(?:-\s*)?\[([\w$.]+(?:\s*,\s*[\w$.]+)*)\]\s*$/;

/** Phaser's `@generic` and `@genericUse` list the places whose written type they stand in for. */
export function placeGenerics(doclet: Doclet): void {
  for (const tag of doclet.tags) {
    const isUse = tag.name === "genericuse";
    if (!isUse && tag.written !== "generic") continue;
    const [line = ""] = tag.text.split("\n", 1);
    const list = PLACES.exec(line);
    const name = /^[\s[]*([\w$]+)/.exec(line.slice(0, list?.index))?.[1];
    const type = isUse ? tag.type : name && { text: name, offset: tag.offset, length: name.length };
    if (!list || !type) continue;
    tag.text = line.slice(0, list.index) + tag.text.slice(line.length);
    for (const place of list[1]!.split(",")) retype(doclet, place.trim(), type);
  }
}

function retype(doclet: Doclet, place: string, type: WrittenType): void {
  const tag = tagAt(doclet, place);
  const name = place === "$return" ? "returns" : place === "$type" && "type";
  if (tag) tag.type = { ...type, text: withMarksOf(tag.type?.text ?? "", type.text) };
  else if (name) doclet.tags = [...doclet.tags, { name, written: name, offset: type.offset, type, text: "" }];
}

function tagAt(doclet: Doclet, place: string): Tag | undefined {
  if (place === "$return") return findTag(doclet, "returns");
  if (place === "$type") return findTag(doclet, "type") ?? findTag(doclet, "member", "constant");
  return doclet.tags.find(({ name, subject }) => (name === "param" || name === "property") && subject === place);
}

/** `?T`, `...T` and `T=` still hold of the type that takes the place of `T`. */
function withMarksOf(written: string, type: string): string {
  const prefix = /^(\.\.\.|\?(?=.))/.exec(written)?.[0] ?? "";
  const suffix = written.endsWith("=") ? "=" : "";
  const isMarked = /^(\.\.\.|\?)|=$/.test(type);
  return (prefix || suffix) && !isMarked ? `${prefix}(${type})${suffix}` : type;
}
