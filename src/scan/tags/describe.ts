// What a doclet says of a declaration of any kind: its hover, modifiers, full name, bases and properties.
import { type Doclet, findTag, hoverOf, tagsNamed } from "../../doclet/index.js";
import { pathOf } from "../../model/build-types.js";
import { LIMITS } from "../../model/limits.js";
import { isTypeName } from "../../model/names.js";
import { addLongname, createDeclaration, type Declaration, update } from "../../model/declarations.js";
import type { NamePath, Slot } from "../../model/types.js";
import { parseNamePath } from "../../types/index.js";
import { DECLARATION_TAGS } from "./declaration-tags.js";
import { noteMisspeltTags } from "./misspelt-tags.js";
import { namingTag, ownerTag } from "./own-doclets.js";
import { memberOf, tagTrees } from "./shapes.js";
import { slotOf, type TagContext } from "./tag-types.js";

export function describe(declaration: Declaration, doclet: Doclet | undefined): void {
  if (!doclet) return;
  update(declaration, { comment: { exists: true } });
  declaration.doc = hoverOf(doclet) ?? declaration.doc;
  if (/^\s*\{@inheritdoc\}/i.test(doclet.description)) update(declaration, { comment: { inherits: true } });
  for (const tag of doclet.tags) DECLARATION_TAGS.get(tag.name)?.(declaration, tag);
  noteMisspeltTags(declaration, doclet);
  const longname = longnameOf(doclet, declaration.name) ?? exportedName(doclet, declaration.name);
  if (longname) addLongname(declaration, longname);
}

/** `@exports Name` names a module, but older code uses it to name a class or an enum. */
function exportedName(doclet: Doclet, nameInCode: string): NamePath | undefined {
  const name = findTag(doclet, "class", "enum") && findTag(doclet, "exports")?.subject;
  return name && name !== nameInCode && isTypeName(name) ? pathOf(name) : undefined;
}

/** The full name that a doclet gives to what the code calls `name`, if it gives one. */
export function longnameOf(doclet: Doclet, name: string | undefined): NamePath | undefined {
  const written = writtenName(doclet);
  const owner = ownerTag(doclet);
  if (!written && (!owner || !name)) return undefined;
  const own = written ? parseNamePath(written) : { steps: [{ name: name!, via: "." as const }] };
  const last = own.steps.at(-1);
  if (!last) return own;
  // No owner is nested so deep, and the search for one would take quadratic time.
  if (own.steps.length + (owner?.steps.length ?? 0) > LIMITS.typeNesting) return undefined;
  const via = separatorOf(doclet, owner) ?? last.via;
  // A name that is qualified already needs no owner.
  if (!owner || own.steps.length > 1 || own.module !== undefined)
    return { ...own, steps: [...own.steps.slice(0, -1), { ...last, via }] };
  return { ...owner, steps: [...owner.steps.filter((step) => step.name !== ""), { name: last.name, via }] };
}

/** The name that a doclet's tags give, as it is written. */
function writtenName(doclet: Doclet): string | undefined {
  const name =
    findTag(doclet, "alias")?.subject ??
    findTag(doclet, "typedef", "callback", "event", "constructs")?.subject ??
    namingTag(doclet)?.subject;
  if (name !== undefined || !findTag(doclet, "class")) return name;
  // Older code gives a class its dotted name by `@exports`.
  return findTag(doclet, "exports")?.subject?.match(/^[\w$]+(\.[\w$]+)+$/)?.[0];
}

/** What stands between the owner and the name, if the tags say that a member is inner or on instances. */
function separatorOf(doclet: Doclet, owner: NamePath | undefined): "~" | "#" | undefined {
  if (findTag(doclet, "inner")) return "~";
  if (findTag(doclet, "instance", "methodof", "propertyof")) return "#";
  // `@memberof Owner#`
  const end = owner?.steps.at(-1);
  const isOnPrototype = end?.name === "" && end.via === "#";
  return isOnPrototype && !findTag(doclet, "static") ? "#" : undefined;
}

export function heritageSlots(context: TagContext, doclet: Doclet | undefined, tagName: string): Slot[] {
  return tagsNamed(doclet, tagName).flatMap((tag) => slotOf(context, tag) ?? []);
}

/** The members that `@property` tags give to a class, an interface or an object. */
export function propertiesOf(context: TagContext, doclet: Doclet | undefined): Declaration[] {
  const trees = tagTrees(context, tagsNamed(doclet, "property")).filter(({ name }) => name);
  return trees.map((tree) => {
    const { name, type, optional, doc } = memberOf(context, tree);
    const at = { file: context.file, offset: tree.tag?.subjectOffset ?? tree.offset };
    return createDeclaration("variable", name, at, { type, optional, doc, comment: { virtual: true } });
  });
}
