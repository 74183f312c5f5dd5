// Replaces the names in a declaration's types, minding the type parameters that are in scope.
import { problem } from "../diagnostics/catalogue.js";
import {
  anyType,
  bare,
  isKeyword,
  isPlatformType,
  lostType,
  nameType,
  pathOf,
  platformType,
  simpleName,
  unionMembers,
  unionOf,
} from "../model/build-types.js";
import type { Declaration } from "../model/declarations.js";
import { pathText } from "../model/names.js";
import type { Source } from "../model/project.js";
import type { Position } from "../model/source.js";
import type { Member, NameType, Signature, Slot, TypeNode, TypeParameter } from "../model/types.js";
import { mapChildren, mapSignature, someType, typesOfSignature, visitType } from "../model/walk.js";
import { best } from "./entities.js";
import type { References, Site } from "./references.js";

export type TypeScope = ReadonlySet<string>;

export function extendScope(scope: TypeScope, parameters: { name: string }[]): TypeScope {
  return parameters.length ? new Set([...scope, ...parameters.map(({ name }) => name)]) : scope;
}

export class TypeLinker {
  /** Slots are linked in place, and some are shared. */
  readonly #done = new WeakSet<Slot | Signature>();

  constructor(readonly references: References) {}

  declaration(declaration: Declaration, outer: TypeScope): void {
    if (declaration.kind === "handwritten") return;
    if (declaration.kind === "class") shareTypeParameters(declaration);
    const scope = extendScope(outer, declaration.typeParameters);
    const link = (type: TypeNode | undefined): void =>
      void (type?.kind === "slot" && this.slot(type, scope, declaration));
    for (const parameter of declaration.typeParameters) [parameter.constraint, parameter.default].forEach(link);
    [declaration.type, declaration.setter, ...declaration.implements].forEach(link);
    for (const signature of declaration.signatures) this.signature(signature, scope, declaration);
    if (declaration.computed)
      declaration.computed = this.type(declaration.computed, scope, this.quietSite(declaration.at, declaration));
    for (const member of declaration.statics) this.declaration(member, outer);
    for (const member of declaration.instance) this.declaration(member, scope);
  }

  signature(signature: Signature, outer: TypeScope, within?: Declaration): void {
    if (this.#done.has(signature)) return;
    this.#done.add(signature);
    const scope = extendScope(outer, signature.typeParameters);
    for (const type of typesOfSignature(signature)) if (type.kind === "slot") this.slot(type, scope, within, signature);
    const { returns } = signature;
    if (signature.async && returns?.kind === "slot" && !returns.hole) returns.type = promised(returns.type);
  }

  slot(slot: Slot, scope: TypeScope, within?: Declaration, signature?: Signature): Slot {
    if (this.#done.has(slot)) return slot;
    this.#done.add(slot);
    slot.type = this.type(slot.type, signature ? withValues(scope, signature) : scope, this.siteOf(slot, within));
    return slot;
  }

  siteOf(slot: Slot, within?: Declaration): Site {
    const source = this.#sourceOf(slot.at);
    return {
      source,
      within,
      locate: (word) => ({
        file: source.file,
        offset:
          slot.at.offset + indexOfWord(source.text.slice(slot.at.offset, slot.at.offset + (slot.length ?? 0)), word),
      }),
      report: (found) => void (slot.problems ??= []).push(found),
    };
  }

  quietSite(at: Position, within?: Declaration): Site {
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
      case "name": {
        const [first, ...rest] =
          type.path.from || type.path.module !== undefined ? [] : type.path.steps.map(({ name }) => name);
        if (type.query && (first === "this" || scope.has(`typeof ${first}`)))
          return { kind: "parameter", name: `typeof ${[first, ...rest].join(".")}` };
        if (first === undefined || !scope.has(first) || type.query) return this.#reference(type, scope, site);
        if (type.args.length) site.report(problem("surplus-type-arguments", site.locate(first), first, 0));
        return rest.reduce<TypeNode>(
          (object, value) => ({ kind: "indexed", object, index: { kind: "literal", value } }),
          { kind: "parameter", name: first },
        );
      }
      case "declared": {
        if (type.declaration.kind !== "alias") return mapChildren(type, link);
        const entity = best(this.references.names.entities.follow(type.declaration), type.query ? "value" : "type")!;
        return this.references.typeOf(
          entity,
          { ...nameType(pathOf(type.declaration.name)), query: type.query },
          type.args.map((each) => link(each)),
          site,
        );
      }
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
        const within = extendScope(scope, [type]);
        return { ...type, keys: link(type.keys), as: type.as && link(type.as, within), type: link(type.type, within) };
      }
      case "conditional": {
        const inferred: { name: string }[] = [];
        visitType(type.extends, (each) => void (each.kind === "infer" && inferred.push(each)));
        const within = extendScope(scope, inferred);
        return {
          ...type,
          check: link(type.check),
          extends: link(type.extends, within),
          yes: link(type.yes, within),
          no: link(type.no),
        };
      }
      case "union":
        return unionOf(type.types.map((each) => link(each)));
      default:
        return mapChildren(type, link);
    }
  }

  #reference(type: NameType, scope: TypeScope, site: Site): TypeNode {
    // One given name may use another, so those on the way are in scope too, under a key that no type can have.
    const given = this.references.given(type, site);
    const key = given && `given ${pathText(type.path)}`;
    if (given && !scope.has(key!)) return this.type(given, extendScope(scope, [{ name: key! }]), site);
    const inner = site.isOperand ? { ...site, isOperand: false } : site;
    return this.references.link(
      type,
      type.args.map((each) => this.type(each, scope, inner)),
      site,
    );
  }

  #signatureType(signature: Signature, outer: TypeScope, site: Site): Signature {
    const scope = withValues(extendScope(outer, signature.typeParameters), signature);
    const linked = mapSignature(signature, (each) => this.type(each, scope, site));
    return linked.async && linked.returns ? { ...linked, returns: promised(linked.returns) } : linked;
  }

  #member(member: Member, scope: TypeScope, site: Site): Member {
    if (member.kind === "index")
      return { ...member, key: this.type(member.key, scope, site), type: this.type(member.type, scope, site) };
    const key =
      "computed" in member && member.computed ? { computed: this.type(member.computed, scope, site) } : undefined;
    if (member.kind === "property") return { ...member, ...key, type: this.type(member.type, scope, site) };
    return { ...member, ...key, signature: this.#signatureType(member.signature, scope, site) };
  }
}

/** `typeof name` may mean a parameter, so those are in scope too, under a key that no type can have. */
function withValues(scope: TypeScope, signature: Signature): TypeScope {
  if (signature.parameters.length === 0) return scope;
  const usesQuery = typesOfSignature(signature).some((type) =>
    someType(type, (each) => each.kind === "name" && each.query === true),
  );
  return usesQuery
    ? extendScope(
        scope,
        signature.parameters.map(({ name }) => ({ name: `typeof ${name}` })),
      )
    : scope;
}

/** A constructor's type parameters are its class's, and a static method that uses the class's needs its own. */
function shareTypeParameters(declaration: Declaration): void {
  const isAmong = (list: TypeParameter[], { name }: TypeParameter): boolean => list.some((each) => each.name === name);
  for (const signature of declaration.signatures) {
    declaration.typeParameters = [
      ...declaration.typeParameters,
      ...signature.typeParameters.filter((each) => !isAmong(declaration.typeParameters, each)),
    ];
    signature.typeParameters = [];
  }
  for (const signature of declaration.typeParameters.length
    ? declaration.statics.flatMap(({ signatures }) => signatures)
    : []) {
    const isUsed = ({ name }: TypeParameter): boolean =>
      typesOfSignature(signature).some((type) => someType(type, (each) => simpleName(each) === name));
    signature.typeParameters = [
      ...signature.typeParameters,
      ...declaration.typeParameters.filter((each) => !isAmong(signature.typeParameters, each) && isUsed(each)),
    ];
  }
}

function distinctMembers(members: Member[]): Member[] {
  const seen = new Set<string>();
  return members.filter((member) => {
    if ("computed" in member && member.computed && isKeyword(member.computed, "any")) return false;
    return member.kind !== "property" || (!seen.has(member.name) && seen.add(member.name));
  });
}

/** An `async` function returns a promise, whatever its `@returns` says. */
export function promised(type: TypeNode): TypeNode {
  if (isPromise(type)) return type;
  const inner = bare(type);
  if (inner.kind === "keyword" && inner.name === "any")
    return platformType("Promise", inner.lost ? lostType() : anyType());
  const settled = unionMembers(type).map((each) =>
    isPlatformType(each, "Promise", "PromiseLike") && "args" in each
      ? each.args[0]!
      : isPromise(each)
        ? platformType("Awaited", each)
        : each,
  );
  return platformType("Promise", unionOf(settled));
}

function isPromise(type: TypeNode, depth = 0): boolean {
  const inner = bare(type);
  if (inner.kind === "library")
    return inner.name.path.at(-1)?.endsWith("Promise") || isPlatformType(inner, "ReturnType");
  if (inner.kind === "name") return simpleName(inner) === "Promise";
  const body = inner.kind === "declared" && inner.declaration.kind === "typedef" ? inner.declaration.type : undefined;
  return body !== undefined && depth < 8 && isPromise(body, depth + 1);
}

function indexOfWord(text: string, word: string): number {
  const isPart = (char: string | undefined): boolean => char !== undefined && /[\w$/]/.test(char);
  for (let index = word ? text.indexOf(word) : -1; index >= 0; index = text.indexOf(word, index + 1)) {
    if (!isPart(text[index - 1]) && !isPart(text[index + word.length])) return index;
  }
  return 0;
}
