// What an expression refers to, where that can be told without running it.
import { ts } from "ts-morph";
import { pathOf } from "../../model/build-types.js";
import { type Declaration, isDeclaration, type Place } from "../../model/declarations.js";
import type { NamePath } from "../../model/types.js";
import { asClosureImport } from "../idioms/closure.js";
import type { FileScan } from "./file-scan.js";
import { behindAliases, placeOf, type Scope } from "./scope.js";
import { asAccess, dottedNames, isFallback, isGuard, withoutParentheses } from "../../syntax/nodes.js";
import { findingOf } from "../idioms/table.js";
import { asRequire } from "../idioms/loaders.js";

const GLOBAL_OBJECTS = new Set(["globalThis", "window", "self", "global"]);
const NO_PLACES = new Set(["undefined", "NaN", "Infinity", "module", "require", "arguments"]);

/** `module.exports` */
export function isModuleExports(scan: FileScan, scope: Scope, node: ts.Node): boolean {
  const access = asAccess(node);
  return access?.name === "exports" && isModule(scan, scope, access.holder);
}

/** CommonJS's `module`, by any name and behind any test for it. */
export function isModule(scan: FileScan, scope: Scope, expression: ts.Expression): boolean {
  const node = withoutParentheses(expression);
  if (!ts.isIdentifier(node)) return choicesOf(node).some((choice) => isModule(scan, scope, choice));
  const bound = scope.get(node.text);
  return bound ? scan.moduleAliases.has(bound.declaration) : node.text === "module";
}

/** What `a ? b : c`, `b || c` and `a && b` may give. */
function choicesOf(node: ts.Expression): ts.Expression[] {
  if (ts.isConditionalExpression(node)) return [node.whenTrue, node.whenFalse];
  return isFallback(node) ? [node.left, node.right] : isGuard(node) ? [node.right] : [];
}

export function findPlace(scan: FileScan, scope: Scope, expression: ts.Expression): Place | undefined {
  const node = withoutParentheses(expression);
  if (ts.isIdentifier(node)) return placeOfName(scan, scope, node);
  if (node.kind === ts.SyntaxKind.ThisKeyword) return scope.self ?? placeOf(scan.globals);
  if (isModuleExports(scan, scope, node)) {
    scan.usesCommonJs = true;
    return behindAliases(placeOf(scan.exports));
  }
  const required = asRequire(findingOf("interop", node, scan)?.module ?? node);
  if (required) {
    scan.usesCommonJs = true;
    return placeOf(scan.standIn(required, node));
  }
  const provided = asClosureImport(node);
  if (provided) return placeOf(scan.standIn(provided, node));
  const access = asAccess(node);
  if (access) {
    const holder = findPlace(scan, scope, access.holder);
    return holder && findMember(scan, holder, access.name, access.key);
  }
  // `typeof exports === "object" ? exports : window`: only these two may be told apart from the test.
  const places = choicesOf(node).map((choice) => findPlace(scan, scope, choice));
  return (
    places.find((place) => place?.declaration === scan.exports) ??
    places.find((place) => place?.declaration === scan.globals && !isGuard(node))
  );
}

function placeOfName(scan: FileScan, scope: Scope, node: ts.Identifier): Place | undefined {
  const { text: name } = node;
  const bound = scope.get(name);
  if (bound) return behindAliases(bound);
  if (name === "exports") {
    scan.usesCommonJs = true;
    return scan.isClosureModule ? behindAliases(placeOf(scan.exports)) : placeOf(scan.firstExports);
  }
  if (NO_PLACES.has(name)) return undefined;
  return GLOBAL_OBJECTS.has(name) ? placeOf(scan.globals) : findMember(scan, placeOf(scan.globals), name, node);
}

export function findMember(scan: FileScan, holder: Place, name: string, key: ts.Node): Place | undefined {
  const { declaration, side } = holder;
  if (name === "prototype" && side === "statics") return { declaration, side: "instance" };
  const member = scan.members.value(declaration[side], name);
  if (member) return scan.prototypes.get(member) ?? behindAliases(placeOf(member));
  if (declaration === scan.globals) {
    const declared = scan.root.own(name);
    return declared ? behindAliases(declared) : placeOf(scan.standIn(pathOf(name), key));
  }
  const outside = foreignPath(declaration);
  if (!outside) return undefined;
  return placeOf(
    scan.standIn({ ...outside, steps: [...outside.steps, { name, via: side === "instance" ? "#" : "." }] }, key),
  );
}

/** The name in `a[KEY]` or `{ [KEY]: … }`, where `KEY` is a constant of this file. */
export function constantName(scan: FileScan, scope: Scope, key: ts.Expression): string | undefined {
  return constantValue(scan, scope, key)?.toString();
}

export function constantValue(
  scan: FileScan,
  scope: Scope,
  name: ts.Expression,
): string | number | boolean | undefined {
  const declaration = dottedNames(name) && findPlace(scan, scope, name)?.declaration;
  const isFixed = declaration?.readonly || !ts.isIdentifier(name);
  return isFixed && declaration?.value.constant?.kind === "value" ? declaration.value.constant.value : undefined;
}

/** The path of something that another file, a dependency or the platform declares. */
export function foreignPath({ kind, target }: Declaration): NamePath | undefined {
  return kind === "alias" && target && !isDeclaration(target) ? target : undefined;
}
