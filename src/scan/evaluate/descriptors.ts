// Members that are defined by property descriptors.
import { ts } from "ts-morph";
import { type Doclet, findTag } from "../../doclet/index.js";
import { unwrittenSlot } from "../../model/build-types.js";
import { type Declaration, hasWrittenType, type Place, update } from "../../model/declarations.js";
import { becomeAlias, becomeVariable } from "../../model/kinds.js";
import { loadedBy } from "../idioms/lazy-loads.js";
import { describe } from "../tags/describe.js";
import type { FileScan } from "../state/file-scan.js";
import { defineAccessor } from "./functions.js";
import { setMember } from "./objects.js";
import { findPlace } from "../state/places.js";
import { behindAliases, placeOf, type Scope } from "../state/scope.js";
import {
  dottedNames,
  isFunctionCode,
  isFunctionValue,
  plainName,
  propertyValue,
  withoutParentheses,
} from "../../syntax/nodes.js";
import { slotOf, typeTag } from "../tags/tag-types.js";
import type { FindingOf } from "../idioms/findings.js";

/** `Object.defineProperty(owner, name, descriptor)` */
export function addDescribedMember(
  scan: FileScan,
  scope: Scope,
  owner: Place,
  key: ts.Node,
  descriptor: ts.Expression,
  docs: Doclet[],
  name = plainName(key),
): void {
  if (name === undefined || name === "__esModule" || (name === "constructor" && owner.side === "instance")) return;
  const literal = withoutParentheses(descriptor);
  const named = findPlace(scan, scope, literal)?.declaration;
  if (named?.kind === "object" && !docs.length) return addFromObject(scan, scope, owner, name, key, named);
  const existing = scan.members.value(owner.declaration[owner.side], name);
  const parts = new Map(
    (ts.isObjectLiteralExpression(literal) ? literal.properties : []).map((each) => [plainName(each.name), each]),
  );
  const valueOf = (part: string): ts.Node | undefined => {
    const property = parts.get(part);
    return property && propertyValue(property);
  };
  const docsOf = (part: string): Doclet[] => (parts.has(part) ? scan.docsOf(parts.get(part)!) : []);

  // `{ enumerable: true }` leaves a member as it is, and a descriptor that we cannot see is most likely such a one.
  if (
    existing &&
    !existing.comment.virtual &&
    !docs.length &&
    !["value", "get", "set"].some((part) => parts.has(part))
  ) {
    if (valueOf("writable")?.kind === ts.SyntaxKind.FalseKeyword && existing.kind === "variable")
      existing.readonly = true;
    return;
  }
  const saysNothingNew = !docs.length || typeTag(docs.at(-1))?.type?.text === name;
  const reexported =
    owner.declaration === scan.exports && saysNothingNew ? returnedName(scan, valueOf("get")) : undefined;
  // Babel defines these getters before it requires what they return.
  const source = reexported && scope.get(dottedNames(reexported)?.[0] ?? "")?.declaration;
  if (source && scan.pending.has(source) && scan.afterBody) {
    scan.afterBody.push(() => addDescribedMember(scan, scope, owner, key, descriptor, docs, name));
    return;
  }
  const isReexport =
    reexported && !docsOf("get").length && findPlace(scan, scope, reexported)?.declaration.kind !== "variable";
  if (parts.has("value") || isReexport) {
    const member = setMember(scan, name, key, {
      scope,
      owner,
      docs: docs.length ? docs : docsOf("value"),
      value: valueOf("value") ?? reexported,
    });
    if (member.kind !== "function" && valueOf("writable")?.kind !== ts.SyntaxKind.TrueKeyword) member.readonly = true;
    return;
  }

  const member = setMember(scan, name, key, { scope, owner, docs: [] });
  scan.pending.delete(member);
  if (!hasWrittenType(member)) member.type = undefined;
  const known = member.type;
  for (const role of ["get", "set"] as const) {
    const code = valueOf(role);
    if (code && isFunctionCode(code)) defineAccessor(scan, member, role, code, { scope, owner, docs: docsOf(role) });
  }
  for (const each of docs) scan.claimed.add(each);
  describe(member, docs.at(-1));
  const written = slotOf(scan, typeTag(docs.at(-1)) ?? findTag(docs.at(-1), "returns"));
  const { type, setter } = member;
  if (!written && type?.origin === "written" && setter?.origin === "written" && type !== setter) return;
  becomeVariable(member, written ?? known ?? type ?? setter ?? unwrittenSlot(member.at));
  member.setter = undefined;
  member.readonly ||= parts.has("get") && !parts.has("set");
}

/** A descriptor that has been read as an object of its own. */
function addFromObject(
  scan: FileScan,
  scope: Scope,
  owner: Place,
  name: string,
  key: ts.Node,
  descriptor: Declaration,
): void {
  if (scan.members.value(owner.declaration[owner.side], name)) return;
  const [value, get, set, writable] = ["value", "get", "set", "writable"].map((part) => {
    const found = scan.members.value(descriptor.statics, part);
    return found && behindAliases(placeOf(found)).declaration;
  });
  const member = setMember(scan, name, key, { scope, owner, docs: [] });
  scan.pending.delete(member);
  const { doc, privacy } = descriptor.doc ? descriptor : (get ?? value ?? descriptor);
  update(member, { doc, privacy: { access: privacy.access, ignored: privacy.ignored, internal: privacy.internal } });
  if (value) becomeAlias(member, value);
  // `@type` on an entry of a list of descriptors is its member's.
  const types = [descriptor.type, value?.type, get?.signatures[0]?.returns, set?.signatures[0]?.parameters[0]?.type];
  const slots = types.filter((type) => type?.kind === "slot");
  member.type = slots.find(({ origin }) => origin === "written") ?? slots[0] ?? member.type;
  const isWritable = writable?.value.constant?.kind === "value" && writable.value.constant.value === true;
  member.readonly = value ? value.kind !== "function" && !isWritable : get !== undefined && !set;
  for (const accessor of [get, set]) {
    const outline = accessor && scan.functions.get(accessor)?.outline;
    if (outline && owner.side === "instance") outline.instanceOf ??= owner.declaration;
  }
}

/** The `a.b` of `function () { return a.b; }`, which is how transpilers re-export, or a `require` there. */
function returnedName(scan: FileScan, getter: ts.Node | undefined): ts.Expression | undefined {
  if (!getter || !isFunctionCode(getter)) return undefined;
  const { onlyReturns, returns } = scan.bodies.factsOf(getter);
  const returned = onlyReturns && returns[0] ? scan.bodies.nodeAt(returns[0].value) : undefined;
  return returned && dottedNames(returned) ? returned : loadedBy(getter, scan);
}

/** `Object.defineProperties(owner, descriptors)` */
export function addDescribedMembers(
  scan: FileScan,
  scope: Scope,
  owner: Place,
  descriptors: ts.Expression | undefined,
): void {
  const literal = descriptors && withoutParentheses(descriptors);
  const named = literal && findPlace(scan, scope, literal)?.declaration;
  for (const each of named?.kind === "object" ? named.statics.slice() : [])
    if (!each.computed && each.name !== "constructor")
      addFromObject(scan, scope, owner, each.name, literal!, behindAliases(placeOf(each)).declaration);
  for (const property of literal && ts.isObjectLiteralExpression(literal) ? literal.properties : []) {
    if (!ts.isPropertyAssignment(property)) continue;
    addDescribedMember(
      scan,
      scope,
      owner,
      property.name,
      property.initializer,
      scan.docsOf(property, plainName(property.name)),
    );
  }
}

/** `X.prototype.__defineGetter__("name", function () { … })` */
export function defineGetter(scan: FileScan, scope: Scope, finding: FindingOf<"getter">, docs: Doclet[]): void {
  const { target, key, getter: code } = finding;
  const owner = findPlace(scan, scope, target);
  if (!owner || !ts.isStringLiteralLike(key) || !isFunctionValue(code)) return;
  const loaded = owner.declaration === scan.exports && !docs.length ? loadedBy(code, scan) : undefined;
  if (loaded) return void setMember(scan, key.text, key, { scope, owner, docs, value: loaded, isConstant: true });
  const member = setMember(scan, key.text, key, { scope, owner, docs: [] });
  scan.pending.delete(member);
  defineAccessor(scan, member, "get", code, { scope, owner, docs });
}
