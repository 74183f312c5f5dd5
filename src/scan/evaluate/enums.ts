// `@enum`: on an object literal, on a helper's call with one, or with nothing but its `@property` tags.
import { ts } from "ts-morph";
import { findTag } from "../../doclet/index.js";
import { bare, inferredSlot, keyword } from "../../model/build-types.js";
import { type Declaration, hasWrittenType, isValue, update } from "../../model/declarations.js";
import { copyOf, mixInto } from "../../model/homes.js";
import { becomeEnum, becomeVariable } from "../../model/kinds.js";
import type { Slot } from "../../model/types.js";
import { plainName } from "../../syntax/nodes.js";
import { placeOf } from "../state/binding-places.js";
import type { FileScan } from "../state/file-scan.js";
import { findPlace, foreignPath, isOfProject } from "../state/places.js";
import { propertiesOf } from "../tags/describe.js";
import { slotOf, typeTag } from "../tags/tag-types.js";
import { addMembers, isPlainKey } from "./objects.js";
import { withoutRepeats } from "./repeats.js";
import type { Definition } from "./values.js";

/** Returns false if the code does not list the members, which leaves the value to inference. */
export function defineEnum(scan: FileScan, declaration: Declaration, { docs, value }: Definition): boolean {
  const doclet = docs.at(-1);
  const literal = value && literalOfMembers(scan, value);
  const listed = propertiesOf(scan, doclet);
  if (!literal && listed.length === 0) return false;

  const tag = findTag(doclet, "enum");
  const type = slotOf(scan, tag?.type ? tag : typeTag(doclet));
  becomeEnum(declaration, type);
  if (literal) addWrittenMembers(scan, declaration, literal);
  else declaration.statics.push(...listed);

  const described = new Map(listed.map(({ name, doc }) => [name, doc]));
  for (const member of declaration.statics) {
    member.doc ??= described.get(member.name);
    // `keyMirror({ A: null })` gives each key its value.
    const isFilledIn = literal !== value && scan.pending.has(member);
    const isOnlyListed = !literal && type !== undefined;
    if (isFilledIn || isOnlyListed || isCallback(member, type)) takeTypeOfEnum(member, type);
    const enumerated = member.kind !== "function" && member.kind !== "accessor";
    update(member, { asMember: { enumerated } });
    member.readonly ||= enumerated;
  }
  return true;
}

/** The literal of `{ … }` or of `helper({ … })`, if the name of each of its members can be found. */
function literalOfMembers(scan: FileScan, value: ts.Node): ts.ObjectLiteralExpression | undefined {
  const literal = ts.isCallExpression(value) && value.arguments.length === 1 ? value.arguments[0]! : value;
  if (!ts.isObjectLiteralExpression(literal)) return undefined;
  const isListed = (property: ts.ObjectLiteralElementLike): boolean =>
    ts.isSpreadAssignment(property) ? listsMembers(scan, property.expression) : isPlainKey(property.name);
  return literal.properties.every(isListed) ? literal : undefined;
}

function listsMembers(scan: FileScan, spread: ts.Expression): boolean {
  const kind = findPlace(scan, spread)?.declaration.kind;
  return kind === "enum" || kind === "object" || isOfProject(scan, spread);
}

/** Of two members of one name the later holds, as at run time. */
function addWrittenMembers(scan: FileScan, declaration: Declaration, literal: ts.ObjectLiteralExpression): void {
  const owner = placeOf(declaration);
  if (!literal.properties.some(ts.isSpreadAssignment)) return addMembers(scan, owner, literal, true);
  for (const property of withoutRepeats(scan, literal.properties)) {
    if (ts.isSpreadAssignment(property)) spreadInto(scan, declaration, property.expression);
    else {
      if (!ts.isAccessor(property)) dropMembers(declaration, new Set([plainName(property.name)]));
      addMembers(scan, owner, { properties: [property] }, true);
    }
  }
}

function spreadInto(scan: FileScan, declaration: Declaration, spread: ts.Expression): void {
  const source = findPlace(scan, spread)!;
  // Linking copies the members of another file's enum.
  if (foreignPath(source.declaration)) return mixInto(placeOf(declaration), source, scan.at(spread));
  const { statics, heritage } = source.declaration;
  const copies = statics.filter(isValue).map((member) => copyOf(member));
  dropMembers(declaration, new Set(copies.map(({ name }) => name)));
  declaration.statics.push(...copies);
  if (!heritage.staticMixes) return;
  const staticMixes = [...(declaration.heritage.staticMixes ?? []), ...heritage.staticMixes];
  update(declaration, { heritage: { staticMixes } });
}

function dropMembers(declaration: Declaration, names: Set<string | undefined>): void {
  declaration.statics = declaration.statics.filter(({ name }) => !names.has(name));
}

/** A function is one of the members only in an enum of functions. In any other it is a helper. */
function isCallback(member: Declaration, typeOfEnum: Slot | undefined): boolean {
  return member.kind === "function" && typeOfEnum !== undefined && bare(typeOfEnum).kind === "function";
}

function takeTypeOfEnum(member: Declaration, type: Slot | undefined): void {
  if (hasWrittenType(member)) return;
  becomeVariable(member, type ? { ...type, problems: undefined } : inferredSlot(member.at, keyword("string")));
  update(member, { signatures: [], value: { formula: undefined } });
}
