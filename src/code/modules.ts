// The modules that code loads.
import { ts } from "ts-morph";
import type { NamePath } from "../model/types.js";
import { asAccess, plainName } from "../syntax/nodes.js";
import { firstValueOf, functionNamedBy, type Origin, pathOf } from "./origins.js";
import type { Binding } from "./scopes.js";

/**
 * `require("specifier")`. The name alone tells, since AMD and bundles hand `require` to their modules as a parameter.
 * JSON has no declarations to point at, so its type is inferred instead.
 */
export function asRequire(node: ts.Node): NamePath | undefined {
  if (!ts.isCallExpression(node) || !ts.isIdentifier(node.expression) || node.expression.text !== "require") {
    return undefined;
  }
  const [specifier] = node.arguments;
  if (!specifier || !ts.isStringLiteralLike(specifier) || specifier.text.endsWith(".json")) return undefined;
  return { steps: [], from: { specifier: specifier.text, style: "require" } };
}

/** The `"a"` of `const name = require("a")` and of `import name from "a"`. */
export function moduleHeldBy(binding: Binding): string | undefined {
  const declaration = binding.declarations[0]?.parent;
  if (declaration && ts.isImportClause(declaration)) return plainName(declaration.parent.moduleSpecifier);
  const value = firstValueOf(binding);
  return value && asRequire(value)?.from?.specifier;
}

/** The module, and the names that lead from it: `["fs", "stat"]` for `fs.stat`, and for a `stat` that is taken from it. */
export function importNamedBy({ root, path }: Origin): string[] | undefined {
  const taken = takenBy(root);
  return taken && [...taken, ...path];
}

function takenBy(binding: Binding): string[] | undefined {
  const whole = moduleHeldBy(binding);
  if (whole) return [whole];
  const declaration = binding.declarations[0]?.parent;
  if (!declaration) return undefined;
  if (ts.isNamespaceImport(declaration)) return [plainName(declaration.parent.parent.moduleSpecifier)!];
  if (ts.isImportSpecifier(declaration)) {
    const { moduleSpecifier } = declaration.parent.parent.parent;
    return [plainName(moduleSpecifier)!, (declaration.propertyName ?? declaration.name).text];
  }
  const value = firstValueOf(binding);
  const member = ts.isBindingElement(declaration) ? keyTakenBy(declaration) : value && asAccess(value);
  const specifier = member && asRequire(member.holder)?.from?.specifier;
  return specifier ? [specifier, member.name] : undefined;
}

/** `const { name } = holder` */
function keyTakenBy(element: ts.BindingElement): { holder: ts.Node; name: string } | undefined {
  const holder = element.parent.parent.initializer;
  const name = plainName(element.propertyName ?? element.name);
  return holder && name !== undefined ? { holder, name } : undefined;
}

/** A function or a class by its name, or what another file exports. */
export function namesCode(value: ts.Expression): boolean {
  const root = pathOf(value)?.root;
  if (!root) return asRequire(value) !== undefined;
  return (
    root.kind === "class" ||
    root.kind === "import" ||
    functionNamedBy(root) !== undefined ||
    moduleHeldBy(root) !== undefined
  );
}
