// The tags that mean the same on any declaration.
import { type Doclet, findTag, hoverOf, tagsNamed } from "../../doclet/index.js";
import { pathOf } from "../../model/build-types.js";
import { LIMITS } from "../../model/limits.js";
import { isTypeName } from "../../model/names.js";
import { createDeclaration, type Declaration } from "../../model/declarations.js";
import type { Position } from "../../model/source.js";
import type { NamePath, Slot } from "../../model/types.js";
import { parseNamePath } from "../../types/index.js";
import { namingTag, ownerTag } from "./own-doclets.js";
import { memberOf, tagTrees } from "./shapes.js";
import { slotOf, type TagContext } from "./tag-types.js";

export function describe(declaration: Declaration, doclet: Doclet | undefined): void {
  if (!doclet) return;
  declaration.doc = hoverOf(doclet) ?? declaration.doc;
  if (/^\s*\{@inheritdoc\}/i.test(doclet.description)) declaration.inherits = true;
  for (const { name, subject, text, offset } of doclet.tags) {
    const access = name === "access" ? subject : name === "api" ? text.trim() : name;
    if (access === "private" || access === "protected") declaration.access = access;
    else if (name === "ignore") declaration.ignored = true;
    else if (name === "internal") declaration.internal = true;
    else if (name === "readonly" || name === "constant") declaration.readonly = true;
    else if (name === "inheritdoc" || name === "override") declaration.inherits = true;
    else if (name === "hideconstructor") declaration.hidesConstructor = true;
    else if (name === "borrows")
      (declaration.borrows ??= []).push(...borrowing(text, { file: declaration.at.file, offset }));
  }
  const longname = longnameOf(doclet, declaration.name);
  if (longname) (declaration.longnames ??= []).push(longname);
  // `@exports Name` names a module, but older code uses it to name the value.
  const exported = findTag(doclet, "exports")?.subject;
  if (
    !longname &&
    exported &&
    exported !== declaration.name &&
    isTypeName(exported) &&
    findTag(doclet, "class", "enum")
  )
    (declaration.longnames ??= []).push(pathOf(exported));
}

/** `@borrows source as name`, `@borrows source as this.name` */
function borrowing(text: string, at: Position): NonNullable<Declaration["borrows"]> {
  const [, source, target] = /^\s*(\S+)(?:\s+as\s+(\S+))?/.exec(text) ?? [];
  if (!source) return [];
  const last = parseNamePath(target ?? source).steps.at(-1);
  const side = target?.startsWith("this.") || last?.via === "#" ? "instance" : "statics";
  return last ? [{ from: parseNamePath(source), as: last.name, side, at }] : [];
}

/** The full name that a doclet gives to what the code calls `name`, if it gives one. */
export function longnameOf(doclet: Doclet, name: string | undefined): NamePath | undefined {
  const written =
    findTag(doclet, "alias")?.subject ??
    findTag(doclet, "typedef", "callback", "event", "constructs")?.subject ??
    namingTag(doclet)?.subject ??
    (findTag(doclet, "class") && findTag(doclet, "exports")?.subject?.match(/^[\w$]+(\.[\w$]+)+$/)?.[0]);
  const owner = ownerTag(doclet);
  if (!written && (!owner || !name)) return undefined;
  const own = written ? parseNamePath(written) : { steps: [{ name: name!, via: "." as const }] };
  const last = own.steps.at(-1);
  if (!last) return own;
  // No owner is nested so deep, and the search for one would take quadratic time.
  if (own.steps.length + (owner?.steps.length ?? 0) > LIMITS.typeNesting) return undefined;
  const onPrototype = owner?.steps.at(-1)?.name === "" && owner.steps.at(-1)?.via === "#";
  const isInstance =
    findTag(doclet, "instance", "methodof", "propertyof") || (onPrototype && !findTag(doclet, "static"));
  const via = findTag(doclet, "inner") ? "~" : isInstance ? "#" : last.via;
  // A name that is qualified already needs no owner.
  if (!owner || own.steps.length > 1 || own.module !== undefined)
    return { ...own, steps: [...own.steps.slice(0, -1), { ...last, via }] };
  return { ...owner, steps: [...owner.steps.filter((step) => step.name !== ""), { name: last.name, via }] };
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
    return { ...createDeclaration("variable", name, at), type, optional, doc, virtual: true };
  });
}
