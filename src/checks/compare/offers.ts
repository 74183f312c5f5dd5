// What a declaration file offers its consumers: exports, subpaths and globals.
import { ts } from "ts-morph";
import { plainName } from "../../syntax/nodes.js";

export interface Offer {
  exports: Map<string, ts.Symbol>;
  /** `export =` */
  whole?: ts.Symbol;
}

/** `declare module "name" { … }` */
export type ModuleBlock = ts.ModuleDeclaration & { name: ts.StringLiteral };

export const resolved = (checker: ts.TypeChecker, symbol: ts.Symbol): ts.Symbol =>
  symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;

export function declaredName(checker: ts.TypeChecker, symbol: ts.Symbol): string {
  const target = resolved(checker, symbol);
  return plainName(ts.getNameOfDeclaration(target.declarations?.[0])) ?? target.name;
}

export function blocksOf(file: ts.SourceFile): ModuleBlock[] {
  return file.statements.filter(
    (each): each is ModuleBlock => ts.isModuleDeclaration(each) && ts.isStringLiteral(each.name),
  );
}

/** A script offers its globals and the contents of its blocks side by side, apart from the blocks that are `subpaths`. */
export function offerOf(
  checker: ts.TypeChecker,
  holder: ts.SourceFile | ModuleBlock,
  subpaths: ModuleBlock[] = [],
): Offer {
  const script = ts.isSourceFile(holder) && !ts.isExternalModule(holder) ? holder : undefined;
  const modules = script ? blocksOf(script).filter((each) => !subpaths.includes(each)) : [holder];
  const offer: Offer = { exports: new Map() };
  for (const each of modules) {
    const module = checker.getSymbolAtLocation(ts.isSourceFile(each) ? each : each.name);
    if (!module) continue;
    offer.whole ??= module.exports?.get(ts.InternalSymbolName.ExportEquals);
    const properties = offer.whole ? checker.getTypeOfSymbol(resolved(checker, offer.whole)).getProperties() : [];
    for (const symbol of [...properties, ...checker.getExportsOfModule(module)])
      if (symbol.name !== "prototype") offer.exports.set(symbol.name, symbol);
  }
  // Beside an `export =`, a global cannot be meant as an export.
  for (const symbol of script && !offer.whole ? globalsOf(checker, script) : []) offer.exports.set(symbol.name, symbol);
  return offer;
}

/** What some files offer together. The first to have a name keeps it. */
export function offerOfAll(checker: ts.TypeChecker, files: ts.SourceFile[], namesWholes: boolean): Offer {
  const offers = files.map((file) => offerOf(checker, file));
  const exports = new Map(offers.toReversed().flatMap((offer) => [...offer.exports]));
  // tsd-jsdoc declares a module's one value under its own name.
  for (const each of namesWholes ? offers : [])
    for (const symbol of [each.whole, each.exports.get("default")])
      if (symbol && !exports.has(declaredName(checker, symbol))) exports.set(declaredName(checker, symbol), symbol);
  return { exports, whole: offers[0]?.whole };
}

/** Under `export =`, one import takes a type of the namespace and the value's member of that name. By the type. */
export function valuesBesideTypes(checker: ts.TypeChecker, { exports, whole }: Offer): Map<ts.Symbol, ts.Symbol> {
  const members = whole ? checker.getTypeOfSymbol(resolved(checker, whole)).getProperties() : [];
  const values = new Map<ts.Symbol, ts.Symbol>();
  for (const member of members) {
    const type = exports.get(member.name);
    if (type && !(resolved(checker, type).flags & ts.SymbolFlags.Value)) values.set(type, member);
  }
  return values;
}

/** The names that a script declares at its top, or a module in `declare global`. */
export function globalNamesOf(file: ts.SourceFile): ts.Identifier[] {
  const inGlobalBlock = (statement: ts.Statement): readonly ts.Statement[] =>
    ts.isModuleDeclaration(statement) && statement.flags & ts.NodeFlags.GlobalAugmentation
      ? (statement.body as ts.ModuleBlock).statements
      : [];
  const statements = ts.isExternalModule(file) ? file.statements.flatMap(inGlobalBlock) : file.statements;
  return statements
    .flatMap((each): readonly ts.Node[] => (ts.isVariableStatement(each) ? each.declarationList.declarations : [each]))
    .flatMap((each) => (each as ts.NamedDeclaration).name ?? [])
    .filter(ts.isIdentifier);
}

export function globalsOf(checker: ts.TypeChecker, file: ts.SourceFile): ts.Symbol[] {
  return [...new Set(globalNamesOf(file).flatMap((name) => checker.getSymbolAtLocation(name) ?? []))];
}

/** The name in `export as namespace Name` */
export const umdNameOf = (file: ts.SourceFile): ts.Identifier | undefined =>
  file.statements.find(ts.isNamespaceExportDeclaration)?.name;
