// Decides what kind of declaration a value makes.
import { ts } from "ts-morph";
import { type Doclet, findTag, type Tag } from "../../doclet/index.js";
import { type Declaration, hasWrittenType, type Place, update } from "../../model/declarations.js";
import { literalOf } from "../../model/formula.js";
import { becomeVariable } from "../../model/kinds.js";
import type { Slot } from "../../model/types.js";
import { someType } from "../../model/walk.js";
import { assignedValue, dottedNames, isAssignment, isFunctionCode, isNullish } from "../../syntax/nodes.js";
import { isLoad } from "../idioms/lazy-loads.js";
import { noteGivenValue } from "../flow/index.js";
import type { FileScan } from "../state/file-scan.js";
import { formulasOf } from "../state/formulas.js";
import { findPlace } from "../state/places.js";
import { describe } from "../tags/describe.js";
import { plainType } from "../tags/literals.js";
import { objectOf, tagTrees, withShape } from "../tags/shapes.js";
import { signatureFromTags } from "../tags/signatures.js";
import { isBareFunction, isBareObject, slotOf, typeTag } from "../tags/tag-types.js";
import { restateStrayConstructor } from "../tags/stray-constructors.js";
import { restateResultType, restateSatisfies } from "../tags/value-tags.js";
import { isEnumLiteral, unwrap, type Unwrapped } from "./casts.js";
import { defineClass, hasClassTag } from "./classes.js";
import { evaluate } from "./effects.js";
import { defineEnum } from "./enums.js";
import { defineFromExpression, inferredType, valueNamedBy } from "./expressions.js";
import { defineFunction, describeTypedFunction } from "./functions.js";
import { describesCall } from "./made-functions.js";
import { defineObject, hasOpaqueMembers } from "./objects.js";
import { noteFirstValue } from "./reassigned.js";

/** A value, with where it stands. */
export interface Definition {
  docs: Doclet[];
  /** Absent for a name without a value. */
  value?: ts.Node;
  /** What it is a member of. */
  owner?: Place;
  /** A variable or a field, whose type the compiler can be asked for by name. */
  variable?: ts.VariableDeclaration | ts.PropertyDeclaration;
  /** It can never be given another value, so a literal keeps its own type. */
  isConstant?: boolean;
}

const isCode = (node: ts.Node | undefined): boolean =>
  node !== undefined && (isFunctionCode(node) || ts.isClassLike(node));

/** Makes `declaration` what its value and its doclets say it is. */
export function define(scan: FileScan, declaration: Declaration, given: Definition): void {
  const value = unwrap(scan, given.value, given.docs);
  const docs = hasOwnComment(scan, value, given) ? scan.docsOf(value.node!, declaration.name) : given.docs;
  const definition = Object.assign({}, given, { docs, value: value.node });
  readCommonFacts(scan, declaration, definition);
  const written = typeGivenTo(scan, declaration, definition, value);
  const doclet = docs.at(-1);
  const { node } = value;

  if (!isCode(node) && findTag(doclet, "enum")) {
    if (defineEnum(scan, declaration, definition)) return;
    update(declaration, { value: { holdsConstants: true } });
  }
  if (isOwnClass(node, written)) return defineClass(scan, declaration, node, definition);
  if (written && isWholeType(written, definition)) return defineFromType(scan, declaration, written, definition);
  if (isLeftToCompiler(value, doclet)) return defineByCompiler(scan, declaration, value, doclet, given);
  if (node && isFunctionCode(node)) return defineFunction(scan, declaration, node, definition);
  if (isPlainObject(node)) return defineObject(scan, declaration, node, definition, value.isFrozen);
  defineFromExpression(scan, declaration, definition, given);
}

/** Whether the comment that counts stands on the value itself, rather than on the name that is given it. */
function hasOwnComment(scan: FileScan, { node }: Unwrapped, given: Definition): boolean {
  if (!node) return false;
  return isCode(node) ? given.docs.length === 0 : node !== given.value && isEnumLiteral(scan, node);
}

/** The type that a tag or a cast gives to the value. */
function typeGivenTo(
  scan: FileScan,
  declaration: Declaration,
  definition: Definition,
  value: Unwrapped,
): Slot | undefined {
  if (value.isOpaque || namesItsOwnValue(scan, declaration, definition)) return value.cast;
  const isLiteral = value.node !== undefined && ts.isObjectLiteralExpression(value.node);
  return writtenType(scan, definition.docs.at(-1), isLiteral) ?? value.cast;
}

/** A class expression gives way to a written type, and a class declaration does not. */
function isOwnClass(node: ts.Node | undefined, written: Slot | undefined): node is ts.ClassLikeDeclaration {
  return node !== undefined && ts.isClassLike(node) && (!written || ts.isClassDeclaration(node));
}

function isPlainObject(node: ts.Node | undefined): node is ts.ObjectLiteralExpression {
  return node !== undefined && ts.isObjectLiteralExpression(node) && !hasOpaqueMembers(node);
}

/** What a declaration of any kind takes from its comment and its value. */
function readCommonFacts(scan: FileScan, declaration: Declaration, definition: Definition): void {
  const { docs, value, owner, isConstant } = definition;
  const doclet = docs.at(-1);
  if (value && isFunctionCode(value)) restateResultType(scan, doclet);
  if (value && ts.isFunctionDeclaration(value)) restateSatisfies(doclet);
  if (value) restateStrayConstructor(scan, doclet, declaration.name, value);
  if (value && ts.isExpression(value)) noteFirstValue(scan, declaration, value);
  scan.claim(docs);
  describe(declaration, withoutOverloadLimits(docs));
  scan.pending.delete(declaration);
  if (isConstant) declaration.readonly = true;
  if (owner || declaration.comment.virtual) declaration.optional ||= doclet?.tags.some(marksOptional);
  if (value && ts.isExpression(value) && !isCode(value)) {
    update(declaration, { value: { formula: formulasOf(scan).read(value) } });
  }
  showDefault(declaration, doclet);
}

/** `@type {Function}` says less than a function's code or its `@param` tags, and any type less than `@class`. */
function isWholeType(written: Slot, { docs, value }: Definition): boolean {
  const doclet = docs.at(-1);
  const hasSignature = isCode(value) || describesCall(doclet);
  return !(hasSignature && isBareFunction(written)) && !hasClassTag(doclet);
}

function defineFromType(scan: FileScan, declaration: Declaration, written: Slot, definition: Definition): void {
  const { docs, value } = definition;
  becomeVariable(declaration, written);
  if (!value) return;
  if (isFunctionCode(value)) describeTypedFunction(scan, declaration, value, definition);
  if (ts.isFunctionDeclaration(value)) declaration.readonly = true;
  if (!ts.isExpression(value)) return;
  if (!isNullish(value)) written.ifLost = { kind: "values", ranges: [scan.range(value)] };
  noteGivenValue(scan, value, written);
  if (dottedNames(value) || isLoad(value)) {
    update(declaration, { value: { sameAs: valueNamedBy(scan, value, declaration) } });
  }
  if (isAssignment(value)) evaluate(scan, value, docs);
}

function isLeftToCompiler({ node, isOpaque }: Unwrapped, doclet: Doclet | undefined): boolean {
  return isOpaque || (findTag(doclet, "satisfies") !== undefined && node !== undefined && ts.isExpression(node));
}

/** `@type {const}`, `@satisfies` */
function defineByCompiler(
  scan: FileScan,
  declaration: Declaration,
  { node, isOpaque }: Unwrapped,
  doclet: Doclet | undefined,
  given: Definition,
): void {
  if (!isOpaque && !given.variable) {
    scan.module.outline.satisfied.push({ ...scan.range(node!), type: slotOf(scan, findTag(doclet, "satisfies")) });
  }
  becomeVariable(declaration, inferredType(scan, declaration, given));
  const properties = node && ts.isObjectLiteralExpression(node) ? node.properties : undefined;
  const holdsConstants = properties?.every(
    (each) => ts.isPropertyAssignment(each) && plainType(each.initializer, true),
  );
  update(declaration, { value: { holdsConstants } });
}

const marksOptional = ({ name, optional }: Tag): boolean =>
  optional === true && ["member", "name", "function"].includes(name);

/** A bare `@default` stands for the value in the code. */
function showDefault(declaration: Declaration, doclet: Doclet | undefined): void {
  const { doc } = declaration;
  const value = literalOf(declaration);
  if (value === undefined || findTag(doclet, "default")?.text.trim() !== "") return;
  const shown = { name: "default", text: JSON.stringify(value) };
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

function writtenType(scan: FileScan, doclet: Doclet | undefined, isLiteral: boolean): Slot | undefined {
  const tag = typeTag(doclet);
  const slot = slotOf(scan, tag);
  if (!slot || !doclet) return undefined;
  const properties = doclet.tags.filter(({ name }) => name === "property");
  // `@constant {Object}` says less than the literal does.
  const onlyLabels = tag!.name !== "type" || properties.length > 0 || findTag(doclet, "namespace") !== undefined;
  if (isLiteral && onlyLabels && isBareObject(slot)) return undefined;
  if (properties.length) slot.type = withShape(slot.type, objectOf(scan, tagTrees(scan, properties)));
  return slot;
}

/** `@type {Parser}` on `exports.Parser = Parser` means the class, and not an instance of it. */
function namesItsOwnValue(scan: FileScan, { name }: Declaration, { docs, value }: Definition): boolean {
  const doclet = docs.at(-1);
  const written = typeTag(doclet)?.type?.text;
  if (!value || written === undefined) return false;
  if (ts.isClassExpression(value)) {
    const isOwnName = [name, value.name?.text, "Function", "function", "Class"].includes(written.split(".").at(-1));
    return (isOwnName || findTag(doclet, "augments") !== undefined) && !hasTypeof(scan, written);
  }
  if (!ts.isIdentifier(value)) return written === name && isLoad(isAssignment(value) ? assignedValue(value) : value);
  if (written !== value.text || !scan.places.of(value)) return false;
  return findPlace(scan, value)?.declaration.kind !== "variable";
}

function hasTypeof(scan: FileScan, written: string): boolean {
  const type = scan.types.read(written)?.type;
  return type !== undefined && someType(type, (each) => each.kind === "name" && each.query);
}
