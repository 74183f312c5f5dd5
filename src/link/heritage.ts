// Links `extends`, `@implements` and `@mixes`, each to something that TypeScript accepts there.
import { problem } from "../diagnostics/catalogue.js";
import {
  anyType,
  bare,
  declaredType,
  inferredSlot,
  isKeyword,
  platformType,
  selfType,
  typeOfDeclared,
} from "../model/build-types.js";
import { createDeclaration, type Declaration, isValue } from "../model/declarations.js";
import type { Project } from "../model/project.js";
import type { Slot, TypeNode } from "../model/types.js";
import { addHelper } from "./homes.js";
import { globalEntity } from "./questions.js";
import { extendScope, type TypeLinker } from "./type-linker.js";

export function linkHeritage(linker: TypeLinker, declaration: Declaration): void {
  const { project } = linker.references.names;
  const scope = extendScope(new Set(), declaration.typeParameters);
  for (const slot of declaration.mixes) linker.slot(slot, scope, declaration);
  const { base } = declaration;
  if (!base) return;
  const isInCode = base.type.kind === "declared";
  const written = bare(base);
  const type = bare(linker.slot(base, scope, declaration));

  if (type.kind === "array") base.type = platformType("Array", type.element);
  else if (type.kind === "keyword") {
    const wrapper = written.kind === "name" && !type.lost ? globalEntity(written.path).name : undefined;
    // A base that only a tag names, and that exists nowhere, adds nothing. One in code has members of unknown types.
    if (wrapper && /^(String|Number|Boolean)$/.test(wrapper.path.join()))
      base.type = { kind: "library", name: wrapper, args: [] };
    else if (isInCode) extendThrough(project, declaration, anyType());
    else dropBase(declaration);
  } else if (type.kind === "library") {
    const answer = linker.references.answerFor({
      kind: "library",
      name: type.name,
      importer: project.get(base.at.file),
      through: [],
    });
    if (answer?.isValue === false) mixInstead(declaration);
    else base.type = { ...type, query: false };
  } else if (type.kind === "declared" && isValue(type.declaration) && !type.below?.length) {
    if (type.declaration.kind === "function" && !type.declaration.home?.owner?.instance.includes(type.declaration))
      type.declaration.kind = "class";
    if (type.declaration.kind === "object") mixInstead(declaration);
    else base.type = { ...type, query: false, inline: false };
  } else if (isInCode) extendThrough(project, declaration, type);
  else mixInstead(declaration);
}

/** `declare const X_base: type; class X extends X_base` */
export function extendThrough(project: Project, declaration: Declaration, type: TypeNode): void {
  const holder = createDeclaration("variable", `${declaration.name}_base`, declaration.at);
  Object.assign(holder, { readonly: true, type: inferredSlot(declaration.at, type) });
  declaration.base!.type = declaredType(addHelper(project.get(declaration.home!.file)!, holder));
}

function dropBase(declaration: Declaration): void {
  declaration.problems = [...(declaration.problems ?? []), ...(declaration.base!.problems ?? [])];
  declaration.base = undefined;
}

/** What is no constructor cannot be extended, but its members can be merged in. */
function mixInstead(declaration: Declaration): void {
  declaration.mixes.unshift(declaration.base!);
  declaration.base = undefined;
}

export function baseOf({ base }: Declaration): Declaration | undefined {
  const type = base && bare(base);
  return type?.kind === "declared" && type.declaration.kind === "class" ? type.declaration : undefined;
}

/** Puts a class of our own making between a class and its base. */
export function interposeBridge(project: Project, owner: Declaration): Declaration {
  const { name, at, typeParameters, base, home } = owner;
  const bridge = { ...createDeclaration("class", `${name}_base`, at), typeParameters, base, isBridge: true };
  owner.base = inferredSlot(base!.at, selfType(addHelper(project.get(home!.file)!, bridge)));
  return bridge;
}

/** `extends` passes on static members. Where the code does not, and there are some, only the instances are merged. */
export function withholdStatics(project: Project, declaration: Declaration): void {
  const isShown = (member: Declaration): boolean => isValue(member) && member.access !== "private" && !member.ignored;
  for (let base = baseOf(declaration); base; base = base.inheritsStatics === false ? undefined : baseOf(base)) {
    if (base.statics.some(isShown)) return mixInstead(interposeBridge(project, declaration));
  }
}

export function breakInheritanceCycle(declaration: Declaration): void {
  const seen = new Set<Declaration>();
  let ancestor = baseOf(declaration);
  for (; ancestor && ancestor !== declaration && !seen.has(ancestor); ancestor = baseOf(ancestor)) seen.add(ancestor);
  if (ancestor !== declaration) return;
  declaration.base!.problems = [problem("circular-type", declaration.base!.at, declaration.name)];
  dropBase(declaration);
}

/** Keeps, of what a class implements or an interface extends, what has a name; the rest is given one or left out. */
export function nameSupertypes(project: Project, declaration: Declaration): void {
  const named = (slot: Slot): Slot[] => {
    const type = bare(slot);
    if (isKeyword(type, "any", "object")) {
      declaration.problems = [...(declaration.problems ?? []), ...(slot.problems ?? [])];
      return [];
    }
    if ((type.kind === "declared" || type.kind === "library") && !type.query) return [slot];
    const helper = createDeclaration("typedef", `${declaration.name}_shape`, declaration.at);
    const { typeParameters } = declaration;
    Object.assign(helper, {
      typeParameters,
      type: {
        ...slot,
        type:
          type.kind === "union" && type.types[0]!.kind === "declared" && type.types[0]!.query
            ? typeOfDeclared(type.types[0]!.declaration)
            : type,
      },
    });
    addHelper(project.get(declaration.home!.file)!, helper);
    return [
      inferredSlot(
        slot.at,
        declaredType(
          helper,
          typeParameters.map(({ name }) => ({ kind: "parameter", name })),
        ),
      ),
    ];
  };
  declaration.implements = declaration.implements.flatMap(named);
  declaration.mixes = declaration.mixes.flatMap(named);
}
