// The names that statements declare, and the values that variables start with.
import { ts } from "ts-morph";
import { changesOf } from "../../code/changes.js";
import { holds } from "../../code/lists.js";
import { firstValueOf } from "../../code/origins.js";
import { type Binding, bindingOf, functionAround } from "../../code/scopes.js";
import { type Doclet, findTag } from "../../doclet/index.js";
import { holeSlot, inferredSlot, keyword, pathOf } from "../../model/build-types.js";
import { type Declaration, type Place, update } from "../../model/declarations.js";
import { becomeAlias, becomeObject } from "../../model/kinds.js";
import {
  asAccess,
  boundNames,
  declarationsOf,
  hasModifier,
  isAssignment,
  plainName,
  withoutParentheses,
} from "../../syntax/nodes.js";
import { asClosureImport } from "../idioms/closure.js";
import { placeOf } from "../state/binding-places.js";
import type { FileScan } from "../state/file-scan.js";
import { fileTable } from "../state/file-table.js";
import { findMember, findPlace, isModule, moduleAliases } from "../state/places.js";
import { describe } from "../tags/describe.js";
import { slotOf, typeTag } from "../tags/tag-types.js";
import { readTypedef } from "../tags/typedefs.js";
import { holdsValues } from "./closure.js";
import { evaluate } from "./effects.js";
import { exportDeclared, readImport } from "./es-modules.js";
import { noteLaterValue } from "./reassigned.js";
import { define } from "./values.js";

export interface Hoisted {
  name: ts.Identifier;
  statement: ts.Statement;
}

/** Where the code declares each of its variables, functions and classes. */
export const hoistedNames = fileTable(() => new Map<Declaration, Hoisted>());

/** The variable that a declaration stands for. */
export const variableOf = (scan: FileScan, declaration: Declaration | undefined): Binding | undefined =>
  declaration && bindingOf(hoistedNames(scan).get(declaration)?.name);

/** What a variable was declared with. */
export function initializerOf(scan: FileScan, declaration: Declaration): ts.Expression | undefined {
  const variable = variableOf(scan, declaration);
  return variable && firstValueOf(variable);
}

/** Declares the names of a statement, with no value yet. */
export function hoist(scan: FileScan, statement: ts.Statement): void {
  if (ts.isImportDeclaration(statement)) readImport(scan, statement);
  for (const declared of declarationsOf(statement)) {
    for (const name of declared.name ? boundNames(declared.name) : []) hoistName(scan, { name, statement });
  }
}

function hoistName(scan: FileScan, { name, statement }: Hoisted): void {
  const binding = bindingOf(name)!;
  // A function takes the place of a wrapper's parameter of its name.
  const hidesParameter =
    binding.kind === "parameter" && ts.isFunctionDeclaration(statement) && !isOwnVariable(scan, binding);
  if (scan.places.isDeclared(binding) && !hidesParameter) return;
  // A local `require` or `module` is a stand-in for the real one.
  const isStandIn = name.text === "module" || (name.text === "require" && ts.isVariableStatement(statement));
  if (isStandIn) return scan.places.passOver(binding);
  declareName(scan, { name, statement });
}

const isOwnVariable = (scan: FileScan, binding: Binding): boolean =>
  variableOf(scan, scan.places.get(binding)?.declaration) === binding;

function declareName(scan: FileScan, { name, statement }: Hoisted): Declaration {
  const binding = bindingOf(name)!;
  const declaration = scan.declare("variable", name.text, name, { naming: { nested: binding.scope.kind !== "file" } });
  scan.pending.add(declaration);
  hoistedNames(scan).set(declaration, { name, statement });
  scan.places.declare(binding, placeOf(declaration));
  return declaration;
}

export function visitVariables(scan: FileScan, statement: ts.VariableStatement): void {
  const { declarations } = statement.declarationList;
  for (const variable of declarations) {
    const { name, initializer } = variable;
    const required = initializer && asClosureImport(initializer);
    if (required) scan.module.outline.closureImports.push({ ...scan.range(initializer), target: required });
    const own = scan.docsOf(variable, plainName(name));
    const docs = own.length > 0 || variable !== declarations[0] ? own : scan.docsOf(statement, plainName(name));
    const declared = boundNames(name).flatMap((each) => scan.places.of(each)?.declaration ?? []);
    if (!ts.isIdentifier(name)) bindPattern(scan, name, initializer && evaluate(scan, initializer, []), variable);
    else if (declared[0]) visitVariable(scan, declared[0], variable, docs);
    if (!hasModifier(statement, ts.SyntaxKind.ExportKeyword)) continue;
    for (const declaration of declared) exportDeclared(scan, statement, declaration);
  }
}

const isConstant = ({ parent }: ts.VariableDeclaration): boolean => (parent.flags & ts.NodeFlags.Const) !== 0;

function visitVariable(
  scan: FileScan,
  declaration: Declaration,
  variable: ts.VariableDeclaration,
  docs: Doclet[],
): void {
  const value = variable.initializer;
  if (readOwnTypedef(scan, declaration, docs.at(-1)) && !value) {
    scan.pending.delete(declaration);
    if (holdsValues(scan, declaration.name)) becomeObject(declaration);
    else declaration.type = inferredSlot(declaration.at, keyword("undefined"));
    return;
  }
  // The variable has a value already, or has come to stand for something else.
  if (!scan.pending.has(declaration) || variableOf(scan, declaration) !== bindingOf(variable.name)) {
    if (value) declareAgain(scan, declaration, variable, docs);
    return;
  }
  define(scan, declaration, { docs, value, variable, isConstant: isConstant(variable) });
  if (!value) return;
  forgetChangingValue(declaration, bindingOf(variable.name)!);
  followValue(scan, declaration, variable, value);
}

/** Lets a variable stand for `module`, a prototype or the global object, if that is its value. */
function followValue(
  scan: FileScan,
  declaration: Declaration,
  variable: ts.VariableDeclaration,
  value: ts.Expression,
): void {
  if (isModule(scan, value)) moduleAliases(scan).add(declaration);
  const place = declaration.kind === "variable" ? undeclaredPlaceOf(scan, value) : undefined;
  if (place) scan.places.assign(bindingOf(variable.name)!, place);
}

/** `var a = …` for a name that has a value already. From here on it is another declaration, if it surely gets the new one. */
function declareAgain(scan: FileScan, earlier: Declaration, variable: ts.VariableDeclaration, docs: Doclet[]): void {
  const value = variable.initializer!;
  const name = variable.name as ts.Identifier;
  const binding = bindingOf(name)!;
  const statement = variable.parent.parent as ts.Statement;
  const isOwn = variableOf(scan, earlier) === binding;
  const isCertain = ts.isSourceFile(statement.parent) || statement.parent === functionAround(variable)?.body;
  const usesEarlier = binding.references.some((each) => holds(value, each));
  const keepsWrittenType = isOwn && earlier.type?.origin === "written" && docs.length === 0;
  if (!isCertain || usesEarlier || keepsWrittenType || (!isOwn && isAssignment(withoutParentheses(value)))) {
    const place = evaluate(scan, value, docs);
    if (isOwn) noteLaterValue(scan, earlier, value);
    else if (place && isCertain) scan.places.assign(binding, place);
    return;
  }
  const declaration = declareName(scan, { name, statement });
  // The compiler gives the name the type of its first declaration, so it is asked about the value.
  define(scan, declaration, { docs, value });
  followValue(scan, declaration, variable, value);
  if (!isOwn) return;
  update(earlier, { naming: { anonymous: true, nested: true } });
  // An ES export follows its variable.
  for (const each of scan.module.exports) {
    if (each.declaration === earlier) each.declaration = declaration;
    else if (each.declaration.target === earlier && !each.declaration.type) each.declaration.target = declaration;
  }
}

/** `let size = 1; size++` is no constant. A list keeps its formula, since later code mostly adds to it. */
function forgetChangingValue(declaration: Declaration, variable: Binding): void {
  const { kind, value } = declaration;
  const isScalar = value.formula?.kind === "value" || value.formula?.kind === "operation";
  const isChanged = kind === "variable" && isScalar && changesOf(variable).length > 1;
  if (isChanged) update(declaration, { value: { formula: undefined } });
}

/** Closure's `@typedef {T}` takes its name from the variable below it. Returns whether the doclet is one. */
function readOwnTypedef(scan: FileScan, { name }: Declaration, doclet: Doclet | undefined): boolean {
  if (!doclet || !findTag(doclet, "typedef", "callback") || typeTag(doclet)) return false;
  scan.claimed.add(doclet);
  readTypedef(scan, doclet, pathOf(name));
  return true;
}

/** `var proto = X.prototype` and `var root = this` name places that are no declarations. */
function undeclaredPlaceOf(scan: FileScan, value: ts.Expression): Place | undefined {
  const node = withoutParentheses(value);
  const setsPrototype = isAssignment(node) && asAccess(node.left)?.name === "prototype";
  const place = findPlace(scan, setsPrototype ? node.left : node);
  return place?.side === "instance" || place?.declaration === scan.globals ? place : undefined;
}

function bindPattern(
  scan: FileScan,
  pattern: ts.BindingPattern,
  source: Place | undefined,
  variable: ts.VariableDeclaration,
): void {
  for (const element of pattern.elements) {
    if (!ts.isBindingElement(element)) continue;
    const isPlainKey = ts.isObjectBindingPattern(pattern) && !element.dotDotDotToken && !element.initializer;
    const key = isPlainKey ? plainName(element.propertyName ?? element.name) : undefined;
    const place = source && key !== undefined ? findMember(scan, source, key, element) : undefined;
    if (ts.isIdentifier(element.name)) bindElement(scan, element, place, variable);
    else bindPattern(scan, element.name, place, variable);
  }
}

function bindElement(
  scan: FileScan,
  element: ts.BindingElement,
  place: Place | undefined,
  variable: ts.VariableDeclaration,
): void {
  const declaration = scan.places.of(element.name)?.declaration;
  if (!declaration || !scan.pending.has(declaration)) return;
  scan.pending.delete(declaration);
  const doclet = scan.docsOf(element).at(-1);
  describe(declaration, doclet);
  declaration.readonly = isConstant(variable);
  declaration.type = slotOf(scan, typeTag(doclet));
  if (declaration.type) return;
  const { at } = declaration;
  declaration.type = holeSlot(at, { kind: "symbol", offset: at.offset, extent: scan.range(variable) });
  if (place?.side === "statics" && place.declaration !== declaration) becomeAlias(declaration, place.declaration);
}
