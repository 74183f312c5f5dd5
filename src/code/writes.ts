// The places where a function puts members on an object: on `this`, on its result, or on a prototype.
import { ts } from "ts-morph";
import { isAlwaysRun } from "./guards.js";
import { asAccess, assignedValue, dottedNames, type FunctionCode, withoutParentheses } from "../syntax/nodes.js";
import type { Invocation } from "./lists.js";
import { firstValueOf, originOf, pathOf } from "./origins.js";
import { type Binding, bindingOf, functionAround, isDeclaredIn, scopeOf } from "./scopes.js";
import { summaryOf } from "./summary.js";
import {
  type Access,
  assignmentOf,
  type Use,
  type UseAs,
  useOf,
  usesOf,
  usesOfValue,
  withParentheses,
} from "./uses.js";

export type Write = (MemberWrite | LiteralWrite | CallWrite) & Timing;

export interface MemberWrite {
  /** `this.x = …`; a target in `[this.x] = pair`; Closure's bare `this.x;` */
  kind: "assignment" | "pattern" | "mention";
  /** Absent for `this[KEY] = …`, whose name only the file's constants can tell. */
  name?: string;
  key: ts.Node;
  /** For `this.tools.has = …`, the `tools`. */
  within?: string;
  value?: ts.Expression;
  /** Written with the function's own `this` and no operator but `=`, which the compiler understands in a class. */
  isDirect: boolean;
}

/** `var self = { … }`, `return { … }` */
interface LiteralWrite {
  kind: "literal";
  literal: ts.ObjectLiteralExpression;
}

/** `helper(this, …)`, `helper.call(this)`. The idioms know what a helper does. */
interface CallWrite {
  kind: "call";
  call: ts.CallExpression;
}

interface Timing {
  code: ts.Node;
  /** The statement that consists of it, whose comment describes it. */
  statement?: ts.ExpressionStatement;
  /** It is in a function within the body, which may run later or never. */
  isNested: boolean;
  /** It is in no loop, and in no branch that a call which returns may pass over. */
  isCertain: boolean;
}

export const isComputedWrite = (write: Write): boolean => "key" in write && write.name === undefined;

export function writesToThis(code: FunctionCode): Write[] {
  return writesThrough(summaryOf(code).thisUses, code);
}

/** What the function puts on the value that its last statement returns, unless that is `this`. */
export function writesToResult(code: FunctionCode): Write[] {
  const last = summaryOf(code).returns.at(-1);
  if (!last?.isLast) return [];
  const value = withoutParentheses(last.value);
  if (!ts.isIdentifier(value)) return literalWrites(value);
  const origin = originOf(value)!;
  if (origin.root.kind === "this" && origin.path.length === 0) return [];
  const binding = bindingOf(value)!;
  const start = isDeclaredIn(binding, code) ? firstValueOf(binding) : undefined;
  // After `if (isDone) return result`, a write is no longer certain.
  const firstExit = summaryOf(code).returns.find((each) => bindingOf(each.value) === binding) ?? last;
  const writes = writesThrough(usesOfValue(binding, code), code).map((write) =>
    write.code.pos < firstExit.value.pos ? write : { ...write, isCertain: false },
  );
  return [...literalWrites(start), ...writes];
}

/** The `A.prototype.x = …` inside a function, where `owner` is `A`. */
export function writesToPrototype(code: FunctionCode, owner: Binding): Write[] {
  const prototypes = usesOf(owner, code).flatMap((use) =>
    use.role === "member" && use.name === "prototype" ? useOf(use.access) : [],
  );
  return writesThrough(prototypes, code).filter((write) => "key" in write && write.within === undefined);
}

function literalWrites(literal: ts.Expression | undefined): Write[] {
  if (!literal || !ts.isObjectLiteralExpression(literal)) return [];
  return [{ kind: "literal", literal, code: literal, isNested: false, isCertain: true }];
}

/** The writes among the uses of one object. */
function writesThrough(uses: Use[], code: FunctionCode): Write[] {
  const writes: Write[] = [];
  for (const use of uses) {
    const write =
      use.role === "member" ? (getterWrite(use, code) ?? memberWrite(use.access, code)) : callWrite(use, code);
    if (write) writes.push(write);
  }
  return writes;
}

/** `this.__defineGetter__("size", …)` */
function getterWrite({ name, access }: UseAs<"member">, code: FunctionCode): Write | undefined {
  const use = name === "__defineGetter__" || name === "__defineSetter__" ? useOf(access) : undefined;
  return use?.role === "called" ? writeByCall(use.call, code) : undefined;
}

function callWrite(use: Use, code: FunctionCode): Write | undefined {
  return use.role === "argument" && use.position === 0 ? writeByCall(use.call, code) : undefined;
}

function writeByCall(call: Invocation, code: FunctionCode): Write | undefined {
  if (!ts.isCallExpression(call)) return undefined;
  const timing = timingOf(call, code);
  return { kind: "call", call, ...timing, isCertain: timing.isCertain || !statementAround(call, code) };
}

/** `this.x = …`, `this.tools.x = …`, `this[KEY] = …`, and each of them with no value */
function memberWrite(access: Access, code: FunctionCode, within?: string): Write | undefined {
  const member = memberOf(access);
  // The comment of `/** @type {T} */ (this.x) = …` is a cast, and says nothing of the member.
  if (!member || ts.isParenthesizedExpression(access.parent)) return undefined;
  const { name, key } = member;
  const use = useOf(access);
  if (use.role === "member") {
    return within === undefined && name !== undefined ? memberWrite(use.access, code, name) : undefined;
  }
  if (use.role === "changed") {
    const isInPattern = within === undefined && name !== undefined && isPatternAssignment(use.by);
    return isInPattern ? { kind: "pattern", name, key, isDirect: false, ...timingOf(use.by, code) } : undefined;
  }
  const assignment = assignmentOf(use);
  if (!assignment && use.role !== "statement") return undefined;
  const isDirect = use.role !== "defaulted" && name !== undefined && isOwnThis(access.expression, code);
  const kind = assignment ? "assignment" : "mention";
  const value = assignment && assignedValue(assignment);
  return { kind, name, key, within, value, isDirect, ...timingOf(assignment ?? access, code) };
}

function memberOf(access: Access): { name?: string; key: ts.Node } | undefined {
  const hasNamedKey = ts.isElementAccessExpression(access) && dottedNames(access.argumentExpression) !== undefined;
  return hasNamedKey ? { key: access.argumentExpression } : asAccess(access);
}

function isPatternAssignment(node: ts.Node): boolean {
  return ts.isBinaryExpression(node) && node.operatorToken.kind === ts.SyntaxKind.EqualsToken;
}

function isOwnThis(node: ts.Node, code: FunctionCode): boolean {
  return node.kind === ts.SyntaxKind.ThisKeyword && bindingOf(node) === scopeOf(code).lookUp("this");
}

function timingOf(node: ts.Node, code: FunctionCode): Timing {
  const around = statementAround(node, code);
  return {
    code: node,
    statement: around?.expression === node ? around : undefined,
    isNested: functionAround(node) !== code,
    // An assignment in a condition has no statement to vouch for it.
    isCertain: around ? isAlwaysRun(around, code) : isFirstValue(node, code),
  };
}

function statementAround(start: ts.Node, code: FunctionCode): ts.ExpressionStatement | undefined {
  for (let node = start; node !== code; node = node.parent) if (ts.isExpressionStatement(node)) return node;
  return undefined;
}

/** `var state = (this.state = …)` in the body itself, which always runs. */
function isFirstValue(node: ts.Node, code: FunctionCode): boolean {
  const { parent } = withParentheses(node);
  return ts.isVariableDeclaration(parent) && parent.parent.parent.parent === code.body;
}

/** Whether the code sets `variable[key]`, for a key that a function works out as it runs. */
export function setsAnyName(variable: Binding): boolean {
  return usesOf(variable).some((use) => {
    if (use.role !== "member" || use.name !== undefined || !assignmentOf(useOf(use.access))) return false;
    const key = ts.isElementAccessExpression(use.access) ? pathOf(use.access.argumentExpression)?.root : undefined;
    // A constant of the file, or a global's member, is one name or a symbol.
    return !key || (key.kind !== "global" && key.scope.kind !== "file");
  });
}
