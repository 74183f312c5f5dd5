// Counts the public parameters, results and properties of any generator's declarations, and those that have a type.
// It asks TypeScript 6's checker, so a name that resolves nowhere counts as `any`, and shares no code with the product.
import { ts } from "ts-morph";
import { programOf } from "./checker.js";

const { SymbolFlags, TypeFlags, ModifierFlags } = ts;

export function countSlots(cwd, files, compilerOptions) {
  const program = programOf(cwd, files, compilerOptions);
  const checker = program.getTypeChecker();
  const own = new Set(files.map((file) => program.getSourceFile(file)));
  const seen = new Set();
  const count = { typed: 0, total: 0 };

  /** `any`, or an array or a promise of it. */
  function isAny(type) {
    if (type.flags & TypeFlags.Any) return true;
    const isContainer = checker.isArrayType(type) || type.symbol?.name === "Promise";
    return isContainer && Boolean(checker.getTypeArguments(type)[0]?.flags & TypeFlags.Any);
  }

  /** A function or object type that is written in place is counted by its parts. */
  function visitSlot(node) {
    if (node && ts.isFunctionLike(node)) return visit(node);
    if (node && ts.isTypeLiteralNode(node) && node.members.length > 0) return node.members.forEach(visit);
    record(node !== undefined && !isAny(checker.getTypeFromTypeNode(node)));
  }

  function record(isTyped) {
    count.total++;
    if (isTyped) count.typed++;
  }

  function visit(node) {
    if (seen.has(node) || !own.has(node.getSourceFile()) || !isPublic(node)) return;
    seen.add(node);
    if (ts.isSourceFile(node) || ts.isModuleDeclaration(node)) visitContainer(node);
    else if (ts.isVariableStatement(node)) node.declarationList.declarations.forEach(visit);
    else if (ts.isClassLike(node) || ts.isInterfaceDeclaration(node)) node.members.forEach(visit);
    else if (ts.isFunctionLike(node)) {
      for (const parameter of node.parameters) visitSlot(parameter.type);
      if (!ts.isConstructorDeclaration(node) && !ts.isSetAccessor(node)) visitSlot(node.type);
    } else if (ts.isVariableDeclaration(node) || ts.isPropertyDeclaration(node) || ts.isPropertySignature(node)) {
      if (node.initializer) record(true);
      else visitSlot(node.type);
    } else if (ts.isTypeAliasDeclaration(node)) visitSlot(node.type);
  }

  /** A module or a namespace shows its exports. A script shows all that it declares. */
  function visitContainer(node) {
    const container = checker.getSymbolAtLocation(node.name ?? node);
    if (!container) return node.statements?.forEach(visit);
    container.exports?.forEach((symbol) => {
      const target = symbol.flags & SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
      target.declarations?.forEach(visit);
    });
  }

  own.forEach(visit);
  return count;
}

function isPublic(node) {
  const isHashName = node.name && ts.isPrivateIdentifier(node.name);
  return !isHashName && !(ts.getCombinedModifierFlags(node) & ModifierFlags.Private);
}
