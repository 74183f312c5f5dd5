// Calls of the functions that wrap a module.
import { ts } from "ts-morph";
import { plainName } from "../../syntax/nodes.js";
import type { Call, Finding } from "./findings.js";

/** What AMD hands a factory that lists no dependencies. */
const DEFAULT_DEPENDENCIES = ["require", "exports", "module"];

/** `(function (a) { … })(b)`, `(function () { … }).call(this)`, `factory()` */
export function invocation({ is, callee, receiver, args }: Call): Finding {
  if (is("callOn") && receiver) return { kind: "invocation", callee: receiver, self: args[0], args: args.slice(1) };
  return { kind: "invocation", callee, args };
}

/** `define([name,] [dependencies,] factory)` */
export function amdDefine({ callee, args }: Call): Finding | undefined {
  const factory = args.at(-1);
  if (!factory || plainName(callee) !== "define") return undefined;
  const specifiers = args.find(ts.isArrayLiteralExpression)?.elements.map(plainName) ?? DEFAULT_DEPENDENCIES;
  return { kind: "amd", specifiers, factory };
}
