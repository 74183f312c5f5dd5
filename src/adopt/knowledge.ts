// Whether a new type says all that an old one does. It may say more: a further key, overload or optional parameter.
import { SymbolFlags, TypeFlags, ts } from "ts-morph";
import { isOptional, nameOf, namesakeIn, type OldSide, typeParametersOf } from "./old-side.js";
import { instanceArgumentsOf, typeArgumentsOf, type TypePairs } from "./type-pairs.js";

/** Types that differ only below this depth count as the same. Only a type that grows as it is read gets there. */
const DEEPEST = 12;

export class Knowledge {
  readonly #checker: ts.TypeChecker;
  readonly #answers = new Map<ts.Type, Map<ts.Type, boolean>>();
  #depth = 0;

  constructor(
    readonly old: OldSide,
    readonly pairs: TypePairs,
  ) {
    this.#checker = old.checker;
  }

  /** For two values or members. */
  coversMember(old: ts.Symbol, now: ts.Symbol): boolean {
    if (this.isRestated(old.declarations, now.declarations)) return true;
    const [before, after] = [old, now].map((each) => this.#checker.getTypeOfSymbol(each)) as [ts.Type, ts.Type];
    if (saysNothing(before)) return true;
    // `const a = 1` says more than `const a: number`.
    const isNarrowed = after.isLiteral() && this.#checker.getBaseTypeOfLiteralType(after) === before;
    // Consumers do not write out the instances of a class, so there `a?: T` is as good as `a: T | undefined`.
    const isInClass = now.valueDeclaration !== undefined && ts.isClassLike(now.valueDeclaration.parent);
    const isAsOptional = isInClass || isOptional(old) === isOptional(now);
    if (!isNarrowed && (!isAsOptional || !this.covers(before, after))) return false;
    const [oldSetter, newSetter] = [old, now].map((each) => each.declarations?.find(ts.isSetAccessor)?.parameters[0]);
    const written = (setter: ts.Node | undefined, or: ts.Type): ts.Type =>
      setter ? this.#checker.getTypeAtLocation(setter) : or;
    return !oldSetter || this.covers(written(oldSetter, before), written(newSetter, after));
  }

  /** Whether two declarations have the same words, and each type that the old one names has its like in the new. */
  isRestated(old: readonly ts.Node[] = [], now: readonly ts.Node[] = []): boolean {
    return old.length > 0 && old.length === now.length && old.every((each, at) => this.#isSameTree(each, now[at]!));
  }

  #isSameTree(old: ts.Node, now: ts.Node): boolean {
    if (old.kind !== now.kind) return false;
    if (ts.isTypeReferenceNode(old)) {
      const named = this.#checker.getSymbolAtLocation(old.typeName);
      const isOwn = named && !(named.flags & SymbolFlags.TypeParameter) && this.old.has(this.old.resolve(named));
      if (isOwn && !this.pairs.get(named) && !(this.old.resolve(named).flags & SymbolFlags.EnumMember)) return false;
    }
    const [olds, news] = [old, now].map(childrenOf) as [ts.Node[], ts.Node[]];
    if (olds.length === 0 && news.length === 0) return old.getText() === now.getText();
    const operatorOf = (node: ts.Node): unknown => (node as ts.TypeOperatorNode).operator;
    return operatorOf(old) === operatorOf(now) && this.isRestated(olds, news);
  }

  covers(old: ts.Type, now: ts.Type): boolean {
    if (old === now || saysNothing(old) || this.#depth > DEEPEST) return true;
    if (now.flags & TypeFlags.Any) return false;
    const answers = this.#answers.get(old) ?? this.#answers.set(old, new Map()).get(old)!;
    if (!answers.has(now)) {
      // A type that names itself is taken to be covered while it is being compared.
      answers.set(now, true);
      this.#depth++;
      answers.set(now, this.#compare(old, now));
      this.#depth--;
    }
    return answers.get(now)!;
  }

  /** For the two types of a pair, which anywhere else count as the same by their names. */
  coversBody(old: ts.Type, now: ts.Type): boolean {
    if (saysNothing(old) || now.flags & TypeFlags.Any) return saysNothing(old);
    if (old.isClassOrInterface()) return (now.flags & TypeFlags.StructuredType) !== 0 && this.#coversShape(old, now);
    return old === now || this.#compareBodies(old, now);
  }

  #compare(old: ts.Type, now: ts.Type): boolean {
    if (!this.#standsFor(old.aliasSymbol, now.aliasSymbol ?? now.getSymbol())) return this.#compareBodies(old, now);
    return this.#coversArguments(old.aliasSymbol!, old.aliasTypeArguments ?? [], typeArgumentsOf(this.#checker, now));
  }

  #compareBodies(old: ts.Type, now: ts.Type): boolean {
    const checker = this.#checker;
    if (old.isUnion() || now.isUnion()) return this.#coversEach(choicesOf(old), choicesOf(now));
    if (old.isIntersection() && now.isIntersection() && this.#coversEach(old.types, now.types)) return true;
    if (old.flags & TypeFlags.TypeParameter) return now.isTypeParameter() && isThis(old) === isThis(now);
    if (old.isLiteral()) return now.isLiteral() && old.value === now.value;
    if (isVague(checker, old)) return (now.flags & (TypeFlags.StructuredType | TypeFlags.NonPrimitive)) !== 0;
    if (!(old.flags & TypeFlags.StructuredType)) return checker.typeToString(old) === checker.typeToString(now);

    if (checker.isTupleType(old))
      return (
        checker.isTupleType(now) &&
        this.#coversAll(instanceArgumentsOf(checker, old), instanceArgumentsOf(checker, now))
      );
    const isInstance =
      ((old as ts.ObjectType).objectFlags & (ts.ObjectFlags.ClassOrInterface | ts.ObjectFlags.Reference)) !== 0;
    const isNamespace =
      !isInstance && old.symbol?.flags & (SymbolFlags.Class | SymbolFlags.ValueModule | SymbolFlags.Enum);
    // `this` is its class, and the new type that says so says more.
    if (isInstance && this.#standsFor(old.symbol, now.symbol))
      return (
        isThis(now) ||
        this.#coversArguments(old.symbol, instanceArgumentsOf(checker, old), instanceArgumentsOf(checker, now))
      );
    if (isInstance && this.#standsFor(old.symbol, now.aliasSymbol))
      return this.#coversArguments(old.symbol, instanceArgumentsOf(checker, old), now.aliasTypeArguments ?? []);
    if (isNamespace && (this.#standsFor(old.symbol, now.symbol) || areSameModule(old.symbol, now.symbol))) return true;
    const isNominal = !this.old.has(old.symbol) || this.pairs.get(old.symbol)?.declaration?.kind === "class";
    if (isInstance && isNominal) return false;
    return (now.flags & TypeFlags.StructuredType) !== 0 && this.#coversShape(old, now);
  }

  /** A dependency may be installed once for each side, so its types go by their names. */
  #standsFor(old: ts.Symbol | undefined, now: ts.Symbol | undefined): boolean {
    if (!old || !now) return false;
    if (this.old.has(old)) return this.pairs.get(old)?.symbol === now;
    return old === now || (nameOf(old) === nameOf(now) && !this.pairs.now.has(now));
  }

  /** A type that is not generic yet covers the old one with its default arguments. */
  #coversArguments(generic: ts.Symbol, old: readonly ts.Type[], now: readonly ts.Type[]): boolean {
    const defaultAt = (at: number): ts.Type | undefined => {
      const node = typeParametersOf(generic)[at]?.default;
      return node && this.#checker.getTypeFromTypeNode(node);
    };
    return old.every((each, at) =>
      now[at] ? this.covers(each, now[at]) : saysNothing(each) || each === defaultAt(at),
    );
  }

  #coversAll(old: readonly ts.Type[], now: readonly ts.Type[]): boolean {
    return old.length === now.length && old.every((each, at) => this.covers(each, now[at]!));
  }

  #coversEach(old: readonly ts.Type[], now: readonly ts.Type[]): boolean {
    const shared = new Set(old.filter((each) => now.includes(each)));
    return (
      old.every((before) => shared.has(before) || now.some((after) => this.covers(before, after))) &&
      now.every((after) => shared.has(after) || old.some((before) => this.covers(before, after)))
    );
  }

  #coversShape(old: ts.Type, now: ts.Type): boolean {
    const [oldIndexes, newIndexes] = [old, now].map((each) => this.#checker.getIndexInfosOfType(each));
    const hasMember = (member: ts.Symbol): boolean => {
      const found = namesakeIn(now, member);
      return found !== undefined && isOptional(member) === isOptional(found) && this.coversMember(member, found);
    };
    const isKnown = (member: ts.Symbol): boolean => isOptional(member) || namesakeIn(old, member) !== undefined;
    return (
      this.#coversAll(
        oldIndexes!.map(({ type }) => type),
        newIndexes!.map(({ type }) => type),
      ) &&
      this.coversSignatures(old.getCallSignatures(), now.getCallSignatures()) &&
      this.coversSignatures(old.getConstructSignatures(), now.getConstructSignatures()) &&
      old.getProperties().every(hasMember) &&
      // Consumers may write objects of this type, and would have to give a new key.
      (old.getCallSignatures().length > 0 || now.getProperties().every(isKnown))
    );
  }

  /** A constructor's result and type parameters are its class's, so `ofConstructor` leaves them out. */
  coversSignatures(old: readonly ts.Signature[], now: readonly ts.Signature[], ofConstructor = false): boolean {
    const nodesOf = (list: readonly ts.Signature[]): ts.Node[] => list.flatMap(({ declaration }) => declaration ?? []);
    if (ofConstructor && this.isRestated(nodesOf(old), nodesOf(now))) return true;
    const coversResult = (before: ts.Signature, after: ts.Signature): boolean =>
      ofConstructor || (this.#coversResult(before, after) && this.#coversTypeParameters(before, after));
    return old.every((before) =>
      now.some((after) => this.#coversParameters(before, after) && coversResult(before, after)),
    );
  }

  #coversParameters(old: ts.Signature, now: ts.Signature): boolean {
    const [before, after] = [old, now].map(arityOf) as [Arity, Arity];
    const typeOf = (symbol: ts.Symbol): ts.Type => this.#checker.getTypeOfSymbol(symbol);
    const isUntyped = before.hasRest && old.parameters.length === 1 && saysNothing(old.getTypeParameterAtPosition(0));
    if (isUntyped) return true;
    if (
      before.least !== after.least ||
      before.hasRest !== after.hasRest ||
      now.parameters.length < old.parameters.length
    )
      return false;
    if (old.thisParameter && !(now.thisParameter && this.covers(typeOf(old.thisParameter), typeOf(now.thisParameter))))
      return false;
    return old.parameters.every((each, at) => this.covers(typeOf(each), typeOf(now.parameters[at]!)));
  }

  #coversResult(old: ts.Signature, now: ts.Signature): boolean {
    const [before, after] = [old, now].map((each) => this.#checker.getTypePredicateOfSignature(each));
    if (before?.type) return after?.type !== undefined && this.covers(before.type, after.type);
    // `void` only says that the old types knew of no result.
    if (old.getReturnType().flags & TypeFlags.Void) return !(now.getReturnType().flags & TypeFlags.Any);
    return this.covers(old.getReturnType(), now.getReturnType());
  }

  #coversTypeParameters(
    { typeParameters: old = [] }: ts.Signature,
    { typeParameters: now = [] }: ts.Signature,
  ): boolean {
    const boundOf = (each: ts.Type): ts.Type => each.getConstraint() ?? this.#checker.getUnknownType();
    return old.length === 0 || this.#coversAll(old.map(boundOf), now.map(boundOf));
  }
}

interface Arity {
  least: number;
  hasRest: boolean;
}

function arityOf({ declaration }: ts.Signature): Arity {
  const all = [...(declaration?.parameters ?? [])]
    .filter(ts.isParameter)
    .filter(({ name }) => name.getText() !== "this");
  return {
    least: all.findLastIndex(({ questionToken, dotDotDotToken }) => !questionToken && !dotDotDotToken) + 1,
    hasRest: all.at(-1)?.dotDotDotToken !== undefined,
  };
}

/** Without `export` and `declare`, which say nothing of a type. */
function childrenOf(node: ts.Node): ts.Node[] {
  const children: ts.Node[] = [];
  node.forEachChild((child) => void children.push(child));
  return children.filter(({ kind }) => kind !== ts.SyntaxKind.ExportKeyword && kind !== ts.SyntaxKind.DeclareKeyword);
}

const saysNothing = (type: ts.Type): boolean => (type.flags & (TypeFlags.Any | TypeFlags.Unknown)) !== 0;

/** `object`, `Object`, `Function`, `{}` */
function isVague(checker: ts.TypeChecker, type: ts.Type): boolean {
  if (type.flags & TypeFlags.NonPrimitive) return true;
  if (!(type.flags & TypeFlags.Object)) return false;
  if (type.isClassOrInterface()) return ["Object", "Function"].includes(type.symbol.name);
  return checker.typeToString(type) === "{}";
}

const isThis = (type: ts.Type): boolean =>
  type.isTypeParameter() && !type.symbol?.declarations?.some(ts.isTypeParameterDeclaration);

const choicesOf = (type: ts.Type): readonly ts.Type[] => (type.isUnion() ? type.types : [type]);

/** A module's symbol is named by its path. */
function areSameModule(old: ts.Symbol, now: ts.Symbol | undefined): boolean {
  const isModule = (symbol: ts.Symbol | undefined): boolean =>
    !!symbol?.valueDeclaration && ts.isSourceFile(symbol.valueDeclaration);
  return isModule(old) && isModule(now) && old.name.split("/").at(-1) === now!.name.split("/").at(-1);
}
