// The names and the modules that an example uses.
import { ts } from "ts-morph";
import { isBindable } from "../../model/names.js";
import type { Loader } from "../../project/source-files.js";
import { calleeName } from "../../syntax/nodes.js";
import { walk } from "../../syntax/walk.js";

export interface NameUses {
  isCalled: boolean;
  /** The `b` of each `a.b`. */
  members: Set<string>;
}

export interface Specifier {
  literal: ts.StringLiteralLike;
  loader: Loader;
}

/** `free` are the names that it declares nowhere. */
export function namesInExample(syntax: ts.SourceFile): {
  free: Map<string, NameUses>;
  specifiers: Specifier[];
} {
  const free = new Map<string, NameUses>();
  const declared = new Set<string>();
  const specifiers: Specifier[] = [];
  walk<ts.Node>(syntax, syntax, (node, parent) => {
    const loader = loaderOf(parent);
    if (loader && ts.isStringLiteralLike(node)) specifiers.push({ literal: node, loader });
    if (!ts.isIdentifier(node) || !isBindable(node.text)) return node;

    const isName = (parent as ts.NamedDeclaration).name === node && !ts.isShorthandPropertyAssignment(parent);
    if (
      isName &&
      !ts.isPropertyAccessExpression(parent) &&
      !ts.isObjectLiteralElement(parent) &&
      !ts.isClassElement(parent)
    )
      declared.add(node.text);
    if (isName) return undefined;
    const uses = free.get(node.text) ?? { isCalled: false, members: new Set() };
    free.set(node.text, uses);
    uses.isCalled ||= (ts.isCallExpression(parent) || ts.isNewExpression(parent)) && parent.expression === node;
    if (ts.isPropertyAccessExpression(parent)) uses.members.add(parent.name.text);
    return undefined;
  });
  for (const name of declared) free.delete(name);
  return { free, specifiers };
}

function loaderOf(node: ts.Node): Loader | undefined {
  const isCall = ts.isCallExpression(node);
  if (ts.isExternalModuleReference(node) || (isCall && calleeName(node) === "require")) return "require";
  const isImport = ts.isImportDeclaration(node) || (isCall && node.expression.kind === ts.SyntaxKind.ImportKeyword);
  return isImport ? "import" : undefined;
}
