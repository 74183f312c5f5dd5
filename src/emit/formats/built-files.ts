// Bundlers disagree on what `export default x` becomes in CommonJS: `exports.default = x` for most, but
// `module.exports = x` for Rollup when there is no other export. Only the built file can say which is true.
import { posix } from "node:path";
import { ts } from "ts-morph";
import { problem } from "../../diagnostics/catalogue.js";
import type { Chunk } from "../../model/bundler.js";
import { stringsIn } from "../../model/json.js";
import type { FilePlan } from "../../model/project.js";
import type { Problem } from "../../model/source.js";
import { statOf } from "../../project/disk.js";
import type { Packages } from "../../project/packages.js";
import { joinPath } from "../../project/paths.js";
import { readText } from "../../project/read-text.js";
import { dottedNames, withoutParentheses } from "../../syntax/nodes.js";
import { parseSource } from "../../types/index.js";
import { namesValue } from "./default-export.js";

/** What a built file makes of a default export: the whole module, or a member. It is unknown if there is no such file. */
type Form = "assigned" | "member" | "unknown";

export class BuiltFiles {
  readonly #forms = new Map<string, Form>();

  /** `chunks` are the files that a bundler is about to write. */
  constructor(
    readonly packages: Packages,
    readonly chunks?: Chunk[],
  ) {}

  /** The form of the CommonJS file that `declarations` describes. */
  formOf(declarations: string): Form {
    if (!this.#forms.has(declarations)) this.#forms.set(declarations, this.#readForm(declarations));
    return this.#forms.get(declarations)!;
  }

  /** Says so where the form matters and is unknown. Beside other values, every bundler makes the default a member. */
  problems(declarations: string, offered: Offered, isEntry: boolean, cwd: string): Problem[] {
    const values = offered.exports.filter(namesValue);
    const main = values.length === 1 && values[0]!.name === "default" ? values[0] : undefined;
    if (!main || offered.assigned || this.formOf(declarations) !== "unknown") return [];
    const shown = posix.relative(cwd, declarations);
    const [script] = this.#pairedWith(declarations);
    if (script) return [problem("unbuilt-script", main.at, shown, posix.relative(cwd, script))];
    return isEntry ? [problem("unknown-default-form", main.at, shown)] : [];
  }

  #readForm(declarations: string): Form {
    if (this.chunks) {
      const isAssigned = this.chunks.some(({ output, assignsDefault }) => assignsDefault && output === declarations);
      return isAssigned ? "assigned" : "member";
    }
    const beside = declarations.replace(/\.d\.(c?)ts$/, ".$1js");
    for (const file of [...this.#pairedWith(declarations), beside]) {
      try {
        if (!statOf(file)?.isFile()) continue;
        return !this.packages.isEsm(file) && setsWholeModule(readText(file)) ? "assigned" : "member";
      } catch {
        // A file that cannot be read tells no more than a missing one.
      }
    }
    return "unknown";
  }

  /** The scripts for which package.json sends consumers to these declarations. */
  #pairedWith(declarations: string): string[] {
    const owner = this.packages.around(posix.dirname(declarations));
    if (!owner) return [];
    const pathsOf = (targets: unknown[]): string[] =>
      targets.flatMap((each) => (typeof each === "string" ? joinPath(owner.folder, each) : []));
    const named = (conditions: object): string[] => {
      const { types, typings, require, node, default: fallback, main } = conditions as Record<string, unknown>;
      // `"types": { "require": … }` says the same as `"require": { "types": … }`.
      const typed = typeof types === "object" && types !== null ? Object.values(types) : [types ?? typings];
      const stars = pathsOf(typed).flatMap((pattern) => starOf(pattern, declarations) ?? []);
      const scripts = pathsOf([require, node, fallback, main].flatMap(stringsIn));
      return stars.flatMap((star) => scripts.map((script) => script.replaceAll("*", () => star)));
    };
    const nested = (value: unknown): string[] =>
      typeof value === "object" && value !== null ? [...named(value), ...Object.values(value).flatMap(nested)] : [];
    // `main` may lack its extension, or name a folder.
    const asFile = (path: string): string =>
      [path, `${path}.js`, `${path}/index.js`].find((each) => statOf(each)?.isFile()) ?? path;
    const scripts = [...nested(owner.manifest.exports), ...named(owner.manifest).map(asFile)];
    return scripts.filter((script) => !/\.d\.[cm]?ts$/.test(script));
  }
}

type Offered = Pick<FilePlan, "exports" | "assigned">;

/** What the `*` of a pattern stands for in a path that it matches. A pattern without one matches only itself. */
function starOf(pattern: string, path: string): string | undefined {
  const [start = "", end] = pattern.split("*");
  if (end === undefined) return pattern === path ? "" : undefined;
  return path.startsWith(start) && path.endsWith(end) ? path.slice(start.length, path.length - end.length) : undefined;
}

function setsWholeModule(text: string): boolean {
  const syntax = parseSource("built.js", text, ts.ScriptKind.JS);
  const value =
    syntax.statements
      .flatMap((each) => (ts.isExpressionStatement(each) ? assignedValues(each.expression) : []))
      .at(-1) ?? assignedByUmd(syntax);
  if (!value) return false;
  if (ts.isObjectLiteralExpression(value))
    return !value.properties.some(({ name }) => name && "text" in name && name.text === "default");
  // esbuild's `module.exports = __toCommonJS(exports)`, and webpack's UMD
  return !(ts.isCallExpression(value) && findNode(syntax, setsEsModuleFlag));
}

/** `(function (global, factory) { … module.exports = factory() … })(this, function () { … })` */
function assignedByUmd({ statements }: ts.SourceFile): ts.Expression | undefined {
  const last = statements.at(-1);
  const call = last && findNode(last, ts.isCallExpression);
  const wrapper = call && ts.isCallExpression(call) ? withoutParentheses(call.expression) : undefined;
  if (!wrapper || !ts.isFunctionLike(wrapper) || wrapper.parameters.length === 0) return undefined;
  const valueOf = (node: ts.Node): ts.Expression | undefined =>
    ts.isBinaryExpression(node) ? assignedValues(node).find(ts.isCallExpression) : undefined;
  const assignment = findNode(wrapper, (node) => valueOf(node) !== undefined);
  return assignment && valueOf(assignment);
}

/** `Object.defineProperty(a, "__esModule", …)`, or `a.__esModule = true`. A helper that only reads the flag is neither. */
function setsEsModuleFlag(node: ts.Node): boolean {
  if (ts.isCallExpression(node))
    return node.arguments.some((each) => ts.isStringLiteralLike(each) && each.text === "__esModule");
  const isAssignment = ts.isBinaryExpression(node) && node.operatorToken.kind === ts.SyntaxKind.EqualsToken;
  return isAssignment && dottedNames(node.left)?.at(-1) === "__esModule";
}

function findNode(root: ts.Node, isWanted: (node: ts.Node) => boolean): ts.Node | undefined {
  // No recursion, since minified code nests deeply.
  const pending = [root];
  for (let node = pending.pop(); node; node = pending.pop()) {
    if (isWanted(node)) return node;
    ts.forEachChild(node, (child) => void pending.push(child));
  }
  return undefined;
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
