// How a file's code uses `require`, `import()` and AMD's `define`.
import { ts } from "ts-morph";
import type { NameList } from "../../model/code-index.js";
import { countUpTo } from "../../model/lists.js";
import type { NamePath } from "../../model/types.js";
import { asAccess, calleeName, plainName } from "../../syntax/nodes.js";
import { someNode, walk } from "../../syntax/walk.js";

export interface LoaderUses {
  /** What `require()` and `import()` are called with, at any depth. */
  specifiers: ts.StringLiteralLike[];
  /** The module that each name holds: `const name = require("a")`, `import name from "a"`. */
  imports: Map<string, string>;
  /** The `factory` of each `define(["a"], factory)`. */
  amdFactories: Set<string>;
  /** The file's own `define` is AMD's: `var define = require("amdefine")(module)`. */
  borrowsDefine: boolean;
  /**
   * Node's top-level `this` is `exports`. It is meant so in a file that is surely CommonJS and has no other way to
   * export. In one that has, `this` is the global object of a browser.
   */
  exportsThroughThis: boolean;
}

/** `require("specifier")`. JSON has no declarations to point at, so its type is inferred instead. */
export function asRequire(node: ts.Node): NamePath | undefined {
  if (!ts.isCallExpression(node) || calleeName(node) !== "require") return undefined;
  const [specifier] = node.arguments;
  if (!specifier || !ts.isStringLiteralLike(specifier) || specifier.text.endsWith(".json")) return undefined;
  return { steps: [], from: { specifier: specifier.text, style: "require" } };
}

const LOADERS = new Set(["require", "import", "define"]);

export function findLoaderUses(source: ts.SourceFile, names: NameList): LoaderUses {
  const specifiers: ts.StringLiteralLike[] = [];
  const imports = new Map<string, string>();
  const amdFactories = new Set<string>();
  let isCommonJs = source.fileName.endsWith(".cjs");
  // Only the code around these places is looked at.
  const mentions = names.ends.filter((_end, at) => LOADERS.has(names.texts[at]!));
  walk(source, true, (node) => {
    if (ts.isVariableDeclaration(node) || ts.isImportDeclaration(node)) noteImport(imports, node);
    else if (ts.isCallExpression(node)) {
      const [first, last] = [node.arguments[0], node.arguments.at(-1)];
      const name = ts.isIdentifier(node.expression) ? node.expression.text : undefined;
      isCommonJs ||= name === "require";
      if (first && ts.isStringLiteralLike(first) && loadsModule(node.expression)) specifiers.push(first);
      if (name === "define" && last && ts.isIdentifier(last)) amdFactories.add(last.text);
    }
    const mayHoldMore =
      node === source || countUpTo(mentions, node.end, Number) > countUpTo(mentions, node.pos, Number);
    return mayHoldMore || undefined;
  });
  return {
    specifiers,
    imports,
    amdFactories,
    borrowsDefine: specifiers.some(({ text }) => text === "amdefine"),
    exportsThroughThis:
      isCommonJs && !hasOtherExports(source) && someNode(source, ({ kind }) => kind === ts.SyntaxKind.ThisKeyword),
  };
}

/** The list of names cannot answer this, since it also has the keys in brackets, as in `words["define"]`. */
function hasOtherExports(source: ts.SourceFile): boolean {
  const isExporter = (node: ts.Node): boolean =>
    ts.isIdentifier(node) && (node.text === "exports" || node.text === "define");
  return ts.isExternalModule(source) || someNode(source, isExporter);
}

function noteImport(imports: Map<string, string>, node: ts.VariableDeclaration | ts.ImportDeclaration): void {
  const [name, specifier] = ts.isImportDeclaration(node)
    ? [plainName(node.importClause?.name), plainName(node.moduleSpecifier)]
    : [plainName(node.name), node.initializer && asRequire(node.initializer)?.from?.specifier];
  if (name && specifier) imports.set(name, specifier);
}

/** `import`, `require`, `module.require` */
function loadsModule(callee: ts.Expression): boolean {
  if (callee.kind === ts.SyntaxKind.ImportKeyword) return true;
  return (ts.isIdentifier(callee) ? callee.text : asAccess(callee)?.name) === "require";
}
