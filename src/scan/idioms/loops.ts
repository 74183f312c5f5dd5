// Loops that are written as calls.
import type { ts } from "ts-morph";
import { calleeName, isFunctionValue } from "../../syntax/nodes.js";
import type { Call, Finding } from "./findings.js";

/** `list.forEach(visitor)`, `each(list, visitor)` */
export function forEach({ is, receiver, args }: Call): Finding | undefined {
  if (!is("each")) return undefined;
  const [list, visitor] = args[0] && isFunctionValue(args[0]) ? [receiver, args[0]] : args;
  return list && visitor && isFunctionValue(visitor) ? { kind: "loop", list, visitor } : undefined;
}

/** The `object` of `Object.keys(object)`. */
export function objectOfKeys(list: ts.Expression): ts.Expression | undefined {
  return calleeName(list) === "Object.keys" ? (list as ts.CallExpression).arguments[0] : undefined;
}
