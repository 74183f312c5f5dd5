// Forms whose meaning is plain, but that TypeScript refuses or would misread as they are written.
import { arrayOf, bare, isKeyword, isPlatformType, keyword, unionMembers, unionOf } from "../../model/build-types.js";
import { rootOf } from "../../model/declarations.js";
import { uniqueName } from "../../model/names.js";
import type { Member, Parameter, Signature, TupleElement, TypeNode } from "../../model/types.js";
import { mapChildren, typesOfSignature, visitType } from "../../model/walk.js";

/** Renames each parameter that repeats another's name, or that would capture a `typeof` of the same name. */
export function nameParametersApart(signature: Signature): void {
  const { parameters } = signature;
  if (parameters.length === 0) return;
  const taken = queriedNames(signature);
  const names = new Set(parameters.map(({ name }) => name));
  if (taken.size === 0 && names.size === parameters.length) return;
  const renamed = new Map<string, string>();
  signature.parameters = parameters.map((parameter) => {
    const { name: old } = parameter;
    const name = taken.has(old) ? uniqueName(`${old}_`, (each) => taken.has(each) || names.has(each)) : old;
    taken.add(name);
    if (!renamed.has(old)) renamed.set(old, name);
    return { ...parameter, name };
  });
  renameMentions(signature, renamed);
}

/** The names that stand first after a `typeof` in a signature. */
function queriedNames(signature: Signature): Set<string | undefined> {
  const names = new Set<string | undefined>();
  for (const root of typesOfSignature(signature)) {
    visitType(root, (type) => {
      if (type.kind === "declared" && type.query && !type.inline) names.add(rootOf(type.declaration).name);
      else if (type.kind === "library" && type.query) names.add(type.name.local ?? type.name.path[0]);
    });
  }
  return names;
}

/** Gives renamed parameters their new names in the signature's predicate and in its hover. */
function renameMentions(signature: Signature, renamed: Map<string, string>): void {
  const { returns, doc } = signature;
  const newName = (name: string): string => renamed.get(name) ?? name;
  const result = returns && bare(returns);
  if (result?.kind === "predicate") result.name = newName(result.name);
  if (!doc) return;
  const tags = doc.tags.map((tag) =>
    tag.name === "param" ? { ...tag, text: tag.text.replace(/^[^\s.]+/, newName) } : tag,
  );
  signature.doc = { ...doc, tags };
}

/** The type of a rest parameter that plainly names one of the arguments, rather than their list. */
export function asRestList({ type, rest }: Parameter): TypeNode {
  return rest && unionMembers(type).some(isNoList) ? arrayOf(bare(type)) : type;
}

function isNoList(type: TypeNode): boolean {
  if (type.kind === "declared")
    return !type.query && type.declaration.kind === "class" && !type.declaration.heritage.base;
  return ["keyword", "literal", "function", "object"].includes(type.kind) && !isKeyword(type, "any", "never");
}

export function isList(type: TypeNode): boolean {
  const inner = bare(type);
  if (inner.kind === "operator") return inner.operator === "readonly";
  return inner.kind === "array" || inner.kind === "tuple" || isPlatformType(inner, "ReadonlyArray");
}

/** As with parameters, an optional element before a required one is required and admits `undefined`. */
export function orderedElements(elements: TupleElement[]): TupleElement[] {
  const lastRequired = elements.findLastIndex(({ optional, rest }) => !optional && !rest);
  return elements.map((each, index) =>
    each.optional && index < lastRequired
      ? { ...each, optional: false, type: unionOf([each.type, keyword("undefined")]) }
      : each,
  );
}

/** Of two members of one name the first holds, unless they are overloads or a getter and its setter. */
export function distinctMembers(members: Member[]): Member[] {
  const first = new Map<string, Member>();
  return members.filter((member) => {
    if (!("name" in member) || member.kind === "index") return true;
    if (member.computed && isKeyword(member.computed, "any")) return false;
    const rival = first.get(member.name);
    if (!rival) return first.set(member.name, member);
    const kinds = [rival.kind, member.kind].sort().join();
    return kinds === "method,method" || kinds === "get,set";
  });
}

/** `x is T` can only be a result. Elsewhere it is the `boolean` that it stands for. */
export function withPredicatesAsResults(type: TypeNode, isResult: boolean): TypeNode {
  if (type.kind === "predicate" && !isResult) return keyword(type.asserts ? "void" : "boolean");
  if (type.kind === "slot") return type;
  const results = signaturesIn(type).map(({ returns }) => returns);
  return mapChildren(type, (child) => withPredicatesAsResults(child, results.includes(child)));
}

function signaturesIn(type: TypeNode): Signature[] {
  if (type.kind === "function") return [type.signature];
  return type.kind === "object" ? type.members.flatMap((each) => ("signature" in each ? [each.signature] : [])) : [];
}

/** An optional key's type, as consumers under `exactOptionalPropertyTypes` need it. A slot is changed in place. */
export function orUndefined(type: TypeNode): TypeNode {
  if (type.kind === "slot") return type.hole ? type : Object.assign(type, { type: orUndefined(type.type) });
  const needsNone = (each: TypeNode): boolean =>
    each.kind === "infer" || isKeyword(each, "any", "unknown", "undefined");
  return unionMembers(type).some(needsNone) ? type : unionOf([type, keyword("undefined")]);
}
