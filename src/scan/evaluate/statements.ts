// Reads top-level code in the order in which it would run.
import { ts } from "ts-morph";
import { guardsOf } from "../../code/guards.js";
import { asRequire } from "../../code/modules.js";
import { pathOf } from "../../code/origins.js";
import { bindingOf } from "../../code/scopes.js";
import { type Doclet, findTag } from "../../doclet/index.js";
import { type Declaration, hasWrittenType } from "../../model/declarations.js";
import { asAccess, isAssignment, plainName, withoutParentheses } from "../../syntax/nodes.js";
import { asLoop } from "../idioms/loops.js";
import { findingOf } from "../idioms/table.js";
import { nameFromFile } from "../state/file-name.js";
import type { FileScan } from "../state/file-scan.js";
import { fileTable } from "../state/file-table.js";
import { growList } from "../state/formulas.js";
import { findPlace } from "../state/places.js";
import { openNameOfType } from "./closure.js";
import { execute } from "./effects.js";
import { exportDeclared, readExport } from "./es-modules.js";
import { readLoop } from "./loops.js";
import { setMember } from "./members.js";
import { withoutRepeats } from "./repeats.js";
import { define } from "./values.js";
import { hoist, visitVariables } from "./variables.js";

/** Statics that a comment and a bare name declare: `Model.schema;` */
const stubs = fileTable(() => new Set<Declaration>());

/** The statements whose comment belongs to the function below them. */
const hoistedExports = fileTable(() => new Set<ts.Node>());

/** The body of a file or a wrapper. Its names exist from the start, and its functions have their values. */
export function visitBody(scan: FileScan, statements: readonly ts.Statement[]): void {
  for (const statement of statements) hoist(scan, statement);
  for (const code of withoutRepeats(scan, statements.filter(ts.isFunctionDeclaration))) visitDeclaration(scan, code);
  for (const statement of statements) if (!ts.isFunctionDeclaration(statement)) visitStatement(scan, statement);
}

/** The statements of a block or a branch. */
export function visitStatements(scan: FileScan, statements: readonly (ts.Statement | undefined)[]): void {
  const given = statements.filter((each) => each !== undefined);
  for (const statement of given) hoist(scan, statement);
  for (const statement of given) visitStatement(scan, statement);
}

function visitStatement(scan: FileScan, statement: ts.Statement): void {
  if (ts.isExpressionStatement(statement)) visitExpression(scan, statement);
  else if (ts.isVariableStatement(statement)) visitVariables(scan, statement);
  else if (ts.isClassDeclaration(statement) || ts.isFunctionDeclaration(statement)) visitDeclaration(scan, statement);
  else if (ts.isExportDeclaration(statement) || ts.isExportAssignment(statement)) readExport(scan, statement);
  else if (ts.isIterationStatement(statement, false)) readLoop(scan, asLoop(statement));
  else visitStatements(scan, statementsIn(statement));
}

/** Every branch is taken to run, except a `catch`. */
function statementsIn(statement: ts.Statement): readonly (ts.Statement | undefined)[] {
  if (ts.isBlock(statement)) return statement.statements;
  if (ts.isIfStatement(statement)) return [statement.thenStatement, statement.elseStatement];
  if (ts.isTryStatement(statement)) return [statement.tryBlock, statement.finallyBlock];
  return ts.isSwitchStatement(statement) ? statement.caseBlock.clauses.flatMap(({ statements }) => statements) : [];
}

function visitDeclaration(scan: FileScan, code: ts.FunctionDeclaration | ts.ClassDeclaration): void {
  const declaration = code.name
    ? scan.places.of(code.name)?.declaration
    : scan.declare("variable", nameFromFile(scan.file), code, { naming: { anonymous: true } });
  if (!declaration) return;
  const own = scan.docsOf(code, code.name?.text ?? "default");
  const docs = own.length > 0 ? own : docsAboveExport(scan, code);
  if (scan.pending.has(declaration) || !code.name) define(scan, declaration, { docs, value: code });
  exportDeclared(scan, code, declaration);
}

/** TypeScript puts `exports.a = a` between a function and its comment. */
function docsAboveExport(scan: FileScan, code: ts.FunctionDeclaration | ts.ClassDeclaration): Doclet[] {
  const { parent, name } = code;
  if (!name || !ts.isFunctionDeclaration(code) || !(ts.isSourceFile(parent) || ts.isBlock(parent))) return [];
  const above = bindingOf(name)!.references.findLast(({ end }) => end <= code.pos)?.parent;
  if (!above || !isAssignment(above) || above.parent.end !== code.pos || bindingOf(above.right) !== bindingOf(name))
    return [];
  if (pathOf(above.left)?.root.name !== "exports") return [];
  const docs = scan.docsOf(above.parent, name.text);
  if (!docs.some((doclet) => findTag(doclet, "param", "returns", "class"))) return [];
  hoistedExports(scan).add(above.parent);
  return docs;
}

function visitExpression(scan: FileScan, statement: ts.ExpressionStatement): void {
  const node = withoutParentheses(statement.expression);
  const docs = hoistedExports(scan).has(statement) ? [] : scan.docsOf(statement, declaredName(node));
  if (ts.isDeleteExpression(node)) return deleteMember(scan, node);
  if (ts.isCallExpression(node)) growList(scan, node);
  const loaded = asRequire(node)?.from?.specifier;
  if (loaded) scan.module.loads.push(loaded);

  // Closure declares a member with a comment and its bare name.
  const stub = docs.length > 0 ? asAccess(node) : undefined;
  const owner = stub && findPlace(scan, stub.holder);
  if (!owner) return execute(scan, node, docs);
  if (findTag(docs.at(-1), "typedef", "callback")) return openNameOfType(scan, owner, stub);
  const member = setMember(scan, stub.name, stub.key, { docs, owner });
  if (owner.side === "statics" && scan.pending.has(member)) stubs(scan).add(member);
}

/** `delete exports.helper`. Under a condition, the member may still be there. */
function deleteMember(scan: FileScan, { expression }: ts.DeleteExpression): void {
  const access = asAccess(expression);
  const owner = access && guardsOf(expression).length === 0 ? findPlace(scan, access.holder) : undefined;
  if (!owner) return;
  const { declaration, side } = owner;
  const member = scan.members.value(declaration[side], access!.name);
  declaration[side] = declaration[side].filter((each) => each !== member);
}

/** A stub is optional if nothing gives it a value as the module loads, and no type says that it has one. */
export function settleStubs(scan: FileScan): void {
  for (const stub of stubs(scan)) {
    if (scan.pending.has(stub) && !hasWrittenType(stub)) stub.optional = true;
  }
}

/** The name that a statement declares; empty if it has none. */
function declaredName(node: ts.Expression): string {
  const described = findingOf("descriptor", node);
  const defined = described?.isStandard ? described : findingOf("getter", node);
  if (defined) return plainName(defined.key) ?? "";
  const target = isAssignment(node) ? node.left : node;
  // `table[key] = A.prototype.name = …`
  const isComputed = ts.isElementAccessExpression(target) && !asAccess(target);
  if (isComputed && isAssignment(node) && isAssignment(node.right)) return declaredName(node.right);
  return ts.isIdentifier(target) ? target.text : (asAccess(target)?.name ?? "");
}
