import { ts } from "ts-morph";
import { pathOf } from "../model/build-types.js";
import type { NamePath } from "../model/types.js";

export function importPath(specifier: string, ...names: string[]): NamePath {
  return { steps: pathOf(...names).steps, from: { specifier, style: "import" } };
}

/** The names that an import binds, each with what it stands for. */
export function importBindings({
  importClause,
  moduleSpecifier,
}: ts.ImportDeclaration): { name: ts.Identifier; target: NamePath }[] {
  if (!importClause || !ts.isStringLiteral(moduleSpecifier)) return [];
  const { name, namedBindings } = importClause;
  const { text: specifier } = moduleSpecifier;
  const bindings = name ? [{ name, target: importPath(specifier, "default") }] : [];
  if (namedBindings && ts.isNamespaceImport(namedBindings))
    bindings.push({ name: namedBindings.name, target: importPath(specifier) });
  for (const element of namedBindings && ts.isNamedImports(namedBindings) ? namedBindings.elements : []) {
    bindings.push({ name: element.name, target: importPath(specifier, (element.propertyName ?? element.name).text) });
  }
  return bindings;
}
