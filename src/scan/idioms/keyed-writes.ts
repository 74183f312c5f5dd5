// Members that are put on an object under a computed key, mostly in a loop.
import { ts } from "ts-morph";
import { changesOf } from "../../code/changes.js";
import { guardsOf } from "../../code/guards.js";
import { callsHelper } from "../../code/helpers.js";
import { holds, within } from "../../code/lists.js";
import { firstValueOf, isSameValue, pathOf } from "../../code/origins.js";
import { type Binding, bindingOf, functionAround, scopeOf } from "../../code/scopes.js";
import { summaryOf } from "../../code/summary.js";
import { assignmentOf, type Use, useOf, usesOf, withParentheses } from "../../code/uses.js";
import {
  asAccess,
  type FunctionCode,
  isAssignment,
  isFallback,
  isFunctionCode,
  plainName,
  propertyValue,
  withoutParentheses,
} from "../../syntax/nodes.js";
import { asLoop, type Loop } from "./loops.js";
import { findingOf } from "./table.js";

/** `holder[key] = value`, or `Object.defineProperty(holder, key, value)` */
export interface KeyedWrite {
  code: ts.Node;
  holder: ts.Expression;
  key: ts.Expression;
  value: ts.Expression;
  isDescriptor: boolean;
}

/** `code` is the expression, or the statement that consists of it. */
export function asKeyedWrite(code: ts.Node): KeyedWrite | undefined {
  const expression = ts.isExpressionStatement(code) ? code.expression : code;
  const node = ts.isExpression(expression) ? withoutParentheses(expression) : expression;
  if (isAssignment(node) && ts.isElementAccessExpression(node.left)) {
    const { expression: holder, argumentExpression: key } = node.left;
    return { code, holder, key, value: node.right, isDescriptor: false };
  }
  const found = callsHelper(node, "defineProperty") ? findingOf("descriptor", node) : undefined;
  if (!found?.isStandard || !found.descriptor) return undefined;
  return { code, holder: found.target, key: found.key, value: found.descriptor, isDescriptor: true };
}

/** The writes under a computed key that are statements of `body`, whether or not they always run. */
export function keyedWritesIn(body: ts.Node): KeyedWrite[] {
  const { assignments, calls } = scopeOf(body).lists;
  const owner = functionAround(body);
  const writes: KeyedWrite[] = [];
  for (const node of [...within(assignments, body), ...within(calls, body)]) {
    const whole = withParentheses(node);
    const code = whole === body ? whole : whole.parent;
    const write = code === body || ts.isExpressionStatement(code) ? asKeyedWrite(code) : undefined;
    if (write && !ts.isLiteralExpression(write.key) && functionAround(node) === owner) writes.push(write);
  }
  return writes.sort((a, b) => a.code.pos - b.code.pos);
}

/** A call that stands as a statement, or as an arrow's body. */
export function asCallStatement(code: ts.Node): ts.CallExpression | undefined {
  const node = ts.isExpressionStatement(code) ? code.expression : code;
  return ts.isCallExpression(node) ? node : undefined;
}

/** A loop that stands as a statement, in any of its forms. */
export function loopOf(statement: ts.Node): Loop | undefined {
  if (ts.isIterationStatement(statement, false)) return asLoop(statement);
  const call = asCallStatement(statement);
  return call && findingOf("loop", call)?.loop;
}

/** The statements of a loop's body. `if (hasOwn(object, key))` is looked into, as it skips no key that we know of. */
export function statementsOfLoop(body: ts.Node): ts.Node[] {
  if (ts.isBlock(body)) return body.statements.flatMap(statementsOfLoop);
  return ts.isIfStatement(body) && isOwnKeyTest(body.expression) ? statementsOfLoop(body.thenStatement) : [body];
}

/** `object.hasOwnProperty(key)`, `Object.hasOwn(object, key)`, `has.call(object, key)` where `has` holds one of those */
export function isOwnKeyTest(test: ts.Expression): boolean {
  if (!ts.isCallExpression(test)) return false;
  const { names } = scopeOf(test).lists;
  const root = pathOf(test.expression)?.root;
  const parts = [test.expression, (root && firstValueOf(root)) ?? []].flat();
  return parts.some((part) => within(names, part).some((name) => plainName(name)?.includes("hasOwn")));
}

/** `target[key] = object[key]` in a loop over the keys of `object`, also through a descriptor. */
export function copiesAll({ key, value, isDescriptor }: KeyedWrite, loop: Loop): boolean {
  if (!loop.isOverKeys || !isVariable(key, loop.variable)) return false;
  return isDescriptor ? !ts.isObjectLiteralExpression(value) : isEntryOf(loop, value);
}

/** `object[key] = …` in a loop over that very object, which adds no key to it. */
export function rewritesKey(
  { holder, key }: Pick<KeyedWrite, "holder" | "key">,
  { over, variable, valueVariable, body }: Loop,
): boolean {
  const binding = bindingOf(key);
  if (binding === valueVariable) return false;
  // `each(object, (value, key) => …)`
  const isOfLoop =
    binding !== undefined &&
    (binding === variable || (binding.kind === "parameter" && binding.scope.node === body.parent));
  return isOfLoop && over !== undefined && isSameValue(over, holder);
}

/** `object[key]`, or the variable that takes it, in a loop over the keys of `object`. */
export function isEntryOf({ variable, valueVariable, over, body }: Loop, given: ts.Node): boolean {
  const local = bindingOf(given);
  const start = local && changesOf(local).length === 1 ? firstValueOf(local) : undefined;
  const value = start && holds(body, start) ? start : given;
  if (!ts.isElementAccessExpression(value)) return isVariable(value, valueVariable);
  return isVariable(value.argumentExpression, variable) && isSameValue(value.expression, over!);
}

const isVariable = (node: ts.Node, binding: Binding | undefined): boolean =>
  binding !== undefined && bindingOf(node) === binding;

/** The `get`, `set` or `value` of a descriptor that is written in place. */
export function descriptorPart({ value, isDescriptor }: KeyedWrite, part: string): ts.Node | undefined {
  const properties = isDescriptor && ts.isObjectLiteralExpression(value) ? value.properties : [];
  const property = properties.find(({ name }) => plainName(name) === part);
  return property && propertyValue(property);
}

/** `{ get() { throw … } }`, which stands where a member once was. */
export function marksRemoval(write: KeyedWrite): boolean {
  const getter = descriptorPart(write, "get");
  return getter !== undefined && isFunctionCode(getter) && summaryOf(getter).alwaysThrows;
}

/** The `field` of `holder[key] = function () { return this.field[key].apply(this.field, arguments); }`. */
export function fieldForwardedTo({ key, value, isDescriptor }: KeyedWrite): string | undefined {
  const summary = !isDescriptor && ts.isFunctionExpression(value) ? summaryOf(value) : undefined;
  const call = summary?.returnsDirectly ? summary.soleExpression : undefined;
  if (!call || !ts.isCallExpression(call)) return undefined;
  const applied = asAccess(call.expression);
  const method = applied?.name === "apply" ? applied.holder : call.expression;
  const [list, other] = call.arguments.slice(applied ? 1 : 0);
  if (!list || other || ts.isSpreadElement(list) === (applied !== undefined)) return undefined;
  const whole = summary!.code.parameters[0]?.dotDotDotToken ? summary!.parameters[0] : summary!.argumentsObject;
  if (!isVariable(ts.isSpreadElement(list) ? list.expression : list, whole)) return undefined;
  if (!ts.isElementAccessExpression(method) || !isSameValue(method.argumentExpression, key)) return undefined;
  const field = asAccess(method.expression);
  return field?.holder.kind === ts.SyntaxKind.ThisKeyword ? field.name : undefined;
}

/** The `value[key] = …` that a use of `value` is part of. */
export function keyedWriteAt(use: Use): KeyedWrite | undefined {
  const assignment = use.role === "member" && use.name === undefined ? assignmentOf(useOf(use.access)) : undefined;
  return assignment && asKeyedWrite(assignment);
}

/** Whether a write may add a name that only the running program knows. An index adds none, and nor does a new wrapper. */
export function isUnknownName({ code, holder, key, value }: KeyedWrite): boolean {
  const node = withoutParentheses(key);
  const variable = bindingOf(node);
  if (ts.isLiteralExpression(node) || isIndex(node) || isPrivateName(node)) return false;
  const around = functionAround(code);
  const root = pathOf(node)?.root;
  if (root && isOuterConstant(root, around)) return false;
  // `target[name] = wrap(target[name])`, `if (name in target)`
  const isLookUp = (use: Use): boolean => {
    if (use.role === "key")
      return isSameValue(use.access.expression, holder) && holds(value, use.access) && !isFallback(value);
    return isKnownToHolder(use.node, holder, code);
  };
  return !around || !usesOf(variable, around).some(isLookUp);
}

/** `"_" + name` */
function isPrivateName(key: ts.Expression): boolean {
  if (ts.isBinaryExpression(key)) return key.operatorToken.kind === ts.SyntaxKind.PlusToken && isPrivateName(key.left);
  const start = ts.isTemplateExpression(key) ? key.head : key;
  return (ts.isStringLiteralLike(start) || ts.isTemplateHead(start)) && start.text.startsWith("_");
}

/** A constant from outside the function, or a global's member, is one name or a symbol. */
function isOuterConstant(root: Binding, around: FunctionCode | undefined): boolean {
  const isOuter = root.scope.kind === "file" || (root.scope.owner !== around && firstValueOf(root) !== undefined);
  return root.kind === "global" || (isOuter && changesOf(root).length <= 1);
}

/** The write stands under `if (key in holder)` or `if (holder.hasOwnProperty(key))`. */
function isKnownToHolder(key: ts.Node, holder: ts.Expression, write: ts.Node): boolean {
  const test = key.parent;
  const isIn = ts.isBinaryExpression(test) && test.operatorToken.kind === ts.SyntaxKind.InKeyword;
  const asked = isIn
    ? test.right
    : ts.isCallExpression(test) && isOwnKeyTest(test) && asAccess(test.expression)?.holder;
  if (!asked || !isSameValue(asked, holder)) return false;
  return guardsOf(write).some((guard) => guard.holds && guard.condition === test);
}

/** `i++`, `i + 1`, `list.length`, or a counter */
function isIndex(key: ts.Expression): boolean {
  if (isCounting(key) || asAccess(key)?.name === "length") return true;
  if (ts.isBinaryExpression(key))
    return [key.left, key.right].some((each) => ts.isNumericLiteral(each) || isIndex(each));
  const variable = bindingOf(key);
  if (!variable) return false;
  return changesOf(variable).some(
    ({ code, value }) => isCounting(code) || (value !== undefined && ts.isNumericLiteral(value)),
  );
}

/** `i++`, `--i` */
export const isCounting = (node: ts.Node): boolean =>
  ts.isPostfixUnaryExpression(node) || ts.isPrefixUnaryExpression(node);

/** The loop whose variable is the key of a write. */
export function loopThatGives({ code, key }: Pick<KeyedWrite, "code" | "key">): Loop | undefined {
  const variable =
    bindingOf(key) ?? (ts.isElementAccessExpression(key) ? bindingOf(key.argumentExpression) : undefined);
  for (let node = code; variable && node.parent; node = node.parent) {
    const loop = loopOf(node);
    if (loop?.variable === variable) return loop;
  }
  return undefined;
}
