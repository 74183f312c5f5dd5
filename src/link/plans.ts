// Small questions and changes that the steps of selection share.
import { inferredSlot, selfType } from "../model/build-types.js";
import { createDeclaration, type Declaration } from "../model/declarations.js";
import type { FilePlan, Selection } from "../model/project.js";
import type { ExportTarget } from "../model/types.js";

/** The declaration that an export stands for, if it is in this file. */
export function declaredIn(file: string, target: ExportTarget | undefined): Declaration | undefined {
  return target?.kind === "declared" && target.declaration.home.file === file ? target.declaration : undefined;
}

/** A typedef that stands for the type of a class or an enum. The underscore leaves the original its name in the file. */
export function typeAliasOf(declaration: Declaration, file: string): Declaration {
  const { name, at, typeParameters } = declaration;
  const type = inferredSlot(at, selfType(declaration));
  return createDeclaration("typedef", `_${name}`, at, { typeParameters, type, home: { file } });
}

export function addTypeAlias({ kept }: Selection, plan: FilePlan, declaration: Declaration): Declaration {
  const alias = typeAliasOf(declaration, plan.source.file);
  plan.declarations.push(alias);
  kept.add(alias);
  return alias;
}

/** What a module exports, and what it is as a whole. */
export function exportTargets({ exports, assigned }: Pick<FilePlan, "exports" | "assigned">): ExportTarget[] {
  return [...exports.map(({ target }) => target), ...(assigned ? [assigned] : [])];
}
