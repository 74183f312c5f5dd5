// Functions that make a function or an object, and mix members into it before they return it.
import { ts } from "ts-morph";
import { changesOf } from "../../code/changes.js";
import { holds } from "../../code/lists.js";
import { namesCode } from "../../code/modules.js";
import { pathOf } from "../../code/origins.js";
import { type Binding, bindingOf, isDeclaredIn } from "../../code/scopes.js";
import { type Summary, summaryOf } from "../../code/summary.js";
import { isComputedWrite, setsAnyName, writesToResult } from "../../code/writes.js";
import {
  asAccess,
  type Assignment,
  dottedNames,
  type FunctionCode,
  isAssignment,
  isFallback,
  isFunctionCode,
  isFunctionValue,
  plainName,
  isSequence,
  propertyValue,
  withoutParentheses,
} from "../../syntax/nodes.js";
import { onlyDeclarationOf, subjectOf } from "./inner-classes.js";
import { asCallStatement, keyedWritesIn, loopOf } from "./keyed-writes.js";
import type { Loop } from "./loops.js";
import { findingOf, findingsOf } from "./table.js";

/** The code that builds what a factory returns. */
interface Recipe {
  /** What the variable is declared with. */
  value: ts.Node;
  /** `mixin(product, members)` */
  calls: ts.CallExpression[];
  /** `product.name = …` */
  assignments: Assignment[];
  /** The loops that put members on it, by their statements. */
  loops: Map<ts.Statement, Loop>;
}

export interface Building {
  /** The one that declares the result comes first. */
  statements: ts.Statement[];
  /** Others copy members to it from something that only the caller knows. */
  isOpen?: boolean;
}

/**
 * The statements that build a factory's result. Nothing where the compiler can tell what that is, or where a part of
 * an object comes from inside the function. `isVague` says that the comment gives the result as
 * `Function` or `Object`, which loses all that is put on it.
 */
export function statementsThatBuild(product: Binding, summary: Summary, isVague: boolean): Building | undefined {
  const { code, statements } = summary;
  const start = statements.find((each) => startingValue(each, product));
  if (!start) return undefined;
  const own = statements.filter((each) => subjectOf(each)?.root === product);
  const recipe: Recipe = {
    value: startingValue(start, product)!,
    calls: own.flatMap((each) => asCallStatement(each) ?? []).filter((call) => call.arguments.length > 1),
    assignments: own.map((each) => (each as ts.ExpressionStatement).expression).filter(isAssignment),
    loops: loopsThatFill(product, statements),
  };
  const sources = sourcesOf(recipe);
  const isFunction = isFunctionCode(recipe.value);
  const losesMembers = isVague && isFunction && recipe.assignments.length > 0;
  if (sources.length === 0 && !losesMembers && !isChained(recipe, product)) return undefined;
  if (!sources.every((source) => source && isKnownOutside(source, code))) {
    const assignments = own.filter((each) => !asCallStatement(each));
    return isFunction && copiesUnknown(recipe, code)
      ? { statements: [start, ...assignments], isOpen: true }
      : undefined;
  }
  // A closed type would refuse the members that an object gets in other ways.
  if (!isFunction && !hasAllMembers(recipe, product, code)) return undefined;
  return { statements: [start, ...statements.filter((each) => own.includes(each) || recipe.loops.has(each))] };
}

/** `for (key in given) product[key] = …`, where nothing else hands the product to a call. */
function copiesUnknown({ calls, loops, assignments }: Recipe, code: FunctionCode): boolean {
  // A constructor is read as an inner class.
  const isConstructor = assignments.some(({ left }) => pathOf(left)?.path[0] === "prototype");
  return (
    !isConstructor && calls.length === 0 && [...loops.values()].some(({ over }) => !over || !isKnownOutside(over, code))
  );
}

/** `product.name = value` */
export interface AddedMethod {
  name: string;
  key: ts.Node;
  value: ts.Expression;
  statement: ts.Statement;
}

/** The functions and classes that a function always puts on `product`. Data is mostly a field that it has already. */
export function methodsAddedTo(product: Binding, { code, statements }: Summary): AddedMethod[] {
  return statements.flatMap((statement) => {
    const node = ts.isExpressionStatement(statement) ? statement.expression : undefined;
    if (!node || !isAssignment(node)) return [];
    const member = asAccess(node.left);
    const value = node.right;
    // A name with an underscore mostly replaces a hook, which may be private.
    if (!member || bindingOf(member.holder) !== product || member.name.startsWith("_")) return [];
    const isCode = isFunctionValue(value) || (namesCode(value) && isKnownOutside(value, code));
    return isCode ? { name: member.name, key: member.key, value, statement } : [];
  });
}

/** `draw.bind(shape)`, `bind(Shape.prototype.draw, shape)` */
export function isBoundFunction(value: ts.Expression): boolean {
  if (!ts.isCallExpression(value)) return false;
  const { expression: callee, arguments: args } = value;
  if ((asAccess(callee)?.name ?? plainName(callee)) !== "bind") return false;
  return [asAccess(callee)?.holder, args[0]].some((each) => pathOf(each)?.path.at(-2) === "prototype");
}

/** The value of `function a() {}`, `var a = function () {}`, `var a = { … }` and `var a = Object.create(members)`. */
function startingValue(statement: ts.Statement, product: Binding): ts.Node | undefined {
  const { binding, value } = onlyDeclarationOf(statement) ?? {};
  if (binding !== product || !value) return undefined;
  if (isFunctionCode(value)) return value;
  if (ts.isObjectLiteralExpression(value)) return value.properties.some(ts.isSpreadAssignment) ? undefined : value;
  const created = findingOf("create", value);
  const parent = created?.isStandard && !created.descriptors ? dottedNames(created.parent) : undefined;
  return parent && parent.at(-1) !== "prototype" ? value : undefined;
}

function loopsThatFill(product: Binding, statements: readonly ts.Statement[]): Map<ts.Statement, Loop> {
  const loops = new Map<ts.Statement, Loop>();
  for (const statement of statements) {
    const loop = loopOf(statement);
    if (loop && keyedWritesIn(loop.body).some(({ holder }) => bindingOf(holder) === product))
      loops.set(statement, loop);
  }
  return loops;
}

/** What members are copied or inherited from. A loop that goes over nothing we can name gives `undefined`. */
function sourcesOf({ value, calls, assignments, loops }: Recipe): (ts.Expression | undefined)[] {
  return [
    ...calls.flatMap((call) => call.arguments.slice(1)),
    ...assignments.filter(({ left }) => asAccess(left)?.name === "__proto__").map(({ right }) => right),
    ...(ts.isCallExpression(value) ? value.arguments : []),
    ...[...loops.values()].map(({ over }) => over),
  ];
}

/** Whether a value is known without the parameters and variables of the function. */
function isKnownOutside(node: ts.Expression, code: FunctionCode): boolean {
  if (ts.isObjectLiteralExpression(node)) return !node.properties.some(ts.isSpreadAssignment);
  const root = pathOf(node)?.root;
  if (root) return !isDeclaredIn(root, code);
  return !ts.isSpreadElement(node) && !ts.isCallExpression(node) && !isFallback(node);
}

/** Whether a method may return the product. The compiler cannot write a type that holds itself. */
function isChained({ value, assignments }: Recipe, product: Binding): boolean {
  const inLiteral = ts.isObjectLiteralExpression(value) ? value.properties.map(propertyValue) : [];
  const methods = [...inLiteral, ...assignments.map(({ right }) => right)].filter(isFunctionCode);
  return methods.some((method) => summaryOf(method).returns.some((each) => mayGive(each.value, product)));
}

function mayGive(expression: ts.Expression, product: Binding): boolean {
  const node = withoutParentheses(expression);
  if (ts.isConditionalExpression(node)) return mayGive(node.whenTrue, product) || mayGive(node.whenFalse, product);
  if (isSequence(node)) return mayGive(node.right, product);
  return bindingOf(node) === product || node.kind === ts.SyntaxKind.ThisKeyword;
}

/** Whether the recipe accounts for each member that the function puts on the product. */
function hasAllMembers({ calls, loops }: Recipe, product: Binding, code: FunctionCode): boolean {
  const named = writesToResult(code).filter((write) => !isComputedWrite(write));
  if (!named.every(({ isCertain, isNested }) => isCertain && !isNested)) return false;
  if (!calls.every((call) => findingsOf(call).some(({ kind }) => kind !== "invocation"))) return false;
  const keyed = keyedWritesIn(code.body!).filter(({ holder }) => bindingOf(holder) === product);
  return keyed.every((write) => [...loops.keys()].some((loop) => holds(loop, write.code)));
}

/** Whether a function returns a literal with methods, or gives one some, and shows each member by its name. */
export function makesObjectWithMethods(summary: Summary): boolean {
  const { code, onlyReturn, returnedBinding } = summary;
  if (!onlyReturn || !summary.returnsDirectly || summary.usesThis) return false;
  if (returnedBinding && (setsAnyName(returnedBinding) || changesOf(returnedBinding).length > 1)) return false;
  const [first, ...later] = writesToResult(code);
  if (first?.kind !== "literal" || later.some((write) => write.kind === "call" || isComputedWrite(write))) return false;
  const { properties } = first.literal;
  if (!properties.every(({ name }) => plainName(name) !== undefined)) return false;
  const values = [
    ...properties.map(propertyValue),
    ...later.flatMap((write) => ("value" in write && write.value) || []),
  ];
  return values.some(isFunctionCode);
}
