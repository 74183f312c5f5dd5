// The names that declarations have inside their output file.
import { type Declaration, isValue } from "../../model/declarations.js";
import { isBindable, isTypeName, toBindable, uniqueName } from "../../model/names.js";
import type { PublicExport } from "../../model/project.js";
import { visitDeclaration } from "../../model/walk.js";
import type { Shapes } from "./shapes.js";

export interface LocalNames {
  of: Map<Declaration, string>;
  /** The top-level names, and the names inside namespaces, which would capture an import or a global of the same name. */
  taken: Set<string>;
  nested: Set<string>;
}

/**
 * Names the top-level declarations of a file. What is exported under a name that it can have gets that name.
 * `isCaptured` says which names a declaration cannot have; `nested` are those inside any namespace.
 */
export function nameDeclarations(
  declarations: Declaration[],
  exports: PublicExport[],
  shapes: Shapes,
  isScript: boolean,
  isCaptured = (_declaration: Declaration, name: string, nested: Set<string>): boolean => nested.has(name),
): LocalNames {
  const nested = new Set<string>();
  for (const declaration of declarations) addNestedNames(declaration, shapes, nested);
  const of = new Map<Declaration, string>();
  const taken = new Set<string>();
  const isLocal = new Set(declarations);
  const canHave = (declaration: Declaration, name: string): boolean =>
    (isValue(declaration) && declaration.kind !== "class" && declaration.kind !== "enum"
      ? isBindable(name)
      : isTypeName(name)) &&
    (isScript || !isCaptured(declaration, name, nested));
  const give = (group: Declaration[], wanted: string): void => {
    const name = uniqueName(
      toBindable(wanted),
      (each) => taken.has(each) || !group.every((declaration) => canHave(declaration, each)),
    );
    taken.add(name);
    for (const declaration of group) of.set(declaration, name);
  };

  // A value and a type that are exported under one name must share their local name too.
  const groups = new Map<string, Declaration[]>();
  for (const { name, target } of exports) {
    if (target.kind === "declared" && isLocal.has(target.declaration))
      groups.set(name, [...(groups.get(name) ?? []), target.declaration]);
  }
  const isFree = (group: Declaration[]): boolean => group.every((each) => !of.has(each));
  for (const [name, group] of groups)
    if (isFree(group) && (group.length > 1 || group[0]!.name === name)) give(group, name);
  for (const [name, group] of groups)
    if (
      isFree(group) &&
      (isScript || ((group[0]!.naming.anonymous || taken.has(group[0]!.name)) && name !== "default"))
    )
      give(group, name);
  for (const declaration of declarations) if (!of.has(declaration)) give([declaration], declaration.name);
  return { of, taken: new Set([...taken, ...nested]), nested };
}

export function addNestedNames(owner: Declaration, shapes: Shapes, names: Set<string>): void {
  const holdsValues =
    owner.kind === "function" ||
    owner.naming.isGlobalScope ||
    (owner.kind === "enum" && shapes.isNamespaceOfNumbers(owner)) ||
    (owner.kind === "object" && shapes.needsNamespace(owner));
  for (const member of shapes.statics(owner)) {
    const isDeclaredInside =
      holdsValues ||
      !isValue(member) ||
      member.asMember.enumerated ||
      shapes.needsNamespace(member) ||
      shapes.statics(member).some((each) => !isValue(each));
    if (isDeclaredInside && member.kind !== "alias") names.add(toBindable(member.name));
    addNestedNames(member, shapes, names);
  }
}

/** The exports that are named like a member of `holder`. Inside its namespace, such a name means the export itself. */
export function namesOfStatics(holder: Declaration | undefined, exports: PublicExport[]): Set<string> {
  const statics = new Set(holder?.statics.map(({ name }) => name));
  return new Set(exports.map(({ name }) => name).filter((name) => statics.has(name)));
}

/** An import under one of these names would be captured where the type parameter is in scope. */
export function typeParameterNames(declarations: Declaration[]): Set<string> {
  const names = new Set<string>();
  for (const root of declarations)
    visitDeclaration(root, (each) => {
      for (const { typeParameters } of [each, ...each.signatures])
        for (const { name } of typeParameters) names.add(name);
    });
  return names;
}
