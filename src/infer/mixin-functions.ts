// `(Base) => class extends Base {}`. Unless `Base` is a type parameter, the compiler forgets its members.
import {
  anySignature,
  bare,
  holeSlot,
  intersectionOf,
  isKeyword,
  isPlatformType,
  keyword,
  typeOfDeclared,
  writtenSlot,
} from "../model/build-types.js";
import type { MixinFunction } from "../model/code-index.js";
import { becomeVariable } from "../model/kinds.js";
import { uniqueName } from "../model/names.js";
import type { Source } from "../model/project.js";
import { isSameType } from "../model/same-type.js";
import type { Member, Signature, TypeNode, TypeParameter } from "../model/types.js";

export function baseParameter(isTaken: (name: string) => boolean): TypeParameter {
  const signature = { ...anySignature(), returns: keyword("object") };
  return { name: uniqueName("TBase", isTaken), constraint: { kind: "function", construct: "abstract new", signature } };
}

/** Makes the mixin functions that the model knows generic in their base. Returns the others, for the copy to annotate. */
export function generalizeMixins(source: Source): MixinFunction[] {
  const { file, module } = source;
  return module.code.mixinFunctions.filter((mixin) => {
    const { start, end, index, variable } = mixin;
    // The parameters of a module's wrapper are imports.
    if (module.outline.scopes.some((scope) => scope.end === end)) return false;
    const { signatures, mixinClass } =
      module.outline.functions.find((each) => each.end === end && each.start >= start) ?? {};
    if (signatures?.length === 1 && hasOnlyVagueTypes(signatures[0]!, index)) {
      const [signature] = signatures as [Signature];
      const at = { file, offset: start };
      const base = baseParameter((name) => signature.typeParameters.some((each) => each.name === name));
      const type = writtenSlot(at, { kind: "parameter", name: base.name });
      signature.typeParameters = [...(returnsItsBase(signature) ? [] : signature.typeParameters), base];
      signature.parameters = signature.parameters.with(index, { ...signature.parameters[index]!, type });
      signature.returns = holeSlot(at, { kind: "result", extent: { start, end } });
    }
    const { returns, parameters } = signatures?.at(-1) ?? {};
    if (mixinClass && returns?.kind === "slot" && returns.hole)
      Object.assign(returns, {
        hole: undefined,
        type: intersectionOf([typeOfDeclared(mixinClass), bare(parameters![index]!.type)]),
      });
    const wrapped = !signatures && module.declarations.find(({ at }) => at.offset === variable?.start);
    if (wrapped && wrapped.kind === "function" && wrapped.signatures.every(returnsItsBase)) {
      const type = holeSlot(wrapped.at, { kind: "symbol", offset: variable!.start, extent: variable! });
      becomeVariable(wrapped, type);
      wrapped.signatures = [];
    }
    return !signatures;
  });
}

/**
 * `{ new (): Added } & TBase`, from a mixin class with a `constructor()`. TypeScript joins the instances of two classes
 * only if one takes `...args: any[]`.
 */
export function withMixinConstructors(types: TypeNode[]): TypeNode {
  const opened = (member: Member): Member =>
    member.kind === "construct" && member.signature.parameters.length === 0
      ? { ...member, signature: { ...member.signature, parameters: anySignature().parameters } }
      : member;
  const added = types
    .slice(0, -1)
    .map((each) => (each.kind === "object" ? { ...each, members: each.members.map(opened) } : each));
  const base = types.at(-1)!;
  const mayBeClass = base.kind !== "object" || base.members.some(({ kind }) => kind === "construct");
  return intersectionOf(mayBeClass ? [...added, base] : types);
}

/** Whether its comment says no more than that it takes a class. */
export function hasOnlyVagueTypes(signature: Signature, index: number): boolean {
  const { parameters, returns } = signature;
  const isAnyFunction = (type: TypeNode): boolean =>
    isKeyword(type, "any") ||
    isPlatformType(type, "Function") ||
    isSameType({ ...bare(type), construct: undefined } as TypeNode, { kind: "function", signature: anySignature() });
  const isInferred = !returns || (returns.kind === "slot" && returns.hole !== undefined);
  return (
    returnsItsBase(signature) ||
    (isInferred && parameters[index] !== undefined && isAnyFunction(parameters[index].type))
  );
}

/** Closure cannot say what a mixin adds, so its authors write `function(new:T)` for both the base and the result. */
function returnsItsBase({ parameters, returns }: Signature): boolean {
  const result = returns && bare(returns);
  const isConstructor = result?.kind === "function" && result.construct && result.signature.parameters.length === 0;
  return Boolean(isConstructor) && parameters.length === 1 && isSameType(parameters[0]!.type, result!);
}
