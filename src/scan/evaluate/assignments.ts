// Assignments of top-level code: to `module.exports`, to a variable and to a member.
import { ts } from "ts-morph";
import { bindingOf, isGlobal } from "../../code/scopes.js";
import type { Doclet } from "../../doclet/index.js";
import { addRoute } from "../../model/branches.js";
import type { Place } from "../../model/declarations.js";
import {
  asAccess,
  assignedValue,
  type Assignment,
  isAssignment,
  isFunctionValue,
  plainName,
  withoutParentheses,
} from "../../syntax/nodes.js";
import { asKeyedWrite } from "../idioms/keyed-writes.js";
import { behindAliases, isContainer, placeOf } from "../state/binding-places.js";
import { nameFromFile } from "../state/file-name.js";
import type { FileScan } from "../state/file-scan.js";
import { constantName } from "../state/formulas.js";
import { findPlace, isModuleExports } from "../state/places.js";
import { evaluate, placeOrDeclare } from "./effects.js";
import { setComputed } from "./loops.js";
import { addMember, isSymbol, setMember } from "./members.js";
import { assignExports } from "./module-exports.js";
import { fillBlank, isMutation, type MemberAssignment, noteMutation } from "./mutations.js";
import { assignPrototype, setPrototype } from "./prototypes.js";
import { define } from "./values.js";

export function assign(scan: FileScan, assignment: Assignment, docs: Doclet[]): Place | undefined {
  const { left, right: value } = assignment;
  const target = withoutParentheses(left);
  const isClosureExports = scan.isClosureModule && plainName(target) === "exports";
  if (isClosureExports || isModuleExports(scan, target)) return assignExports(scan, value, docs);
  if (ts.isIdentifier(target)) return assignName(scan, target, value, docs);
  if (ts.isElementAccessExpression(target) && isSymbol(scan, target.argumentExpression)) {
    return assignSymbol(scan, target, value, docs);
  }
  const access = asAccess(target) ?? asConstantAccess(scan, target);
  if (!access) return assignComputed(scan, assignment, docs);
  const owner = evaluate(scan, access.holder, []);
  if (!owner) return evaluate(scan, value, []);
  const { name, key } = access;
  if (name === "prototype" && owner.side === "statics")
    return assignPrototype(scan, { ...owner, side: "instance" }, value);
  if (name === "__proto__") setPrototype(scan, owner, value);
  return assignMember(scan, { owner, name, key, value, docs });
}

/** `a[KEY]` */
function asConstantAccess(scan: FileScan, target: ts.Expression): ReturnType<typeof asAccess> {
  if (!ts.isElementAccessExpression(target) || !ts.isIdentifier(target.argumentExpression)) return undefined;
  const name = constantName(scan, target.argumentExpression);
  return name === undefined ? undefined : { holder: target.expression, name, key: target.argumentExpression };
}

/** `a[Symbol.iterator] = …` */
function assignSymbol(scan: FileScan, target: ts.ElementAccessExpression, value: ts.Node, docs: Doclet[]): undefined {
  const owner = findPlace(scan, target.expression);
  if (owner && (owner.side === "instance" || isContainer(owner.declaration)))
    addMember(scan, target, { docs, value, owner });
}

/** `a[key] = …`, or a pattern */
function assignComputed(scan: FileScan, assignment: Assignment, docs: Doclet[]): Place | undefined {
  const write = isAssignment(assignment.right) ? undefined : asKeyedWrite(assignment);
  const owner = write && !ts.isLiteralExpression(write.key) ? findPlace(scan, write.holder) : undefined;
  if (owner) setComputed(scan, owner, write!);
  return evaluate(scan, assignment.right, docs);
}

function assignName(scan: FileScan, name: ts.Identifier, value: ts.Expression, docs: Doclet[]): Place | undefined {
  const binding = bindingOf(name)!;
  if (name.text === "exports") {
    const node = withoutParentheses(value);
    const setsWhole = isAssignment(node) && isModuleExports(scan, node.left);
    const place = setsWhole
      ? assignExports(scan, node.right, docs)
      : placeOrDeclare(scan, value, docs, nameFromFile(scan.file));
    scan.places.assign(binding, place);
    return place;
  }
  if (scan.places.isGlobal(binding)) {
    return assignMember(scan, { owner: placeOf(scan.globals), name: name.text, key: name, value, docs });
  }
  const place = scan.places.get(binding);
  // `if (isNode) lib = exports; else lib = window.lib = {}`
  if (place && (isGlobal(value, "exports") || isModuleExports(scan, value))) {
    const exports = findPlace(scan, value);
    if (exports) scan.places.assign(binding, exports);
    return exports;
  }
  const isFirstValue = place && scan.pending.has(place.declaration) && (docs.length > 0 || mayDeclare(value));
  if (!isFirstValue) return evaluate(scan, value, docs) ?? (place && behindAliases(place));
  define(scan, place.declaration, { docs, value });
  return behindAliases(place);
}

/** Whether a value may be a function, a class or an object with members. */
function mayDeclare(value: ts.Expression): boolean {
  const node = withoutParentheses(value);
  if (isFunctionValue(node) || ts.isClassExpression(node) || ts.isObjectLiteralExpression(node)) return true;
  return isAssignment(node) || ts.isCallExpression(node);
}

function assignMember(scan: FileScan, assignment: MemberAssignment): Place | undefined {
  const { owner, name, key, value, docs } = assignment;
  fillBlank(scan, owner);
  if (name === "__proto__") scan.claim(docs);
  if (isBookkeeping(name, owner)) return evaluate(scan, value, docs);
  if (isMutation(scan, assignment)) {
    noteMutation(scan, assignment);
    return evaluate(scan, value, docs);
  }
  const node = withoutParentheses(value);
  if (announcesExport(node) && docs.length === 0 && owner.declaration === scan.exports) return undefined;
  const existed = scan.members.value(owner.declaration[owner.side], name) !== undefined;
  const member = setMember(scan, name, key, assignment);
  // An assignment is taken to run, whatever branch it stands in.
  addRoute(member, []);
  if (existed && (isAssignment(node) || ts.isCallExpression(node))) evaluate(scan, node, []);
  return behindAliases(placeOf(member));
}

const isBookkeeping = (name: string, { side }: Place): boolean =>
  name === "__esModule" || name === "__proto__" || (name === "constructor" && side === "instance");

/** `exports.a = exports.b = void 0`, with which transpilers announce their exports. */
const announcesExport = (value: ts.Expression): boolean => ts.isVoidExpression(assignedValue(value));
