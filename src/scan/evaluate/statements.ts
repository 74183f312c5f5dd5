// Reads top-level code in the order in which it would run.
import { ts } from "ts-morph";
import { type Doclet, findTag } from "../../doclet/index.js";
import { holeSlot, inferredSlot, keyword } from "../../model/build-types.js";
import { type Declaration, type Place, update } from "../../model/declarations.js";
import { becomeAlias } from "../../model/kinds.js";
import { asClosureImport } from "../idioms/closure.js";
import { asRequire } from "../idioms/loaders.js";
import { asLoop } from "../idioms/loops.js";
import { describe } from "../tags/describe.js";
import { evaluate, execute } from "./effects.js";
import { exportDeclared, readExport, readImport } from "./es-modules.js";
import { nameFromFile } from "../state/file-name.js";
import type { FileScan } from "../state/file-scan.js";
import { readLoop } from "./loops.js";
import { setMember } from "./objects.js";
import { findMember, findPlace, isModule } from "../state/places.js";
import { withoutRepeats } from "./repeats.js";
import { placeOf, type Scope } from "../state/scope.js";
import { asAccess, boundNames, hasModifier, isAssignment, plainName, withoutParentheses } from "../../syntax/nodes.js";
import { slotOf, typeTag } from "../tags/tag-types.js";
import { readTypedef } from "../tags/typedefs.js";
import { define } from "./values.js";
import { findingOf } from "../idioms/table.js";

/** The body of a file or a wrapper. Its names exist from the start, and its functions have their values. */
export function visitBody(scan: FileScan, scope: Scope, statements: readonly ts.Statement[]): void {
  for (const statement of statements) hoist(scan, scope, statement);
  for (const code of withoutRepeats(scan, statements.filter(ts.isFunctionDeclaration)))
    visitDeclaration(scan, scope, code);
  visitStatements(
    scan,
    scope,
    statements.filter((statement) => !ts.isFunctionDeclaration(statement)),
  );
}

function hoist(scan: FileScan, scope: Scope, statement: ts.Statement): void {
  if (ts.isImportDeclaration(statement)) readImport(scan, statement);
  const isNamed = ts.isFunctionDeclaration(statement) || ts.isClassDeclaration(statement);
  const names = ts.isVariableStatement(statement)
    ? statement.declarationList.declarations.flatMap(({ name }) => boundNames(name))
    : isNamed && statement.name
      ? [statement.name]
      : [];
  for (const name of names) {
    // A local `require` or `module` is a stand-in for the real one.
    if (scope.own(name.text) || name.text === "module" || (name.text === "require" && !isNamed)) continue;
    const declaration = scan.declare("variable", name.text, name);
    update(declaration, { naming: { nested: scope !== scan.root } });
    scan.pending.add(declaration);
    scan.sites.set(declaration, { statement: statement.getStart(scan.source), nameEnd: name.end });
    scope.bind(name.text, placeOf(declaration));
  }
}

export function visitStatements(scan: FileScan, scope: Scope, statements: readonly (ts.Statement | undefined)[]): void {
  for (const statement of statements) {
    if (!statement) continue;
    if (ts.isExpressionStatement(statement)) visitExpression(scan, scope, statement);
    else if (ts.isVariableStatement(statement)) visitVariables(scan, scope, statement);
    else if (ts.isClassDeclaration(statement) || ts.isFunctionDeclaration(statement))
      visitDeclaration(scan, scope, statement);
    else if (ts.isExportDeclaration(statement) || ts.isExportAssignment(statement)) readExport(scan, statement);
    else if (ts.isIfStatement(statement))
      visitStatements(scan, scope, [statement.thenStatement, statement.elseStatement]);
    else if (ts.isTryStatement(statement)) visitStatements(scan, scope, [statement.tryBlock, statement.finallyBlock]);
    else if (ts.isSwitchStatement(statement))
      for (const { statements: inClause } of statement.caseBlock.clauses) visitStatements(scan, scope, inClause);
    else if (ts.isIterationStatement(statement, false)) readLoop(scan, scope, asLoop(statement));
    else if (ts.isBlock(statement)) visitBlock(scan, scope, statement);
  }
}

function visitBlock(scan: FileScan, scope: Scope, block: ts.Block): void {
  const inner = scope.child();
  for (const statement of block.statements) {
    const isVar = ts.isVariableStatement(statement) && !(statement.declarationList.flags & ts.NodeFlags.BlockScoped);
    hoist(scan, isVar ? scope : inner, statement);
  }
  visitStatements(scan, inner, block.statements);
}

function visitDeclaration(scan: FileScan, scope: Scope, code: ts.FunctionDeclaration | ts.ClassDeclaration): void {
  const declaration = code.name
    ? scope.get(code.name.text)?.declaration
    : update(scan.declare("variable", nameFromFile(scan.file), code), { naming: { anonymous: true } });
  if (!declaration) return;
  const docs = scan.docsOf(code, code.name?.text ?? "default");
  if (scan.pending.has(declaration) || !code.name) define(scan, declaration, { scope, docs, value: code });
  exportDeclared(scan, code, declaration);
}

function visitVariables(scan: FileScan, scope: Scope, statement: ts.VariableStatement): void {
  const { declarations, flags } = statement.declarationList;
  const isConstant = (flags & ts.NodeFlags.Const) !== 0;
  const isExported = hasModifier(statement, ts.SyntaxKind.ExportKeyword);
  for (const [index, variable] of declarations.entries()) {
    const name = plainName(variable.name);
    const required = variable.initializer && asClosureImport(variable.initializer);
    if (required) scan.module.outline.closureImports.push({ ...scan.range(variable.initializer!), target: required });
    const own = scan.docsOf(variable, name);
    const docs = own.length || index > 0 ? own : scan.docsOf(statement, name);
    const named = boundNames(variable.name).flatMap(({ text }) => scope.get(text)?.declaration ?? []);
    if (!ts.isIdentifier(variable.name)) {
      const source = variable.initializer && evaluate(scan, scope, variable.initializer, []);
      bindPattern(scan, scope, variable.name, source, { variable, isConstant });
    } else if (named[0]) visitVariable(scan, scope, named[0], variable, docs, isConstant);
    if (isExported) for (const declaration of named) exportDeclared(scan, statement, declaration);
  }
}

function visitVariable(
  scan: FileScan,
  scope: Scope,
  declaration: Declaration,
  variable: ts.VariableDeclaration,
  docs: Doclet[],
  isConstant: boolean,
): void {
  const value = variable.initializer;
  const doclet = docs.at(-1);
  if (doclet && findTag(doclet, "typedef", "callback") && !typeTag(doclet)) {
    scan.claimed.add(doclet);
    readTypedef(scan, doclet, { steps: [{ name: declaration.name, via: "." }] });
    if (!value) {
      scan.pending.delete(declaration);
      declaration.type = inferredSlot(declaration.at, keyword("undefined"));
      return;
    }
  }
  if (!scan.pending.has(declaration) || declaration.name !== plainName(variable.name)) {
    if (value) evaluate(scan, scope, value, docs);
    return;
  }
  define(scan, declaration, { scope, docs, value, binding: variable, isConstant });
  if (value) scan.initializers.set(declaration, value);
  if (value && isModule(scan, scope, value)) scan.moduleAliases.add(declaration);
  // `var proto = X.prototype` and `var root = this` name places that are no declarations.
  const node = value && withoutParentheses(value);
  const place =
    node &&
    declaration.kind === "variable" &&
    (isAssignment(node) && asAccess(node.left)?.name === "prototype"
      ? findPlace(scan, scope, node.left)
      : findPlace(scan, scope, node));
  if (place && (place.side === "instance" || place.declaration === scan.globals)) scope.rebind(declaration.name, place);
}

function bindPattern(
  scan: FileScan,
  scope: Scope,
  pattern: ts.BindingPattern,
  source: Place | undefined,
  whole: { variable: ts.Node; isConstant: boolean },
): void {
  for (const element of pattern.elements) {
    if (!ts.isBindingElement(element)) continue;
    const isPlainKey = ts.isObjectBindingPattern(pattern) && !element.dotDotDotToken && !element.initializer;
    const key = isPlainKey ? plainName(element.propertyName ?? element.name) : undefined;
    const place = source && key !== undefined ? findMember(scan, source, key, element) : undefined;
    if (!ts.isIdentifier(element.name)) {
      bindPattern(scan, scope, element.name, place, whole);
      continue;
    }
    const declaration = scope.get(element.name.text)?.declaration;
    if (!declaration || !scan.pending.delete(declaration)) continue;
    const doclet = scan.docsOf(element).at(-1);
    describe(declaration, doclet);
    declaration.readonly = whole.isConstant;
    declaration.type = slotOf(scan, typeTag(doclet));
    if (declaration.type) continue;
    declaration.type = holeSlot(declaration.at, {
      kind: "symbol",
      offset: declaration.at.offset,
      extent: scan.range(whole.variable),
    });
    if (place?.side === "statics" && place.declaration !== declaration) becomeAlias(declaration, place.declaration);
  }
}

function visitExpression(scan: FileScan, scope: Scope, statement: ts.ExpressionStatement): void {
  const node = withoutParentheses(statement.expression);
  const docs = scan.docsOf(statement, declaredName(scan, node));
  const loaded = asRequire(node)?.from?.specifier;
  if (loaded) scan.module.loads.push(loaded);
  const stub = asAccess(node);
  const owner = stub && docs.length ? findPlace(scan, scope, stub.holder) : undefined;
  // Closure declares a member with a comment and its bare name.
  if (!stub || !owner || findTag(docs.at(-1), "typedef", "callback")) return execute(scan, scope, node, docs);
  const member = setMember(scan, stub.name, stub.key, { scope, docs, owner });
  if (owner.side === "statics" && scan.pending.has(member)) scan.stubs.add(member);
}

/** The name that a statement declares; empty if it has none. */
function declaredName(scan: FileScan, node: ts.Expression): string {
  const described = findingOf("descriptor", node, scan);
  const defined = described?.isStandard ? described : findingOf("getter", node, scan);
  if (defined) return plainName(defined.key) ?? "";
  const target = isAssignment(node) ? node.left : node;
  // `table[key] = A.prototype.name = …`
  if (isAssignment(node) && isAssignment(node.right) && ts.isElementAccessExpression(target) && !asAccess(target))
    return declaredName(scan, node.right);
  return ts.isIdentifier(target) ? target.text : (asAccess(target)?.name ?? "");
}
