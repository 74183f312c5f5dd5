// Classes that a helper makes, as in `Base.extend({ … })`, or that have no code at all.
import { ts } from "ts-morph";
import { findTag } from "../../doclet/index.js";
import { anySignature, declaredType, inferredSlot } from "../../model/build-types.js";
import type { Declaration, Place } from "../../model/declarations.js";
import { dottedNames } from "../../syntax/nodes.js";
import { findingOf } from "../idioms/table.js";
import { placeOf } from "../state/binding-places.js";
import type { FileScan } from "../state/file-scan.js";
import { fileTable } from "../state/file-table.js";
import { constructorFromTags, describeClass, extend, extendExpression } from "./classes.js";
import { evaluate } from "./effects.js";
import { addMembers } from "./objects.js";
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
