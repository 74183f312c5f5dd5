// `this.other(x)` and `self.other(x)` in an object that code makes: the function that such a call runs.
import { ts } from "ts-morph";
import {
  asAccess,
  type FunctionCode,
  isAssignment,
  isFunctionCode,
  plainName,
  propertyValue,
} from "../syntax/nodes.js";
import type { Invocation } from "./lists.js";
import { firstValueOf, functionNamedBy, originOf } from "./origins.js";
import { type Binding, bindingOf } from "./scopes.js";
import { useOf, usesOf } from "./uses.js";

/** Nothing unless the code shows one value for the method. */
export function siblingCalledBy({ expression }: Invocation): FunctionCode | undefined {
  const { root, path = [] } = originOf(expression) ?? {};
  if (!root || path.length !== 1) return undefined;
  const name = path[0]!;
  const values = root.kind === "this" ? valuesBeside(root.scope.node, name) : valuesOfVariable(root, name);
  const [only] = values;
  if (!only || values.length > 1) return undefined;
  return isFunctionCode(only) ? only : functionNamedBy(bindingOf(only));
}

/** The values of a member of the object that `method` is given to. */
function valuesBeside({ parent }: ts.Node, name: string): ts.Node[] {
  if (!parent) return [];
  if (isAssignment(parent)) return valuesOfVariable(bindingOf(asAccess(parent.left)?.holder), name);
  const literal = ts.isPropertyAssignment(parent) ? parent.parent : parent;
  if (!ts.isObjectLiteralExpression(literal)) return [];
  const variable = ts.isVariableDeclaration(literal.parent) ? bindingOf(literal.parent.name) : undefined;
  return variable ? valuesOfVariable(variable, name) : valuesInLiteral(literal, name);
}

function valuesOfVariable(variable: Binding | undefined, name: string): ts.Node[] {
  if (!variable || variable.kind === "global") return [];
  const assigned = usesOf(variable).flatMap((use) => {
    const member = use.role === "member" && use.name === name ? useOf(use.access) : undefined;
    return member?.role === "assigned" ? member.assignment.right : [];
  });
  return [...valuesInLiteral(firstValueOf(variable), name), ...assigned];
}

function valuesInLiteral(literal: ts.Node | undefined, name: string): ts.Node[] {
  if (!literal || !ts.isObjectLiteralExpression(literal)) return [];
  return literal.properties.filter((each) => !ts.isAccessor(each) && plainName(each.name) === name).map(propertyValue);
}
