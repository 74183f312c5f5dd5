// The class that stands for several, of which the running program picks one.
import {
  anySignature,
  bare,
  declaredType,
  indexedBy,
  inferredSlot,
  intersectionOf,
  literal,
  platformType,
  simpleName,
  typeOfDeclared,
  unionOf,
} from "../../model/build-types.js";
import { createDeclaration, type Declaration, isValue, type Side } from "../../model/declarations.js";
import { copyOf, forwardingType } from "../../model/homes.js";
import { isSameType } from "../../model/same-type.js";
import type { Position } from "../../model/source.js";
import type { Signature, Slot, TypeNode } from "../../model/types.js";
import { best, declarationOf, type Entities } from "../names/entities.js";

/** It has the members that all of `classes` have. Each takes what all of them take, and gives what any may give. */
export function commonClass(entities: Entities, classes: Declaration[], name: string, at: Position): Declaration {
  const last = classes.at(-1)!;
  const callable = classes.every(({ asClass }) => asClass.callable);
  const common = createDeclaration("class", name, at, { doc: last.doc, asClass: { callable } });
  const joiner = new MemberJoiner(entities, classes, common);
  common.signatures = joiner.constructors();
  common.instance = joiner.members("instance");
  common.statics = [
    ...joiner.members("statics"),
    ...last.statics.filter((each) => !isValue(each)).map((each) => forwardingType(each)),
  ];

  // Only the compiler knows all that they inherit.
  if (classes.some(({ heritage }) => heritage.base || heritage.mixes.length > 0)) {
    const own = unionOf(common.instance.map((each) => literal(each.name)));
    common.heritage.mixes.push(inferredSlot(at, platformType("Omit", joiner.anyOfThem("instance"), own)));
  }
  return common;
}

const isPublic = ({ privacy }: Declaration): boolean => !privacy.access && !privacy.ignored;

class MemberJoiner {
  constructor(
    readonly entities: Entities,
    readonly classes: Declaration[],
    readonly common: Declaration,
  ) {}

  anyOfThem(side: Side): TypeNode {
    return unionOf(this.classes.map((each) => (side === "instance" ? declaredType(each) : typeOfDeclared(each))));
  }

  constructors(): Signature[] {
    const stated = this.classes.filter(({ signatures }) => signatures.length > 0);
    if (stated.length > 0) return this.#signatures(stated) ?? stated.at(-1)!.signatures;
    return this.classes.some(({ heritage }) => heritage.base) ? [{ ...anySignature(), returns: undefined }] : [];
  }

  members(side: Side): Declaration[] {
    const tables = this.classes.map((owner) => this.#publicMembersOf(owner, side));
    return [...tables.at(-1)!.keys()].flatMap((name) => {
      const namesakes = tables.flatMap((table) => table.get(name) ?? []);
      return namesakes.length === tables.length ? this.#member(namesakes, side) : [];
    });
  }

  /** Those that it inherits from the project's plain classes count too. */
  #publicMembersOf(owner: Declaration, side: Side): Map<string, Declaration> {
    const lineage = new Set([owner]);
    for (const { heritage } of lineage) {
      const isInherited = side === "instance" || heritage.inheritsStatics !== false;
      const type = heritage.base && isInherited ? bare(heritage.base) : undefined;
      if (type?.kind !== "declared") break;
      const base = declarationOf(best(this.entities.follow(type.declaration), "value"));
      if (base?.kind === "class" && base.typeParameters.length === 0) lineage.add(base);
    }
    const members = [...lineage].reverse().flatMap((each) => each[side].filter(isValue));
    const nearest = new Map(members.map((each) => [each.name, each]));
    return new Map([...nearest].filter(([, member]) => isPublic(member)));
  }

  #member(namesakes: Declaration[], side: Side): Declaration {
    const last = namesakes.at(-1)!;
    const { name, at, doc, readonly, kind } = last;
    if (last.computed) return copyOf(last);
    const optional = namesakes.some((each) => each.optional);
    const type = indexedBy(this.anyOfThem(side), [name]);
    const [signature] = (namesakes.every((each) => each.kind === "function") && this.#signatures(namesakes)) || [];
    if (signature) {
      const results = namesakes.map(({ signatures }) => signatures[0]!.returns);
      const returns = this.#sameIn(results) ?? inferredSlot(at, platformType("ReturnType", type));
      return createDeclaration("function", name, at, { doc, optional, signatures: [{ ...signature, returns }] });
    }
    const same = kind === "variable" ? this.#sameIn(namesakes.map((each) => each.type)) : undefined;
    return createDeclaration("variable", name, at, { doc, optional, readonly, type: same ?? inferredSlot(at, type) });
  }

  /** Nothing for overloads and generics, whose parameters do not line up. */
  #signatures(functions: Declaration[]): Signature[] | undefined {
    const all = functions.flatMap(({ signatures }) => signatures);
    if (all.length !== functions.length || all.some(({ typeParameters }) => typeParameters.length > 0))
      return undefined;
    const longest = all.reduce((one, other) => (one.parameters.length > other.parameters.length ? one : other));
    const parameters = longest.parameters.map((parameter, position) => {
      const given = all
        .flatMap((each) => each.parameters[position] ?? [])
        .filter(({ rest }) => rest === parameter.rest);
      const written = given.map(({ type }) => type).filter(isWritten);
      if (written.length === 0) return parameter;
      const type = this.#sameIn(written) ?? inferredSlot(written[0]!.at, intersectionOf(written));
      return { ...parameter, type, optional: given.every((each) => each.optional) };
    });
    return [{ ...longest, parameters }];
  }

  /** The type, if each class is known to have that one. Where each names itself, that is the common class. */
  #sameIn(types: (TypeNode | undefined)[]): Slot | undefined {
    const known = types.filter((each): each is Slot => each?.kind === "slot" && !each.hole);
    if (known.length < types.length) return undefined;
    const last = known.at(-1)!;
    const namesClass = (type: Slot): boolean => this.classes.some(({ name }) => name === simpleName(type));
    if (known.every(namesClass)) return inferredSlot(last.at, declaredType(this.common));
    return known.every((each) => isSameType(each, last)) ? last : undefined;
  }
}

const isWritten = (type: TypeNode): type is Slot => type.kind === "slot" && type.origin === "written";
