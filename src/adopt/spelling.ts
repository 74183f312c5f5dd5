// The text of old types as it must stand in an override: the same words, with each name leading where it now has to.
import { SymbolFlags, ts } from "ts-morph";
import { walk } from "../syntax/walk.js";
import type { OldSide } from "./old-side.js";
import type { Imported, OverrideFile } from "./override-file.js";
import type { Substitutes } from "./substitutes.js";

/** What the old files' own names become. */
export interface OwnNames {
  type(symbol: ts.Symbol, file: OverrideFile): string;
  /** `typeof` a value, or nothing if the new declarations have no name for it. */
  value(symbol: ts.Symbol, file: OverrideFile): string | undefined;
  /** The type of a value, written out. */
  typeOfValue(symbol: ts.Symbol, speller: Speller): string;
}

export class Speller {
  readonly #checker: ts.TypeChecker;

  constructor(
    readonly old: OldSide,
    readonly names: OwnNames,
    readonly file: OverrideFile,
    readonly substitutes: Substitutes = new Map(),
    readonly thisType?: () => string,
  ) {
    this.#checker = old.checker;
  }

  with(substitutes: Substitutes, thisType = this.thisType): Speller {
    return new Speller(this.old, this.names, this.file, new Map([...this.substitutes, ...substitutes]), thisType);
  }

  /** A node's text, or a part of it. Later lines are indented as from the start of a line. */
  text(node: ts.Node, start = node.getStart(), end = node.end, anchor = node): string {
    const source = node.getSourceFile();
    let [text, cursor] = ["", start];
    walk(node, true, (each) => {
      if (each.end <= start || each.getStart() >= end) return undefined;
      const change = this.#change(each);
      if (!change) return true;
      if (change.start < cursor) return true;
      text += relaid(source.text.slice(cursor, change.start), anchor) + change.text;
      cursor = change.end;
      return change.end === each.end ? undefined : true;
    });
    return text + relaid(source.text.slice(cursor, end), anchor);
  }

  #change(node: ts.Node): { start: number; end: number; text: string } | undefined {
    const whole = (text: string, end = node.end) => ({ start: node.getStart(), end, text });
    if (ts.isThisTypeNode(node) && this.thisType && !ts.isTypePredicateNode(node.parent)) return whole(this.thisType());
    if (ts.isTypeReferenceNode(node)) return whole(this.typeName(node.typeName), node.typeName.end);
    if (ts.isExpressionWithTypeArguments(node)) return whole(this.typeName(node.expression), node.expression.end);
    if (ts.isTypeQueryNode(node)) return whole(this.#query(node.exprName), node.exprName.end);
    if (ts.isComputedPropertyName(node) && !ts.isLiteralExpression(node.expression))
      return whole(`[${this.#query(node.expression).replace(/^typeof /, "")}]`);
    if (!ts.isImportTypeNode(node)) return undefined;
    const named = this.#checker.getSymbolAtLocation(node.qualifier ?? node);
    const symbol = named && this.old.resolve(named);
    if (!symbol || !this.old.has(symbol)) return undefined;
    const text = node.isTypeOf ? this.#valueType(symbol) : this.names.type(this.old.resolveType(symbol), this.file);
    return whole(text, node.qualifier?.end);
  }

  typeName(name: ts.Node): string {
    const found = this.#checker.getSymbolAtLocation(name);
    const symbol = found && this.old.resolveType(found);
    if (symbol && symbol.flags & SymbolFlags.TypeParameter) {
      const substitute = this.substitutes.get(symbol) ?? symbol.name;
      return typeof substitute === "string" ? substitute : enclosed(substitute, this.text(substitute));
    }
    if (!symbol || !this.old.has(symbol)) return this.#libraryName(name);
    const member = symbol.declarations?.find(ts.isEnumMember);
    return member ? enumValueOf(this.#checker, member) : this.names.type(symbol, this.file);
  }

  /** `typeof a.b.c`: from the longest start of it that the new declarations have a name for. */
  #query(name: ts.Node): string {
    const parts = partsOf(name);
    const symbols = parts
      .map((part) => this.#checker.getSymbolAtLocation(part))
      .map((each) => each && this.old.resolve(each));
    const last = symbols.at(-1);
    if (symbols[0]?.valueDeclaration && ts.isParameter(symbols[0].valueDeclaration)) return `typeof ${name.getText()}`;
    if (!last || !this.old.has(last)) return `typeof ${this.#libraryName(name)}`;
    for (let at = parts.length - 1; at >= 0; at--) {
      const start = symbols[at] && this.names.value(symbols[at]!, this.file);
      if (start) return [start, ...parts.slice(at + 1).map(({ text }) => text)].join(".");
    }
    return this.#valueType(last);
  }

  #valueType(symbol: ts.Symbol): string {
    const text = this.names.value(symbol, this.file) ?? this.names.typeOfValue(symbol, this);
    return /^(typeof )?[\p{ID_Continue}$.]+$/u.test(text) ? text : `(${text})`;
  }

  /** A name of the platform's or of a dependency, which an old namespace may have passed on. */
  #libraryName(name: ts.Node): string {
    const parts = partsOf(name);
    for (const [at, part] of parts.entries()) {
      const symbol = this.#checker.getSymbolAtLocation(part);
      if (symbol && this.old.has(this.old.resolve(symbol))) continue;
      const lib = symbol && this.old.libOf(symbol);
      if (lib) this.file.libs.add(lib);
      const start = (symbol && this.imported(symbol)) ?? (at === 0 ? this.file.global(part.text) : undefined);
      if (start) return [start, ...parts.slice(at + 1).map(({ text }) => text)].join(".");
    }
    return name.getText();
  }

  /** Imports what an old alias takes from a dependency, and returns its name. Nothing if it is no such alias. */
  imported(symbol: ts.Symbol): string | undefined {
    const seen = new Set<ts.Symbol>();
    let alias: ts.Symbol | undefined = symbol;
    for (
      ;
      alias && alias.flags & SymbolFlags.Alias && !seen.has(alias);
      alias = this.#checker.getImmediateAliasedSymbol(alias)
    ) {
      seen.add(alias);
      const node = alias.declarations![0]!;
      if (!this.old.has(alias)) return undefined;
      if (ts.isImportEqualsDeclaration(node) && !ts.isExternalModuleReference(node.moduleReference))
        return this.#libraryName(node.moduleReference);
      const literal = specifierOf(node);
      const module = literal && this.#checker.getSymbolAtLocation(literal);
      if (!literal || literal.text.startsWith(".") || this.old.has(module)) continue;
      const hasWhole = module?.exports?.has(ts.InternalSymbolName.ExportEquals) ?? false;
      return this.file.import(literal.text, importedBy(node, hasWhole), alias.name);
    }
    return undefined;
  }
}

function specifierOf(node: ts.Node): ts.StringLiteral | undefined {
  if (ts.isImportEqualsDeclaration(node))
    return (node.moduleReference as ts.ExternalModuleReference).expression as ts.StringLiteral;
  const statement = ts.findAncestor(node, (each) => ts.isImportDeclaration(each) || ts.isExportDeclaration(each));
  return (statement as ts.ImportDeclaration | undefined)?.moduleSpecifier as ts.StringLiteral | undefined;
}

/** `import * as` of an `export =` is how older files took a class, which today needs `require`. */
function importedBy(node: ts.Node, hasWhole: boolean): Imported {
  if (ts.isImportSpecifier(node) || ts.isExportSpecifier(node)) return { name: (node.propertyName ?? node.name).text };
  if (ts.isImportClause(node)) return { name: "default" };
  return { whole: hasWhole || ts.isImportEqualsDeclaration(node) ? "require" : "namespace" };
}

function partsOf(name: ts.Node): ts.Identifier[] {
  if (ts.isQualifiedName(name)) return [...partsOf(name.left), name.right];
  if (ts.isPropertyAccessExpression(name)) return [...partsOf(name.expression), name.name as ts.Identifier];
  return [name as ts.Identifier];
}

export function enumValueOf(checker: ts.TypeChecker, member: ts.EnumMember): string {
  const value = checker.getConstantValue(member);
  return value === undefined ? "number" : JSON.stringify(value);
}

function enclosed(node: ts.TypeNode, text: string): string {
  const isTight =
    ts.isToken(node) || ts.isTypeReferenceNode(node) || ts.isLiteralTypeNode(node) || ts.isTypeLiteralNode(node);
  return isTight ? text : `(${text})`;
}

/** Takes the margin of a node's line from each later line, and makes each step of indentation two spaces. */
export function relaid(text: string, anchor: ts.Node): string {
  if (!text.includes("\n")) return text;
  const source = anchor.getSourceFile();
  const widthOf = (space: string): number => space.replaceAll("\t", "    ").length;
  const lineStart = source.text.lastIndexOf("\n", anchor.getStart()) + 1;
  const margin = widthOf(/^[ \t]*/.exec(source.text.slice(lineStart, anchor.getStart()))![0]);
  const step = widthOf(/\{\r?\n([ \t]+)/.exec(source.text)?.[1] ?? "  ");
  return text.replace(/\r?\n([ \t]*)/g, (_, space: string) => {
    const width = Math.max(0, widthOf(space) - margin);
    return `\n${" ".repeat(2 * Math.floor(width / step) + (width % step))}`;
  });
}
