// Bundlers disagree on what `export default x` becomes in CommonJS: `exports.default = x` for most, but
// `module.exports = x` for Rollup when there is no other export. Only the built file can say which is true.
import { posix } from "node:path";
import { ts } from "ts-morph";
import { statOf } from "../../project/disk.js";
import type { Packages } from "../../project/packages.js";
import { joinPath } from "../../project/paths.js";
import { readText } from "../../project/read-text.js";
import { dottedNames } from "../../syntax/nodes.js";
import { parseSource } from "../../types/index.js";

export class BuiltFiles {
  /** `known` is what a bundler says of the files that it is about to write. */
  constructor(
    readonly packages: Packages,
    readonly known?: string[],
  ) {}

  /** Whether the CommonJS file that `declarations` describes exists, and makes the default export the whole module. */
  assignsDefault(declarations: string): boolean {
    if (this.known) return this.known.includes(declarations);
    for (const file of this.#describedBy(declarations)) {
      try {
        if (!this.packages.isEsm(file) && statOf(file)?.isFile()) return setsWholeModule(readText(file));
      } catch {
        // The file is not built yet, or cannot be read.
      }
    }
    return false;
  }

  #describedBy(declarations: string): string[] {
    const beside = declarations.replace(/\.d\.(c?)ts$/, ".$1js");
    const owner = this.packages.around(posix.dirname(declarations));
    if (!owner) return [beside];
    const pathOf = (target: unknown): string[] => (typeof target === "string" ? [joinPath(owner.folder, target)] : []);
    const named = (conditions: unknown): string[] => {
      if (typeof conditions !== "object" || conditions === null) return [];
      const { types, require, node, default: fallback, main } = conditions as Record<string, unknown>;
      // `"types": { "require": … }` says the same as `"require": { "types": … }`.
      const typed = typeof types === "object" && types !== null ? Object.values(types) : [types];
      return typed.flatMap(pathOf).includes(declarations) ? [require, node, fallback, main].flatMap(pathOf) : [];
    };
    const nested = (value: unknown): string[] =>
      typeof value === "object" && value !== null ? [...named(value), ...Object.values(value).flatMap(nested)] : [];
    return [...nested(owner.manifest.exports), ...named(owner.manifest), beside];
  }
}

function setsWholeModule(text: string): boolean {
  const syntax = parseSource("built.js", text, ts.ScriptKind.JS);
  const value = syntax.statements
    .flatMap((each) => (ts.isExpressionStatement(each) ? assignedValues(each.expression) : []))
    .at(-1);
  if (!value) return false;
  if (ts.isObjectLiteralExpression(value))
    return !value.properties.some(({ name }) => name && "text" in name && name.text === "default");
  // esbuild's `module.exports = __toCommonJS(exports)`
  return !(ts.isCallExpression(value) && namesEsModuleFlag(syntax));
}

function namesEsModuleFlag(syntax: ts.SourceFile): boolean {
  // No recursion, since minified code nests deeply.
  const pending: ts.Node[] = [syntax];
  for (let node = pending.pop(); node; node = pending.pop()) {
    if ((ts.isIdentifier(node) || ts.isStringLiteralLike(node)) && node.text === "__esModule") return true;
    ts.forEachChild(node, (child) => void pending.push(child));
  }
  return false;
}

/** The right sides of `module.exports = …`, also in a minifier's list of expressions. */
function assignedValues(expression: ts.Expression): ts.Expression[] {
  const values: ts.Expression[] = [];
  for (let rest: ts.Expression | undefined = expression; rest;) {
    const isList: boolean = ts.isBinaryExpression(rest) && rest.operatorToken.kind === ts.SyntaxKind.CommaToken;
    const last = isList ? (rest as ts.BinaryExpression).right : rest;
    const isAssignment = ts.isBinaryExpression(last) && last.operatorToken.kind === ts.SyntaxKind.EqualsToken;
    if (isAssignment && dottedNames(last.left)?.join(".") === "module.exports") values.unshift(last.right);
    rest = isList ? (rest as ts.BinaryExpression).left : undefined;
  }
  return values;
}
