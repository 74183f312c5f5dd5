// Whether a name mentions a variable, declares one, or does neither, as a member's name or a label does.
import { SyntaxKind as Kind, ts } from "ts-morph";
import type { BindingKind } from "./scopes.js";

export function isReference(name: ts.Identifier): boolean {
  const { parent } = name;
  switch (parent.kind) {
    case Kind.PropertyAccessExpression:
    case Kind.PropertyAssignment:
    case Kind.PropertyDeclaration:
    case Kind.MethodDeclaration:
    case Kind.GetAccessor:
    case Kind.SetAccessor:
    case Kind.VariableDeclaration:
    case Kind.Parameter:
    case Kind.FunctionDeclaration:
    case Kind.FunctionExpression:
    case Kind.ClassDeclaration:
    case Kind.ClassExpression:
    case Kind.JsxAttribute:
    case Kind.ImportAttribute:
      return (parent as ts.NamedDeclaration).name !== name;
    case Kind.BindingElement:
      return (parent as ts.BindingElement).initializer === name;
    case Kind.ExportSpecifier:
      return exportsLocal(name, parent as ts.ExportSpecifier);
    case Kind.JsxOpeningElement:
    case Kind.JsxSelfClosingElement:
      return !/^[a-z]|-/.test(name.text);
    case Kind.ImportClause:
    case Kind.ImportSpecifier:
    case Kind.NamespaceImport:
    case Kind.NamespaceExport:
    case Kind.LabeledStatement:
    case Kind.BreakStatement:
    case Kind.ContinueStatement:
    case Kind.MetaProperty:
    case Kind.JsxClosingElement:
    case Kind.JsxNamespacedName:
      return false;
    default:
      return true;
  }
}

/** The `a` of `export { a }` and of `export { a as b }`, with no `from`. */
function exportsLocal(name: ts.Identifier, specifier: ts.ExportSpecifier): boolean {
  return (specifier.propertyName ?? specifier.name) === name && !specifier.parent.parent.moduleSpecifier;
}

/** The kind of variable, parameter or import that a name declares. The binder declares functions and classes. */
export function declaredKind(name: ts.Identifier): BindingKind | undefined {
  if ((name.parent as ts.NamedDeclaration).name !== name) return undefined;
  let declaration = name.parent;
  while (ts.isBindingElement(declaration)) declaration = declaration.parent.parent;
  switch (declaration.kind) {
    case Kind.Parameter:
      return "parameter";
    case Kind.VariableDeclaration:
      return variableKind(declaration.parent);
    case Kind.ImportClause:
    case Kind.ImportSpecifier:
    case Kind.NamespaceImport:
      return "import";
    default:
      return undefined;
  }
}

function variableKind(list: ts.Node): BindingKind {
  if (ts.isCatchClause(list) || list.flags & ts.NodeFlags.Let) return "let";
  return list.flags & ts.NodeFlags.BlockScoped ? "const" : "var";
}
