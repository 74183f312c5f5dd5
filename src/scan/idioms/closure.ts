// The Closure Library's modules and namespaces.
import { ts } from "ts-morph";
import type { NamePath } from "../../model/types.js";
import { calleeName, dottedNames } from "../../syntax/nodes.js";
import type { Call, Finding } from "./findings.js";

/** `goog.provide("a.b")`, `goog.module("a.b")` */
export function closureDeclaration({ callee, args: [id] }: Call): Finding | undefined {
  const name = dottedNames(callee)?.join(".");
  if (!id || !ts.isStringLiteralLike(id) || (name !== "goog.provide" && name !== "goog.module")) return undefined;
  return { kind: "closure-declaration", id, isModule: name === "goog.module" };
}

/** `goog.scope(function () { … })` */
export function closureScope({ callee, args: [body] }: Call): Finding | undefined {
  return body && dottedNames(callee)?.join(".") === "goog.scope"
    ? { kind: "invocation", callee: body, args: [] }
    : undefined;
}

const IMPORTS = new Set<string | undefined>([
  "goog.require",
  "goog.requireType",
  "goog.forwardDeclare",
  "goog.module.get",
]);

/** `goog.require("a.b")` */
export function asClosureImport(node: ts.Node): NamePath | undefined {
  const id = IMPORTS.has(calleeName(node)) ? (node as ts.CallExpression).arguments[0] : undefined;
  return id && ts.isStringLiteralLike(id) ? { module: id.text, steps: [] } : undefined;
}
