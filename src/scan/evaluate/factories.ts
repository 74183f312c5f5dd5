// Constructor functions that are made inside other code, where the compiler would see plain functions.
import { ts } from "ts-morph";
import { findTag } from "../../doclet/index.js";
import type { Declaration } from "../../model/declarations.js";
import { describeClass } from "./classes.js";
import { placeOrDeclare } from "./effects.js";
import type { CodeInScope, FileScan } from "../state/file-scan.js";
import { findPlace } from "../state/places.js";
import { Scope } from "../state/scope.js";
import { visitBody } from "./statements.js";
import {
  boundNames,
  dottedNames,
  isAssignment,
  isFunctionValue,
  plainName,
  withoutParentheses,
} from "../../syntax/nodes.js";

/** Notes a function whose result may be a constructor of its own making, or an instance of one. */
export function noteFactory(scan: FileScan, read: CodeInScope): void {
  const { code, outline } = read;
  const signature = outline?.signatures.at(-1);
  if (!code.body || signature?.returns?.kind !== "slot" || !signature.returns.hole) return;
  // Outside the function, its type parameters would mean nothing.
  if (!signature.typeParameters.length) scan.possibleFactories.push(read);
}

/** Declares the constructors in those functions as local classes. The rest of their code is left to inference. */
export function readFactories(scan: FileScan): void {
  for (const read of scan.possibleFactories) {
    const { code } = read;
    if (!ts.isBlock(code.body!) || scan.results.has(code)) continue;
    const { statements } = code.body;
    const extended = new Set(
      statements.map(subjectOf).flatMap((names) => (names?.[1] === "prototype" ? names[0] : [])),
    );
    const constructors = new Set<string | undefined>(
      statements.flatMap((statement) => {
        const name = functionNameOf(statement);
        return name && (extended.has(name) || findTag(scan.docsOf(statement, name).at(-1), "class")) ? name : [];
      }),
    );
    if (constructors.size === 0) continue;

    const isPart = (statement: ts.Statement): boolean =>
      constructors.has(functionNameOf(statement) ?? subjectOf(statement)?.[0]);
    const locals = scopeOfLocals(
      scan,
      read.scope,
      code.parameters,
      statements.filter((each) => !isPart(each)),
    );
    scan.module.outline.scopes.push(scan.range(code.body));
    visitBody(scan, new Scope(locals), statements.filter(isPart));
  }
}

/** Hides the outer names that the function's parameters, and the statements that are not read, declare again. */
export function scopeOfLocals(
  scan: FileScan,
  outer: Scope,
  parameters: readonly { name: ts.BindingName }[],
  unread: ts.Statement[],
): Scope {
  const locals = new Scope(outer);
  const declared = [...parameters, ...unread.flatMap(declarationsOf)];
  for (const name of declared.flatMap((each) => (each.name ? boundNames(each.name) : [])))
    locals.bind(name.text, scan.declareUnknown(name));
  return locals;
}

function declarationsOf(statement: ts.Statement): readonly { name?: ts.BindingName }[] {
  if (ts.isVariableStatement(statement)) return statement.declarationList.declarations;
  return ts.isFunctionDeclaration(statement) || ts.isClassDeclaration(statement) ? [statement] : [];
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

/** The class of `new (function () { … })()` and of `new exports.Point()`, neither of which the compiler knows. */
export function classOfNew(scan: FileScan, scope: Scope, value: ts.Expression, name: string): Declaration | undefined {
  if (!ts.isNewExpression(value)) return undefined;
  const callee = withoutParentheses(value.expression);
  if (ts.isFunctionExpression(callee)) {
    const { declaration } = placeOrDeclare(scan, scope, callee, [], `${name}_class`);
    if (declaration.kind !== "class") describeClass(scan, declaration, undefined);
    return declaration;
  }
  const known = ts.isIdentifier(callee) ? undefined : findPlace(scan, scope, callee)?.declaration;
  const isClass = known?.kind === "class" || (known?.kind === "function" && known.instance.length > 0);
  const isGeneric = isClass && [known, ...known.signatures].some(({ typeParameters }) => typeParameters.length);
  return isClass && !isGeneric ? known : undefined;
}
