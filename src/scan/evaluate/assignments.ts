import { ts } from "ts-morph";
import { type Doclet, findTag } from "../../doclet/index.js";
import { type Place, update } from "../../model/declarations.js";
import { isCapitalized } from "../../model/names.js";
import { asSetting } from "../idioms/loop-bodies.js";
import { extendPrototype, namePrototype } from "./classes.js";
import { isKeyword } from "../../model/build-types.js";
import { becomeObject } from "../../model/kinds.js";
import { append } from "../../model/lists.js";
import { addDescribedMembers } from "./descriptors.js";
import { evaluate, placeOrDeclare } from "./effects.js";
import type { FileScan } from "../state/file-scan.js";
import { nameFromFile } from "../state/file-name.js";
import { slotOfValue } from "../tags/literals.js";
import { setComputed } from "./loops.js";
import { addMember, addMembers, addMembersOf, setMember } from "./objects.js";
import { constantName, findPlace, foreignPath, isModuleExports } from "../state/places.js";
import { behindAliases, isContainer, placeOf, type Scope } from "../state/scope.js";
import {
  asAccess,
  assignedValue,
  type Assignment,
  dottedNames,
  isAssignment,
  isFunctionValue,
  isGuard,
  withoutParentheses,
} from "../../syntax/nodes.js";
import { typeTag } from "../tags/tag-types.js";
import { define, describeFromExport } from "./values.js";
import { asWrapper } from "./wrappers.js";
import { findingOf } from "../idioms/table.js";

export function assign(scan: FileScan, scope: Scope, assignment: Assignment, docs: Doclet[]): Place | undefined {
  const { left, right } = assignment;
  const target = withoutParentheses(left);
  const isClosureExports = scan.isClosureModule && ts.isIdentifier(target) && target.text === "exports";
  if (isClosureExports || isModuleExports(scan, scope, target)) return assignExports(scan, scope, right, docs);
  if (ts.isIdentifier(target)) return assignName(scan, scope, target, right, docs);
  if (ts.isElementAccessExpression(target) && isSymbol(scan, scope, target.argumentExpression)) {
    const owner = findPlace(scan, scope, target.expression);
    if (owner && (owner.side === "instance" || isContainer(owner.declaration)))
      addMember(scan, target, { scope, docs, value: right, owner });
    return undefined;
  }
  const access = asAccess(target) ?? asConstantAccess(scan, scope, target);
  const owner = access && evaluate(scan, scope, access.holder, []);
  const keyed = !access && !isAssignment(right) && asSetting(assignment, scan);
  const holder = keyed && !ts.isLiteralExpression(keyed.key) && findPlace(scan, scope, keyed.holder);
  if (holder) setComputed(scan, scope, holder, keyed);
  if (!access || !owner) return evaluate(scan, scope, right, access ? [] : docs);
  if (access.name === "prototype" && owner.side === "statics")
    return assignPrototype(scan, scope, { ...owner, side: "instance" }, right);
  if (access.name === "__proto__") setPrototype(scan, scope, owner, right);
  return assignMember(scan, scope, owner, access, right, docs);
}

/** `Symbol.iterator`, or a constant that holds a symbol of its own. */
export function isSymbol(scan: FileScan, scope: Scope, key: ts.Expression): boolean {
  if (!ts.isIdentifier(key)) return dottedNames(key)?.[0] === "Symbol";
  const type = scope.get(key.text) && findPlace(scan, scope, key)?.declaration.type;
  return type !== undefined && isKeyword(type, "unique symbol");
}

/** `a[KEY]` */
function asConstantAccess(scan: FileScan, scope: Scope, target: ts.Expression): ReturnType<typeof asAccess> {
  if (!ts.isElementAccessExpression(target) || !ts.isIdentifier(target.argumentExpression)) return undefined;
  const name = constantName(scan, scope, target.argumentExpression);
  return name === undefined ? undefined : { holder: target.expression, name, key: target.argumentExpression };
}

/** `module.exports = value`, or what a factory returns to `define`. */
function assignExports(scan: FileScan, scope: Scope, value: ts.Expression, docs: Doclet[]): Place {
  scan.usesCommonJs = true;
  const node = withoutParentheses(value);
  // `module.exports = root.document ? factory(root) : …`
  const branches = ts.isConditionalExpression(node) ? [node.whenTrue, node.whenFalse] : [];
  const made = branches.find((each) => ts.isCallExpression(each) && asWrapper(scan, scope, each.expression));
  if (made) return assignExports(scan, scope, made, docs);
  const isSpreadOfNames = (each: ts.ObjectLiteralElementLike): boolean => {
    const source = ts.isSpreadAssignment(each) ? findPlace(scan, scope, each.expression)?.declaration : undefined;
    return (
      !ts.isSpreadAssignment(each) ||
      source?.kind === "object" ||
      (source !== undefined && foreignPath(source)?.steps.length === 0)
    );
  };
  const isList =
    ts.isObjectLiteralExpression(node) &&
    node === value &&
    node.properties.every(isSpreadOfNames) &&
    !docs.some((doclet) => typeTag(doclet) ?? findTag(doclet, "enum", "satisfies"));
  if (isList) {
    scan.exports = update(scan.declare("object", "_exports", node), { naming: { anonymous: true } });
    for (const doclet of docs) scan.claimed.add(doclet);
    addMembers(scan, scope, placeOf(scan.exports), node);
  } else if (ts.isObjectLiteralExpression(node) && node === value && !docs.length && isListWithRest(node)) {
    // One spread of an unknown type would make the compiler call the whole `any`.
    const { properties } = node;
    const rest = (properties.at(-1) as ts.SpreadAssignment).expression;
    scan.exports = scan.declare("variable", nameFromFile(scan.file), node);
    update(scan.exports, { naming: { anonymous: true }, readonly: true, type: slotOfValue(scan, rest) });
    addMembers(scan, scope, placeOf(scan.exports), { properties: properties.slice(0, -1) });
  } else {
    const place = placeOrDeclare(scan, scope, value, docs, nameFromFile(scan.file));
    if (ts.isIdentifier(node)) describeFromExport(scan, place.declaration, docs);
    scan.exports = place.declaration;
  }
  return behindAliases(placeOf(scan.exports));
}

/** `{ a, b, ...rest }` */
function isListWithRest({ properties }: ts.ObjectLiteralExpression): boolean {
  const spread = properties.find(ts.isSpreadAssignment);
  return properties.length > 1 && spread === properties.at(-1) && ts.isIdentifier(spread!.expression);
}

function assignName(
  scan: FileScan,
  scope: Scope,
  name: ts.Identifier,
  value: ts.Expression,
  docs: Doclet[],
): Place | undefined {
  const bound = scope.get(name.text);
  if (name.text === "exports") {
    const place = placeOrDeclare(scan, scope, value, docs, nameFromFile(scan.file));
    scope.rebind("exports", place);
    return place;
  }
  if (!bound) return assignMember(scan, scope, placeOf(scan.globals), { name: name.text, key: name }, value, docs);
  const { declaration } = bound;
  const node = withoutParentheses(value);
  const isDefinition =
    docs.length > 0 ||
    isFunctionValue(node) ||
    ts.isClassExpression(node) ||
    ts.isObjectLiteralExpression(node) ||
    isAssignment(node) ||
    ts.isCallExpression(node);
  if (!scan.pending.has(declaration) || !isDefinition)
    return evaluate(scan, scope, value, docs) ?? behindAliases(bound);
  define(scan, declaration, { scope, docs, value });
  return behindAliases(bound);
}

function assignMember(
  scan: FileScan,
  scope: Scope,
  owner: Place,
  { name, key }: { name: string; key: ts.Node },
  value: ts.Expression,
  docs: Doclet[],
): Place | undefined {
  const { declaration, side } = owner;
  if (scan.blanks.delete(declaration) && side === "statics") becomeObject(declaration);
  const node = withoutParentheses(value);
  // `logger.Logger = Logger`, `Card.Header = CardHeader`
  const passesClassOn = ts.isIdentifier(node) && [name, node.text].every((each) => /^\p{Lu}\p{Ll}/u.test(each));
  const isCode = isFunctionValue(node) || ts.isClassExpression(node) || passesClassOn;
  // Setting a property of something whose type is known by other means changes it, and declares nothing.
  const isMutation =
    declaration.kind === "variable" &&
    side === "statics" &&
    declaration !== scan.exports &&
    !scan.typedFunctions.has(declaration) &&
    !scan.pending.has(declaration) &&
    !docs.length &&
    (!isCode || declaration.type?.origin === "written");
  const isBookkeeping =
    name === "__esModule" || name === "__proto__" || (name === "constructor" && side === "instance");
  if (isMutation && !isBookkeeping && !name.startsWith("_") && declaration.type?.origin !== "written")
    append(scan.mutations, declaration, () => setMember(scan, name, key, { scope, docs, value, owner }));
  if (isMutation || isBookkeeping) return evaluate(scan, scope, value, docs);
  if (isVoidChain(node) && !docs.length && declaration === scan.exports) return undefined;
  const existed = scan.members.value(declaration[side], name) !== undefined;
  const member = setMember(scan, name, key, { scope, docs, value, owner });
  if (existed && (isAssignment(node) || ts.isCallExpression(node))) evaluate(scan, scope, node, []);
  return behindAliases(placeOf(member));
}

/** `exports.a = exports.b = void 0`, with which transpilers announce their exports. */
function isVoidChain(node: ts.Expression): boolean {
  return ts.isVoidExpression(assignedValue(node));
}

/** `X.prototype = …`: an object of members, a link to a base, or both. */
function assignPrototype(scan: FileScan, scope: Scope, prototype: Place, value: ts.Expression): Place {
  const node = withoutParentheses(value);
  const created = findingOf("create", node, scan);
  const copied = findingOf("copy", node, scan);
  if (isAssignment(node)) {
    assignPrototype(scan, scope, prototype, node.right);
    const access = asAccess(node.left);
    const owner = access && findPlace(scan, scope, access.holder);
    if (ts.isIdentifier(node.left)) scope.rebind(node.left.text, prototype);
    else if (owner && access.name !== "prototype")
      namePrototype(scan, setMember(scan, access.name, access.key, { scope, docs: [], owner }), prototype);
  } else if (ts.isNewExpression(node)) {
    const base = findPlace(scan, scope, node.expression);
    if (base) extendPrototype(scan, prototype.declaration, base, node.getStart(scan.source));
  } else if (created) {
    inheritFrom(scan, scope, prototype, created.parent);
    addDescribedMembers(scan, scope, prototype, created.descriptors);
    for (const source of created.sources) addMembersOf(scan, scope, prototype, source);
  } else if (copied?.givesTarget) {
    assignPrototype(scan, scope, prototype, copied.target);
    for (const source of copied.sources) addMembersOf(scan, scope, prototype, source);
  } else {
    const shared = ts.isIdentifier(node) ? scope.get(node.text) : undefined;
    if (shared?.declaration.kind !== "object") addMembersOf(scan, scope, prototype, node);
    else {
      // `X.prototype = proto`: the object is the prototype from here on.
      prototype.declaration.instance.push(...shared.declaration.statics);
      shared.declaration.statics = [];
      scope.rebind((node as ts.Identifier).text, prototype);
    }
  }
  return prototype;
}

/** `Object.setPrototypeOf(target, parent)`, `target.__proto__ = parent` */
export function setPrototype(scan: FileScan, scope: Scope, target: Place, parent: ts.Expression): void {
  if (target.side === "instance") return inheritFrom(scan, scope, target, parent);
  const { declaration } = target;
  const from = findPlace(scan, scope, parent);
  const hasMembers = from?.side === "instance" || from?.declaration.kind === "object";
  // An import may as well be a base class, which the capital tells.
  const isPlain = hasMembers || (from?.declaration.kind === "alias" && !isCapitalized(declaration.name));
  if (isPlain && isContainer(declaration) && declaration.kind !== "class") addMembersOf(scan, scope, target, parent);
  else update(declaration, { heritage: { inheritsStatics: true } });
}

/** Makes the class of `prototype` extend the class whose prototype is `parent`. */
export function inheritFrom(scan: FileScan, scope: Scope, prototype: Place, parent: ts.Expression): void {
  // `Base && Base.prototype`
  const base = findPlace(scan, scope, isGuard(parent) ? parent.right : parent);
  if (base?.side === "instance") extendPrototype(scan, prototype.declaration, base, parent.getStart(scan.source));
  else addMembersOf(scan, scope, prototype, parent);
}
