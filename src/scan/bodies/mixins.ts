// `(Base) => class extends Base {}`
import { ts } from "ts-morph";
import { type FunctionCode, plainName, withoutParentheses } from "../../syntax/nodes.js";

/** More calls and variables than any base is passed through. It also ends a circle of variables. */
const LONGEST_CHAIN = 64;

/** The position of the parameter that the function's result extends. `classes` are those of its own body. */
export function findMixinBase(
  code: FunctionCode,
  classes: ts.ClassLikeDeclaration[],
  statements: readonly ts.Statement[],
): number | undefined {
  if (classes.length === 0) return undefined;
  const result = statements.findLast(ts.isReturnStatement)?.expression ?? code.body!;
  const parameters = new Map(code.parameters.map(({ name }, index) => [plainName(name), index]));
  const variables = statements.filter(ts.isVariableStatement).flatMap((each) => each.declarationList.declarations);
  const values = new Map(variables.map(({ name, initializer }) => [plainName(name), initializer]));
  for (const made of classes.filter((each) => mayGive(result, each))) {
    // The `Base` of `extends Other(Base)`, also through the function's own variables.
    let base: ts.Expression | undefined = made.heritageClauses?.[0]?.types[0]?.expression;
    for (let step = 0; base && step < LONGEST_CHAIN; step++) {
      const node: ts.Expression = withoutParentheses(base);
      if (!ts.isIdentifier(node)) base = ts.isCallExpression(node) ? node.arguments[0] : undefined;
      else if (parameters.has(node.text)) return parameters.get(node.text);
      else base = values.get(node.text);
    }
  }
  return undefined;
}

function mayGive(result: ts.Node, made: ts.Node): boolean {
  if (ts.isBlock(result) || ts.isObjectLiteralExpression(result)) return false;
  return ts.isIdentifier(result) || (result.pos <= made.pos && made.end <= result.end);
}
