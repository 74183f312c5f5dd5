// Links `extends`, `@implements` and `@mixes`, each to something that TypeScript accepts there.
import { problem } from "../../diagnostics/catalogue.js";
import {
  anyType,
  bare,
  declaredType,
  inferredSlot,
  isKeyword,
  platformType,
  selfType,
  unionMembers,
} from "../../model/build-types.js";
import { createDeclaration, type Declaration, hasHome, isValue, update } from "../../model/declarations.js";
import { depthFirst } from "../../model/lists.js";
import type { Project } from "../../model/project.js";
import type { DeclaredType, LibraryType, Slot, TypeNode } from "../../model/types.js";
import { addHelper } from "../../model/homes.js";
import { becomeClass } from "../../model/kinds.js";
import { globalEntity } from "../names/questions.js";
import { arityOf } from "../names/declared-types.js";
import type { References } from "../names/references.js";
import type { TypeLinker } from "../names/type-linker.js";
import { scopeOf } from "../names/type-scope.js";

export function linkHeritage(linker: TypeLinker, declaration: Declaration): void {
  const scope = scopeOf(declaration.typeParameters);
  const { base, mixes, staticMixes = [], implements: interfaces } = declaration.heritage;
  for (const slot of [...mixes, ...staticMixes]) linker.slot(slot, scope, declaration, "mixin");
  for (const slot of interfaces) linker.slot(slot, scope, declaration, "interface");
  if (!base) return;
  const written = base.type;
  linker.slot(base, scope, declaration);
  makeExtendable(linker.references, declaration, base, written);
}

/** Turns a linked base into what `extends` takes, or into a mixin, or drops it. `written` is the base before linking. */
function makeExtendable(references: References, subclass: Declaration, base: Slot, written: TypeNode): void {
  const { project } = references.names;
  const type = bare(base);
  if (type.kind === "library") return extendLibrary(references, subclass, type, bare(written));
  if (type.kind === "declared" && isValue(type.declaration) && !type.below?.length)
    return extendValue(project, subclass, type);

  const builtIn = builtInClassOf(type, bare(written));
  const isInCode = written.kind === "declared";
  if (builtIn) base.type = builtIn;
  else if (type.kind === "keyword") {
    // A base that only a tag names, and that exists nowhere, adds nothing. One in code has members of unknown types.
    if (isInCode) extendThrough(project, subclass, anyType());
    else dropBase(subclass);
  } else if (isInCode) extendThrough(project, subclass, type);
  else if (isNoObjectType(type)) {
    (base.problems ??= []).push(problem("invalid-base", base.at, subclass.name, "It is no class or object type."));
    dropBase(subclass);
  } else turnBaseIntoMixin(subclass);
}

/** Linking makes `T[]` of `Array<T>` and `string` of `String`. As a base, each means the class. */
function builtInClassOf(type: TypeNode, written: TypeNode): TypeNode | undefined {
  if (type.kind === "array") return platformType("Array", type.element);
  if (type.kind !== "keyword" || type.lost || written.kind !== "name") return undefined;
  const { name } = globalEntity(written.path);
  return /^(String|Number|Boolean)$/.test(name.path.join()) ? { kind: "library", name, args: [] } : undefined;
}

function isNoObjectType(type: TypeNode): boolean {
  return ["union", "literal", "function", "operator", "predicate"].includes(type.kind) && !isConstantsObject(type);
}

function extendLibrary(references: References, subclass: Declaration, type: LibraryType, written: TypeNode): void {
  const base = subclass.heritage.base!;
  const importer = references.names.project.get(base.at.file);
  const answer = references.answerFor({ kind: "library", name: type.name, importer, through: [] });
  if (answer?.isValue === false) return turnBaseIntoMixin(subclass);
  // Type parameters whose defaults have no members get `any`, unless the author gave arguments.
  const hasWrittenArguments = "args" in written && written.args.length > 0;
  const open = hasWrittenArguments ? 0 : (answer?.openArguments ?? 0);
  const args = open > type.args.length ? Array.from({ length: open }, anyType) : type.args;
  base.type = { ...type, query: false, args };
}

/** Extends one of the project's values. A function that is extended is a class, unless it is a method. */
function extendValue(project: Project, subclass: Declaration, type: DeclaredType): void {
  const base = subclass.heritage.base!;
  const { declaration } = type;
  if (declaration.kind === "object") return turnBaseIntoMixin(subclass);
  // A class that extended a union would inherit nothing.
  const chosen = declaration.value.classes?.at(-1);
  if (chosen) return extendValue(project, subclass, { ...type, declaration: chosen });
  const isMethod = declaration.home.owner?.instance.includes(declaration);
  if (declaration.kind === "function" && !isMethod) becomeClass(declaration);
  const named = needsImport(project, subclass, type)
    ? extendThrough(project, subclass, { ...type, query: true, args: [] })
    : type;
  base.type = { ...named, query: false, inline: false, args: baseArguments(type, base) };
}

/** A script reaches a module only through `import("…")`, which no `extends` or `implements` takes. */
function needsImport(project: Project, { home }: Declaration, type: TypeNode): boolean {
  const isScript = (file: string): boolean => project.get(file)?.module.format === "script";
  const target = type.kind === "declared" ? type.declaration : undefined;
  if (!target || !hasHome(target) || target.meaning?.global) return false;
  return isScript(home.file) && !isScript(target.home.file);
}

function baseArguments({ declaration, args }: DeclaredType, base: Slot): TypeNode[] {
  if (declaration.kind !== "class") return args;
  const [least, most] = arityOf(declaration);
  if (args.length > most)
    (base.problems ??= []).push(problem("surplus-type-arguments", base.at, declaration.name, most, true));
  return Array.from({ length: Math.max(least, Math.min(args.length, most)) }, (_, index) => args[index] ?? anyType());
}

/** `declare const X_base: type; class X extends X_base` */
export function extendThrough(project: Project, declaration: Declaration, type: TypeNode): DeclaredType {
  const holder = createDeclaration("variable", `${declaration.name}_base`, declaration.at, {
    naming: { subclassName: declaration.name },
    readonly: true,
    type: inferredSlot(declaration.at, type),
  });
  const named = declaredType(addHelper(project.get(declaration.home.file)!, holder));
  declaration.heritage.base!.type = named;
  return named;
}

function dropBase(declaration: Declaration): void {
  declaration.problems = [...(declaration.problems ?? []), ...(declaration.heritage.base!.problems ?? [])];
  update(declaration, { heritage: { base: undefined } });
}

/** Turns a class's base into a mixin. A base that is no constructor cannot be extended, but its members can be merged. */
function turnBaseIntoMixin(declaration: Declaration): void {
  declaration.heritage.mixes.unshift(declaration.heritage.base!);
  update(declaration, { heritage: { base: undefined } });
}

export function baseOf({ heritage }: Declaration): Declaration | undefined {
  const type = heritage.base && bare(heritage.base);
  return type?.kind === "declared" && type.declaration.kind === "class" ? type.declaration : undefined;
}

/** Puts a generated class, a bridge, between a class and its base. */
export function insertBridgeClass(project: Project, owner: Declaration): Declaration {
  const { name, at, typeParameters, heritage, home } = owner;
  const bridge = createDeclaration("class", `${name}_base`, at, {
    typeParameters,
    heritage: { base: heritage.base },
    naming: { subclassName: name },
    asClass: { form: "bridge" },
  });
  update(owner, {
    heritage: { base: inferredSlot(heritage.base!.at, selfType(addHelper(project.get(home.file)!, bridge))) },
  });
  return bridge;
}

/** `extends` passes on static members. A class whose code inherits none gets only its base's instance members. */
export function inheritWithoutStatics(project: Project, declaration: Declaration): void {
  const isShown = (member: Declaration): boolean =>
    isValue(member) && member.privacy.access !== "private" && !member.privacy.ignored;
  for (
    let base = baseOf(declaration);
    base;
    base = base.heritage.inheritsStatics === false ? undefined : baseOf(base)
  ) {
    if (base.statics.some(isShown)) return turnBaseIntoMixin(insertBridgeClass(project, declaration));
  }
}

/**
 * Removes each such bridge that repair has put nothing on, and merges the base's instance into the class itself.
 * Returns the classes that it changed.
 */
export function removeEmptyBridges(kept: Iterable<Declaration>): Declaration[] {
  const changed: Declaration[] = [];
  for (const declaration of kept) {
    const bridge = baseOf(declaration);
    if (bridge?.asClass.form !== "bridge" || bridge.heritage.base) continue;
    if (bridge.instance.length + bridge.statics.length > 0) continue;
    const mixes = [...bridge.heritage.mixes, ...declaration.heritage.mixes];
    changed.push(update(declaration, { heritage: { base: undefined, mixes } }));
  }
  return changed;
}

export function breakInheritanceCycles(subclasses: Declaration[]): void {
  const bases = (subclass: Declaration): Declaration[] => [baseOf(subclass)].filter((each) => each !== undefined);
  depthFirst(subclasses, bases, (subclass, isOpen) => {
    // The cycle is broken at the first of its classes that the search reached.
    const first = bases(subclass).find(isOpen);
    if (!first?.heritage.base) return;
    first.heritage.base.problems = [problem("circular-type", first.heritage.base.at, first.name)];
    dropBase(first);
  });
}

/**
 * TypeScript takes only names after `implements` and an interface's `extends`. Other supertypes get a name or are
 * dropped.
 */
export function nameSupertypes(project: Project, declaration: Declaration): void {
  const named = (slot: Slot): Slot[] => {
    const type = bare(slot);
    if (isKeyword(type, "any", "object") || isUnknownTypedef(type)) {
      declaration.problems = [...(declaration.problems ?? []), ...(slot.problems ?? [])];
      return [];
    }
    // The call and index signatures of an override's interface, which are printed in its body.
    if (type.kind === "object" && declaration.kind === "interface" && declaration.comment.isOverridden) return [slot];
    const isName = (type.kind === "declared" || type.kind === "library") && !type.query;
    if (isName && !needsImport(project, declaration, type)) return [slot];
    const helper = createDeclaration("typedef", `${declaration.name}_shape`, declaration.at, {
      typeParameters: declaration.typeParameters,
      type: { ...slot, type: isConstantsObject(type) ? unionMembers(type)[0]! : type },
    });
    addHelper(project.get(declaration.home.file)!, helper);
    return [inferredSlot(slot.at, selfType(helper))];
  };
  const { implements: interfaces, mixes } = declaration.heritage;
  update(declaration, { heritage: { implements: interfaces.flatMap(named), mixes: mixes.flatMap(named) } });
  // A class that only a comment describes has the members that it is said to implement.
  if (declaration.kind === "class" && declaration.asClass.form !== "modern" && declaration.instance.length === 0)
    declaration.heritage.mixes.push(...declaration.heritage.implements.splice(0));
}

/** A typedef that stands for `any` asks nothing of a class, and TypeScript refuses it as a supertype. */
function isUnknownTypedef(type: TypeNode, depth = 0): boolean {
  const inner = bare(type);
  const body = inner.kind === "declared" && inner.declaration.kind === "typedef" ? inner.declaration.type : undefined;
  return body !== undefined && depth < 8 && (isKeyword(body, "any") || isUnknownTypedef(body, depth + 1));
}

/** The name of an object of constants admits its values too, which no supertype can. */
function isConstantsObject(type: TypeNode): boolean {
  const first = type.kind === "union" ? type.types[0] : undefined;
  return first?.kind === "declared" && first.query === true;
}
