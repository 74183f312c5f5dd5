import { findTag, readDoclets } from "../../doclet/index.js";
import type { Signature, Slot, TypeParameter } from "../../model/types.js";
import { heritageSlots } from "./describe.js";
import { signatureFromTags } from "./signatures.js";
import { slotOf, type TagContext, typeTag } from "./tag-types.js";
import { typeParametersOf } from "./type-parameters.js";

/** The types in a comment that declares nothing public, but that inference may depend on. */
export interface Annotation {
  isConst: boolean;
  type?: Slot;
  satisfies?: Slot;
  base?: Slot;
  typeParameters: TypeParameter[];
  signature?: Signature;
}

export function readAnnotation(context: TagContext, comment: string, start: number): Annotation | undefined {
  if (!comment.includes("@")) return undefined;
  const doclet = readDoclets(comment, start).findLast(
    (each) => !findTag(each, "typedef", "callback", "overload", "event"),
  );
  if (!doclet) return undefined;
  const isConst = typeTag(doclet)?.type?.text === "const";
  const signature = findTag(doclet, "param", "returns", "this") && signatureFromTags(context, doclet);
  if (signature && !findTag(doclet, "returns")?.type) signature.returns = undefined;
  return {
    isConst,
    type: isConst ? undefined : slotOf(context, typeTag(doclet)),
    satisfies: slotOf(context, findTag(doclet, "satisfies")),
    base: heritageSlots(context, doclet, "augments")[0],
    typeParameters: typeParametersOf(context, doclet),
    signature,
  };
}
