// One comment may describe several things: typedefs, overloads, and the code under it.
import { simpleName } from "../model/build-types.js";
import { someType } from "../model/walk.js";
import { likelyMeaning, parseType } from "../types/index.js";
import { type Doclet, findTag, type Tag, tagsNamed } from "./doclet.js";

const OPENERS = ["typedef", "callback", "overload"];
const NOT_A_NAME = /[^\p{ID_Continue}$]+/u;

export function splitSections(doclet: Doclet): Doclet[] {
  if (!findTag(doclet, ...OPENERS)) return splitAtAlso(doclet);
  const sections: Doclet[] = [{ ...doclet, tags: [] }];
  let opener: Tag | undefined;
  let hasResult = false;
  let hasMembers = false;
  for (const [index, given] of doclet.tags.entries()) {
    const isMeantAsProperty: boolean =
      given.name === "param" && hasMembers && isObject(opener!) && isBeforeProperty(doclet.tags, index);
    const tag: Tag = isMeantAsProperty ? { ...given, name: "property" } : given;
    const opens = OPENERS.includes(tag.name);
    if (opener && (opens || describesCode(tag, opener, hasResult, hasMembers))) {
      const previous = sections.at(-1)!;
      sections.push({ ...doclet, description: "", tags: takeTrailingTemplates(previous) });
      [opener, hasResult, hasMembers] = [undefined, false, false];
    }
    if (opens) opener = tag;
    hasMembers ||= tag.name === "property" && opener !== undefined;
    hasResult ||= tag.name === "returns" && opener !== undefined;
    sections.at(-1)!.tags.push(tag);
  }
  shareTemplates(sections);
  return sections;
}

const isObject = ({ name, type }: Tag): boolean => name === "typedef" && type?.text.toLowerCase() === "object";

/** A `@param` in the middle of a list of properties is one of them. */
function isBeforeProperty(tags: Tag[], index: number): boolean {
  while (tags[index]?.name === "param") index++;
  return tags[index]?.name === "property";
}

/** `@also` starts another signature of the same thing, with a description of its own. */
function splitAtAlso(doclet: Doclet): Doclet[] {
  const also = findTag(doclet, "also");
  if (!also) return [doclet];
  const variation: Tag = { ...also, name: "variation", text: "" };
  const sections: Doclet[] = [{ ...doclet, tags: [variation] }];
  for (const tag of doclet.tags) {
    if (tag.name === "also") sections.push({ ...doclet, description: tag.text, tags: [variation] });
    else sections.at(-1)!.tags.push(tag);
  }
  return sections;
}

/** Whether a tag cannot belong to the open section, and so starts the description of the code. */
function describesCode(tag: Tag, opener: Tag, hasResult: boolean, hasMembers: boolean): boolean {
  // An object with members is no function, and has its type already.
  if (hasMembers && isObject(opener)) return ["param", "returns", "type"].includes(tag.name);
  if (tag.name !== "param" && tag.name !== "returns") return false;
  if (opener.name === "overload") return hasResult;
  return (
    opener.name === "typedef" && opener.type !== undefined && !isObject(opener) && !mayBeFunction(opener.type.text)
  );
}

function mayBeFunction(text: string): boolean {
  const type = (parseType(text) ?? parseType(likelyMeaning(text)))?.type;
  return (
    type !== undefined &&
    someType(type, (each) => each.kind === "function" || simpleName(each)?.toLowerCase() === "function")
  );
}

/** `@template` goes with the section below it, unless the one above has none of its own and uses it. */
function takeTrailingTemplates(section: Doclet): Tag[] {
  let start = section.tags.length;
  while (section.tags[start - 1]?.name === "template") start--;
  const above = section.tags.slice(0, start);
  const isUsedAbove = usesAny(above, namesOf(section.tags.slice(start)));
  return isUsedAbove && !above.some((tag) => tag.name === "template") ? [] : section.tags.splice(start);
}

/** TypeScript applies a comment's `@template` to all that the comment declares. */
function shareTemplates([first, ...rest]: Doclet[]): void {
  const templates = tagsNamed(first, "template");
  const names = namesOf(templates);
  for (const section of rest) {
    if (!findTag(section, "template") && usesAny(section.tags, names)) {
      section.tags = [...templates, ...section.tags];
    }
  }
}

function namesOf(templates: Tag[]): Set<string> {
  return new Set(templates.flatMap(({ text }) => templateNames(text)));
}

/** `K, V - description`, `[T=string]`, `const T` */
function templateNames(text: string): string[] {
  const list = /^[\s[]*((?:(?:const|in|out)\s+)*\[?[\p{ID_Continue}$]+(?:\s*,\s*[\p{ID_Continue}$]+)*)/u.exec(text);
  return list?.[1]!.split(NOT_A_NAME).filter((word) => !/^(const|in|out)$/.test(word)) ?? [];
}

function usesAny(tags: Tag[], names: Set<string>): boolean {
  return names.size > 0 && tags.some((tag) => tag.type?.text.split(NOT_A_NAME).some((word) => names.has(word)));
}
