// Replaces the names in a declaration's types, minding the type parameters that are in scope.
import { problem } from "../../diagnostics/catalogue.js";
import {
  anyType,
  bare,
  indexedBy,
  intersectionOf,
  isKeyword,
  isPlatformType,
  lostType,
  nameType,
  pathOf,
  platformType,
  selfType,
  simpleName,
  tableOf,
  unionMembers,
  unionOf,
} from "../../model/build-types.js";
import type { Declaration } from "../../model/declarations.js";
import { indexOfWord, pathText } from "../../model/names.js";
import type { Source } from "../../model/project.js";
import type { Position } from "../../model/source.js";
import type { DeclaredType, Member, NameType, Signature, Slot, TypeNode, TypeParameter } from "../../model/types.js";
import { mapChildren, mapSignature, typesOfSignature, visitType } from "../../model/walk.js";
import { best } from "./entities.js";
import type { References } from "./references.js";
import type { Site } from "./site.js";
import { scopeOf, type TypeScope, withValues } from "./type-scope.js";
import {
  asRestList,
  distinctMembers,
  isList,
  nameParametersApart,
  orderedElements,
  orUndefined,
  withPredicatesAsResults,
} from "./well-formed.js";

export class TypeLinker {
  /** Slots are linked in place, and some are shared. */
  readonly #done = new WeakSet<Slot | Signature>();
  /** Counts the predicates linked so far, so that only the types that hold one are searched for them. */
  #predicates = 0;

  constructor(readonly references: References) {}

  declaration(declaration: Declaration, outer: TypeScope): void {
    if (declaration.kind === "handwritten") return;
    const scope = scopeOf(declaration.typeParameters, outer);
    const link = (type: TypeNode | undefined): void => {
      if (type?.kind === "slot") this.slot(type, scope, declaration);
    };
    for (const parameter of declaration.typeParameters) [parameter.constraint, parameter.default].forEach(link);
    [declaration.type, declaration.setter, ...declaration.heritage.implements].forEach(link);
    const isKey = declaration.optional && declaration.home.owner?.kind === "interface";
    if (isKey && declaration.type && !this.#sourceOf(declaration.at).hasExactOptionals) orUndefined(declaration.type);
    for (const signature of declaration.signatures) this.signature(signature, scope, declaration);
    if (declaration.computed)
      declaration.computed = this.type(
        declaration.computed,
        scope,
        this.siteWithoutReports(declaration.at, declaration),
      );
    for (const member of declaration.statics) this.declaration(member, outer);
    for (const member of declaration.instance) this.declaration(member, scope);
  }

  signature(signature: Signature, outer: TypeScope, within?: Declaration): void {
    if (this.#done.has(signature)) return;
    this.#done.add(signature);
    const scope = withValues(scopeOf(signature.typeParameters, outer), signature);
    for (const type of typesOfSignature(signature))
      if (type.kind === "slot") this.slot(type, scope, within, type === signature.returns ? "result" : undefined);
    const last = signature.parameters.at(-1);
    if (last?.rest && last.type.kind === "slot" && !last.type.hole)
      last.type.type = this.#spreadList(last.type, scope) ?? bare(asRestList(last));
    nameParametersApart(signature);
    const { returns } = signature;
    if (signature.async && returns?.kind === "slot" && !returns.hole) returns.type = promised(returns.type);
  }

  /** In `@template {any[]} A` and `@param {...A} args`, `A` is the list of the arguments. */
  #spreadList({ type, at }: Slot, scope: TypeScope): TypeNode | undefined {
    const element = type.kind === "array" ? bare(type.element) : undefined;
    const constraint = element?.kind === "parameter" ? scope.get(element.name)?.constraint : undefined;
    return constraint && isList(constraint) && this.#sourceOf(at).text.startsWith("...", at.offset)
      ? element
      : undefined;
  }

  slot(slot: Slot, scope: TypeScope, within?: Declaration, role?: Site["role"]): Slot {
    if (this.#done.has(slot)) return slot;
    this.#done.add(slot);
    const predicates = this.#predicates;
    slot.type = this.type(slot.type, scope, Object.assign(this.siteOf(slot, within), { role }));
    if (this.#predicates > predicates) slot.type = withPredicatesAsResults(slot.type, role === "result");
    return slot;
  }

  siteOf(slot: Slot, within?: Declaration): Site {
    const source = this.#sourceOf(slot.at);
    return {
      source,
      within,
      offset: slot.at.offset,
      locate: (word) => ({
        file: source.file,
        offset:
          slot.at.offset + indexOfName(source.text.slice(slot.at.offset, slot.at.offset + (slot.length ?? 0)), word),
      }),
      report: (found) => void (slot.problems ??= []).push(found),
    };
  }

  siteWithoutReports(at: Position, within?: Declaration): Site {
    return { source: this.#sourceOf(at), within, locate: () => at, report: () => {} };
  }

  #sourceOf(at: Position): Source {
    return this.references.names.entities.sourceOf(at);
  }

  type(type: TypeNode, scope: TypeScope, site: Site): TypeNode {
    const inner = site.isOperand ? { ...site, isOperand: false } : site;
    const link = (child: TypeNode, within: TypeScope = scope): TypeNode => this.type(child, within, inner);
    const operand = (child: TypeNode): TypeNode => this.type(child, scope, { ...site, isOperand: true });
    switch (type.kind) {
      case "slot":
        return this.slot(type, scope, site.within);
      case "predicate":
        this.#predicates++;
        return mapChildren(type, link);
      case "name":
        return this.#parameter(type, scope, site) ?? this.#reference(type, scope, site);
      case "declared":
        if (type.declaration.kind !== "alias") return mapChildren(type, link);
        return this.#alias(
          type,
          type.args.map((each) => link(each)),
          site,
        );
      case "function":
        return { ...type, signature: this.#signatureType(type.signature, scope, inner) };
      case "object":
        return {
          kind: "object",
          members: distinctMembers(type.members.map((member) => this.#member(member, scope, inner))),
        };
      case "operator":
        return { ...type, type: operand(type.type) };
      case "indexed":
        return { ...type, object: operand(type.object), index: link(type.index) };
      case "mapped": {
        const within = scopeOf([{ name: type.name, constraint: type.keys }], scope);
        return { ...type, keys: link(type.keys), as: type.as && link(type.as, within), type: link(type.type, within) };
      }
      case "conditional": {
        const within = scopeOf(inferredParameters(type.extends), scope);
        return {
          ...type,
          check: link(type.check),
          extends: link(type.extends, within),
          yes: link(type.yes, within),
          no: link(type.no),
        };
      }
      case "tuple":
        return {
          ...type,
          elements: orderedElements(type.elements.map((each) => ({ ...each, type: link(each.type) }))),
        };
      case "union":
        return unionOf(type.types.map((each) => link(each)));
      case "intersection":
        return { ...type, types: withKeysKept(type.types.map((each) => link(each))) };
      default:
        return mapChildren(type, link);
    }
  }

  /** A name that starts at a type parameter, or after `typeof` at `this` or at a function's parameter. */
  #parameter({ path, query, args }: NameType, scope: TypeScope, site: Site): TypeNode | undefined {
    if (path.from || path.module !== undefined) return undefined;
    const names = path.steps.map(({ name }) => name);
    const [first] = names;
    if (first === undefined) return undefined;
    if (query) {
      const isLocal = first === "this" || scope.has(`typeof ${first}`);
      return isLocal ? { kind: "parameter", name: `typeof ${names.join(".")}` } : undefined;
    }
    if (!scope.has(first)) return undefined;
    if (args.length) site.report(problem("surplus-type-arguments", site.locate(first), first, 0));
    return indexedBy({ kind: "parameter", name: first }, names.slice(1));
  }

  /** The type that an alias stands for. `args` are linked already. */
  #alias({ declaration, query }: DeclaredType, args: TypeNode[], site: Site): TypeNode {
    const { references } = this;
    const entity = best(references.names.entities.follow(declaration), query ? "value" : "type")!;
    return references.typeOf(entity, { ...nameType(pathOf(declaration.name)), query }, args, site);
  }

  #reference(type: NameType, scope: TypeScope, site: Site): TypeNode {
    // One given name may use another, so the names being expanded are in scope too, under a key that no type can have.
    const given = this.references.given(type, site);
    const name = given && `given ${pathText(type.path)}`;
    if (name && !scope.has(name)) return this.type(given, scopeOf([{ name }], scope), site);
    const inner = site.isOperand ? { ...site, isOperand: false } : site;
    const args = type.args.map((each) => this.type(each, scope, inner));
    // Closure lets any type parameter be the key of an `Object<K, V>`.
    const key = args.length === 2 && ["Object", "object"].includes(simpleName(type) ?? "") ? bare(args[0]!) : undefined;
    if (key?.kind === "parameter" && !scope.get(key.name)?.constraint)
      args[0] = intersectionOf([key, platformType("PropertyKey")]);
    const linked = this.references.link(type, args, site);
    return linked.kind === "declared" ? withCapturedArguments(linked, scope) : linked;
  }

  #signatureType(signature: Signature, outer: TypeScope, site: Site): Signature {
    const scope = withValues(scopeOf(signature.typeParameters, outer), signature);
    const linked = mapSignature(signature, (each) =>
      each.kind === "slot" && each === signature.returns
        ? this.slot(each, scope, site.within, "result")
        : this.type(each, scope, site),
    );
    linked.parameters = linked.parameters.map((each) => ({ ...each, type: asRestList(each) }));
    nameParametersApart(linked);
    return linked.async && linked.returns ? { ...linked, returns: promised(linked.returns) } : linked;
  }

  #member(member: Member, scope: TypeScope, site: Site): Member {
    if (member.kind === "index")
      return { ...member, key: this.type(member.key, scope, site), type: this.type(member.type, scope, site) };
    const key =
      "computed" in member && member.computed ? { computed: this.type(member.computed, scope, site) } : undefined;
    if (member.kind === "property") {
      const type = this.type(member.type, scope, site);
      if (!member.optional && isOptionalToClosure(member, type, site))
        return { ...member, ...key, type, optional: true };
      const admitsUndefined = member.optional && !site.isInferred && !site.source.hasExactOptionals;
      return { ...member, ...key, type: admitsUndefined ? orUndefined(type) : type };
    }
    return { ...member, ...key, signature: this.#signatureType(member.signature, scope, site) };
  }
}

/** Closure has no mark for an optional key but a type that admits `undefined`. */
function isOptionalToClosure({ isInParentheses }: Member & { kind: "property" }, type: TypeNode, site: Site): boolean {
  const { module, isClassic } = site.source;
  const isClosure = module.isClosure === true || (isClassic && isInParentheses === true);
  return isClosure && !site.isInferred && unionMembers(type).some((each) => isKeyword(each, "undefined"));
}

/** A typedef inside something generic is given the type parameters that it captures, where those are in scope. */
function withCapturedArguments(type: DeclaredType, scope: TypeScope): DeclaredType {
  const { typeParameters, comment } = type.declaration;
  const first = typeParameters.length - (comment.capturedTypeParameters ?? 0);
  if (first === typeParameters.length || type.args.length > first) return type;
  if (!typeParameters.slice(first).every(({ name }) => scope.has(name))) return type;
  const own = typeParameters.slice(0, first).map((each, index) => type.args[index] ?? each.default ?? anyType());
  return { ...type, args: [...own, ...selfType(type.declaration).args.slice(first)] };
}

/** The `U` of `T extends Array<infer U>`. */
function inferredParameters(pattern: TypeNode): TypeParameter[] {
  const parameters: TypeParameter[] = [];
  visitType(pattern, (each) => {
    if (each.kind === "infer") parameters.push(each);
  });
  return parameters;
}

/** An `async` function returns a promise, whatever its `@returns` says. */
export function promised(type: TypeNode): TypeNode {
  if (isPromise(type)) return type;
  const inner = bare(type);
  if (inner.kind === "keyword" && inner.name === "any")
    return platformType("Promise", inner.lost ? lostType() : anyType());
  return platformType("Promise", unionOf(unionMembers(type).map(awaited)));
}

function awaited(type: TypeNode): TypeNode {
  if (isPlatformType(type, "Promise", "PromiseLike") && "args" in type) return type.args[0]!;
  return isPromise(type) ? platformType("Awaited", type) : type;
}

export function isPromise(type: TypeNode, depth = 0): boolean {
  const inner = bare(type);
  if (inner.kind === "library")
    return inner.name.path.at(-1)?.endsWith("Promise") || isPlatformType(inner, "ReturnType");
  if (inner.kind === "name") return simpleName(inner) === "Promise";
  if (inner.kind !== "declared" || inner.declaration.kind !== "typedef" || depth >= 8) return false;
  return isPromise(inner.declaration.type!, depth + 1);
}

/**
 * Where a name stands in a written type, for a diagnostic's position. The same word in an import's path does not
 * count.
 */
const indexOfName = (type: string, name: string): number => Math.max(0, indexOfWord(type, name, /[\w$/]/));

/** As `any`, a name that was not found would swallow the keys that are listed beside it. */
function withKeysKept(types: TypeNode[]): TypeNode[] {
  if (!types.some(({ kind }) => kind === "object")) return types;
  return types.map((each) => (each.kind === "keyword" && each.lost ? tableOf(each) : each));
}
