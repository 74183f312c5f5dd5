// Functions whose statements make a class, or add to one. Those statements are then read like top-level code.
import { ts } from "ts-morph";
import { isCapitalized } from "../../model/names.js";
import {
  boundNames,
  declarationsOf,
  dottedNames,
  type FunctionCode,
  isAssignment,
  isFunctionValue,
  plainName,
} from "../../syntax/nodes.js";

/** The statements of `function A() {} A.prototype.b = …` that make up `A`. */
export function partsOfInnerClasses(
  statements: readonly ts.Statement[],
  isTaggedAsClass: (statement: ts.Statement, name: string) => boolean,
): ts.Statement[] {
  const extended = new Set(statements.map(prototypeOwnerOf));
  const constructors = new Set<string | undefined>(
    statements.flatMap((statement) => {
      const name = functionNameOf(statement);
      return name && (extended.has(name) || isTaggedAsClass(statement, name)) ? name : [];
    }),
  );
  if (constructors.size === 0) return [];
  return statements.filter((statement) => constructors.has(functionNameOf(statement) ?? subjectOf(statement)?.[0]));
}

/** The statements of a function that declare a class, other than those that extend one of its own names. */
export function innerClassStatements(code: FunctionCode, statements: readonly ts.Statement[]): ts.Statement[] {
  const locals = localNamesOf(
    code,
    statements.filter((each) => !classOf(each)),
  );
  return statements.filter((each) => classOf(each) && hasOuterBase(classOf(each)!.code, locals));
}

/** `class A {}`, `const A = class {}` */
export function classOf(statement: ts.Statement): { name: string; code: ts.ClassLikeDeclaration } | undefined {
  const [only, other] = declarationsOf(statement);
  const code = ts.isClassDeclaration(statement) ? statement : (only as ts.VariableDeclaration | undefined)?.initializer;
  const name = other ? undefined : plainName(only?.name);
  return name && code && ts.isClassLike(code) ? { name, code } : undefined;
}

/** Whether a class has no base, or one that is none of `locals`. */
export function hasOuterBase({ heritageClauses }: ts.ClassLikeDeclaration, locals: Set<string>): boolean {
  const base = heritageClauses?.[0]?.types[0]?.expression;
  const root = base && dottedNames(base)?.[0];
  return !base || (root !== undefined && !locals.has(root));
}

export function localNamesOf({ parameters }: FunctionCode, statements: readonly ts.Statement[]): Set<string> {
  const declared = [...parameters, ...statements.flatMap(declarationsOf)];
  return new Set(declared.flatMap(({ name }) => (name ? boundNames(name) : [])).map(({ text }) => text));
}

/** The statements of `function (Image) { Image.prototype.crop = … }` that add to the class `name`. */
export function additionsToHandedClass(statements: readonly ts.Statement[], name: string): ts.Statement[] {
  const own = isCapitalized(name) ? statements.filter((statement) => subjectOf(statement)?.[0] === name) : [];
  return own.some((statement) => subjectOf(statement)!.length > 1) ? own : [];
}

/** The `A` of `function A() {}` and of `var A = function () {}`. */
function functionNameOf(statement: ts.Statement): string | undefined {
  if (ts.isFunctionDeclaration(statement)) return statement.name?.text;
  const [only, ...others] = ts.isVariableStatement(statement) ? statement.declarationList.declarations : [];
  return only?.initializer && isFunctionValue(only.initializer) && !others.length ? plainName(only.name) : undefined;
}

/** The `A.prototype.b` of `A.prototype.b = …`, and the `A` of `inherits(A, …)`. */
export function subjectOf(statement: ts.Statement): string[] | undefined {
  if (!ts.isExpressionStatement(statement)) return undefined;
  const node = statement.expression;
  const subject = isAssignment(node) ? node.left : ts.isCallExpression(node) ? node.arguments[0] : undefined;
  return subject && dottedNames(subject);
}

function prototypeOwnerOf(statement: ts.Statement): string | undefined {
  const [owner, member] = subjectOf(statement) ?? [];
  return member === "prototype" ? owner : undefined;
}
