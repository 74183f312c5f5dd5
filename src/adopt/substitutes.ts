// What type parameters stand for, where a member is written outside the type that declares them.
import { ts } from "ts-morph";
import type { Declaration } from "../model/declarations.js";
import { type OldSide, typeParametersOf } from "./old-side.js";

export type Substitutes = ReadonlyMap<ts.Symbol, ts.TypeNode | string>;

/** The old type parameters under the names that the sources have for them, which the generated members use. */
export function renamedParameters(
  { checker }: OldSide,
  old: ts.Symbol,
  { typeParameters }: Declaration,
): Map<ts.Symbol, string> {
  return new Map(
    typeParametersOf(old).map(({ name }, at) => [
      checker.getSymbolAtLocation(name)!,
      typeParameters[at]?.name ?? name.text,
    ]),
  );
}

/** For the members of `const app: Application<Locals>`, which become members of the value itself. */
export function substitutesOfValue(old: OldSide, value: ts.Symbol): Substitutes {
  const written = (value.valueDeclaration as ts.VariableDeclaration | undefined)?.type;
  const parts: readonly ts.TypeNode[] =
    written && ts.isIntersectionTypeNode(written) ? written.types : [written ?? []].flat();
  const entries = parts.filter(ts.isTypeReferenceNode).flatMap(({ typeName, typeArguments }) => {
    const named = old.checker.getSymbolAtLocation(typeName);
    const type = named && old.resolveType(named);
    return type ? [...withSupertypes(old, type, argumentsFor(old, type, typeArguments))] : [];
  });
  return new Map(entries);
}

/** Adds the parameters of a type's supertypes, as the arguments that they get. */
export function withSupertypes(old: OldSide, type: ts.Symbol, own: Substitutes): Substitutes {
  const entries = [...own];
  const reached = new Set([type]);
  // A Set's loop sees what is added to it.
  for (const each of reached) {
    for (const { clause, symbol } of old.supertypesOf(each)) {
      if (reached.has(symbol) || !old.has(symbol)) continue;
      reached.add(symbol);
      entries.push(...argumentsFor(old, symbol, clause.typeArguments));
    }
  }
  return new Map(entries);
}

function argumentsFor({ checker }: OldSide, type: ts.Symbol, given: readonly ts.TypeNode[] = []): Substitutes {
  return new Map(
    typeParametersOf(type).map((each, at) => [
      checker.getSymbolAtLocation(each.name)!,
      given[at] ?? each.default ?? "any",
    ]),
  );
}
