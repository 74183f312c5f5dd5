// Which class or type of the sources each old type describes. The old types often have names of their own for them.
import { SymbolFlags, ts } from "ts-morph";
import type { Declaration } from "../model/declarations.js";
import { append } from "../model/lists.js";
import { declaresType, type NewSide } from "./new-side.js";
import { nameOf, namesakeIn, type OldSide, typeDeclarationsOf } from "./old-side.js";

export interface NewType {
  /** Absent where a hand-written file declares it. */
  declaration?: Declaration;
  /** Absent for a function that only the old types know to be a class. */
  symbol?: ts.Symbol;
}

const DEEPEST = 3;

export class TypePairs {
  readonly all = new Map<ts.Symbol, NewType>();
  readonly #checker: ts.TypeChecker;
  /** The pairs whose members have not been followed yet. */
  readonly #queue: [ts.Symbol, ts.Symbol][] = [];

  constructor(
    readonly old: OldSide,
    readonly now: NewSide,
  ) {
    this.#checker = old.checker;
  }

  get(symbol: ts.Symbol | undefined): NewType | undefined {
    return symbol && this.all.get(this.old.resolveType(symbol));
  }

  /** For two types that stand in one place. The first pairing of an old type holds. */
  pair(old: ts.Symbol, now: ts.Symbol): void {
    if (this.all.has(old) || !this.old.has(old) || !this.now.has(now)) return;
    if (typeDeclarationsOf(old).length === 0 || typeDeclarationsOf(now).length === 0) return;
    // `type Token = Token_1` only names the class.
    const named = now.flags & SymbolFlags.TypeAlias ? namedBy(this.#checker.getDeclaredTypeOfSymbol(now)) : undefined;
    if (named && named.flags & SymbolFlags.Class && !(old.flags & SymbolFlags.TypeAlias)) return this.pair(old, named);
    const declaration = this.now.declarationOf(now, "type");
    const isAliasForClass = old.flags & SymbolFlags.TypeAlias && declaration?.kind === "class";
    if (isAliasForClass || (declaration && !this.now.canName(declaration))) return;
    this.all.set(old, { declaration, symbol: now });
    this.#queue.push([old, now]);
  }

  /** What an old constructor makes is an instance of the new class. */
  pairInstance(instance: ts.Type, declaration: Declaration, now: ts.Symbol | undefined): void {
    const old = instance.getSymbol() && this.old.resolveType(instance.symbol);
    if (!old || !this.old.has(old) || !(old.flags & (SymbolFlags.Class | SymbolFlags.Interface))) return;
    if (now && declaration.kind === "class") this.pair(old, now);
    else if (!this.all.has(old)) this.all.set(old, { declaration });
  }

  /** Pairs the named types that stand in the same places of two types, where they are alike. */
  follow(oldType: ts.Type, nowType: ts.Type, depth = 0): void {
    if (depth > DEEPEST) return;
    const checker = this.#checker;
    const [old, now] = [oldType, nowType].map((type) => checker.getNonNullableType(type)) as [ts.Type, ts.Type];
    const [oldName, newName] = [namedBy(old), namedBy(now)];
    if (oldName && this.old.has(oldName)) {
      if (newName && this.#areAlike(this.old.resolveType(oldName), newName))
        this.pair(this.old.resolveType(oldName), newName);
      if (old.getCallSignatures().length === 0) return;
    }
    if (oldName && oldName === newName) {
      const [olds, news] = [old, now].map((each) => typeArgumentsOf(checker, each));
      for (const [at, each] of olds!.entries()) if (news![at]) this.follow(each, news![at], depth + 1);
    } else this.followSignatures(old.getCallSignatures(), now.getCallSignatures(), depth + 1);
  }

  followSignatures([old]: readonly ts.Signature[], [now]: readonly ts.Signature[], depth = 0): void {
    if (!old || !now) return;
    this.follow(old.getReturnType(), now.getReturnType(), depth);
    const count = Math.min(old.parameters.length, now.parameters.length);
    for (let at = 0; at < count; at++)
      this.follow(old.getTypeParameterAtPosition(at), now.getTypeParameterAtPosition(at), depth);
  }

  /** Follows the members of each pair, and then pairs by name what no place has paired. */
  finish(): void {
    this.#drain();
    const byName = new Map<string, ts.Symbol[]>();
    for (const file of this.now.files.keys())
      for (const symbol of this.#typesIn(file)) append(byName, nameOf(symbol), symbol);
    for (const old of this.old.types) {
      const namesakes = byName.get(nameOf(old)) ?? [];
      const twins = this.old.sides.pairs.filter((pair) => pair.old === fileOf(old)).flatMap(({ news }) => news);
      const inTwin = namesakes.filter((each) => twins.includes(fileOf(each)) && pathOf(each) === pathOf(old));
      const [only, other] =
        inTwin.length > 0 ? inTwin : namesakes.filter((each) => !this.#onlyPassesOn(each) && this.#areAlike(old, each));
      if (only && !other) this.pair(old, only);
    }
    this.#drain();
  }

  /** `type A = import("./a.js").A` */
  #onlyPassesOn(symbol: ts.Symbol): boolean {
    return typeDeclarationsOf(symbol).some((each) => ts.isTypeAliasDeclaration(each) && ts.isImportTypeNode(each.type));
  }

  #drain(): void {
    const checker = this.#checker;
    for (let next = this.#queue.shift(); next; next = this.#queue.shift()) {
      const [old, now] = next.map((each) => checker.getDeclaredTypeOfSymbol(each)) as [ts.Type, ts.Type];
      for (const member of this.old.membersOf(old)) {
        const found = namesakeIn(now, member);
        if (found) this.follow(checker.getTypeOfSymbol(member), checker.getTypeOfSymbol(found));
      }
    }
  }

  #typesIn(node: ts.Node, found = new Set<ts.Symbol>()): Set<ts.Symbol> {
    const symbol = declaresType(node) && node.name && this.#checker.getSymbolAtLocation(node.name);
    if (symbol) found.add(symbol);
    else if (ts.isSourceFile(node) || ts.isModuleDeclaration(node) || ts.isModuleBlock(node))
      node.forEachChild((child) => void this.#typesIn(child, found));
    return found;
  }

  /** Two types of one name must share a third of the old members. A class of another name must have half of them. */
  #areAlike(old: ts.Symbol, now: ts.Symbol): boolean {
    const checker = this.#checker;
    const isNamesake = nameOf(old).toLowerCase() === nameOf(now).toLowerCase();
    if (isNamesake && this.now.declarationOf(now, "type")?.comment.isOverridden && !(now.flags & SymbolFlags.Class))
      return true;
    const members = this.old.membersOf(checker.getDeclaredTypeOfSymbol(old));
    const nowType = checker.getDeclaredTypeOfSymbol(now);
    const shared = members.filter((each) => namesakeIn(nowType, each)).length;
    if (!isNamesake) return (now.flags & SymbolFlags.Class) !== 0 && shared > 1 && 2 * shared >= members.length;
    return members.length === 0 ? !(now.flags & SymbolFlags.Class) : 3 * shared >= members.length;
  }
}

const fileOf = ({ declarations }: ts.Symbol): ts.SourceFile => declarations![0]!.getSourceFile();

/** The namespaces around a type. */
function pathOf({ declarations }: ts.Symbol): string {
  const names: string[] = [];
  for (let node: ts.Node = declarations![0]!; node.parent; node = node.parent)
    if (ts.isModuleDeclaration(node.parent)) names.push(node.parent.name.text);
  return names.join();
}

/** The alias, class or interface that a type is an instance of. */
export function namedBy(type: ts.Type): ts.Symbol | undefined {
  if (type.aliasSymbol) return type.aliasSymbol;
  const isInstance = (type as ts.ObjectType).objectFlags & (ts.ObjectFlags.ClassOrInterface | ts.ObjectFlags.Reference);
  return type.flags & ts.TypeFlags.Object && isInstance ? type.getSymbol() : undefined;
}

export function typeArgumentsOf(checker: ts.TypeChecker, type: ts.Type): readonly ts.Type[] {
  return type.aliasSymbol ? (type.aliasTypeArguments ?? []) : instanceArgumentsOf(checker, type);
}

/** Without the last argument, which the compiler adds for `this`. */
export function instanceArgumentsOf(checker: ts.TypeChecker, type: ts.Type): readonly ts.Type[] {
  const reference = type as ts.TypeReference;
  if (!(type.flags & ts.TypeFlags.Object) || !(reference.objectFlags & ts.ObjectFlags.Reference)) return [];
  return checker.getTypeArguments(reference).slice(0, reference.target.typeParameters?.length ?? 0);
}
