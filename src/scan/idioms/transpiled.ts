// The helpers with which Babel and tsc turn ES modules into CommonJS.
import { ts } from "ts-morph";
import { asAccess, bodyHas, calleeName, dottedNames, isFunctionValue } from "../../syntax/nodes.js";

/** The `a` of `Object.keys(a).forEach(function (key) { exports[key] = a[key]; })`, which is `export * from`. */
export function starSourceOf(call: ts.CallExpression): ts.Expression | undefined {
  const access = asAccess(call.expression);
  const [visitor] = call.arguments;
  if (access?.name !== "forEach" || calleeName(access.holder) !== "Object.keys") return undefined;
  if (!visitor || !isFunctionValue(visitor)) return undefined;
  const key = visitor.parameters[0] && dottedNames(visitor.parameters[0].name)?.[0];
  const isExport = (holder: ts.Node | undefined, name: ts.Node | undefined): boolean =>
    !!holder && !!name && dottedNames(holder)?.at(-1) === "exports" && ts.isIdentifier(name) && name.text === key;
  const exportsKey = (node: ts.Node): boolean =>
    ts.isElementAccessExpression(node)
      ? isExport(node.expression, node.argumentExpression)
      : ts.isCallExpression(node) && isExport(node.arguments[0], node.arguments[1]);
  return bodyHas(visitor, exportsKey) ? (access.holder as ts.CallExpression).arguments[0] : undefined;
}
