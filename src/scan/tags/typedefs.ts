import { problem } from "../../diagnostics/catalogue.js";
import { type Doclet, docOf, findTag, type Tag, tagsNamed } from "../../doclet/index.js";
import { anyType, intersectionOf, unwrittenSlot, writtenSlot } from "../../model/build-types.js";
import { createDeclaration, type Declaration, update } from "../../model/declarations.js";
import type { NamePath, Slot, TypeNode } from "../../model/types.js";
import { describe, heritageSlots, longnameOf } from "./describe.js";
import type { CodeContext } from "./context.js";
import { objectOf, tagTrees, withShape } from "./shapes.js";
import { signatureFromTags } from "./signatures.js";
import { isBareFunction, isBareObject, slotOf } from "./tag-types.js";
import { typeParametersOf } from "./type-parameters.js";

/** Reads a `@typedef` or a `@callback`. `nameInCode` is for Closure's form, which has no name of its own. */
export function readTypedef(scan: CodeContext, doclet: Doclet, nameInCode?: NamePath): Declaration | undefined {
  const tag = findTag(doclet, "typedef", "callback")!;
  const path = longnameOf(doclet, undefined) ?? nameInCode;
  const name = path?.steps.at(-1)?.name.replace(/<.*|(?<=\w)\}+$/, "");
  if (!path || !name) {
    scan.module.problems.push(problem("missing-name", scan.at(tag.offset), tag.written));
    return undefined;
  }
  const declaration = createDeclaration("typedef", name, scan.at(tag.subjectOffset ?? tag.offset));
  describe(declaration, doclet);
  update(declaration, { naming: { longnames: [path] } });
  declaration.typeParameters = typeParametersOf(scan, doclet);
  declaration.type = bodyOf(scan, doclet, declaration);
  addNamedType(scan, declaration, path);
  return declaration;
}

/** A type goes to its owner if that can be found, and is one of the file's own if not. */
export function addNamedType(scan: CodeContext, declaration: Declaration, path: NamePath): void {
  scan.module.declarations.push(declaration);
  scan.module.exports.push({ name: declaration.name, declaration });
  if (path.steps.length > 1)
    scan.module.additions.push({
      owner: { ...path, steps: path.steps.slice(0, -1) },
      side: "statics",
      member: declaration,
    });
}

function bodyOf(scan: CodeContext, doclet: Doclet, declaration: Declaration): Slot {
  const tag = findTag(doclet, "typedef", "callback")!;
  const written = slotOf(scan, tag.type ? tag : findTag(doclet, "type"));
  let body: TypeNode | undefined = written?.type;
  if (tag.name === "callback" || describesFunction(doclet, written)) body = readFunctionType(scan, doclet, declaration);

  const properties = propertyTags(doclet, tag.subject);
  for (const { subject, offset, written: spelling } of properties)
    if (!subject) (declaration.problems ??= []).push(problem("missing-name", scan.at(offset), spelling));
  if (properties.length) body = withShape(body, objectOf(scan, tagTrees(scan, properties)));

  const mixed = [...heritageSlots(scan, doclet, "augments"), ...heritageSlots(scan, doclet, "mixes")];
  if (mixed.length) body = intersectionOf(body && !isBareObject(body) ? [...mixed, body] : mixed);
  if (written) return { ...written, type: body! };
  return body ? writtenSlot(declaration.at, body) : unwrittenSlot(declaration.at, anyType());
}

/** Whether a typedef's tags describe a function, and its own type, if any, says nothing against that. */
function describesFunction(doclet: Doclet, written: Slot | undefined): boolean {
  if (!written) return findTag(doclet, "param", "returns", "function") !== undefined;
  return findTag(doclet, "param", "returns") !== undefined && (isBareFunction(written) || isBareObject(written));
}

/** The function that a typedef's tags describe. Its hover and its type parameters are the typedef's. */
function readFunctionType(scan: CodeContext, doclet: Doclet, typedef: Declaration): TypeNode {
  const { doc, ...signature } = signatureFromTags(scan, doclet);
  typedef.doc = docOf(typedef.doc?.text ?? "", doc?.tags ?? []);
  return { kind: "function", signature: { ...signature, typeParameters: [] } };
}

/** A typedef's `@property` tags, without the typedef's own name where they repeat it, as in `Name.member`. */
function propertyTags(doclet: Doclet, typedefName: string | undefined): Tag[] {
  const tags = tagsNamed(doclet, "property");
  if (tags.some(({ subject }) => subject === typedefName)) return tags;
  const prefix = `${typedefName}.`;
  return tags.map((tag) =>
    tag.subject?.startsWith(prefix) ? { ...tag, subject: tag.subject.slice(prefix.length) } : tag,
  );
}
