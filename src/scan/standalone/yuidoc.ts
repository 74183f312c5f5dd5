// YUIDoc calls a plain object of functions a `@class`, and lists the members of what those functions make in
// `@property` comments of their own.
import { writesToResult } from "../../code/writes.js";
import { type Doclet, findTag, type Tag, tagsNamed } from "../../doclet/index.js";
import { type Declaration, update } from "../../model/declarations.js";
import { becomeClass } from "../../model/kinds.js";
import type { FunctionCode } from "../../syntax/nodes.js";
import { noteFinished } from "../evaluate/constructors.js";
import { objectsNamedAsClasses } from "../evaluate/objects.js";
import { addThisMembers } from "../evaluate/this-members.js";
import type { FileScan } from "../state/file-scan.js";
import { classAbove } from "../state/for-tags.js";
import { namingTag, ownerTag } from "../tags/own-doclets.js";
import { propertiesOf } from "../tags/describe.js";
import { isSpelled, typeTag } from "../tags/tag-types.js";

export function readYuidocClasses(scan: FileScan): void {
  const classes = objectsNamedAsClasses(scan).filter(({ declaration }) => declaration.kind === "object");
  for (const [index, { declaration, doclet }] of classes.entries()) {
    const end = classes[index + 1]?.doclet.start ?? Infinity;
    const comments = scan.comments.filter(({ start }) => start > doclet.start && start < end);
    const free = comments.flatMap((comment) => scan.docletsIn(comment)).filter((each) => !scan.claimed.has(each));
    const tags = free.filter((each) => !findTag(each, "static")).flatMap((each) => asPropertyTag(each) ?? []);
    declaration.instance = propertiesOf(scan, { ...doclet, tags });
    const factory = tags.length ? undefined : factoryOf(scan, declaration);
    if (factory) addThisMembers(scan, declaration, factory);
    if (declaration.instance.length === 0) continue;
    // Only a class is both a value and a type wherever it is passed on. Nothing can construct this one.
    becomeClass(declaration);
    update(declaration, { asClass: { hidesConstructor: true }, naming: { allowsLowerCase: true } });
    noteFinished(scan, declaration);
  }
}

/** A comment that is one `@property` of the class above it, and that stands on no code which we have read. */
export function readYuidocProperties(scan: FileScan): void {
  const objects = new Set(objectsNamedAsClasses(scan).map(({ declaration }) => declaration.name));
  for (const comment of scan.comments) {
    if (!scan.source.text.slice(comment.start, comment.end).includes("@property")) continue;
    for (const doclet of scan.docletsIn(comment)) {
      const isFree = !scan.claimed.has(doclet) && !namingTag(doclet) && !ownerTag(doclet);
      const tag = isFree ? asPropertyTag(doclet) : undefined;
      const owner = tag?.type && !tag.subject?.includes(".") ? classAbove(scan, doclet.start) : undefined;
      if (!owner || objects.has(owner.steps.at(-1)?.name ?? "")) continue;
      const side = findTag(doclet, "static") ? "statics" : "instance";
      for (const member of propertiesOf(scan, { ...doclet, tags: [tag!] })) {
        member.readonly = findTag(doclet, "readonly") !== undefined;
        scan.module.additions.push({ owner, side, member });
      }
    }
  }
}

/** `@property size.width` with `@type number`, as the one tag that JSDoc would have. */
function asPropertyTag(doclet: Doclet): Tag | undefined {
  const [tag, ...others] = tagsNamed(doclet, "property");
  if (!tag || others.length || findTag(doclet, "typedef", "callback", "event", "private")) return undefined;
  return { ...tag, type: tag.type ?? typeTag(doclet)?.type, text: doclet.description.trim() || tag.text };
}

/** The first function of the class that says it returns one, and builds that from a literal. */
function factoryOf(scan: FileScan, { name, statics }: Declaration): FunctionCode | undefined {
  return statics.flatMap((member) => {
    const code = scan.functions.get(member)?.code;
    const result = member.signatures[0]?.returns;
    if (!code || !result || !isSpelled(result, name.toLowerCase())) return [];
    return writesToResult(code).some(({ kind }) => kind === "literal") ? code : [];
  })[0];
}
