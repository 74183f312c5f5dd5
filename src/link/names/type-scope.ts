// The names that a type may use besides those of the project and the platform.
import { simpleName } from "../../model/build-types.js";
import type { Declaration } from "../../model/declarations.js";
import type { Signature, TypeParameter } from "../../model/types.js";
import { someType, typesOfSignature } from "../../model/walk.js";

export type TypeScope = ReadonlyMap<string, TypeParameter>;

export function scopeOf(parameters: TypeParameter[], outer?: TypeScope): TypeScope {
  if (outer && parameters.length === 0) return outer;
  const scope = new Map(outer);
  for (const each of parameters) scope.set(each.name, each);
  return scope;
}

/** `typeof name` may mean a parameter, so those are in scope too, under a key that no type can have. */
export function withValues(scope: TypeScope, signature: Signature): TypeScope {
  const { parameters } = signature;
  if (parameters.length === 0) return scope;
  const queried = (type: Parameters<typeof someType>[0], name?: string): boolean =>
    someType(type, (each) => each.kind === "name" && !!each.query && (!name || each.path.steps[0]?.name === name));
  if (!typesOfSignature(signature).some((type) => queried(type))) return scope;
  // In `@param {typeof config} config`, the type is not the parameter's own.
  const meant = parameters.filter(({ name, type }) => !queried(type, name));
  return scopeOf(
    meant.map(({ name }) => ({ name: `typeof ${name}` })),
    scope,
  );
}

/** A constructor's type parameters are its class's, and a static method that uses the class's needs its own. */
export function shareTypeParameters(declaration: Declaration): void {
  const isAmong = (list: TypeParameter[], { name }: TypeParameter): boolean => list.some((each) => each.name === name);
  for (const signature of declaration.signatures) {
    declaration.typeParameters = [
      ...declaration.typeParameters,
      ...signature.typeParameters.filter((each) => !isAmong(declaration.typeParameters, each)),
    ];
    signature.typeParameters = [];
  }
  if (declaration.typeParameters.length === 0) return;
  for (const signature of declaration.statics.flatMap(({ signatures }) => signatures)) {
    const isUsed = ({ name }: TypeParameter): boolean =>
      typesOfSignature(signature).some((type) => someType(type, (each) => simpleName(each) === name));
    signature.typeParameters = [
      ...signature.typeParameters,
      ...declaration.typeParameters.filter((each) => !isAmong(signature.typeParameters, each) && isUsed(each)),
    ];
  }
}
