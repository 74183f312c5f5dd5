// Declares the members that loops and helpers make, now that every file's constants and functions are known.
import { type Constants, type Value, workOut } from "../../code/constants.js";
import { problem } from "../../diagnostics/catalogue.js";
import { noteGivenAgain } from "../../model/branches.js";
import {
  declaredType,
  indexedBy,
  inferredSlot,
  pathOf,
  platformType,
  typeOfDeclared,
} from "../../model/build-types.js";
import {
  type Declaration,
  hasHome,
  hasWrittenType,
  isDeclaration,
  isValue,
  type Place,
} from "../../model/declarations.js";
import { attachMember, copyOf, leaveOpen } from "../../model/homes.js";
import { becomeAlias, becomeClass, becomeVariable } from "../../model/kinds.js";
import type { MadeMembers } from "../../model/made-members.js";
import type { Source } from "../../model/project.js";
import { BOOKKEEPING } from "../../model/well-known.js";
import { addExport } from "../names/additions.js";
import { projectConstants } from "../names/constants.js";
import { declareIfCopy } from "../names/copied-values.js";
import { best, declarationOf, type Entity } from "../names/entities.js";
import { Names } from "../names/names.js";
import { HelperCalls } from "./helpers.js";

/** Returns the members of installers that a call has given to something. */
export function placeMadeMembers(names: Names): Set<Declaration> {
  const constants = projectConstants(names);
  const calls = new HelperCalls(names, constants);
  const all = [...names.project.values()].flatMap((source) => {
    const { madeMembers, helperCalls } = source.module;
    const direct = madeMembers.map((made) => ({ made, inputs: {} }));
    const called = helperCalls.flatMap((call) => calls.apply(call));
    return [...direct, ...called].map((each) => ({ ...each, source }));
  });
  names.entities.refresh();

  const unnamed = all.filter(({ made, inputs }) => {
    const list = workOut(made.names, constants, inputs);
    const field = workOut(made.forwardsTo, constants, inputs);
    const owner = ownerOf(names, made.owner);
    const known = list ?? workOut(made.names, knownPartsOf(constants), inputs);
    for (const name of [known ?? []].flat().map(String)) if (owner) addMember(names, owner, made, name, field);
    return list === undefined;
  });
  for (const { made, source } of unnamed) reportUnnamed(names, made, source);
  names.entities.refresh();
  return calls.installed;
}

/** Takes the keys that cannot be known for none, so that the rest of `Object.keys(unknown).concat(["a"])` is declared. */
const knownPartsOf = (constants: Constants): Constants => ({
  ...constants,
  keysOf: (place, only) => constants.keysOf(place, only) ?? [],
});

type Owner = Entity & { kind: "declaration" | "module" };

function ownerOf({ entities }: Names, { declaration }: Place): Owner | undefined {
  const entity = best(entities.follow(declaration), "value");
  const owner = declarationOf(entity);
  return entity?.kind === "module" || (owner && hasHome(owner)) ? (entity as Owner) : undefined;
}

/** Other code and virtual doclets say more about a member, so they go first. */
function addMember(names: Names, owner: Owner, made: MadeMembers, name: string, field: Value | undefined): void {
  const { side } = made.owner;
  if (!name || BOOKKEEPING.has(name)) return;
  const member = copyOf(made.member, name);
  const path = made.copiedFrom?.side === "statics" ? made.copiedFrom.declaration.target : undefined;
  if (path && !isDeclaration(path)) becomeAlias(member, { ...path, steps: [...path.steps, { name, via: "." }] });
  if (owner.kind === "module") return addExport(names, owner.source, { member, owner: pathOf() });

  const { declaration } = owner;
  declareIfCopy(names.entities, declaration);
  const { members } = names.entities;
  if (declaration.kind === "handwritten") return;
  const existing = members.value(declaration[side], name);
  if (existing) return noteGivenAgain(existing, member);
  const holder =
    typeof field === "string" && !hasWrittenType(member) ? members.value(declaration[side], field) : undefined;
  const isTyped = holder && (!made.hasOwnCode || hasWrittenType(holder) || holder.asMember.holdsInstance);
  if (isTyped && !holder.privacy.access && !holder.privacy.ignored && declaration.typeParameters.length === 0) {
    // The member forwards to the one of its name on a field, and has that one's type.
    const self = side === "instance" ? declaredType(declaration) : typeOfDeclared(declaration);
    const held = platformType("NonNullable", indexedBy(self, [holder.name]));
    becomeVariable(member, inferredSlot(member.at, indexedBy(held, [name])));
    member.signatures = [];
  }
  if (side === "instance" && declaration.kind === "function") becomeClass(declaration);
  attachMember(declaration, declaration.kind === "class" ? side : "statics", member);
}

function reportUnnamed(names: Names, { owner: place, isRegistry, at }: MadeMembers, source: Source): void {
  const owner = ownerOf(names, place);
  if (!owner) return;
  const declared =
    owner.kind === "module"
      ? owner.source.module.exports.map(({ declaration }) => declaration)
      : owner.declaration[place.side];
  // The author has named members in comments, as the warning would ask.
  if (declared.some((each) => each.comment.virtual && isValue(each) && each.at.file === source.file)) return;
  const found = problem("unknown-members", at, owner.kind === "module" ? "the module" : `"${owner.declaration.name}"`);
  if (owner.kind === "module") {
    if (!isRegistry) owner.source.module.problems.push(found);
    owner.source.module.openAt ??= at;
    return;
  }
  const { declaration } = owner;
  if (!isRegistry) (declaration.problems ??= []).push(found);
  if (place.side === "instance" && declaration.kind === "function") becomeClass(declaration);
  if (declaration.kind === "class" || declaration.kind === "object" || declaration.kind === "function")
    leaveOpen({ declaration, side: declaration.kind === "class" ? place.side : "statics" }, at);
}
