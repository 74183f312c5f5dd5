import { ts } from "ts-morph";
import { bindingOf } from "../../code/scopes.js";
import { findTag, hoverOf } from "../../doclet/index.js";
import { holeSlot } from "../../model/build-types.js";
import { createDeclaration, type Declaration, update } from "../../model/declarations.js";
import { becomeVariable } from "../../model/kinds.js";
import { importBindings, importPath } from "../../syntax/imports.js";
import { describe } from "../tags/describe.js";
import { placeOrDeclare } from "./effects.js";
import { nameFromFile } from "../state/file-name.js";
import type { FileScan } from "../state/file-scan.js";
import { placeOf } from "../state/binding-places.js";
import { hasModifier } from "../../syntax/nodes.js";
import { describeFromExport } from "./values.js";

function noteSpecifier(scan: FileScan, specifier: ts.Expression): string {
  const { text } = specifier as ts.StringLiteral;
  scan.module.dependencies.push(text);
  scan.module.specifiers.push({ ...scan.range(specifier), text });
  return text;
}

export function readImport(scan: FileScan, statement: ts.ImportDeclaration): void {
  scan.usesEsModules = true;
  const specifier = noteSpecifier(scan, statement.moduleSpecifier);
  if (!statement.importClause) scan.module.loads.push(specifier);
  for (const { name, target } of importBindings(statement)) {
    const declaration = scan.declare("alias", name.text, name);
    declaration.readonly = true;
    scan.places.declare(bindingOf(name)!, placeOf(declaration));
    if (!specifier.endsWith(".json")) declaration.target = scan.standIn(target, statement.moduleSpecifier);
    else inferFromJson(scan, declaration, statement);
  }
}

/** JSON has no declarations to point at. */
function inferFromJson(scan: FileScan, declaration: Declaration, statement: ts.Statement): void {
  const { at } = declaration;
  becomeVariable(declaration, holeSlot(at, { kind: "symbol", offset: at.offset, extent: scan.range(statement) }));
  declaration.target = undefined;
  if (ts.isExportDeclaration(statement))
    scan.module.declarations.push(update(declaration, { naming: { nested: true } }));
}

/** `export function f`, `export default class`, `export const a` */
export function exportDeclared(scan: FileScan, statement: ts.Statement, declaration: Declaration): void {
  if (!hasModifier(statement, ts.SyntaxKind.ExportKeyword)) return;
  scan.usesEsModules = true;
  scan.module.exports.push({
    name: hasModifier(statement, ts.SyntaxKind.DefaultKeyword) ? "default" : declaration.name,
    declaration,
  });
}

export function readExport(scan: FileScan, statement: ts.ExportDeclaration | ts.ExportAssignment): void {
  scan.usesEsModules = true;
  if (ts.isExportAssignment(statement)) return readDefaultExport(scan, statement);
  const { exportClause, moduleSpecifier } = statement;
  const specifier = moduleSpecifier && noteSpecifier(scan, moduleSpecifier);
  if (!exportClause) {
    const isIgnored = findTag(scan.docsOf(statement).at(-1), "ignore", "private") !== undefined;
    return void scan.module.stars.push({ specifier: specifier!, at: scan.at(moduleSpecifier!), isIgnored });
  }

  const elements = ts.isNamespaceExport(exportClause) ? [exportClause] : exportClause.elements;
  for (const element of elements) {
    const source = ts.isExportSpecifier(element) ? [(element.propertyName ?? element.name).text] : [];
    const target =
      specifier === undefined
        ? scan.places.named(source[0]!)?.declaration
        : scan.standIn(importPath(specifier, ...source), moduleSpecifier!);
    if (!target) continue;
    // An alias of its own, so that a comment here can hide this export alone.
    const declaration = {
      ...createDeclaration("alias", element.name.text, scan.at(element.name)),
      target,
      readonly: true,
    };
    if (specifier?.endsWith(".json")) inferFromJson(scan, declaration, statement);
    const doclet = scan.docsOf(element).at(-1) ?? scan.docsOf(statement, declaration.name).at(-1);
    describe(declaration, doclet);
    scan.module.exports.push({
      name: declaration.name,
      declaration,
      doc: elements.length === 1 || scan.docsOf(element).length ? hoverOf(doclet) : undefined,
    });
  }
}

function readDefaultExport(scan: FileScan, statement: ts.ExportAssignment): void {
  const docs = scan.docsOf(statement, "default");
  const { expression } = statement;
  const local = ts.isIdentifier(expression) ? scan.places.of(expression)?.declaration : undefined;
  if (local) describeFromExport(scan, local, docs);
  const declaration = local ?? placeOrDeclare(scan, expression, docs, nameFromFile(scan.file)).declaration;
  scan.module.exports.push({ name: "default", declaration });
}
