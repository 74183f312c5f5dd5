// Classes that a helper makes, as in `Base.extend({ … })`, or that have no code at all.
import { ts } from "ts-morph";
import { findTag } from "../../doclet/index.js";
import { anySignature, declaredType, inferredSlot } from "../../model/build-types.js";
import { type Declaration, type Place, update } from "../../model/declarations.js";
import { asAccess, dottedNames, plainName } from "../../syntax/nodes.js";
import type { FindingOf } from "../idioms/findings.js";
import { findingOf } from "../idioms/table.js";
import { originalOf, placeOf } from "../state/binding-places.js";
import type { FileScan } from "../state/file-scan.js";
import { fileTable } from "../state/file-table.js";
import { findPlace, isOfProject } from "../state/places.js";
import { constructorFromTags, describeClass, extend, extendExpression } from "./classes.js";
import { evaluate } from "./effects.js";
import { addMembers, addMembersOf } from "./objects.js";
import type { Definition } from "./values.js";

/** The base class in `X = Base.extend(…)`. */
const bases = fileTable(() => new Map<Declaration, Place>());

/** Remembers the base of `Base.extend({ … })`, in case a doclet makes a class of it. */
export function noteExtension(scan: FileScan, declaration: Declaration, call: ts.CallExpression): void {
  const found = findingOf("subclass", call);
  const base = found && evaluate(scan, found.base, []);
  if (base) bases(scan).set(declaration, base);
}

export function extendMadeClasses(scan: FileScan): void {
  for (const [declaration, base] of bases(scan)) {
    if (declaration.kind === "class" && !declaration.heritage.base)
      extend(scan, declaration, base, declaration.at.offset);
  }
}

/** `Base.extend({ constructor: Gear, … })` makes a subclass of `Gear` itself, and gives that. */
export function extendNamedConstructor(
  scan: FileScan,
  { base, members, statics }: FindingOf<"subclass">,
): Place | undefined {
  if (!members || (statics && !ts.isObjectLiteralExpression(statics))) return undefined;
  const subclass = constructorIn(scan, members);
  const parent = subclass && findPlace(scan, base);
  if (!parent || parent.declaration.kind === "object" || !scan.functions.has(subclass)) return undefined;
  extend(scan, subclass, parent, base.getStart(scan.source));
  addMembersOf(scan, { declaration: subclass, side: "instance" }, members);
  if (statics) addMembers(scan, placeOf(subclass), statics);
  return placeOf(subclass);
}

function constructorIn(scan: FileScan, members: ts.Expression): Declaration | undefined {
  const written = ts.isObjectLiteralExpression(members) ? members : undefined;
  const named = written?.properties.find(({ name }) => plainName(name) === "constructor");
  if (named && ts.isPropertyAssignment(named)) return findPlace(scan, named.initializer)?.declaration;
  const object = written ? undefined : scan.places.of(members)?.declaration;
  const member = object && scan.members.value(object.statics, "constructor");
  return member?.kind === "alias" ? originalOf(member) : undefined;
}

/**
 * Reads a variable that is given `Base.extend({ … })`, where `Base` is the project's, as a class. Linking makes a variable
 * of it again unless the body of that `extend` makes a subclass.
 */
export function defineAsSubclass(scan: FileScan, declaration: Declaration, call: ts.CallExpression): void {
  const base = bases(scan).get(declaration)?.declaration;
  const { base: receiver, members } = findingOf("subclass", call) ?? {};
  if (!base || !members || !ts.isObjectLiteralExpression(members)) return;
  const mayBeClass = base.kind === "class" || base.kind === "function" || isOfProject(scan, receiver!);
  const namesOwners = ["lends", "memberof", "name"].some((tag) => scan.hasTagWithin(members, tag));
  if (!mayBeClass || namesOwners || !call.arguments.every(ts.isObjectLiteralExpression)) return;
  const madeBy = { base, method: asAccess(call.expression)!.name, otherwise: declaration.type! };
  describeClass(scan, declaration, undefined);
  update(declaration, { value: { madeBy }, signatures: [{ ...anySignature(), returns: undefined }] });
  readMakingCall(scan, declaration, call);
}

export function defineClassFromTags(scan: FileScan, declaration: Declaration, { docs, value }: Definition): void {
  const doclet = docs.at(-1)!;
  describeClass(scan, declaration, doclet);
  if (findTag(doclet, "param")) declaration.signatures = docs.map((each) => constructorFromTags(scan, each));
  if (value && ts.isCallExpression(value)) readMakingCall(scan, declaration, value);
}

function readMakingCall(scan: FileScan, declaration: Declaration, call: ts.CallExpression): void {
  noteExtension(scan, declaration, call);
  const isSubclass = bases(scan).has(declaration);
  const [members, statics] = call.arguments.filter(ts.isObjectLiteralExpression);
  if (members && !scan.hasTagWithin(members, "lends")) addMembers(scan, { declaration, side: "instance" }, members);
  if (statics && isSubclass && !scan.hasTagWithin(statics, "lends")) addMembers(scan, placeOf(declaration), statics);
  // `Mixin(Base)` is a class with the members of both, where the tag names only one.
  if (!isSubclass && declaration.heritage.base && appliesMixin(call)) extendExpression(scan, declaration, call);
  if (members) return;

  // No code shows what the helper adds, so the interfaces are all that says so.
  const { heritage, signatures, at } = declaration;
  heritage.mixes.push(...heritage.implements.splice(0));
  if (isSubclass || heritage.base || signatures.length > 0) return;
  declaration.signatures = [{ ...anySignature(), returns: inferredSlot(at, declaredType(declaration)) }];
}

function appliesMixin({ arguments: args }: ts.CallExpression): boolean {
  return args.length === 1 && (dottedNames(args[0]!) !== undefined || ts.isCallExpression(args[0]!));
}
