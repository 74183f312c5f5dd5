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
import { contains, walk } from "../../syntax/walk.js";
import type { Bodies } from "../bodies/index.js";
import type { IdiomContext } from "./findings.js";
import type { Loop } from "./loops.js";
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
export function settingsOfEachTurn(statements: ts.Node[], variable: string, context: IdiomContext): KeyedSetting[] {
  const endsTurn = (node: ts.Node): boolean => ts.isReturnStatement(node) || ts.isBreakOrContinueStatement(node);
  const firstWith = (test: (node: ts.Node) => boolean): number => {
    const index = statements.findIndex((each) => contains(each, test));
    return index < 0 ? statements.length : index;
  };
  const changed = firstWith((node) => assignsTo(node, variable));
  return statements.slice(0, firstWith(endsTurn)).flatMap((each, index) => {
    const setting = asSetting(each, context);
    const isStale = setting && index >= changed && contains(setting.key, (node) => plainName(node) === variable);
    return setting && !isStale ? setting : [];
  });
}

const assignsTo = (node: ts.Node, name: string): boolean => isAssignment(node) && plainName(node.left) === name;

/** All the settings under a computed key in a loop's body, whether or not they run in each turn. */
export function settingsIn(body: ts.Node, context: IdiomContext): KeyedSetting[] {
  const settings: KeyedSetting[] = [];
  walk(body, true, (node) => {
    const isLeaf = ts.isExpressionStatement(node) || !(ts.isStatement(node) || ts.isBlock(node));
    const setting = isLeaf && asSetting(node, context);
    if (setting && plainText(setting.key) === undefined) settings.push(setting);
    return isLeaf ? undefined : true;
  });
  return settings;
}

const plainText = (key: ts.Node): string | undefined => (ts.isLiteralExpression(key) ? key.text : undefined);

/** A call that stands as a statement, or as an arrow's body. */
export function asCallStatement(code: ts.Node): ts.CallExpression | undefined {
  const node = ts.isExpressionStatement(code) ? code.expression : code;
  return ts.isCallExpression(node) ? node : undefined;
}

export function asSetting(code: ts.Node, context: IdiomContext): KeyedSetting | undefined {
  const expression = ts.isExpressionStatement(code) ? code.expression : code;
  const node = ts.isExpression(expression) ? withoutParentheses(expression) : expression;
  if (isAssignment(node) && ts.isElementAccessExpression(node.left)) {
    const { expression: holder, argumentExpression: key } = node.left;
    return { code, holder, key, value: node.right, isDescriptor: false };
  }
  const found = findingOf("descriptor", node, context);
  if (!found?.isStandard || !found.descriptor) return undefined;
  return { code, holder: found.target, key: found.key, value: found.descriptor, isDescriptor: true };
}

/** `target[key] = object[key]` in a loop over the keys of `object`, also through a descriptor. */
export function copiesAll({ key, value, isDescriptor }: KeyedSetting, loop: Loop): boolean {
  if (!loop.isOverKeys || !isName(key, loop.variable)) return false;
  return isDescriptor ? !ts.isObjectLiteralExpression(value) : isEntryOf(loop, value);
}

/** `object[key]`, or the variable that takes it, in a loop over the keys of `object`. */
export function isEntryOf({ variable, valueVariable, over }: Loop, value: ts.Node): boolean {
  if (!ts.isElementAccessExpression(value)) return isName(value, valueVariable);
  return isName(value.argumentExpression, variable) && isSameObject(value.expression, over!);
}

const isName = (node: ts.Node, name: string | undefined): boolean => ts.isIdentifier(node) && node.text === name;

/** `a.b` and `a.b`, `list[i]` and `list[i]` */
function isSameObject(a: ts.Expression, b: ts.Expression): boolean {
  if (ts.isElementAccessExpression(a) && ts.isElementAccessExpression(b))
    return (
      isSameObject(a.expression, b.expression) && plainName(a.argumentExpression) === plainName(b.argumentExpression)
    );
  const names = dottedNames(a)?.join();
  return names !== undefined && names === dottedNames(b)?.join();
}

export const hasSetter = ({ value, isDescriptor }: KeyedSetting): boolean =>
  isDescriptor && ts.isObjectLiteralExpression(value) && value.properties.some(({ name }) => plainName(name) === "set");

/** `{ get() { throw … } }`, which stands where a member once was. */
export function marksRemoval({ value, isDescriptor }: KeyedSetting, bodies: Bodies): boolean {
  const parts = isDescriptor && ts.isObjectLiteralExpression(value) ? value.properties : [];
  const getter = parts.find(({ name }) => plainName(name) === "get");
  const code = getter && propertyValue(getter);
  return code !== undefined && isFunctionCode(code) && bodies.factsOf(code).alwaysThrows;
}
