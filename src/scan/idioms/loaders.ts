// How a file's code uses `require`, `import()` and AMD's `define`.
import { ts } from "ts-morph";
import type { NodeLists } from "../../code/lists.js";
import { type Binding, bindingOf } from "../../code/scopes.js";
import { asAccess, plainName } from "../../syntax/nodes.js";

export interface LoaderUses {
  /** What `require()` and `import()` are called with, at any depth. */
  specifiers: ts.StringLiteralLike[];
  /** The `factory` of each `define(["a"], factory)`. */
  amdFactories: Set<Binding | undefined>;
  /** The file's own `define` is AMD's: `var define = require("amdefine")(module)`. */
  borrowsDefine: boolean;
  /**
   * Node's top-level `this` is `exports`. It is meant so in a file that is surely CommonJS and has no other way to
   * export. In one that has, `this` is the global object of a browser.
   */
  exportsThroughThis: boolean;
}

export function findLoaderUses(source: ts.SourceFile, lists: NodeLists): LoaderUses {
  const specifiers: ts.StringLiteralLike[] = [];
  const amdFactories = new Set<Binding | undefined>();
  let isCommonJs = source.fileName.endsWith(".cjs");
  for (const call of lists.calls) {
    if (!ts.isCallExpression(call)) continue;
    const { expression: callee, arguments: args } = call;
    const name = ts.isIdentifier(callee) ? callee.text : undefined;
    isCommonJs ||= name === "require";
    if (args[0] && ts.isStringLiteralLike(args[0]) && loadsModule(callee)) specifiers.push(args[0]);
    if (name === "define" && args.length > 0) amdFactories.add(bindingOf(args.at(-1)));
  }
  return {
    specifiers,
    amdFactories,
    borrowsDefine: specifiers.some(({ text }) => text === "amdefine"),
    exportsThroughThis: isCommonJs && lists.thisKeywords.length > 0 && !hasOtherExports(source, lists),
  };
}

function hasOtherExports(source: ts.SourceFile, { names }: NodeLists): boolean {
  const isExporter = (name: ts.Node): boolean =>
    ts.isIdentifier(name) && (name.text === "exports" || name.text === "define");
  return ts.isExternalModule(source) || names.some(isExporter);
}

/** `import`, `require`, `module.require` */
function loadsModule(callee: ts.Expression): boolean {
  return callee.kind === ts.SyntaxKind.ImportKeyword || (asAccess(callee)?.name ?? plainName(callee)) === "require";
}
