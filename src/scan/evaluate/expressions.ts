// Declarations whose value is a name, a call or any other expression that shows no members of its own.
import { ts } from "ts-morph";
import { type Doclet, findTag } from "../../doclet/index.js";
import {
  declaredType,
  holeSlot,
  inferredSlot,
  intersectionOf,
  keyword,
  literal,
  typeOfDeclared,
  unwrittenSlot,
} from "../../model/build-types.js";
import { type Declaration, hasWrittenType, type Place, update } from "../../model/declarations.js";
import { literalOf } from "../../model/formula.js";
import { becomeAlias, becomeObject, becomeVariable } from "../../model/kinds.js";
import { isCapitalized } from "../../model/names.js";
import type { Slot, TypeNode } from "../../model/types.js";
import {
  assignedValue,
  calleeName,
  dottedNames,
  isAssignment,
  isEmptyLiteral,
  isFallback,
  isNullish,
} from "../../syntax/nodes.js";
import { isLoad } from "../idioms/lazy-loads.js";
import { findingOf } from "../idioms/table.js";
import type { FileScan } from "../state/file-scan.js";
import { findPlace } from "../state/places.js";
import { propertiesOf } from "../tags/describe.js";
import { plainType, slotOfValue } from "../tags/literals.js";
import { signatureFromTags } from "../tags/signatures.js";
import { hasClassTag, namePrototype } from "./classes.js";
import { evaluate } from "./effects.js";
import { noteHelperResult } from "./helper-calls.js";
import { classOfNew } from "./inner-classes.js";
import { standInForImports } from "./reassigned.js";
import { defineAsSubclass, defineClassFromTags, noteExtension } from "./made-classes.js";
import { defineFunction } from "./functions.js";
import { standsForParameter } from "./installers.js";
import {
  unstatedMethodMadeBy,
  defineFunctionFromTags,
  isDescribedAsFunction,
  promisesInstead,
  wrappedBy,
} from "./made-functions.js";
import { noteBlank } from "./mutations.js";
import { notePlaceholder } from "./placeholders.js";
import { noteMethod } from "./this-members.js";
import type { Definition } from "./values.js";
import { initializerOf } from "./variables.js";

/** `definition` has the value without its casts, and `given` has it as it is written. */
export function defineFromExpression(
  scan: FileScan,
  declaration: Declaration,
  definition: Definition,
  given: Definition,
): void {
  const { docs } = definition;
  const value = definition.value as ts.Expression | undefined;
  const doclet = docs.at(-1);
  const isClass = hasClassTag(doclet) && !(value && ts.isObjectLiteralExpression(value));
  const isFunction = !isClass && isDescribedAsFunction(value, doclet);
  const mayBeMethod = value && !isClass && !isFunction && mayBePrototype(scan, given.owner);
  const method = mayBeMethod ? unstatedMethodMadeBy(scan, value) : undefined;
  if (method) return defineFunction(scan, declaration, method, definition);
  // The doclets go along only to the function or class that the expression itself creates.
  const createsValue = value !== undefined && isAssignment(value);
  const place = value && evaluate(scan, value, createsValue && !isLoad(assignedValue(value)) ? docs : []);

  if (place) {
    const isVaried = isFunction && addVariations(scan, declaration, place.declaration, docs);
    const isOtherName = createsValue || isVaried || (isClass && namesClass(scan, value, place, doclet));
    if (isOtherName && defineAsAlias(scan, declaration, place, given)) return;
  }
  if (isFunction && place) update(declaration, { value: { givenFunction: place.declaration } });
  if (isClass) defineClassFromTags(scan, declaration, definition);
  else if (isFunction) defineFunctionFromTags(scan, declaration, definition, given);
  else if (startsEmpty(value, doclet)) defineEmptyObject(scan, declaration, definition);
  else if (!place || !defineAsAlias(scan, declaration, place, given)) {
    defineVariable(scan, declaration, value, given);
    if (place?.side === "instance" && given.owner?.side === "statics") namePrototype(scan, declaration, place);
  }
}

const mayBePrototype = (scan: FileScan, owner: Place | undefined): boolean =>
  owner !== undefined && (owner.side === "instance" || standsForParameter(scan, owner.declaration));

/** Variations above `exports.load = load` are further overloads of the function. Returns whether the doclets are such. */
function addVariations(scan: FileScan, alias: Declaration, original: Declaration, docs: Doclet[]): boolean {
  const hasOwnComment = original.kind === "function" && hasWrittenType(original);
  if (!hasOwnComment || !docs.every((each) => findTag(each, "variation"))) return false;
  original.signatures.push(...docs.map((each) => signatureFromTags(scan, each, undefined)));
  alias.doc = undefined;
  return true;
}

/** Whether a value under `@class` is a class that is declared elsewhere. Closure marks another name for one so. */
function namesClass(scan: FileScan, value: ts.Expression, { declaration }: Place, doclet: Doclet | undefined): boolean {
  const { kind, name } = declaration;
  if (kind !== "variable" && scan.members.all(scan.module.declarations, name).includes(declaration)) return true;
  const addsNothing = !findTag(doclet, "param", "augments", "property");
  return addsNothing && dottedNames(value) !== undefined && (kind === "class" || kind === "alias");
}

/** `ns || {}`, where an earlier script may have made the object, and a `@namespace` with no members of its own. */
function startsEmpty(value: ts.Expression | undefined, doclet: Doclet | undefined): boolean {
  if (!value) return findTag(doclet, "namespace", "mixin") !== undefined;
  if (isFallback(value)) return isEmptyLiteral(value.right) && !ts.isCallExpression(value.left);
  return findTag(doclet, "namespace") !== undefined && isBlank(value);
}

/** `Object.create(null)` */
function isBlank(value: ts.Expression): boolean {
  const created = findingOf("create", value);
  return created !== undefined && created.isStandard && isNullish(created.parent);
}

function defineEmptyObject(scan: FileScan, declaration: Declaration, { docs, value }: Definition): void {
  becomeObject(declaration);
  update(declaration, { value: { isReopened: value !== undefined && isFallback(value) } });
  declaration.statics.push(...propertiesOf(scan, docs.at(-1)));
}

function defineVariable(
  scan: FileScan,
  declaration: Declaration,
  value: ts.Expression | undefined,
  given: Definition,
): void {
  const made = value && classOfNew(scan, value, declaration.name);
  const type = made ? inferredSlot(declaration.at, declaredType(made)) : inferredType(scan, declaration, given);
  becomeVariable(declaration, type);
  if (!value || isNullish(value)) {
    scan.pending.add(declaration);
    const mayBeFilled = given.variable ? !given.isConstant : given.owner?.side === "instance";
    if (mayBeFilled) notePlaceholder(scan, declaration, value);
  } else if (ts.isCallExpression(value)) {
    noteHelperResult(scan, value, declaration);
    if (type.hole) type.type = typeOfCopy(scan, value) ?? type.type;
    const wraps = wrappedBy(scan, value, declaration);
    update(declaration, { value: { wraps, promisesInstead: wraps && promisesInstead(scan, value) } });
    if (isBlank(value)) noteBlank(scan, declaration);
    noteExtension(scan, declaration, value);
    defineAsSubclass(scan, declaration, value);
  }
}

/** `extend(instance, members)` has the members of both, should the compiler not see that in the helper. */
function typeOfCopy(scan: FileScan, call: ts.CallExpression): TypeNode | undefined {
  const copy = findingOf("copy", call);
  if (!copy?.givesTarget || copy.sources.length === 0) return undefined;
  const [target, ...sources] = [copy.target, ...copy.sources].map(
    (each) => scan.places.of(each) && findPlace(scan, each),
  );
  const start = target?.declaration.kind === "variable" ? initializerOf(scan, target.declaration) : undefined;
  if (!start || !ts.isNewExpression(start) || !sources.every((each) => each?.declaration.kind === "object"))
    return undefined;
  return intersectionOf([target, ...sources].map((each) => typeOfDeclared(each!.declaration)));
}

/** What a name stands for, unless that is the declaration that it is given to. */
export function valueNamedBy(scan: FileScan, name: ts.Expression, own: Declaration): Declaration | undefined {
  const place = findPlace(scan, name);
  return place?.side === "statics" && ![own, scan.globals].includes(place.declaration) ? place.declaration : undefined;
}

/** Returns false if the place is nothing that a declaration can be another name for. */
function defineAsAlias(scan: FileScan, declaration: Declaration, place: Place, given: Definition): boolean {
  const target = standInForImports(scan, declaration, place.declaration) ?? place.declaration;
  if (place.side === "instance" || target === declaration || target === scan.globals) return false;
  becomeAlias(declaration, target);
  // `Shape.prototype.draw = draw`: what that function sets on `this` is a field of the class.
  const read = target.kind === "function" && !isCapitalized(target.name) ? scan.functions.get(target) : undefined;
  if (read && scan.afterBody) noteMethod(scan, given.owner, read);
  // Linking may make a variable of it again, which then needs the formula and the type.
  update(declaration, { value: { wraps: target.value.wraps, formula: { kind: "declared", declaration: target } } });
  declaration.type = inferredType(scan, declaration, given);
  // What was attached before the name had its value is the value's.
  target.statics.push(...declaration.statics);
  target.instance.push(...declaration.instance);
  update(declaration, { statics: [], instance: [] });
  const namesValue = target.naming.anonymous && !target.target && !given.owner && given.variable;
  if (namesValue) {
    const anonymous = target === scan.exports && target.kind === "object";
    update(target, { name: declaration.name, naming: { anonymous } });
  }
  return true;
}

export function inferredType(scan: FileScan, { at }: Declaration, { value, variable, isConstant }: Definition): Slot {
  const plain = value && plainType(value, isConstant === true);
  if (plain) return inferredSlot(at, plain);
  if (variable) {
    if (isConstant && value && isNewSymbol(value)) return inferredSlot(at, keyword("unique symbol"));
    return holeSlot(at, { kind: "symbol", offset: scan.at(variable.name).offset, extent: scan.range(variable) });
  }
  if (!value || !ts.isExpression(value)) return unwrittenSlot(at);
  const named = isConstant && ts.isIdentifier(value) ? findPlace(scan, value)?.declaration : undefined;
  const constant = named?.readonly ? literalOf(named) : undefined;
  return constant === undefined ? slotOfValue(scan, value) : inferredSlot(at, literal(constant));
}

const isNewSymbol = (value: ts.Node): boolean => ["Symbol", "Symbol.for"].includes(calleeName(value) ?? "");
