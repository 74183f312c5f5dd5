// The only ways in which a declaration changes its kind. Each sets what the new kind needs.
import { type Declaration, type DeclarationKind, update } from "./declarations.js";
import type { NamePath, Signature, Slot } from "./types.js";

function setKind(declaration: { kind: DeclarationKind }, kind: DeclarationKind): void {
  declaration.kind = kind;
}

/** A function's signatures stay, as the class's constructors. */
export function becomeClass(declaration: Declaration): void {
  setKind(declaration, "class");
  declaration.type = undefined;
}

export function becomeObject(declaration: Declaration): void {
  setKind(declaration, "object");
  declaration.type = undefined;
}

export function becomeFunction(declaration: Declaration, signatures: Signature[]): void {
  setKind(declaration, "function");
  declaration.type = undefined;
  declaration.signatures = signatures;
}

/** Signatures stay, as what the variable is if inference finds nothing. */
export function becomeVariable(declaration: Declaration, type: Slot | undefined): void {
  setKind(declaration, "variable");
  declaration.type = type;
}

/** Makes a plain property of an accessor. */
export function becomeField(accessor: Declaration): void {
  becomeVariable(accessor, accessor.type ?? accessor.setter);
  accessor.readonly ||= !accessor.setter;
  accessor.setter = undefined;
}

/** A variable's type stays, as the getter's. */
export function becomeAccessor(declaration: Declaration): void {
  setKind(declaration, "accessor");
}

/** A variable's type stays, as what the alias falls back on. */
export function becomeAlias(declaration: Declaration, target: Declaration | NamePath): void {
  setKind(declaration, "alias");
  declaration.target = target;
}

export function becomeEnum(declaration: Declaration, valueType: Slot | undefined): void {
  setKind(declaration, "enum");
  declaration.type = valueType;
}

/** Makes it one of the kinds that have no value at run time. */
export function becomeTypeOnly(declaration: Declaration, kind: "typedef" | "interface" | "namespace"): void {
  setKind(declaration, kind);
}

/** Takes the kind of another declaration of the same thing, with the type and the signatures that go with that kind. */
export function becomeLike(declaration: Declaration, model: Declaration): void {
  setKind(declaration, model.kind);
  declaration.type = model.type;
  declaration.signatures = model.signatures;
}

/** Takes the kind and every field that another declaration of the same thing has, and keeps its other fields. */
export function overwriteWith(declaration: Declaration, { kind, ...fields }: Declaration): void {
  setKind(declaration, kind);
  update(declaration, fields);
}
