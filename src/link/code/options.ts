// An object of options whose keys a comment lists: which of them a call may leave out, and whether it may add others.
import {
  anyType,
  bare,
  isKeyword,
  keyword,
  platformType,
  unionMembers,
  unionOf,
  unwrittenSlot,
} from "../../model/build-types.js";
import { noObjectUse, type ObjectUse, type Omission, type Shift } from "../../model/call-facts.js";
import type { Member, ObjectType, Parameter, Slot, TypeNode } from "../../model/types.js";
import { orUndefined } from "../names/well-formed.js";
import type { Callees, Destination } from "./callees.js";
import { asksForItsType, isUnwritten, OmissionRules } from "./omissions.js";

/** What a function and its callees do with an object. */
interface WholeUse {
  reads: Set<string>;
  asks: Set<string>;
  /** The keys that some of the code cannot do without. */
  needs: Set<string>;
  listsKeys: boolean;
  hasEmptyDefault: boolean;
  /** Code that we cannot see gets it. */
  isHandedOn: boolean;
  /** That is so, or a callee's type may have keys that its code does not show. */
  mayHaveOtherKeys: boolean;
}

type Property = Member & { kind: "property" };

const shapesOf = (type: TypeNode): ObjectType[] => unionMembers(type).filter((each) => each.kind === "object");

const requiredOf = ({ members }: ObjectType): Property[] =>
  members.filter((each): each is Property => each.kind === "property" && !each.optional);

export const needsKeys = (type: TypeNode): boolean => shapesOf(type).some((shape) => requiredOf(shape).length > 0);

export function loosenOptions(rules: OmissionRules, position: number, hasExactOptionals: boolean): void {
  const { parameters, code } = rules.signature;
  const { type } = parameters[position]!;
  const use = code?.objects[position];
  const shapes = type.kind === "slot" && type.origin === "written" ? shapesOf(type) : [];
  if (use && type.kind === "slot" && type.origin === "inferred") loosenPattern(rules, use, type);
  if (!use || shapes.length === 0) return;
  const whole = wholeUseOf(rules, use);
  for (const shape of shapes) {
    for (const key of requiredOf(shape).filter((each) => mayOmitKey(rules, each, position, whole))) {
      key.optional = true;
      if (!hasExactOptionals) key.type = orUndefined(key.type);
    }
  }
  // Of several shapes, we cannot tell which one a key belongs to.
  if (shapes.length === 1) addOtherKeys(shapes[0]!, whole, type as Slot, unionMembers(type).length === 1);
}

/** `({ name, size }) => …`, with no comment on its keys: a call needs those that the code fails without. */
function loosenPattern(rules: OmissionRules, { omissions }: ObjectUse, type: Slot): void {
  for (const key of shapesOf(type).flatMap(requiredOf)) {
    const omission = omissions.find((each) => each.key === key.name)?.omission;
    const isSpare =
      omission !== undefined && (omission.test !== undefined || omission.uses.every((use) => use === "kept"));
    if (isSpare && isUnwritten(key.type) && rules.works(omission, true)) key.optional = true;
  }
}

function mayOmitKey(rules: OmissionRules, { name, type }: Property, position: number, whole: WholeUse): boolean {
  const { parameters, code } = rules.signature;
  const omission = code!.objects[position]!.omissions.find(({ key }) => key === name)?.omission;
  if (!omission) return false;
  const later = useByCallees(rules, omission);
  if (later.needs.has(name)) return false;
  // After `options.title = settle(options.title)`, the object may go on without a title.
  const unsettled = rules.staysAbsent(omission) ? omission.ifNotReplaced : undefined;
  if (unsettled && useByCallees(rules, unsettled).needs.has(name)) return false;
  const isUnused = omission.uses.length + omission.passedOn.length === 0;
  if (code!.objects[position]!.hasEmptyDefault || (asksForNone(whole, name) && isUnused))
    return rules.works(omission, true);
  // A key that the code passes over, while it reads others, is needed no more than the object is.
  const isUnread = !whole.mayHaveOtherKeys && whole.reads.size > 0 && !whole.reads.has(name);
  const isSpare = parameters[position]!.optional === true && isUnread;
  const isLeftToCallee = isUnused && (later.asks.has(name) || isSpare);
  const isMeant = isLeftToCallee || rules.isMeant(omission, anyType()) || asksForItsType(omission, type);
  return isMeant && rules.works(omission);
}

/** Code that runs with `{}`, or only goes through whichever keys there are, asks for none of them. */
const asksForNone = ({ hasEmptyDefault, listsKeys, isHandedOn, reads }: WholeUse, key: string): boolean =>
  hasEmptyDefault || (listsKeys && !isHandedOn && !reads.has(key));

/** Other functions may need the keys of a typedef. So where this one needs none, it takes a `Partial` of it. */
export function withPartialOptions(rules: OmissionRules, parameter: Parameter, position: number): Parameter {
  const { type, optional } = parameter;
  const use = rules.signature.code!.objects[position];
  if (!optional || !use || type.kind !== "slot" || type.origin !== "written") return parameter;
  const choices = unionMembers(type);
  const [named, other] = choices.filter((each) => keysOfTypedef(each).length > 0);
  if (!named || other) return parameter;
  const whole = wholeUseOf(rules, use);
  const { callees, declaration: callee, signature } = rules;
  for (const key of keysNeededBy(callees, { callee, signature, position, parameter }, use)) whole.needs.add(key);
  if (!keysOfTypedef(named).every(({ name }) => asksForNone(whole, name) && !whole.needs.has(name))) return parameter;
  const partial = choices.map((each) => (each === named ? platformType("Partial", each) : each));
  return { ...parameter, type: { ...type, type: unionOf(partial) } };
}

/** The required ones. */
function keysOfTypedef(type: TypeNode): Property[] {
  const named = type.kind === "declared" && type.declaration.kind === "typedef" ? type.declaration.type : undefined;
  const shape = named && bare(named);
  return shape?.kind === "object" ? requiredOf(shape) : [];
}

/** `isOnlyType` says that the argument is always such an object, so that what the code reads are keys of it. */
function addOtherKeys(shape: ObjectType, whole: WholeUse, { at }: Slot, isOnlyType: boolean): void {
  const { members } = shape;
  if (members.length === 0 || members.some(({ kind }) => kind !== "property")) return;
  if (whole.mayHaveOtherKeys) {
    members.push({ kind: "index", name: "key", key: keyword("string"), type: anyType() });
    return;
  }
  const listed = new Set(members.map((each) => (each as Property).name));
  for (const name of isOnlyType ? whole.reads : []) {
    if (!listed.has(name)) members.push({ kind: "property", name, type: unwrittenSlot(at), optional: true });
  }
}

/** What the functions do that get the object while something is left out. */
const useByCallees = (rules: OmissionRules, { handedTo }: Omission): WholeUse =>
  wholeUseOf(rules, { ...noObjectUse(), passedOn: handedTo });

function wholeUseOf({ callees, declaration }: OmissionRules, start: ObjectUse): WholeUse {
  const whole: WholeUse = {
    reads: new Set(),
    asks: new Set(),
    needs: new Set(),
    listsKeys: false,
    hasEmptyDefault: false,
    isHandedOn: false,
    mayHaveOtherKeys: false,
  };
  // A Map's loop sees what is added to it.
  const uses = new Map([[start, declaration]]);
  for (const [use, holder] of uses) {
    for (const key of use.reads) whole.reads.add(key);
    for (const key of use.needs) whole.needs.add(key);
    for (const key of use.asks) whole.asks.add(key);
    whole.hasEmptyDefault ||= use.hasEmptyDefault;
    whole.listsKeys ||= use.listsKeys;
    whole.isHandedOn ||= use.escapes;
    for (const passing of use.passedOn) {
      const destination = callees.destinationOf(holder, passing);
      const next = destination?.signature.code?.objects[destination.position];
      if (next) uses.set(next, destination.callee);
      else whole.isHandedOn = true;
      if (next) for (const key of keysNeededBy(callees, destination, next)) whole.needs.add(key);
    }
    whole.mayHaveOtherKeys ||= whole.isHandedOn || use.isNamed === true;
  }
  return whole;
}

/** The keys that a parameter's type still requires, or that its function was traced to need. */
function keysNeededBy(callees: Callees, { callee, signature, parameter }: Destination, use: ObjectUse): string[] {
  const shapes = parameter.type.kind === "slot" && parameter.type.origin === "written" ? shapesOf(parameter.type) : [];
  if (shapes.length > 0) return shapes.flatMap(requiredOf).map(({ name }) => name);
  const rules = new OmissionRules(callees, callee, signature);
  const givesResult = signature.returns !== undefined && !isKeyword(signature.returns, "void");
  const isSpared = (omission: Omission | undefined): boolean =>
    omission !== undefined && rules.works(omission, true) && !(givesResult && omission.emptyResults.length > 0);
  return use.omissions.flatMap(({ key, omission }) => (isSpared(omission) ? [] : key));
}

/** Whether the code works on after it has moved the arguments, with what it leaves in the skipped parameters. */
export function survivesShift(rules: OmissionRules, { positions, cleared }: Shift): boolean {
  const { parameters, code } = rules.signature;
  const works = ({ position, omission }: Shift["cleared"][number]): boolean =>
    omission !== undefined &&
    rules.works(omission, true) &&
    !reliesOnRequiredKey(rules, position, omission) &&
    !lacksKeyForCallee(rules, position, omission);
  if (!cleared.every(works)) return false;
  return parameters.every(({ optional, type }, at) => {
    if (optional || positions.includes(at) || at > positions.at(-1)!) return true;
    return !code!.objects[at]?.hasEmptyDefault || !needsKeys(type);
  });
}

/** What stands in for the skipped object goes to a function that needs one of its written keys. */
function lacksKeyForCallee(rules: OmissionRules, position: number, omission: Omission): boolean {
  const { needs } = useByCallees(rules, omission);
  const required = shapesOf(rules.signature.parameters[position]!.type).flatMap(requiredOf);
  return required.some(({ name }) => needs.has(name) && !omission.defaultKeys?.includes(name));
}

/** A key may be spare in an object that a call gives, and yet be needed on the way that the default takes. */
function reliesOnRequiredKey(rules: OmissionRules, position: number, { reliedKeys }: Omission): boolean {
  const { parameters, code } = rules.signature;
  const required = shapesOf(parameters[position]!.type).length > 0 ? (code!.objects[position]?.omissions ?? []) : [];
  return reliedKeys.some(
    ({ key, isNeeded, passedOn }) =>
      required.some((each) => each.key === key) && (isNeeded || !rules.mayPassUndefined(passedOn)),
  );
}

/** The compiler lets a function pass for an object that needs no key, and takes any key or one that functions have. */
export function takesFunctionForOptions(type: TypeNode): boolean {
  const fitsFunction = (member: Member): boolean =>
    member.kind === "index" || (member.kind === "property" && member.name in Function);
  return shapesOf(type).some((shape) => requiredOf(shape).length === 0 && shape.members.some(fitsFunction));
}

/** Whether the object that stands in for a missing argument has each key that the call could not do without. */
export function hasKeysForDefault(rules: OmissionRules, position: number, omission: Omission | undefined): boolean {
  const { type } = rules.signature.parameters[position]!;
  // We cannot tell the keys of a default that another function gives.
  if (!omission?.defaultKeys) return !(omission?.passedOn.some(({ replaces }) => replaces) && needsKeys(type));
  const { defaultKeys, reliedKeys } = omission;
  if (reliesOnRequiredKey(rules, position, omission)) return false;
  const written = type.kind === "slot" && type.origin === "written" ? shapesOf(type) : [];
  // The keys of a named type are not loosened, so only those count that the code relies on.
  const named = unionMembers(type).flatMap((each) =>
    each.kind === "declared" && each.declaration.type ? shapesOf(each.declaration.type) : [],
  );
  const unasked = reliedKeys.filter(({ isNeeded, passedOn }) => isNeeded || passedOn.some((each) => !each.wasAsked));
  const relied = named.flatMap(requiredOf).filter(({ name }) => unasked.some(({ key }) => key === name));
  const { needs } = useByCallees(rules, omission);
  const wanted = [...written.flatMap(requiredOf), ...relied].map(({ name }) => name);
  const listed = written.flatMap(({ members }) =>
    members.flatMap((each) => (each.kind === "property" ? each.name : [])),
  );
  return [...wanted, ...listed.filter((name) => needs.has(name))].every((name) => defaultKeys.includes(name));
}
