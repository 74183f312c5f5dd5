import { inferredSlot, selfType, typeOfDeclared } from "../../model/build-types.js";
import { createDeclaration, type Declaration, isType, isValue } from "../../model/declarations.js";
import type { PublicExport } from "../../model/project.js";
import type { FileContents } from "../print/file.js";

/** The same module with `export =` for its default export, and its other exports under that. Nothing if TypeScript has no such form. */
export function withDefaultAssigned(contents: FileContents): FileContents | undefined {
  const { declarations, assigned, stars } = contents;
  const main = contents.exports.find((each) => each.name === "default" && namesValue(each));
  if (!main || assigned || stars.length > 0) return undefined;
  const exports = contents.exports.filter(({ name }) => name !== "default");
  const { target } = main;
  if (exports.length === 0) return { ...contents, exports, assigned: target };
  if (target.kind !== "declared") return undefined;

  const { declaration } = target;
  const isLocal = declarations.includes(declaration);
  const takesValues = isLocal && ["class", "function", "object"].includes(declaration.kind);
  if (!takesValues && exports.some(namesValue)) return undefined;
  if (isLocal) return { ...contents, exports, assigned: target };

  // The types need a declaration of this file's own to merge with. A value and a type that share a name stand for a class.
  const { at, typeParameters } = declaration;
  const named = (kind: Declaration["kind"]): Declaration => ({
    ...createDeclaration(kind, "_default", at),
    home: { file: main.at.file },
  });
  const value = { ...named("variable"), readonly: true, type: inferredSlot(at, target) };
  const types = isType(declaration)
    ? [{ ...named("typedef"), typeParameters, type: inferredSlot(at, selfType(declaration)) }]
    : [];
  return {
    ...contents,
    exports,
    declarations: [...declarations, value, ...types],
    assigned: typeOfDeclared(value),
    sameNamed: [value, ...types],
  };
}

const namesValue = ({ target }: PublicExport): boolean => target.kind !== "declared" || isValue(target.declaration);
