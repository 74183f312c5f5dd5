// Which of the comments above a piece of code describe it.
import { type Doclet, findTag, type Tag, TAG_RULES, tagsNamed } from "../../doclet/index.js";
import { isCapitalized } from "../../model/names.js";
import type { NamePath, Step } from "../../model/types.js";
import { parseNamePath } from "../../types/index.js";

/** The tags that may name what a doclet describes. An earlier one wins. */
const NAMING_TAGS = ["name", "function", "member", "constant", "class", "interface", "namespace", "mixin", "enum"];
/** The tags that show a comment to be about code, rather than about its file. */
const CODE_TAGS = ["param", "returns", "type", "class", "enum", "template", "augments", "overload"];
/** The kinds of `@ngdoc` that are pages of a manual, and describe no code. */
const NGDOC_PAGES = new Set(["overview", "directive", "event", "module", "input", "error"]);

/** The tag by which a doclet names what it describes. */
export function namingTag(doclet: Doclet): Tag | undefined {
  const candidates = doclet.tags.filter(({ name, subject }) => subject && NAMING_TAGS.includes(name));
  for (const name of candidates.length ? NAMING_TAGS : []) {
    const tag = candidates.find((each) => each.name === name);
    // `@class A point on a plane.` is prose.
    if (tag && (name === "name" || name === "member" || !/^[ \t]*[^\s-]/.test(tag.text))) return tag;
  }
  return undefined;
}

/** The owner that `@memberof` or ngdoc's `@methodof` or `@propertyof` names. */
export function ownerTag(doclet: Doclet): NamePath | undefined {
  const tag = findTag(doclet, "memberof", "methodof", "propertyof");
  const written = tag?.subject ?? tag?.type?.text;
  return written ? parseNamePath(written) : undefined;
}

export function isEventDoclet(doclet: Doclet): boolean {
  return findTag(doclet, "event") !== undefined || findTag(doclet, "kind")?.subject === "event";
}

export function isPage(doclet: Doclet): boolean {
  return NGDOC_PAGES.has(findTag(doclet, "ngdoc")?.subject ?? "");
}

/** What is known of the code under a comment. */
export interface CodeBelow {
  /** Empty for code that declares nothing by a name, and absent where a doclet cannot name anything. */
  name?: string;
  opensFile: boolean;
  /** The code only brings in what another module exports. */
  isImport: boolean;
  /** Whether the name is that of another declaration beside it. */
  isNeighbour?(name: string): boolean;
  /** The parameters of a function that stands by itself, rather than as a member. */
  parameters?: (string | undefined)[];
}

/** Whether a doclet stands for itself, whatever code follows it. */
function standsAlone(doclet: Doclet, code: CodeBelow, opensFile: boolean): boolean {
  const definition = findTag(doclet, "typedef", "callback");
  // Closure's `@typedef {T}` takes its name from the code.
  if (definition) return definition.subject !== undefined || findTag(doclet, "name", "property") !== undefined;
  if ((isEventDoclet(doclet) && !listsEvents(doclet, code)) || isPage(doclet) || findTag(doclet, "external", "lends"))
    return true;
  const isHeader = findTag(doclet, "module", "file", "license", "import") || (opensFile && looksLikeLicence(doclet));
  if (isHeader && !findTag(doclet, ...CODE_TAGS)) return true;
  if (!doclet.tags.length && !/[\p{L}\p{N}]/u.test(doclet.description)) return true;
  return namesSomethingElse(doclet, code) || isLoneProperty(doclet, code);
}

/** YUIDoc's `@property size` with its `@type`, which only happens to stand above a function or the file's export. */
function isLoneProperty(doclet: Doclet, { name, parameters }: CodeBelow): boolean {
  const [tag, ...others] = tagsNamed(doclet, "property");
  if (!tag || tag.type || others.length > 0 || tag.subject === name || namingTag(doclet)) return false;
  return (
    findTag(doclet, "type") !== undefined && (name === "exports" || name === "default" || parameters !== undefined)
  );
}

/** A class's own comment may list its events, each with its text on its line. */
function listsEvents(doclet: Doclet, { name = "" }: CodeBelow): boolean {
  const events = tagsNamed(doclet, "event");
  const isListed = ({ subject = "", text }: Tag): boolean =>
    text.trim() !== "" && parseNamePath(subject).steps.length < 2;
  const isOfClass = findTag(doclet, "class") !== undefined || events.length > 1;
  return (
    (isCapitalized(name) || name === "default") &&
    (isOfClass || (doclet.description.trim() !== "" && events.some(isListed)))
  );
}

function looksLikeLicence(doclet: Doclet): boolean {
  return (
    findTag(doclet, "copyright") !== undefined ||
    /\b(copyright\s*(\(c\)|©|\d)|licensed under|SPDX-License)/i.test(doclet.description)
  );
}

/** Whether a doclet's naming tag is about something other than the code under it. */
function namesSomethingElse(doclet: Doclet, code: CodeBelow): boolean {
  const { name, parameters } = code;
  const tag = namingTag(doclet);
  if (!tag || name === undefined) return false;
  const { steps } = parseNamePath(tag.subject!);
  if (steps.length === 0 || steps.at(-1)!.name === name) return false;
  if (name === "" || code.isImport || tag.name === "interface") return true;
  // The function is published under another name than it has here.
  if (parameters && tag.name !== "member" && documentsParameters(doclet, parameters)) return false;
  if (namesNeighbour(tag, steps, code)) return true;
  return namesAnotherMember(doclet, tag, steps.length > 1, name);
}

/** `@member size`, where `size` is declared beside the code under the comment. */
function namesNeighbour(tag: Tag, steps: Step[], { parameters, isNeighbour }: CodeBelow): boolean {
  const mayNameValue = parameters ? ["member", "constant"] : ["member", "constant", "function", "class"];
  return mayNameValue.includes(tag.name) && steps.length === 1 && isNeighbour?.(steps[0]!.name) === true;
}

/** A bare name that differs from the code's is a slip or a public alias. With an owner, it is another member. */
function namesAnotherMember(doclet: Doclet, tag: Tag, isQualified: boolean, nameInCode: string): boolean {
  if (tag.name === "class") return false;
  // These words are no names, so the doclet may supply one.
  if (["default", "exports", "constructor"].includes(nameInCode)) return isQualified;
  if (tag.name === "namespace" || findTag(doclet, "ngdoc")) return false;
  return isQualified || ownerTag(doclet) !== undefined;
}

function documentsParameters(doclet: Doclet, parameters: (string | undefined)[]): boolean {
  const names = tagsNamed(doclet, "param").filter(({ subject }) => !subject?.includes("."));
  const hasAll = parameters.length > 0 && parameters.every((name) => names.some(({ subject }) => subject === name));
  return hasAll || (names.length > 0 && names.every(({ subject }, index) => subject === parameters[index]));
}

/** Picks, from the doclets above some code, the last one and the overloads before it. */
export function ownDoclets(doclets: Doclet[], code: CodeBelow): Doclet[] {
  const own: Doclet[] = [];
  for (let index = doclets.length - 1; index >= 0; index--) {
    const doclet = doclets[index]!;
    if (standsAlone(doclet, code, code.opensFile && index === 0)) continue;
    const below = own[0];
    if (below && own.length === 1 && areHalves(doclet, below)) {
      own[0] = {
        ...doclet,
        description: doclet.description || below.description,
        tags: [...doclet.tags, ...below.tags],
      };
      continue;
    }
    const belongs = below
      ? doclet.end === below.start ||
        findTag(doclet, "overload", "variation") !== undefined ||
        repeatsName(doclet, below)
      : doclet.start === doclets.at(-1)!.start || (!namingTag(doclet) && findTag(doclet, ...CODE_TAGS) !== undefined);
    if (belongs) own.unshift(doclet);
  }
  return own;
}

/** One doclet in two comments: a `@template` by itself above, or a note for a tool below. */
function areHalves(upper: Doclet, lower: Doclet): boolean {
  if (findTag(upper, "overload", "variation") || findTag(lower, "overload") || namingTag(upper)) return false;
  const hasOnly = ({ description, tags }: Doclet, test: (name: string) => boolean): boolean =>
    /^\s*([@#]__\w+__\s*)?$/.test(description) && tags.every(({ name }) => test(name));
  return (
    (upper.tags.length > 0 && hasOnly(upper, (name) => name === "template")) ||
    hasOnly(lower, (name) => !TAG_RULES.has(name) || name === "deprecated" || name === "suppress")
  );
}

function repeatsName(doclet: Doclet, below: Doclet): boolean {
  const nameOf = (each: Doclet): string | undefined => namingTag(each)?.subject?.replace(/\(\w*\)$/, "");
  return nameOf(doclet) !== undefined && nameOf(doclet) === nameOf(below);
}
