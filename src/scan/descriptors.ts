// Members that are defined by property descriptors.
import { ts } from "#ts-morph";
import { type Doclet, findTag } from "../doclet/doclet.js";
import { unwrittenSlot } from "../model/build-types.js";
import { hasWrittenType } from "../model/declarations.js";
import { describe } from "./describe.js";
import type { FileScan } from "./file-scan.js";
import { defineAccessor } from "./functions.js";
import { setMember } from "./objects.js";
import { findPlace } from "./places.js";
import type { Place, Scope } from "./scope.js";
import { asAccess, dottedNames, isFunctionCode, isFunctionValue, plainName, withoutParentheses } from "./syntax.js";
import { slotOf, typeTag } from "./tag-types.js";

/** `Object.defineProperty(owner, name, descriptor)` */
export function addDescribedMember(
  scan: FileScan,
  scope: Scope,
  owner: Place,
  key: ts.Node,
  descriptor: ts.Expression,
  docs: Doclet[],
): void {
  const name = plainName(key);
  if (name === undefined || name === "__esModule" || (name === "constructor" && owner.side === "instance")) return;
  const literal = withoutParentheses(descriptor);
  const parts = new Map(
    (ts.isObjectLiteralExpression(literal) ? literal.properties : []).map((each) => [plainName(each.name), each]),
  );
  const valueOf = (part: string): ts.Node | undefined => {
    const property = parts.get(part);
    return property && ts.isPropertyAssignment(property)
      ? property.initializer
      : property && ts.isShorthandPropertyAssignment(property)
        ? property.name
        : property;
  };
  const docsOf = (part: string): Doclet[] => (parts.has(part) ? scan.docsOf(parts.get(part)!) : []);

  const reexported = owner.declaration === scan.exports && !docs.length ? returnedName(valueOf("get")) : undefined;
  // Babel defines these getters before it requires what they return.
  const source = reexported && scope.get(dottedNames(reexported)![0]!)?.declaration;
  if (source && scan.pending.has(source) && scan.afterBody) {
    scan.afterBody.push(() => addDescribedMember(scan, scope, owner, key, descriptor, docs));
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
  member.kind = "variable";
  member.type = written ?? known ?? member.type ?? member.setter ?? unwrittenSlot(member.at);
  member.setter = undefined;
  member.readonly ||= parts.has("get") && !parts.has("set");
}

/** The `a.b` of `function () { return a.b; }`, which is how transpilers re-export. */
function returnedName(getter: ts.Node | undefined): ts.Expression | undefined {
  const body = getter && isFunctionCode(getter) ? getter.body : undefined;
  const [only] = body && ts.isBlock(body) && body.statements.length === 1 ? body.statements : [];
  const returned = only && ts.isReturnStatement(only) ? only.expression : body && !ts.isBlock(body) ? body : undefined;
  return returned && dottedNames(returned) ? returned : undefined;
}

/** `Object.defineProperties(owner, descriptors)` */
export function addDescribedMembers(
  scan: FileScan,
  scope: Scope,
  owner: Place,
  descriptors: ts.Expression | undefined,
): void {
  const literal = descriptors && withoutParentheses(descriptors);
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
export function defineGetter(scan: FileScan, scope: Scope, call: ts.CallExpression, docs: Doclet[]): undefined {
  const owner = findPlace(scan, scope, asAccess(call.expression)!.holder);
  const [key, code] = call.arguments;
  if (!owner || !ts.isStringLiteralLike(key!) || !isFunctionValue(code!)) return;
  const member = setMember(scan, key.text, key, { scope, owner, docs: [] });
  scan.pending.delete(member);
  defineAccessor(scan, member, "get", code, { scope, owner, docs });
}
