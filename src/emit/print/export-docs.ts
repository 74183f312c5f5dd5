// An editor shows the comment of the function that is called, never that of the entry in an export list.
import { typeOfDeclared } from "../../model/build-types.js";
import type { Declaration } from "../../model/declarations.js";
import { isBindable } from "../../model/names.js";
import type { FileContents } from "./file.js";
import { docOf } from "./shapes.js";

/** `/** @deprecated *\/ export const launch = open` becomes a function of its own, which can carry that comment. */
export function withDescribedAliases<T extends FileContents>(contents: T): T {
  if (!contents.exports.some(({ doc }) => doc) || contents.assigned) return contents;
  const copies = new Map<Declaration, Declaration[]>(contents.declarations.map((each) => [each, []]));
  const exports = contents.exports.map((each) => {
    const { name, target, doc, at, typeOnly } = each;
    const original = target.kind === "declared" && copies.has(target.declaration) ? target.declaration : undefined;
    const isPlain = original?.kind === "function" && original.statics.length === 0 && original.signatures.length === 1;
    if (!doc || !isPlain || typeOnly || !isBindable(name) || name === original.name) return each;
    if (!docOf(original) || docOf(original) === doc) return each;
    const copy = { ...original, name, at, doc, signatures: [{ ...original.signatures[0]!, doc }] };
    copies.get(original)!.push(copy);
    return { ...each, target: typeOfDeclared(copy) };
  });
  return { ...contents, exports, declarations: [...copies].flatMap(([original, own]) => [original, ...own]) };
}
