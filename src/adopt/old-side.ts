// The old declarations, and the questions that adopting asks of them.
import { SymbolFlags, ts } from "ts-morph";
import type { Sides } from "../checks/index.js";
import { walk } from "../syntax/walk.js";
import { declaresType, type TypeDeclaration } from "./new-side.js";

export class OldSide {
  readonly checker: ts.TypeChecker;
  /** Every named type, in the order of the text. */
  readonly types: ts.Symbol[];
  /** A package's second format repeats the types of its first, and these are taken once. */
  readonly #firstFormat = new Map<ts.Symbol, ts.Symbol>();

  constructor(readonly sides: Sides) {
    this.checker = sides.program.getTypeChecker();
    const named = [...sides.oldFiles].flatMap(({ statements }) => typesIn(statements));
    const all = [...new Set(named.flatMap(({ name }) => (name && this.checker.getSymbolAtLocation(name)) ?? []))];
    const seconds = new Set(sides.pairs.flatMap(({ old, isSecondFormat }) => (isSecondFormat ? old : [])));
    const isRepeated = ({ declarations }: ts.Symbol): boolean => seconds.has(declarations![0]!.getSourceFile());
    for (const symbol of all.filter(isRepeated)) {
      const first = all.find((each) => each.name === symbol.name && !isRepeated(each));
      if (first) this.#firstFormat.set(symbol, first);
    }
    this.types = all.filter((each) => this.has(each) && !this.#firstFormat.has(each));
  }

  /** False for what the old files only add to, such as `Window`. */
  has(symbol: ts.Symbol | undefined): boolean {
    const nodes = symbol?.declarations ?? [];
    return nodes.length > 0 && nodes.every((each) => this.sides.oldFiles.has(each.getSourceFile()));
  }

  /** What a name stands for, behind its imports and exports. */
  resolve(symbol: ts.Symbol): ts.Symbol {
    const target = symbol.flags & SymbolFlags.Alias ? this.checker.getAliasedSymbol(symbol) : symbol;
    return this.checker.getExportSymbolOfSymbol(target);
  }

  /** As `resolve`, for a name that is used as a type. */
  resolveType(symbol: ts.Symbol): ts.Symbol {
    const target = this.resolve(symbol);
    return this.#firstFormat.get(target) ?? target;
  }

  /** The `/// <reference lib="…" />` of the old files without which a name would not be declared. */
  libOf({ declarations = [] }: ts.Symbol): string | undefined {
    const asked = [...this.sides.oldFiles].flatMap((file) =>
      file.libReferenceDirectives.map(({ fileName }) => fileName),
    );
    const homes = declarations.map((each) => /\/lib\.([\w.]+)\.d\.ts$/.exec(each.getSourceFile().fileName)?.[1] ?? "");
    return homes.every((each) => asked.includes(each)) ? homes[0] : undefined;
  }

  /** The first type in these declarations whose name leads nowhere. */
  unknownNameIn(nodes: readonly ts.Node[] = []): string | undefined {
    const unknown: string[] = [];
    for (const root of nodes)
      walk(root, true, (node) => {
        if (!ts.isTypeReferenceNode(node)) return true;
        const symbol = this.checker.getSymbolAtLocation(node.typeName);
        if (!symbol || !this.resolve(symbol).declarations) unknown.push(node.typeName.getText());
        return true;
      });
    return unknown[0];
  }

  /** What a class or an interface extends. */
  supertypesOf(symbol: ts.Symbol): { clause: ts.ExpressionWithTypeArguments; symbol: ts.Symbol }[] {
    const clauses = typeDeclarationsOf(symbol).flatMap(
      (each) => (each as ts.InterfaceDeclaration).heritageClauses ?? [],
    );
    return clauses
      .filter(({ token }) => token === ts.SyntaxKind.ExtendsKeyword)
      .flatMap(({ types }) => types)
      .flatMap((clause) => {
        const found = this.checker.getSymbolAtLocation(clause.expression);
        return found ? { clause, symbol: this.resolveType(found) } : [];
      });
  }

  /** The members of a type that the old files declare, and that consumers can reach. */
  membersOf(type: ts.Type): ts.Symbol[] {
    const isOwn = ({ declarations }: ts.Symbol): boolean =>
      declarations?.some((each) => this.sides.oldFiles.has(each.getSourceFile())) ?? false;
    return type.getProperties().filter((each) => isOwn(each) && !isPrivate(each));
  }

  /** The class or the interface that declares a member. */
  ownerOf(member: ts.Symbol): ts.Symbol | undefined {
    const owner = member.declarations?.[0]?.parent;
    const symbol = owner && declaresType(owner) && owner.name && this.checker.getSymbolAtLocation(owner.name);
    return symbol ? this.resolveType(symbol) : undefined;
  }
}

function typesIn(statements: readonly ts.Node[]): TypeDeclaration[] {
  return statements.flatMap((each): TypeDeclaration[] => {
    if (ts.isModuleBlock(each)) return typesIn(each.statements);
    if (ts.isModuleDeclaration(each)) return each.body ? typesIn([each.body]) : [];
    return declaresType(each) ? [each] : [];
  });
}

export const typeDeclarationsOf = (symbol: ts.Symbol): TypeDeclaration[] =>
  symbol.declarations?.filter(declaresType) ?? [];

export const typeParametersOf = (symbol: ts.Symbol): readonly ts.TypeParameterDeclaration[] =>
  typeDeclarationsOf(symbol).flatMap((each) =>
    ts.isEnumDeclaration(each) || !each.typeParameters ? [] : [each.typeParameters],
  )[0] ?? [];

export const hasModifier = (node: ts.Declaration | undefined, flag: ts.ModifierFlags): boolean =>
  node !== undefined && (ts.getCombinedModifierFlags(node) & flag) !== 0;

export const isPrivate = ({ valueDeclaration, name }: ts.Symbol): boolean =>
  hasModifier(valueDeclaration, ts.ModifierFlags.Private) || name.startsWith("#") || name.startsWith("__#");

export const isOptional = ({ flags }: ts.Symbol): boolean => (flags & SymbolFlags.Optional) !== 0;

/** The name in its declaration, which `default` and `export=` hide. */
export function nameOf(symbol: ts.Symbol): string {
  const name = ts.getNameOfDeclaration(symbol.declarations?.[0]);
  return name && ts.isIdentifier(name) ? name.text : symbol.name;
}

/** The member of a type that has another's name. `getProperty` would miss one that is keyed by a symbol. */
export function namesakeIn(type: ts.Type, member: ts.Symbol): ts.Symbol | undefined {
  if (!member.name.startsWith("__@")) return type.getProperties().length ? type.getProperty(member.name) : undefined;
  const keyOf = ({ name }: ts.Symbol): string => name.replace(/@\d+$/, "");
  return type.getProperties().find((each) => keyOf(each) === keyOf(member));
}
