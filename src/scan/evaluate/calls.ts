// Calls that declare something: helpers such as `Object.assign`, and the functions that wrap a module.
import { ts } from "ts-morph";
import type { Doclet } from "../../doclet/index.js";
import { inheritFrom } from "./assignments.js";
import { extend, extendPrototype } from "./classes.js";
import { addDescribedMember, addDescribedMembers, defineGetter } from "./descriptors.js";
import { evaluate, placeOrDeclare } from "./effects.js";
import { nameFromFile } from "../state/file-name.js";
import type { FileScan } from "../state/file-scan.js";
import { readForEach } from "./loops.js";
import { addMembersOf, hasOpaqueMembers } from "./objects.js";
import { asRequire, findPlace } from "../state/places.js";
import { type Place, placeOf, type Scope } from "../state/scope.js";
import { asAccess, calleeName, isFunctionValue, plainName, withoutParentheses } from "../../syntax/nodes.js";
import { starSourceOf } from "../idioms/transpiled.js";
import { callWrapper, readAmdDefine } from "./wrappers.js";

export function evaluateCall(scan: FileScan, scope: Scope, call: ts.CallExpression, docs: Doclet[]): Place | undefined {
  if (!scan.results.has(call)) {
    scan.results.set(call, undefined);
    scan.results.set(call, callWrapper(scan, scope, call) ?? callHelper(scan, scope, call, docs));
  }
  return scan.results.get(call);
}

function callHelper(scan: FileScan, scope: Scope, call: ts.CallExpression, docs: Doclet[]): Place | undefined {
  const callee = calleeName(call) ?? "";
  const [first, second, third] = call.arguments;
  if (!first) return undefined;
  if (callee === "define" && (!scope.get("define") || scan.source.text.includes("amdefine")))
    return readAmdDefine(scan, scope, call);
  readForEach(scan, scope, call);
  const starred = starSourceOf(call, scan.bodies);
  if (starred && scan.usesCommonJs) addMembersOf(scan, scope, placeOf(scan.exports), starred);
  if (/^Object\.(freeze|seal|preventExtensions)$/.test(callee)) {
    const place = evaluate(scan, scope, first, docs);
    if (callee === "Object.freeze" && place?.declaration.kind === "object")
      for (const member of place.declaration.statics) member.readonly = true;
    return place?.declaration.kind === "variable" ? undefined : place;
  }
  if (!second) return undefined;
  if (asAccess(call.expression)?.name === "__defineGetter__") return defineGetter(scan, scope, call, docs);
  if (/(^|\.)(__exportStar|__export)$/.test(callee)) {
    const exports = findPlace(scan, scope, second);
    if (exports) addMembersOf(scan, scope, exports, first);
    return undefined;
  }

  const helper = helperName(call.expression) ?? "";
  const copiesMembers = /^(assign|extend|mixin)$/.test(helper);
  const inherits = /^_*(inherits|inheritsLoose|extends)$/.test(helper);
  if (!copiesMembers && !inherits && !/^(defineProperty|defineProperties|setPrototypeOf)$/.test(helper))
    return undefined;
  const target =
    evaluate(scan, scope, first, []) ?? (callee === "Object.assign" ? declareTarget(scan, scope, call) : undefined);
  if (!target) return undefined;

  if (inherits) {
    const base = findPlace(scan, scope, second);
    // The transpilers' helpers pass static members on, and `util.inherits` does not.
    const link = helper === "inherits" ? extendPrototype : extend;
    if (base) link(scan, target.declaration, base, second.getStart(scan.source));
  } else if (helper === "setPrototypeOf") {
    if (target.side === "instance") inheritFrom(scan, scope, target, second);
    else target.declaration.inheritsStatics = true;
  } else if (helper === "defineProperties") addDescribedMembers(scan, scope, target, second);
  else if (helper === "defineProperty") {
    const own = docs.length ? docs : scan.docsOf(call, plainName(second));
    if (third && !ts.isIdentifier(second)) addDescribedMember(scan, scope, target, second, third, own);
  } else if (target.declaration.kind === "variable" && target.side === "statics" && target.declaration !== scan.exports)
    return undefined;
  else for (const source of call.arguments.slice(1)) addMembersOf(scan, scope, target, source);
  return target;
}

/** The `inherits` of `util.inherits`, `require("util").inherits` and `require("inherits")`. */
function helperName(callee: ts.Expression): string | undefined {
  return ts.isIdentifier(callee) ? callee.text : (asAccess(callee)?.name ?? asRequire(callee)?.from?.specifier);
}

/** `Object.assign(function () {}, { … })`, where every source is a literal. */
function declareTarget(scan: FileScan, scope: Scope, call: ts.CallExpression): Place | undefined {
  const [target, ...sources] = call.arguments.map(withoutParentheses);
  const isPlain = (node: ts.Node): boolean => ts.isObjectLiteralExpression(node) && !hasOpaqueMembers(node);
  if (!target || !sources.every(isPlain) || !(isFunctionValue(target) || ts.isClassExpression(target)))
    return undefined;
  return placeOrDeclare(scan, scope, target, [], nameFromFile(scan.file));
}
