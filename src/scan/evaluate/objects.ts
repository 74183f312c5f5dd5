// Object literals: as values, and as lists of members for something else.
import { ts } from "ts-morph";
import { isTakenBy, OWN_CONSTANTS } from "../../code/constants.js";
import { type Doclet, findTag } from "../../doclet/index.js";
import { addRoute, fieldsOnRoute, type Route } from "../../model/branches.js";
import { createDeclaration, type Declaration, type Place, update } from "../../model/declarations.js";
import { isConstant, type MemberFilter } from "../../model/formula.js";
import { mixInto } from "../../model/homes.js";
import { becomeObject } from "../../model/kinds.js";
import { append } from "../../model/lists.js";
import type { NamePath } from "../../model/types.js";
import {
  dottedNames,
  isFunctionCode,
  isGuard,
  plainName,
  propertyValue,
  withoutParentheses,
} from "../../syntax/nodes.js";
import { placeOf } from "../state/binding-places.js";
import type { FileScan } from "../state/file-scan.js";
import { fileTable } from "../state/file-table.js";
import { findPlace, foreignPath } from "../state/places.js";
import { heritageSlots, propertiesOf } from "../tags/describe.js";
import { defineConstructor } from "./classes.js";
import { noteCopy } from "./helper-calls.js";
import { addComputedMembers } from "./loops.js";
import { openForUnknown } from "./lost-track.js";
import { addMember, computedKey } from "./members.js";
import { inheritFrom } from "./prototypes.js";
import { withoutRepeats } from "./repeats.js";
import type { Definition } from "./values.js";
import { makeRoom, overwriting } from "./replacing.js";

/** Object literals that a comment calls a `@class`. */
export const objectsNamedAsClasses = fileTable((): { declaration: Declaration; doclet: Doclet }[] => []);

/** The modules that are spread into each object. */
export const spreadModules = fileTable(() => new Map<Declaration, (NamePath & Pick<MemberFilter, "replaces">)[]>());

/** Whether the literal has members that its own text does not name. */
export function hasOpaqueMembers(literal: ts.ObjectLiteralExpression): boolean {
  return literal.properties.some((each) => ts.isSpreadAssignment(each) || !isPlainKey(each.name));
}

export function isPlainKey(name: ts.PropertyName): boolean {
  const key = computedKey(name);
  return plainName(name) !== undefined || (key !== undefined && dottedNames(key)?.[0] === "Symbol");
}

export function defineObject(
  scan: FileScan,
  declaration: Declaration,
  literal: ts.ObjectLiteralExpression,
  { docs }: Definition,
  isFrozen = false,
): void {
  const doclet = docs.at(-1);
  const isNamedAsClass = findTag(doclet, "class") !== undefined;
  becomeObject(declaration);
  if (isNamedAsClass) objectsNamedAsClasses(scan).push({ declaration, doclet: doclet! });
  // The other `@property` tags of such a class are about its instances.
  const isOwn = ({ name }: Declaration): boolean => literal.properties.some((each) => plainName(each.name) === name);
  declaration.statics.push(...propertiesOf(scan, doclet).filter((each) => !isNamedAsClass || isOwn(each)));
  declaration.heritage.mixes.push(...heritageSlots(scan, doclet, "mixes"));
  addMembers(scan, placeOf(declaration), literal, isFrozen);
  const { statics } = declaration;
  const holdsConstants = statics.length > 0 && statics.every(isConstant);
  const startsEmpty = statics.length === 0 && !isFrozen && !findTag(doclet, "namespace", "mixin", "class");
  update(declaration, { value: { holdsConstants, startsEmpty } });
  // `plugins: {}` is there for other code to fill, whatever this file puts into it.
  if (startsEmpty && ts.isPropertyAssignment(literal.parent)) update(declaration, { value: { isForOthers: true } });
}

export function addMembers(
  scan: FileScan,
  owner: Place,
  literal: { properties: readonly ts.ObjectLiteralElementLike[] },
  isFrozen = false,
): void {
  const properties = withoutRepeats(scan, literal.properties);
  for (const property of properties) {
    if (ts.isSpreadAssignment(property)) {
      addMembersOf(scan, owner, property.expression, overwriting(owner));
      makeRoom(scan, owner, namesOf(properties.filter(({ pos }) => pos > property.pos)));
    } else if (!setsPrototype(property)) addProperty(scan, owner, property, isFrozen);
    else if (owner.side === "instance") inheritFrom(scan, owner, property.initializer);
  }
}

const namesOf = (properties: readonly ts.ObjectLiteralElementLike[]): (string | undefined)[] =>
  properties.map(({ name }) => plainName(name));

/** `{ __proto__: base }` */
function setsPrototype(property: ts.Node): property is ts.PropertyAssignment & { readonly proto: true } {
  if (!ts.isPropertyAssignment(property) || ts.isComputedPropertyName(property.name)) return false;
  return plainName(property.name) === "__proto__";
}

function addProperty(scan: FileScan, owner: Place, property: ts.ObjectLiteralElementLike, isFrozen: boolean): void {
  const name = plainName(property.name);
  const docs = scan.docsOf(property, name);
  const value = propertyValue(property);
  const isConstructor = findTag(docs.at(-1), "constructs") || (owner.side === "instance" && name === "constructor");
  if (!isConstructor) return addMember(scan, property.name!, { docs, value, owner, isConstant: isFrozen });
  const code = ts.isExpression(value) ? withoutParentheses(value) : value;
  // Another file's class keeps its own constructor.
  if (isFunctionCode(code) && !foreignPath(owner.declaration)) defineConstructor(scan, owner.declaration, code, docs);
}

/** Copies the members of `source` to `owner`, as a spread or `Object.assign` does. */
export function addMembersOf(scan: FileScan, owner: Place, source: ts.Expression, filter?: MemberFilter): void {
  const node = withoutParentheses(source);
  if (ts.isObjectLiteralExpression(node)) {
    if (filter?.replaces) makeRoom(scan, owner, namesOf(node.properties));
    return addOnRoute(scan, owner, namesOf(node.properties), filter?.route, () => addMembers(scan, owner, node));
  }
  const from = findPlace(scan, node);
  if (!from && (ts.isConditionalExpression(node) || isGuard(node))) return addChoices(scan, owner, node, filter);
  if (!from)
    return ts.isCallExpression(node) ? addComputedMembers(scan, owner, node) : openForUnknown(scan, owner, node);
  const path = foreignPath(from.declaration);
  if (owner.side === "statics" && holdsUnknownKeys(from)) openForUnknown(scan, owner, node);
  if (owner.side === "statics" && !path) return addAliases(scan, owner.declaration, from, filter);
  const isOfOtherFile = foreignPath(owner.declaration) !== undefined && owner.declaration !== scan.exports;
  if (isOfOtherFile) return noteCopy(scan, owner, from, scan.at(node), filter);
  mixInto(owner, from, scan.at(node), filter);
  // `export *` would give the names that a condition leaves out.
  if (filter?.names?.conditions.length && owner.declaration !== scan.exports) return;
  if (!path || owner.side === "instance" || from.side === "instance") return;
  append(spreadModules(scan), owner.declaration, { ...path, replaces: filter?.replaces });
  // `Object.assign(Derived, Base)`
  update(owner.declaration, { heritage: { inheritsStatics: true } });
}

/** A module's export cannot be optional. */
export const mayLackMembers = (scan: FileScan, { declaration, side }: Place): boolean =>
  declaration !== scan.exports || side === "instance";

/** Copies from `isFast ? fast : slow`, or from `isFast && fast`. */
function addChoices(
  scan: FileScan,
  owner: Place,
  choice: ts.ConditionalExpression | ts.BinaryExpression,
  filter: MemberFilter | undefined,
): void {
  const isTernary = ts.isConditionalExpression(choice);
  const test = (isTernary ? choice.condition : choice.left).end;
  const sources = isTernary ? [choice.whenTrue, choice.whenFalse] : [choice.right];
  for (const source of sources) {
    const branch = { test, holds: source === sources[0] };
    const route = mayLackMembers(scan, owner) ? [...(filter?.route ?? []), branch] : [];
    addMembersOf(scan, owner, source, { ...filter, replaces: undefined, route });
  }
}

/** Runs `add`, which gives `owner` these names, and notes that only `route` leads there. */
function addOnRoute(
  scan: FileScan,
  { declaration, side }: Place,
  names: (string | undefined)[],
  route: Route = [],
  add: () => void,
): void {
  const membersNamed = (): Declaration[] =>
    names.flatMap((name) => (name !== undefined && scan.members.value(declaration[side], name)) || []);
  const earlier = new Set(membersNamed());
  add();
  for (const member of earlier) addRoute(member, route);
  if (route.length === 0) return;
  for (const member of membersNamed()) if (!earlier.has(member)) update(member, fieldsOnRoute(member, route));
}

/** `extend(true, owner, { … })` adds to the objects that are there already. */
export function mergeDeeply(scan: FileScan, owner: Place, source: ts.Expression, filter: MemberFilter): void {
  for (const property of ts.isObjectLiteralExpression(source) ? source.properties : []) {
    const name = plainName(property.name);
    const existing = name === undefined ? undefined : scan.members.value(owner.declaration[owner.side], name);
    if (existing?.kind === "object" && ts.isPropertyAssignment(property))
      mergeDeeply(scan, placeOf(existing), property.initializer, filter);
  }
  addMembersOf(scan, owner, source, filter);
}

function addAliases(scan: FileScan, owner: Declaration, from: Place, filter: MemberFilter | undefined): void {
  const taken = from.declaration[from.side].filter((each) => isTakenBy(filter, each, from.declaration, OWN_CONSTANTS));
  const names = taken.map(({ name }) => name);
  if (filter?.replaces && owner !== from.declaration) makeRoom(scan, placeOf(owner), names);
  addOnRoute(scan, placeOf(owner), names, filter?.route, () => {
    for (const member of taken) {
      const { name, at, type, computed } = member;
      if (scan.members.value(owner.statics, name)) continue;
      owner.statics.push(createDeclaration("alias", name, at, { target: member, type, computed }));
    }
  });
}

/** A variable that no comment types, and whose value is no literal. */
const holdsUnknownKeys = ({ declaration: { kind, type }, side }: Place): boolean =>
  kind === "variable" && side === "statics" && type?.hole !== undefined;
