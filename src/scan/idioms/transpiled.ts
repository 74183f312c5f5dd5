// The helpers with which Babel and tsc turn ES modules into CommonJS.
import { ts } from "ts-morph";
import { asAccess, calleeName, isFunctionValue } from "../../syntax/nodes.js";
import type { Bodies } from "../bodies/index.js";

/** The `a` of `Object.keys(a).forEach(function (key) { exports[key] = a[key]; })`, which is `export * from`. */
export function starSourceOf(call: ts.CallExpression, bodies: Bodies): ts.Expression | undefined {
  const access = asAccess(call.expression);
  const [visitor] = call.arguments;
  if (access?.name !== "forEach" || calleeName(access.holder) !== "Object.keys") return undefined;
  if (!visitor || !isFunctionValue(visitor)) return undefined;
  return bodies.factsOf(visitor).parameters[0]?.has("names-an-export")
    ? (access.holder as ts.CallExpression).arguments[0]
    : undefined;
}
