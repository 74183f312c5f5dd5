// Puts what `a.override.d.ts` declares in place of what `a.js` has under those names.
import {
  intersectionOf,
  isKeyword,
  literal,
  platformType,
  simpleName,
  unionOf,
  writtenSlot,
} from "../model/build-types.js";
import { type Declaration, isType, isValue } from "../model/declarations.js";
import { attachMember, setHome } from "../model/homes.js";
import type { Override } from "../model/modules.js";
import type { Source } from "../model/project.js";
import type { Member, Signature } from "../model/types.js";
import { withParameters } from "./code/signatures.js";
import { best, declarationOf, type Entity } from "./names/entities.js";
import { Names } from "./names/names.js";

export function applyOverrides(names: Names): void {
  for (const { module, overridden } of names.project.values())
    for (const override of overridden ? module.overrides! : []) applyOverride(names, overridden!, override);
  names.entities.refresh();
}

function applyOverride(names: Names, source: Source, { declaration: given, isWhole }: Override): void {
  const { entities } = names;
  const { module, file } = source;
  const whole = module.assigned && declarationOf(best(entities.follow(module.assigned), "value"));
  const named = (list: Declaration[]): Entity[] =>
    entities.members.all(list, given.name).flatMap((each) => entities.follow(each));
  const candidates = [
    ...(isWhole ? entities.exported(source, { name: "default", via: "." }) : []),
    ...entities.exported(source, { name: given.name, via: "." }),
    ...named(module.declarations.filter((each) => !each.anonymous && each.kind !== "alias")),
  ];
  const existing = candidates.flatMap((each) => declarationOf(each) ?? []).find((each) => standsFor(given, each));
  if (existing) return replaceParts(existing, given);

  // A name that is re-exported from a package, or from a hand-written file, gets a declaration of its own.
  module.exports = module.exports.filter(
    ({ name, declaration }) => name !== given.name || isValue(declaration) !== isValue(given),
  );
  if (whole && isValue(given) && whole.kind !== "handwritten") return void attachMember(whole, "statics", given);
  module.declarations.push(given);
  module.exports.push({ name: isWhole ? "default" : given.name, declaration: given });
  setHome(given, file);
}

/** A namespace adds to anything of its name, and an interface to a class too. */
function standsFor(given: Declaration, existing: Declaration): boolean {
  if (existing.kind === "handwritten") return false;
  if (given.kind === "namespace") return true;
  if (given.kind === "interface") return isType(existing) && existing.kind !== "enum";
  return isValue(given) === isValue(existing);
}

function replaceParts(existing: Declaration, given: Declaration): void {
  const { kind, signatures, typeParameters } = given;
  existing.doc = given.doc ?? existing.doc;
  if (typeParameters.length) existing.typeParameters = typeParameters;
  if (kind === "interface" && existing.kind === "typedef") return replaceInShape(existing, given);

  if (kind === "class" || kind === "interface") {
    if (kind === "class" && existing.kind !== "class")
      Object.assign(existing, { kind, type: undefined, signatures: [] });
    if (signatures.length)
      Object.assign(existing, {
        signatures: withHover(signatures, existing),
        hidesConstructor: false,
        inherits: false,
      });
    existing.base = given.base ?? existing.base;
    existing.implements.push(...given.implements);
    existing.mixes.push(...given.mixes);
  } else if (kind !== "namespace" && kind !== "object") {
    const { type, setter, readonly, optional, access } = given;
    const doc = existing.doc ?? existing.signatures[0]?.doc;
    const own = { kind, type, setter, readonly, optional, access, doc, signatures: withHover(signatures, existing) };
    const left = {
      target: undefined,
      wraps: undefined,
      constant: undefined,
      problems: undefined,
      ignored: false,
      assigned: false,
      inherits: false,
    };
    Object.assign(
      existing,
      own,
      left,
      kind === "variable" && { statics: existing.statics.filter((each) => !isValue(each)), instance: [] },
    );
    if (kind === "typedef") existing.typeParameters = typeParameters;
  }

  for (const side of ["statics", "instance"] as const)
    for (const member of given[side]) {
      const own = existing[side].find((each) => each.name === member.name && standsFor(member, each));
      if (own) replaceParts(own, member);
      else attachMember(existing, side, member);
    }
}

/** A signature with no comment keeps the generated one, as far as its parameters are the same. */
function withHover(signatures: Signature[], existing: Declaration): Signature[] {
  const old = existing.signatures.at(-1);
  return signatures.map((each) => ({ ...each, doc: each.doc ?? (old && withParameters(old, each.parameters).doc) }));
}

function replaceInShape(typedef: Declaration, { instance, mixes, at }: Declaration): void {
  const body = typedef.type!.type;
  const old = body.kind === "object" ? body.members : [];
  const nameOf = (member: Member): string | undefined => ("name" in member ? member.name : undefined);
  const added = instance.flatMap(({ kind, name, type, setter, signatures, optional, readonly, doc: own }): Member[] => {
    const doc = own ?? old.find((each) => nameOf(each) === name)?.doc;
    if (kind === "function") return signatures.map((signature) => ({ kind: "method", name, signature, optional, doc }));
    return [{ kind: "property", name, type: (type ?? setter)!, optional, readonly, doc }];
  });
  const members = [...old.filter((each) => !instance.some(({ name }) => name === nameOf(each))), ...added];
  const keys = unionOf(instance.map(({ name }) => literal(name)));
  const isOpen = body.kind === "object" || isKeyword(body, "any", "object") || simpleName(body) === "Object";
  const rest = isOpen ? [] : [platformType("Omit", { ...typedef.type! }, keys)];
  typedef.type = {
    ...(isOpen ? typedef.type! : writtenSlot(at, body)),
    type: intersectionOf([...rest, ...mixes, { kind: "object", members }]),
  };
}
