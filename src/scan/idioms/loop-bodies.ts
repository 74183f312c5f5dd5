// What a loop sets in every turn.
import { ts } from "ts-morph";
import {
  dottedNames,
  isAssignment,
  isFunctionCode,
  plainName,
  propertyValue,
  withoutParentheses,
} from "../../syntax/nodes.js";
import { contains } from "../../syntax/walk.js";
import type { Bodies } from "../bodies/index.js";
import { findingOf } from "./table.js";

/** `holder[key] = value`, or `Object.defineProperty(holder, key, value)` */
export interface KeyedSetting {
  code: ts.Node;
  holder: ts.Expression;
  key: ts.Expression;
  value: ts.Expression;
  isDescriptor: boolean;
}

/** The statements of a loop's body. `if (hasOwn(object, key))` is looked into, as it skips no key that we know of. */
export function statementsOfLoop(body: ts.Node): ts.Node[] {
  if (ts.isBlock(body)) return body.statements.flatMap(statementsOfLoop);
  return ts.isIfStatement(body) && isOwnKeyTest(body.expression) ? statementsOfLoop(body.thenStatement) : [body];
}

/** `object.hasOwnProperty(key)`, `Object.hasOwn(object, key)`, `hasOwn.call(object, key)` */
function isOwnKeyTest(test: ts.Expression): boolean {
  return ts.isCallExpression(test) && contains(test, (node) => plainName(node)?.includes("hasOwn") === true);
}

/** The settings that run for every value of `variable`. */
export function settingsOfEachTurn(statements: ts.Node[], variable: string, bodies: Bodies): KeyedSetting[] {
  const endsTurn = (node: ts.Node): boolean =>
    ts.isReturnStatement(node) || ts.isBreakOrContinueStatement(node) || assignsTo(node, variable);
  const end = statements.findIndex((each) => contains(each, endsTurn));
  return statements.slice(0, end < 0 ? undefined : end).flatMap((each) => asSetting(each, bodies) ?? []);
}

const assignsTo = (node: ts.Node, name: string): boolean => isAssignment(node) && plainName(node.left) === name;

function asSetting(code: ts.Node, bodies: Bodies): KeyedSetting | undefined {
  const expression = ts.isExpressionStatement(code) ? code.expression : code;
  const node = ts.isExpression(expression) ? withoutParentheses(expression) : expression;
  if (isAssignment(node) && ts.isElementAccessExpression(node.left)) {
    const { expression: holder, argumentExpression: key } = node.left;
    return { code, holder, key, value: node.right, isDescriptor: false };
  }
  const found = findingOf("descriptor", node, bodies);
  if (!found?.isStandard || !found.descriptor) return undefined;
  return { code, holder: found.target, key: found.key, value: found.descriptor, isDescriptor: true };
}

/** `target[variable] = object[variable]` */
export function copiesAll(
  { key, value, isDescriptor }: KeyedSetting,
  object: ts.Expression,
  variable: string,
): boolean {
  if (isDescriptor || !ts.isElementAccessExpression(value)) return false;
  const source = dottedNames(value.expression)?.join();
  const isVariable = (node: ts.Node): boolean => ts.isIdentifier(node) && node.text === variable;
  return isVariable(key) && isVariable(value.argumentExpression) && !!source && source === dottedNames(object)?.join();
}

/** `{ get() { throw … } }`, which stands where a member once was. */
export function marksRemoval({ value, isDescriptor }: KeyedSetting, bodies: Bodies): boolean {
  const parts = isDescriptor && ts.isObjectLiteralExpression(value) ? value.properties : [];
  const getter = parts.find(({ name }) => plainName(name) === "get");
  const code = getter && propertyValue(getter);
  return code !== undefined && isFunctionCode(code) && bodies.factsOf(code).alwaysThrows;
}
