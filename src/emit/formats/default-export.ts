import { inferredSlot, intersectionOf, selfType, typeOfDeclared } from "../../model/build-types.js";
import { createDeclaration, type Declaration, isType, isValue } from "../../model/declarations.js";
import { toBindable } from "../../model/names.js";
import type { PublicExport } from "../../model/project.js";
import type { Member, TypeNode } from "../../model/types.js";
import type { FileContents } from "../print/file.js";

/** The same module with `export =` for its default export, and its other exports under that. Nothing if it has no such export. */
export function withDefaultAssigned(contents: FileContents): FileContents | undefined {
  const { declarations, assigned, stars } = contents;
  const main = contents.exports.find((each) => each.name === "default" && namesValue(each));
  if (!main || assigned) return undefined;
  const exports = contents.exports.filter(({ name }) => name !== "default");
  const { target } = main;
  const own = target.kind === "declared" && declarations.includes(target.declaration) ? target.declaration : undefined;
  const takesValues = own !== undefined && ["class", "function", "object"].includes(own.kind);
  const canMerge = takesValues || (own !== undefined && exports.every((each) => isOwnType(each, contents)));
  if (stars.length === 0 && (exports.length === 0 || canMerge)) return { ...contents, exports, assigned: target };
  return withHolder(contents, main, exports);
}

/**
 * The types need a declaration of this file's own to merge with. It is a variable, whose namespace can hold no value,
 * so the other values are part of its type. A value and a type that share a name stand for a class.
 */
function withHolder(contents: FileContents, main: PublicExport, others: PublicExport[]): FileContents {
  const { target, at } = main;
  const declare = (kind: Declaration["kind"], name: string, type: TypeNode): Declaration =>
    createDeclaration(kind, name, at, { type: inferredSlot(at, type), home: { file: at.file } });
  const typeFor = (each: PublicExport, name: string): Declaration[] => {
    const named = each.target.kind === "declared" ? each.target.declaration : undefined;
    if (!named || !isType(named)) return [];
    return [{ ...declare("typedef", name, selfType(named)), typeParameters: named.typeParameters }];
  };

  const members = others
    .filter(namesValue)
    .map(({ name, target: type, doc }): Member => ({ kind: "property", name, type, doc }));
  const passedOn = contents.stars.map((star): TypeNode =>
    star.kind === "library" ? { ...star, name: { ...star.name, style: "import" }, query: true } : star,
  );
  const attached: TypeNode[] = members.length > 0 ? [{ kind: "object", members }] : [];
  const value = {
    ...declare("variable", "_default", intersectionOf([target, ...attached, ...passedOn])),
    readonly: true,
  };
  const sameNamed = [value, ...typeFor(main, "_default")];
  const declarations = [...contents.declarations, ...sameNamed];
  const exports = others.flatMap((each) => {
    if (isOwnType(each, contents)) return each;
    const aliases = typeFor(each, toBindable(each.name));
    declarations.push(...aliases);
    return aliases.map((alias) => ({ ...each, typeOnly: false, target: typeOfDeclared(alias) }));
  });
  return { ...contents, exports, stars: [], declarations, assigned: typeOfDeclared(value), sameNamed };
}

/** Anything else in a namespace's export list, even an imported type, makes TypeScript take the namespace for a value. */
function isOwnType({ target }: PublicExport, { declarations }: FileContents): boolean {
  return target.kind === "declared" && !isValue(target.declaration) && declarations.includes(target.declaration);
}

export const namesValue = ({ target, typeOnly }: PublicExport): boolean =>
  !typeOnly && (target.kind !== "declared" || isValue(target.declaration));
