// The type that a name stands for, once it is known to lead to one of the project's declarations.
import { problem } from "../../diagnostics/catalogue.js";
import { anySignature, anyType, declaredType, indexedBy, lostType, unionOf } from "../../model/build-types.js";
import { type Declaration, hasHome, isType, isValue } from "../../model/declarations.js";
import { isConstant } from "../../model/formula.js";
import { pathText } from "../../model/names.js";
import type { NameType, Step, TypeNode } from "../../model/types.js";
import type { Entity } from "./entities.js";
import type { Site } from "./site.js";

export function typeNamedBy(
  { declaration, below }: Entity & { kind: "declaration" },
  written: NameType,
  args: TypeNode[],
  site: Site,
): TypeNode {
  if (!hasHome(declaration)) return unknownType(declaration, written, site);
  // The model does not hold what a hand-written alias leads to, but the compiler has seen that it is a type.
  if (site.isInferred && declaration.kind === "handwritten" && below.length > 0 && !written.query)
    return { ...declaredType(declaration, args), below: below.map(({ name }) => name) };
  const indexed = asIndexedType(declaration, below);
  if (indexed) return indexed;
  if (below.length === 0 && meansType(declaration, written, site)) return asType(declaration, written, args, site);
  if (!isValue(declaration)) return unknownType(declaration, written, site);

  const query: TypeNode = {
    kind: "declared",
    declaration,
    inline: written.path.from?.style === "inline",
    below: below.map(({ name }) => name),
    query: true,
    args: written.query ? args : fitArguments(args, [0, 0], written, site),
  };
  const isBareName = !written.query && !site.isOperand && below.length === 0;
  return isBareName && declaration.value.holdsConstants ? orItsValues(query) : query;
}

function asType(declaration: Declaration, written: NameType, args: TypeNode[], site: Site): TypeNode {
  const type: TypeNode = {
    kind: "declared",
    declaration,
    inline: written.path.from?.style === "inline",
    args: fitArguments(args, arityOf(declaration), written, site, true),
  };
  // An interface has no value, so `typeof` of one means a constructor of it.
  const isConstructor = written.query && declaration.kind === "interface";
  return isConstructor ? { kind: "function", construct: "new", signature: { ...anySignature(), returns: type } } : type;
}

/** The type arguments, cut or filled up to the number that the type takes. */
export function fitArguments(
  args: TypeNode[],
  [least, most]: [number, number],
  { path }: NameType,
  site: Site,
  isOwn = false,
): TypeNode[] {
  if (args.length > most)
    site.report(
      problem("surplus-type-arguments", site.locate(path.steps.at(-1)?.name ?? ""), pathText(path), most, isOwn),
    );
  return args.length >= least
    ? args.slice(0, most)
    : [...args, ...Array.from({ length: least - args.length }, anyType)];
}

function unknownType({ name }: Declaration, written: NameType, site: Site): TypeNode {
  site.report(problem("unknown-type", site.locate(name), pathText(written.path)));
  return lostType();
}

/** `Owner#member` and `Typedef.key`, which TypeScript writes as `Owner["member"]`. */
function asIndexedType(declaration: Declaration, below: Step[]): TypeNode | undefined {
  const { owner, side } = declaration.home;
  const keys = below.map(({ name }) => name);
  if (owner && side === "instance") return indexedBy(withAnyArguments(owner), [declaration.name, ...keys]);
  if (below.length === 0 || !isType(declaration)) return undefined;
  const isStatic = isValue(declaration) && below[0]!.via !== "#";
  return isStatic ? undefined : indexedBy(withAnyArguments(declaration), keys);
}

/** Whether a declaration's name stands for the type that it declares, rather than for the type of its value. */
function meansType(declaration: Declaration, { query }: NameType, { isOperand }: Site): boolean {
  if (!isType(declaration) && !declaration.asMember.enumerated) return false;
  // `keyof Mode` asks for the names of an enum's members, not for those of a string's.
  const isTable = isOperand && declaration.kind === "enum" && declaration.statics.some(isConstant);
  const asksForValue = query || isTable;
  return !(asksForValue && isValue(declaration));
}

/** `typeof A | (typeof A)[keyof typeof A]` */
function orItsValues(object: TypeNode): TypeNode {
  const keys: TypeNode = { kind: "operator", operator: "keyof", type: { ...object } };
  return unionOf([object, { kind: "indexed", object: { ...object }, index: keys }]);
}

export function arityOf({ typeParameters }: Declaration): [number, number] {
  return [typeParameters.findLastIndex((each) => !each.default) + 1, typeParameters.length];
}

function withAnyArguments(declaration: Declaration): TypeNode {
  return declaredType(declaration, declaration.typeParameters.map(anyType));
}
