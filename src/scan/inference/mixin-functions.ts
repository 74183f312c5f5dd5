// `(Base) => class extends Base {}`
import { ts } from "ts-morph";
import type { MixinFunction } from "../../model/code-index.js";

/** The function that makes the class `made` from one of its parameters. `path` has the nodes around the class. */
export function asMixinFunction(
  made: ts.ClassLikeDeclaration,
  path: ts.Node[],
  source: ts.SourceFile,
): MixinFunction | undefined {
  const base = made.heritageClauses?.[0]?.types[0]?.expression;
  const code = base && path.findLast(ts.isFunctionLike);
  if (!code) return undefined;
  const names = code.parameters.map(({ name }, index) => (ts.isIdentifier(name) ? name.text : `pattern${index}`));
  const index = names.indexOf(innermostBase(base, code, names) ?? "");
  if (index < 0 || !returnsClass(code, made)) return undefined;
  const outer = path.slice(0, path.indexOf(code));
  const holder = outer.findLast((each) => ts.isVariableDeclaration(each) || ts.isFunctionLike(each));
  const statement = outer.findLast(ts.isStatement)?.getStart(source) ?? 0;
  const variable =
    holder && ts.isVariableDeclaration(holder)
      ? { start: holder.getStart(source), end: holder.end, statement }
      : undefined;
  return { start: code.getStart(source), end: code.end, index, names, variable };
}

const statementsOf = (code: ts.SignatureDeclaration): readonly ts.Statement[] =>
  "body" in code && code.body && ts.isBlock(code.body) ? code.body.statements : [];

/** The `Base` of `extends Other(Base)`, also through the function's own constants. */
function innermostBase(base: ts.Expression, code: ts.SignatureDeclaration, parameters: string[]): string | undefined {
  const locals = statementsOf(code).flatMap((each) =>
    ts.isVariableStatement(each) ? each.declarationList.declarations : [],
  );
  const seen = new Set<ts.Node>();
  for (let node: ts.Expression | undefined = base; node && !seen.has(node);) {
    seen.add(node);
    const name: string | undefined = ts.isIdentifier(node) ? node.text : undefined;
    if (name !== undefined && parameters.includes(name)) return name;
    if (ts.isParenthesizedExpression(node)) node = node.expression;
    else if (ts.isCallExpression(node)) node = node.arguments[0];
    else node = locals.find((each) => ts.isIdentifier(each.name) && each.name.text === name)?.initializer;
  }
  return undefined;
}

function returnsClass(code: ts.SignatureDeclaration, made: ts.Node): boolean {
  const result =
    statementsOf(code).findLast(ts.isReturnStatement)?.expression ?? ("body" in code ? code.body : undefined);
  if (!result || ts.isBlock(result)) return false;
  return (
    ts.isIdentifier(result) ||
    (result.pos <= made.pos && made.end <= result.end && !ts.isObjectLiteralExpression(result))
  );
}
