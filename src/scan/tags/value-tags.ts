// Older ways to type a value, restated as the tags that the rest of the scan reads.
import { type Doclet, findTag, type Tag, tagsNamed } from "../../doclet/index.js";
import { isKeyword, unionMembers } from "../../model/build-types.js";
import type { MarkedType } from "../../types/index.js";
import { isBareObject, isSpelled, type TagContext, treeOf, typeTag } from "./tag-types.js";

/** `@property {number} mass` on `this.mass = …`, and ngdoc's `@returns` on a property, are the member's own type. */
export function restateMemberType(doclet: Doclet, name: string | undefined): void {
  if (!name || findTag(doclet, "class", "namespace", "interface", "enum", "param")) return;
  if (typeTag(doclet)) {
    // YUIDoc's `@property mass` beside a `@type` only names the member.
    doclet.tags = doclet.tags.filter((tag) => tag.name !== "property" || tag.subject !== name || tag.type);
    return;
  }
  const isProperty = findTag(doclet, "propertyof") !== undefined || findTag(doclet, "ngdoc")?.subject === "property";
  const first = findTag(doclet, "property");
  const own = first?.subject === name ? first : isProperty ? findTag(doclet, "returns") : undefined;
  if (!own?.type) return;
  doclet.tags = doclet.tags.flatMap((tag): Tag[] => {
    if (tag.name === "property" && tag.subject?.startsWith(`${name}.`))
      return [{ ...tag, subject: tag.subject.slice(name.length + 1) }];
    if (tag !== own) return [tag];
    const restated = { ...tag, name: "type", subject: undefined };
    const shownDefault = { ...restated, name: "default", type: undefined, text: tag.defaultValue ?? "" };
    return [restated, ...(tag.defaultValue ? [shownDefault] : []), ...(tag.notes ?? [])];
  });
}

const NEVER_CALLABLE = ["string", "number", "boolean", "void", "int", "integer", "array", "promise"];

function isNeverCallable({ type, optional, rest }: MarkedType): boolean {
  const [only, ...others] = unionMembers(type).filter((each) => !isKeyword(each, "null"));
  if (!only || others.length || optional || rest) return false;
  return only.kind === "array" || isSpelled(only, ...NEVER_CALLABLE);
}

/** JSDoc 2 gave a function's result with `@type`, which is the only sense of a type that no function can have. */
export function restateResultType(context: TagContext, doclet: Doclet | undefined): void {
  const tag = findTag(doclet, "type");
  const tree = treeOf(context, tag);
  if (!doclet || !tree || !isNeverCallable(tree)) return;
  const isTyped = findTag(doclet, "returns")?.type !== undefined;
  doclet.tags = doclet.tags.flatMap((each) => (each !== tag ? each : isTyped ? [] : { ...each, name: "returns" }));
}

/** `@satisfies` on a function declaration types its parameters, where no tag does. */
export function restateSatisfies(doclet: Doclet | undefined): void {
  if (doclet && !findTag(doclet, "type", "param", "returns"))
    doclet.tags = doclet.tags.map((tag) => (tag.name === "satisfies" ? { ...tag, name: "type" } : tag));
}

/** `@param {T} this` is `@this {T}`. */
export function withReceiverTag(doclet: Doclet): Doclet {
  const first = findTag(doclet, "param");
  if (first?.subject !== "this") return doclet;
  return { ...doclet, tags: doclet.tags.map((tag) => (tag === first ? { ...tag, name: "this" } : tag)) };
}

/** How a comment opens if it holds a type rather than prose. Many a remark would parse as a type, so parsing cannot tell. */
const INLINE_TYPE =
  /^(\.\.\.|[!?]\S|\*$|\{|\(|(string|number|boolean|function|Array|Object)\b(?! [a-z])|[A-Z][\w.]*(<|=$))/;

/** Closure's comment of a bare type before a parameter. A plain word could as well be prose, and is left alone. */
export function inlineTypeTag(doclet: Doclet | undefined): Tag | undefined {
  const text = doclet?.description.trim() ?? "";
  if (!doclet || doclet.tags.length || !INLINE_TYPE.test(text)) return typeTag(doclet);
  const type = { text, offset: doclet.start + 4, length: text.length };
  return { name: "type", written: "type", offset: doclet.start, type, text: "" };
}

/** The `@param` tags, and the `@property` tags that name a key of a parameter: `@property {string} options.host`. */
export function parameterTags(doclet: Doclet | undefined): Tag[] {
  const names = new Set(tagsNamed(doclet, "param").map(({ subject }) => subject));
  const isOfParameter = ({ subject = "" }: Tag): boolean =>
    subject.includes(".") && names.has(subject.split(/[.[]/)[0]);
  // On a class, such a tag may as well describe a field that is named like the parameter.
  const isField = ({ subject = "" }: Tag): boolean =>
    tagsNamed(doclet, "property").some((each) => each.subject === subject.split(".")[0]);
  return tagsNamed(doclet, "param", "property").filter(
    (tag) => tag.name === "param" || (isOfParameter(tag) && !isField(tag)),
  );
}

/** `@property` tags after a `@param {Object}` or a `@returns {Object}` are its keys, as if they were dotted. */
export function withPropertiesPlaced(context: TagContext, doclet: Doclet): Doclet {
  let owner: Tag | undefined;
  const tags = doclet.tags.map((tag): Tag => {
    const type = tag.name === "param" || tag.name === "returns" ? treeOf(context, tag)?.type : undefined;
    if (tag.name !== "property") owner = type && isBareObject(type) ? tag : undefined;
    if (tag.name !== "property" || !owner || !tag.subject || tag.subject.split(/[.[]/)[0] === owner.subject) return tag;
    if (owner.name === "param") return { ...tag, name: "param", subject: `${owner.subject}.${tag.subject}` };
    const path = `result.${tag.subject}`;
    return { ...tag, name: "returns", subject: undefined, text: `${tag.optional ? `[${path}]` : path} ${tag.text}` };
  });
  return { ...doclet, tags };
}

/**
 * `{...Array} lists`, then `{Function} [compare]`. No one signature can have an optional parameter after a rest
 * parameter, so this gives the doclet of the commonest call, with one value for the list.
 */
export function withOneOfRest(context: TagContext, doclet: Doclet): Doclet | undefined {
  const tags = tagsNamed(doclet, "param").filter(({ subject }) => !subject?.includes("."));
  const [list, other] = tags.filter((tag) => treeOf(context, tag)?.rest);
  if (!list?.type?.text.startsWith("...") || other) return undefined;
  const later = tags.slice(tags.indexOf(list) + 1);
  if (!later.some((tag) => tag.optional || treeOf(context, tag)?.optional)) return undefined;
  const one = { ...list, type: { ...list.type, text: list.type.text.slice("...".length) || "*" } };
  return { ...doclet, tags: doclet.tags.map((tag) => (tag === list ? one : tag)) };
}
