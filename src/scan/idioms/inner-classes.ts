// Functions whose statements make a class. Those statements are then read like top-level code.
import { ts } from "ts-morph";
import { baseExpressionOf } from "../../code/mixins.js";
import { type Origin, pathOf } from "../../code/origins.js";
import { type Binding, bindingOf, isDeclaredIn } from "../../code/scopes.js";
import type { Summary } from "../../code/summary.js";
import { declarationsOf, isAssignment, isFunctionValue } from "../../syntax/nodes.js";
import { keyedWritesIn } from "./keyed-writes.js";

/** The statements of `function A() {} A.prototype.b = …` that make up `A`. */
export function statementsOfConstructors(
  { statements }: Summary,
  isTaggedAsClass: (statement: ts.Statement, name: string) => boolean,
): ts.Statement[] {
  const extended = new Set(statements.map(prototypeOwnerOf));
  const constructors = new Set<Binding | undefined>();
  for (const statement of statements) {
    const binding = functionDeclaredBy(statement);
    if (binding && (extended.has(binding) || isTaggedAsClass(statement, binding.name))) constructors.add(binding);
  }
  if (constructors.size === 0) return [];
  return statements.filter((each) =>
    constructors.has(functionDeclaredBy(each) ?? subjectOf(each)?.root ?? prototypeOwnerOf(each)),
  );
}

/** `function A() {} A.prototype.b = …; return A` */
export function returnsOwnConstructor({ statements, returnedBinding: made, returnsDirectly }: Summary): boolean {
  if (!made || !returnsDirectly || !statements.some((each) => functionDeclaredBy(each) === made)) return false;
  return statements.some((each) => prototypeOwnerOf(each) === made);
}

/** The statements that declare a class, other than one that extends a parameter or a variable of the function. */
export function classStatementsOf({ code, statements }: Summary): ts.Statement[] {
  const classes = new Set(statements.map((each) => classDeclaredBy(each)?.binding));
  const isVariable = (binding: Binding): boolean => isDeclaredIn(binding, code) && !classes.has(binding);
  return statements.filter((statement) => {
    const declared = classDeclaredBy(statement);
    return declared !== undefined && hasFixedBase(declared.code, isVariable);
  });
}

/** `class A {}`, `const A = class {}` */
export function classDeclaredBy(
  statement: ts.Statement,
): { binding: Binding; code: ts.ClassLikeDeclaration } | undefined {
  const { binding, value } = onlyDeclarationOf(statement) ?? {};
  return binding && value && ts.isClassLike(value) ? { binding, code: value } : undefined;
}

/** Whether a class has no base, or one that is the same for each call of the function around it. */
export function hasFixedBase(code: ts.ClassLikeDeclaration, isVariable: (binding: Binding) => boolean): boolean {
  const base = baseExpressionOf(code);
  const root = pathOf(base)?.root;
  return !base || (root !== undefined && root.kind !== "this" && !isVariable(root));
}

/** The one variable, function or class that a statement declares, with its value. */
export function onlyDeclarationOf(statement: ts.Statement): { binding?: Binding; value?: ts.Node } | undefined {
  const [only, other] = declarationsOf(statement);
  if (!only || other) return undefined;
  const value = ts.isVariableStatement(statement) ? (only as ts.VariableDeclaration).initializer : statement;
  return { binding: bindingOf(only.name), value };
}

/** The `A` of `function A() {}` and of `var A = function () {}`. */
function functionDeclaredBy(statement: ts.Statement): Binding | undefined {
  const { binding, value } = onlyDeclarationOf(statement) ?? {};
  return value && (ts.isFunctionDeclaration(value) || isFunctionValue(value)) ? binding : undefined;
}

/** The `A.prototype.b` of `A.prototype.b = …`, and the `A` of `inherits(A, …)`. */
export function subjectOf(statement: ts.Statement): Origin | undefined {
  if (!ts.isExpressionStatement(statement)) return undefined;
  const node = statement.expression;
  if (isAssignment(node)) return pathOf(node.left);
  return ts.isCallExpression(node) ? pathOf(node.arguments[0]) : undefined;
}

function prototypeOwnerOf(statement: ts.Statement): Binding | undefined {
  // `var isDone = A.prototype.isDone = …`
  const value = ts.isVariableStatement(statement) ? onlyDeclarationOf(statement)?.value : undefined;
  const chained = value && isAssignment(value) ? pathOf(value.left) : undefined;
  const loop = ts.isIterationStatement(statement, false) ? statement.statement : undefined;
  const subject = loop ? pathOf(keyedWritesIn(loop)[0]?.holder) : (chained ?? subjectOf(statement));
  return subject?.path[0] === "prototype" ? subject.root : undefined;
}
