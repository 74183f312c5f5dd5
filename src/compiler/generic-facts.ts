// What a generic type asks of its arguments.
import {
  type Identifier,
  isConstructorTypeNode,
  isExpressionWithTypeArguments,
  isImportTypeNode,
  isTypeOperatorNode,
  isTypeParameterDeclaration,
  isTypeReferenceNode,
  isUnionTypeNode,
  type Node,
  SyntaxKind,
  type TypeParameterDeclaration,
} from "#typescript/ast";
import { type Checker, SymbolFlags } from "#typescript/async";
import type { ErrorFacts } from "./requests.js";

const KEYWORDS = new Map([
  [SyntaxKind.StringKeyword, "string"],
  [SyntaxKind.NumberKeyword, "number"],
  [SyntaxKind.SymbolKeyword, "symbol"],
  [SyntaxKind.ObjectKeyword, "object"],
  [SyntaxKind.BooleanKeyword, "boolean"],
  [SyntaxKind.BigIntKeyword, "bigint"],
]);

export async function arityAt(checker: Checker, around: Node[]): Promise<ErrorFacts> {
  const parameters = await typeParametersOf(checker, around.find(nameOf));
  return parameters ? { arity: [parameters.findLastIndex((each) => !each.defaultType) + 1, parameters.length] } : {};
}

/** The error stands at a type argument, or at the default of a type parameter. */
export async function constraintAt(checker: Checker, around: Node[]): Promise<ErrorFacts> {
  const indexIn = (node: Node): number =>
    ((node as { typeArguments?: Node[] }).typeArguments ?? []).findIndex((each) => around.includes(each));
  const holder = around.find((node) => isTypeParameterDeclaration(node) || indexIn(node) >= 0);
  if (!holder) return {};
  const parameter = isTypeParameterDeclaration(holder)
    ? holder
    : (await typeParametersOf(checker, holder))?.[indexIn(holder)];
  const constraint = parameter?.constraint;
  if (!constraint) return {};
  if (isConstructorTypeNode(constraint)) return { constraint: "constructor" };
  const keywords = keywordsOf(constraint);
  return keywords.every((each) => each !== undefined) ? { constraint: keywords } : {};
}

/** The members of a union, with `undefined` for each that is no keyword. */
function keywordsOf(type: Node): (string | undefined)[] {
  if (isUnionTypeNode(type)) return type.types.flatMap(keywordsOf);
  const isKeyOfAny = isTypeOperatorNode(type) && type.type.kind === SyntaxKind.AnyKeyword;
  if (isKeyOfAny) return ["string", "number", "symbol"];
  const isWeakKey = isTypeReferenceNode(type) && (type.typeName as Identifier).text === "WeakKey";
  return [isWeakKey ? "object" : KEYWORDS.get(type.kind)];
}

/** The part of a reference that names the type. */
function nameOf(node: Node): Node | undefined {
  if (isTypeReferenceNode(node)) return node.typeName;
  if (isExpressionWithTypeArguments(node)) return node.expression;
  return isImportTypeNode(node) ? (node.qualifier ?? node) : undefined;
}

async function typeParametersOf(
  checker: Checker,
  reference: Node | undefined,
): Promise<readonly TypeParameterDeclaration[] | undefined> {
  const name = reference && nameOf(reference);
  let symbol = name && (await checker.getSymbolAtLocation(name));
  // `import("a")` alone names what the module assigns.
  if (symbol && name === reference)
    symbol = [...(await symbol.getExports()).values()].find((each) => each.name === "export=") ?? symbol;
  if (!symbol) return undefined;
  const isOnlyAlias = symbol.flags & SymbolFlags.Alias && !(symbol.flags & SymbolFlags.Type);
  return checker.symbolToTypeParameterDeclarations(isOnlyAlias ? await checker.getAliasedSymbol(symbol) : symbol);
}
