// Where a value comes from: the variable behind an expression, and what that variable was given.
import { ts } from "ts-morph";
import { asAccess, type FunctionCode, isFunctionValue, withoutParentheses } from "../syntax/nodes.js";
import { type Binding, bindingOf } from "./scopes.js";

/** `root.a.b`. The root may be `this`. */
export interface Origin {
  root: Binding;
  path: string[];
}

/** An expression as it is written: `self.size` has the root `self`. */
export function pathOf(expression: ts.Node | undefined): Origin | undefined {
  if (!expression) return undefined;
  const path: string[] = [];
  let node = withoutParentheses(expression as ts.Expression);
  for (let access = asAccess(node); access; access = asAccess(node)) {
    path.unshift(access.name);
    node = withoutParentheses(access.holder);
  }
  const root = bindingOf(node);
  return root && { root, path };
}

/** The same through the variables that only rename a value: after `var self = this`, `self.size` has the root `this`. */
export function originOf(expression: ts.Node | undefined): Origin | undefined {
  let origin = pathOf(expression);
  const seen = new Set<Binding>();
  while (origin && !seen.has(origin.root)) {
    seen.add(origin.root);
    const behind = pathOf(firstValueOf(origin.root));
    if (!behind) break;
    origin = { root: behind.root, path: [...behind.path, ...origin.path] };
  }
  return origin;
}

/** Whether two expressions name the same thing: `a.b` and `a.b`, `list[i]` and `list[i]`. */
export function isSameValue(one: ts.Expression, other: ts.Expression): boolean {
  if (ts.isElementAccessExpression(one) && ts.isElementAccessExpression(other) && !asAccess(one)) {
    return isSameValue(one.expression, other.expression) && isSameKey(one.argumentExpression, other.argumentExpression);
  }
  const [a, b] = [pathOf(one), pathOf(other)];
  if (!a || !b || a.root !== b.root) return false;
  return a.path.length === b.path.length && a.path.every((name, at) => name === b.path[at]);
}

function isSameKey(one: ts.Expression, other: ts.Expression): boolean {
  return ts.isNumericLiteral(one) && ts.isNumericLiteral(other) ? one.text === other.text : isSameValue(one, other);
}

/** The `value` of `var name = value`. A variable that is declared with several has none. */
export function firstValueOf({ declarations }: Binding): ts.Expression | undefined {
  let found: ts.Expression | undefined;
  for (const { parent } of declarations) {
    if (!ts.isVariableDeclaration(parent)) return undefined;
    if (found && parent.initializer) return undefined;
    found ??= parent.initializer;
  }
  return found;
}

/** The function that a name is declared as, or with. */
export function functionNamedBy(binding: Binding | undefined): FunctionCode | undefined {
  if (binding?.kind === "function") return binding.declarations.at(-1)!.parent as FunctionCode;
  const value = binding && firstValueOf(binding);
  const code = value && withoutParentheses(value);
  return code && isFunctionValue(code) ? code : undefined;
}

/** Which parameter of `code` a binding is. Nothing for one that a pattern declares. */
export function positionIn(code: FunctionCode, binding: Binding | undefined): number | undefined {
  if (binding?.kind !== "parameter" || binding.scope.node !== code) return undefined;
  const position = code.parameters.indexOf(binding.declarations[0]!.parent as ts.ParameterDeclaration);
  return position < 0 ? undefined : position;
}
