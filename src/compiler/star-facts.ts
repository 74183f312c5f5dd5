// The names that an `export *` brings, where the compiler refuses it.
import { type ExportDeclaration, isExportDeclaration, type Node } from "#typescript/ast";
import { type Checker, type Symbol, SymbolFlags } from "#typescript/async";
import { isIdentifier } from "../model/names.js";
import { BOOKKEEPING } from "../model/well-known.js";
import type { ErrorFacts } from "./requests.js";

/** The error stands at the later of the two. */
export async function clashingNames(checker: Checker, around: Node[]): Promise<ErrorFacts> {
  const later = around.find(isExportDeclaration);
  if (!later) return {};
  const earlier: ExportDeclaration[] = [];
  later.parent.forEachChild((node) => {
    if (isExportDeclaration(node) && !node.exportClause && node.pos < later.pos) earlier.push(node);
  });
  const resolved = (symbol: Symbol): Symbol | Promise<Symbol> =>
    symbol.flags & SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;

  const own = await exportsOf(checker, later);
  const names: string[] = [];
  for (const star of earlier) {
    const first = await exportsOf(checker, star);
    for (const name of [...own.keys()].filter((each) => first.has(each)).sort()) {
      if ((await resolved(own.get(name)!)) !== (await resolved(first.get(name)!))) names.push(name);
      own.delete(name);
    }
  }
  return { names };
}

/** The members of a module that is `export =`, which `export *` cannot take. */
export async function namesOfAssigned(checker: Checker, around: Node[]): Promise<ErrorFacts> {
  const star = around.find(isExportDeclaration);
  const module = star && (await checker.getSymbolAtLocation(star.moduleSpecifier!));
  if (!module) return {};
  const whole = [...(await module.getExports()).values()].find(({ name }) => name === "export=");
  const members = whole ? await checker.getPropertiesOfType(await checker.getTypeOfSymbol(whole)) : [];
  const names = [...members.map(({ name }) => name), ...(await exportsOf(checker, star)).keys()];
  return { names: [...new Set(names)].filter((name) => isIdentifier(name) && !BOOKKEEPING.has(name)).sort() };
}

async function exportsOf(checker: Checker, { moduleSpecifier }: ExportDeclaration): Promise<Map<string, Symbol>> {
  const module = await checker.getSymbolAtLocation(moduleSpecifier!);
  const symbols = module ? await checker.getExportsOfModule(module) : [];
  return new Map(symbols.filter(({ name }) => name !== "default").map((each) => [each.name, each]));
}
