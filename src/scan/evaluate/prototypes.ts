// Code that gives a class its prototype, or links one prototype to another.
import { ts } from "ts-morph";
import { rolesOf } from "../../code/helpers.js";
import { bindingOf } from "../../code/scopes.js";
import { type Place, update } from "../../model/declarations.js";
import type { Operand } from "../../model/made-members.js";
import { isCapitalized } from "../../model/names.js";
import type { HelperRole } from "../../model/well-known.js";
import { asAccess, dottedNames, isAssignment, isGuard, withoutParentheses } from "../../syntax/nodes.js";
import { findingOf } from "../idioms/table.js";
import { isContainer } from "../state/binding-places.js";
import type { FileScan } from "../state/file-scan.js";
import { findPlace, foreignPath } from "../state/places.js";
import { extend, extendPrototype, namePrototype } from "./classes.js";
import { addDescribedMembers } from "./descriptors.js";
import { helperOf } from "./helper-calls.js";
import { openForUnknown } from "./lost-track.js";
import { setMember } from "./members.js";
import { addMembersOf } from "./objects.js";

/** `X.prototype = …`: an object of members, a link to a base, or both. */
export function assignPrototype(scan: FileScan, prototype: Place, value: ts.Expression): Place {
  const node = withoutParentheses(value);
  const created = findingOf("create", node);
  const copied = findingOf("copy", node);
  if (isAssignment(node)) {
    assignPrototype(scan, prototype, node.right);
    addOtherName(scan, prototype, node.left);
  } else if (ts.isNewExpression(node)) {
    const base = findPlace(scan, node.expression);
    if (base) extendPrototype(scan, prototype.declaration, base, node.getStart(scan.source));
    else openForUnknown(scan, prototype, node);
  } else if (created) {
    inheritFrom(scan, prototype, created.parent);
    addDescribedMembers(scan, prototype, created.descriptors);
    for (const source of created.sources) addMembersOf(scan, prototype, source);
  } else if (copied?.givesTarget) {
    assignPrototype(scan, prototype, copied.target);
    for (const source of copied.sources) addMembersOf(scan, prototype, source);
  } else {
    adoptObject(scan, prototype, node);
  }
  return prototype;
}

/** The `X.fn` of `X.prototype = X.fn = …`, or a variable there. */
function addOtherName(scan: FileScan, prototype: Place, name: ts.Expression): void {
  if (ts.isIdentifier(name)) return scan.places.assign(bindingOf(name)!, prototype);
  const access = asAccess(name);
  const owner = access && findPlace(scan, access.holder);
  if (!owner || access.name === "prototype") return;
  namePrototype(scan, setMember(scan, access.name, access.key, { docs: [], owner }), prototype);
}

/** After `X.prototype = proto`, the variable's object is the prototype. */
function adoptObject(scan: FileScan, prototype: Place, object: ts.Expression): void {
  const shared = ts.isIdentifier(object) ? scan.places.of(object)?.declaration : undefined;
  if (shared?.kind !== "object") return addMembersOf(scan, prototype, object);
  prototype.declaration.instance.push(...shared.statics);
  shared.statics = [];
  scan.places.assign(bindingOf(object)!, prototype);
}

/** `Object.setPrototypeOf(target, parent)`, `target.__proto__ = parent` */
export function setPrototype(scan: FileScan, target: Place, parent: ts.Expression): void {
  if (target.side === "instance") return inheritFrom(scan, target, parent);
  const { declaration } = target;
  const from = findPlace(scan, parent);
  const hasMembers = from?.side === "instance" || from?.declaration.kind === "object";
  // An import may as well be a base class, which the capital tells.
  const isPlain = hasMembers || (from?.declaration.kind === "alias" && !isCapitalized(declaration.name));
  if (isPlain && isContainer(declaration) && declaration.kind !== "class") addMembersOf(scan, target, parent);
  else update(declaration, { heritage: { inheritsStatics: true } });
}

/** Makes the class of `prototype` extend the class whose prototype is `parent`. */
export function inheritFrom(scan: FileScan, prototype: Place, parent: ts.Expression): void {
  // `Base && Base.prototype`
  const base = findPlace(scan, isGuard(parent) ? parent.right : parent);
  if (base?.side === "instance") extendPrototype(scan, prototype.declaration, base, parent.getStart(scan.source));
  else addMembersOf(scan, prototype, parent);
}

/**
 * `extend(Child, Base, { … })`, where the body of that function of the file links the prototypes, as CoffeeScript's does.
 * Returns whether the call is one.
 */
export function inheritsByBody(scan: FileScan, { expression, arguments: args }: ts.CallExpression): boolean {
  const callee = args.length > 1 && dottedNames(args[0]!) ? findPlace(scan, expression)?.declaration : undefined;
  if (!callee || !scan.functions.has(callee) || rolesOf(expression).some(isInheritance)) return false;
  const effects = helperOf(scan, callee)?.effects ?? [];
  const link = effects.find((each) => each.kind === "inherit");
  const given = (operand: Operand): ts.Expression | undefined =>
    "position" in operand ? args[operand.position] : undefined;
  const [child, parent] = link ? [given(link.target), given(link.base)] : [];
  const subclass = child && findPlace(scan, child)?.declaration;
  const base = parent && findPlace(scan, parent);
  if (!subclass || !base || !scan.functions.has(subclass)) return false;

  const copies = effects.filter((each) => each.kind === "copy").filter(({ target }) => given(target) === child);
  const passesStatics = copies.some(({ target, source }) => target.side === "statics" && given(source) === parent);
  const extendBase = passesStatics ? extend : extendPrototype;
  const isRoot = foreignPath(base.declaration) !== undefined && base.declaration.name === "Object";
  if (!isRoot) extendBase(scan, subclass, base, parent.getStart(scan.source));
  for (const { target, source } of copies) {
    const members = given(source);
    if (members && members !== parent) addMembersOf(scan, { declaration: subclass, side: target.side }, members);
  }
  return true;
}

const isInheritance = (role: HelperRole): boolean => role === "inheritPrototype" || role === "inheritClass";
