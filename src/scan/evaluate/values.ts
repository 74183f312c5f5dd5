// Decides what kind of declaration a value makes.
import { ts } from "ts-morph";
import { problem } from "../../diagnostics/catalogue.js";
import { type Doclet, findTag, type Tag } from "../../doclet/index.js";
import { type Declaration, hasWrittenType, type Place, update } from "../../model/declarations.js";
import { becomeVariable } from "../../model/kinds.js";
import type { Slot } from "../../model/types.js";
import { formulaOf } from "../state/formulas.js";
import { defineClass, hasClassTag } from "./classes.js";
import { describe } from "../tags/describe.js";
import { evaluate } from "./effects.js";
import { defineEnum } from "./enums.js";
import { defineFromExpression, describesCall, inferredType, valueNamedBy } from "./expressions.js";
import type { FileScan } from "../state/file-scan.js";
import { defineFunction } from "./functions.js";
import { asConstant, plainType } from "../tags/literals.js";
import { defineObject, hasOpaqueMembers } from "./objects.js";
import { findPlace } from "../state/places.js";
import type { Scope } from "../state/scope.js";
import { objectOf, tagTrees, withShape } from "../tags/shapes.js";
import { signatureFromTags } from "../tags/signatures.js";
import { asAccess, dottedNames, isAssignment, isFunctionCode, isNullish } from "../../syntax/nodes.js";
import { isBareFunction, isBareObject, slotOf, typeTag } from "../tags/tag-types.js";
import { restateResultType, restateSatisfies } from "../tags/value-tags.js";
import { asRequire } from "../idioms/loaders.js";
import { findingOf } from "../idioms/table.js";
import { someType } from "../../model/walk.js";

/** A value, with where it stands. */
export interface Definition {
  scope: Scope;
  docs: Doclet[];
  /** Absent for a name without a value. */
  value?: ts.Node;
  /** What it is a member of. */
  owner?: Place;
  /** A variable or a field, whose type the compiler can be asked for by name. */
  binding?: ts.Node & { name: ts.Node };
  /** It can never be given another value, so a literal keeps its own type. */
  isConstant?: boolean;
}

/** A value without its parentheses, casts and `Object.freeze`. */
interface Unwrapped {
  node?: ts.Node;
  cast?: Slot;
  isFrozen?: boolean;
  /** Its type is the compiler's to work out: `@type {const}`, `@satisfies`. */
  isOpaque?: boolean;
}

/** Makes `declaration` what its value and its doclets say it is. */
export function define(scan: FileScan, declaration: Declaration, given: Definition): void {
  const value = unwrap(scan, given.value, given.docs);
  const { node } = value;
  const isCode = node !== undefined && (isFunctionCode(node) || ts.isClassLike(node));
  const docs = given.docs.length || !isCode ? given.docs : scan.docsOf(node, declaration.name);
  const definition = Object.assign({}, given, { docs, value: node });
  const doclet = docs.at(-1);
  if (node && isFunctionCode(node)) restateResultType(scan, doclet);
  if (node && ts.isFunctionDeclaration(node)) restateSatisfies(doclet);
  for (const each of docs) scan.claimed.add(each);
  describe(declaration, withoutOverloadLimits(docs));
  scan.pending.delete(declaration);
  if (given.isConstant) declaration.readonly = true;
  if (given.owner || declaration.comment.virtual) declaration.optional ||= doclet?.tags.some(marksOptional);
  if (node && ts.isExpression(node) && !isCode) update(declaration, { value: { constant: asConstant(node) } });
  if (node && mayHoldNames(node)) update(declaration, { value: { formula: formulaOf(scan, given.scope, node) } });
  showDefault(declaration, doclet);

  const literal = node && ts.isObjectLiteralExpression(node) ? node : undefined;
  const tagged =
    value.isOpaque || namesItsOwnValue(scan, declaration, definition)
      ? undefined
      : writtenType(scan, doclet, literal !== undefined);
  const written = tagged ?? value.cast;
  if (!isCode && findTag(doclet, "enum")) {
    if (defineEnum(scan, declaration, definition)) return;
    update(declaration, { value: { holdsConstants: true } });
  }
  if (node && ts.isClassLike(node) && (!written || ts.isClassDeclaration(node)))
    defineClass(scan, declaration, node, definition);
  else if (written && !(isBareFunction(written) && (isCode || describesCall(doclet))) && !hasClassTag(doclet)) {
    becomeVariable(declaration, written);
    if (node && ts.isExpression(node) && !isNullish(node))
      written.ifLost = { kind: "values", ranges: [scan.range(node)] };
    if (node && (dottedNames(node) || asRequire(asAccess(node)?.holder ?? node)))
      update(declaration, { value: { sameAs: valueNamedBy(scan, given.scope, node as ts.Expression, declaration) } });
    if (node && isAssignment(node)) evaluate(scan, given.scope, node, docs);
    if (node && isFunctionCode(node)) scan.typedFunctions.add(declaration);
    if (node && ts.isFunctionDeclaration(node)) declaration.readonly = true;
  } else if (value.isOpaque || (findTag(doclet, "satisfies") && node && ts.isExpression(node))) {
    if (!value.isOpaque && !given.binding)
      scan.module.outline.satisfied.push({ ...scan.range(node!), type: slotOf(scan, findTag(doclet, "satisfies")) });
    becomeVariable(declaration, inferredType(scan, declaration, given));
    update(declaration, {
      value: {
        holdsConstants: literal?.properties.every(
          (each) => ts.isPropertyAssignment(each) && plainType(each.initializer, true),
        ),
      },
    });
  } else if (node && isFunctionCode(node)) defineFunction(scan, declaration, node, definition);
  else if (literal && !hasOpaqueMembers(literal)) defineObject(scan, declaration, literal, definition, value.isFrozen);
  else defineFromExpression(scan, declaration, definition, given);
}

const marksOptional = ({ name, optional }: Tag): boolean =>
  optional === true && ["member", "name", "function"].includes(name);

/** A literal or an alias needs no formula. */
const mayHoldNames = (node: ts.Node): node is ts.Expression =>
  ts.isArrayLiteralExpression(node) ||
  ts.isTemplateExpression(node) ||
  ts.isBinaryExpression(node) ||
  (ts.isCallExpression(node) && !asRequire(node));

/** A bare `@default` stands for the value in the code. */
function showDefault(declaration: Declaration, doclet: Doclet | undefined): void {
  const { value, doc } = declaration;
  if (value.constant?.kind !== "value" || findTag(doclet, "default")?.text.trim() !== "") return;
  const shown = { name: "default", text: JSON.stringify(value.constant.value) };
  declaration.doc = { text: doc?.text ?? "", tags: [...(doc?.tags ?? []), shown] };
}

/** A function is hidden only if its last overload is not alone in saying so. */
function withoutOverloadLimits(docs: Doclet[]): Doclet | undefined {
  const last = docs.at(-1);
  const limits = ["private", "ignore", "internal"];
  if (!last || !findTag(last, "overload") || docs.every((each) => findTag(each, ...limits))) return last;
  return { ...last, tags: last.tags.filter(({ name }) => !limits.includes(name)) };
}

/** The comment on `module.exports = name` or `export default name` serves where the declaration has none. */
export function describeFromExport(scan: FileScan, declaration: Declaration, docs: Doclet[]): void {
  const doclet = docs.at(-1);
  if (!doclet || declaration.doc) return;
  describe(declaration, doclet);
  if (hasWrittenType(declaration) || declaration.instance.length) return;
  const written = writtenType(scan, doclet, true);
  if (declaration.kind === "function" && findTag(doclet, "param", "returns")) {
    const { returns, async, parameters } = declaration.signatures[0]!;
    declaration.signatures = docs.map((each) => {
      const signature = signatureFromTags(scan, each, returns);
      return { ...signature, async, parameters: findTag(each, "param") ? signature.parameters : parameters };
    });
  } else if (written && !isBareObject(written) && ["object", "variable"].includes(declaration.kind)) {
    becomeVariable(declaration, written);
    declaration.statics = [];
  }
}

function unwrap(scan: FileScan, start: ts.Node | undefined, outerDocs: Doclet[]): Unwrapped {
  const value: Unwrapped = { node: start };
  for (let node = start; node && ts.isExpression(node); node = value.node) {
    const doclet = isFunctionCode(node) ? undefined : scan.docsOf(node).findLast((each) => !outerDocs.includes(each));
    const cast = findTag(doclet, "type");
    if (cast?.type && !ts.isParenthesizedExpression(node) && !startsWithParenthesis(scan, node)) {
      scan.module.problems.push(problem("cast-without-parentheses", scan.at(cast.offset)));
      scan.module.outline.bareCasts.push(scan.range(node));
    }
    const castsWhole = ts.isParenthesizedExpression(node) || !startsWithParenthesis(scan, node);
    if (castsWhole && !value.cast && !value.isOpaque) {
      if (cast?.type?.text === "const" || findTag(doclet, "satisfies")) value.isOpaque = true;
      else if (cast?.type) value.cast = slotOf(scan, cast);
    }
    const locked = findingOf("lock", node, scan);
    const literal = locked && ts.isObjectLiteralExpression(locked.target) ? locked.target : undefined;
    const inner = ts.isParenthesizedExpression(node) ? node.expression : literal;
    if (!inner) break;
    value.isFrozen ||= locked?.isFrozen === true;
    value.node = inner;
  }
  // `/** @type {const} */ const X = […]` has no meaning to TypeScript, but has a plain one to its author.
  if (start && typeTag(outerDocs.at(-1))?.type?.text === "const") {
    value.isOpaque = true;
    scan.module.outline.constValues.push(scan.range(start));
    scan.module.outline.signatureComments.push({ start: outerDocs.at(-1)!.start, end: outerDocs.at(-1)!.end });
  }
  return value;
}

const startsWithParenthesis = (scan: FileScan, node: ts.Node): boolean =>
  scan.source.text[node.getStart(scan.source)] === "(";

function writtenType(scan: FileScan, doclet: Doclet | undefined, isLiteral: boolean): Slot | undefined {
  const tag = typeTag(doclet);
  const slot = slotOf(scan, tag);
  if (!slot || !doclet) return undefined;
  const properties = doclet.tags.filter(({ name }) => name === "property");
  // `@constant {Object}` says less than the literal does.
  if (isLiteral && isBareObject(slot) && (tag!.name !== "type" || properties.length || findTag(doclet, "namespace")))
    return undefined;
  if (properties.length) slot.type = withShape(slot.type, objectOf(scan, tagTrees(scan, properties)));
  return slot;
}

/** `@type {Parser}` on `exports.Parser = Parser` means the class, and not an instance of it. */
function namesItsOwnValue(scan: FileScan, { name }: Declaration, { scope, docs, value }: Definition): boolean {
  const written = typeTag(docs.at(-1))?.type?.text;
  if (!value || written === undefined) return false;
  if (ts.isClassExpression(value)) {
    const isOwnName = [name, value.name?.text, "Function", "function", "Class"].includes(written.split(".").at(-1));
    const type = scan.types.read(written)?.type;
    const hasTypeof = type !== undefined && someType(type, (each) => each.kind === "name" && each.query);
    return !hasTypeof && (isOwnName || findTag(docs.at(-1), "augments") !== undefined);
  }
  if (!ts.isIdentifier(value)) return written === name && asRequire(asAccess(value)?.holder ?? value) !== undefined;
  return (
    written === value.text &&
    scope.get(value.text) !== undefined &&
    findPlace(scan, scope, value)?.declaration.kind !== "variable"
  );
}
