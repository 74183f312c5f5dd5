// Walks the two sides from their exports, and finds what in the new stands for each old value and type.
import { SymbolFlags, TypeFlags, ts } from "ts-morph";
import type { Comparison, Pair } from "../checks/index.js";
import type { Declaration, Side } from "../model/declarations.js";
import { append } from "../model/lists.js";
import type { Source } from "../model/project.js";
import { type Holder, isSource, type NewSide } from "./new-side.js";
import { namesakeIn, type OldSide } from "./old-side.js";
import { type Substitutes, substitutesOfValue } from "./substitutes.js";
import { namedBy, TypePairs } from "./type-pairs.js";

/** An old value or member, with the new one of its name if there is any. */
export interface MemberMatch {
  old: ts.Symbol;
  now?: ts.Symbol;
  owner: Holder;
  side: Side;
  name: string;
  /** How messages name it. */
  label: string;
  substitutes?: Substitutes;
  /** For a key of a mapped type, which has no declaration: the written type of the old value that has it. */
  keyOf?: ts.TypeReferenceNode;
}

/** The signatures of an old value, for a new class or function that keeps its members. */
export interface CallMatch {
  old: readonly ts.Signature[];
  now: readonly ts.Signature[];
  declaration: Declaration;
  /** They are, or become, its constructors. */
  constructs: boolean;
  substitutes: Substitutes;
}

/** A place where consumers could name an old type. */
export interface TypeName {
  owner: Holder;
  /** The namespaces below the owner that hold only types, and then the type's name. */
  path: string[];
  /** The new declarations have a type there. */
  isTaken: boolean;
  /** The export itself, which may pass on a dependency's type. */
  alias: ts.Symbol;
  /** It is a class or an enum that the new declarations do not have there, so its type alone is of little use. */
  isLostValue: boolean;
}

export class Matching {
  readonly members: MemberMatch[] = [];
  readonly calls: CallMatch[] = [];
  readonly typeNames = new Map<ts.Symbol, TypeName[]>();
  /** What stands for each old value, for `typeof`. */
  readonly values = new Map<ts.Symbol, Holder>();
  readonly types: TypePairs;
  /** Each old `export =` of a function or a class whose module now exports none. */
  readonly lostWholes: { old: ts.Symbol; source: Source; label: string }[] = [];
  /** The source of the package's entry. */
  entry?: Source;
  readonly #checker: ts.TypeChecker;
  readonly #opened = new Map<Holder, ts.Type[]>();

  constructor(
    readonly old: OldSide,
    readonly now: NewSide,
    readonly comparison: Comparison,
  ) {
    this.#checker = old.checker;
    this.types = new TypePairs(old, now);
    for (const pair of old.sides.pairs) this.#module(pair);
    for (const { old, now } of this.members) if (now) this.types.follow(this.typeOf(old), this.typeOf(now));
    this.types.finish();
  }

  typeOf(symbol: ts.Symbol): ts.Type {
    return this.#checker.getTypeOfSymbol(this.old.resolve(symbol));
  }

  #module({ old: file, news, subpaths }: Pair): void {
    const source = news[0] && this.now.sourceOf(news[0]);
    if (!source) return;
    this.entry ??= source;
    const isScript = ts.isSourceFile(file) && !ts.isExternalModule(file);
    const old = this.comparison.offerOf(this.#checker, file, subpaths);
    const now = this.comparison.offerOfAll(
      this.#checker,
      isScript ? [...news, ...this.now.files.keys()] : news,
      isScript,
    );
    const module = this.#checker.getSymbolAtLocation(ts.isSourceFile(file) ? file : file.name);
    const newWhole = now.whole && this.now.holderOf(this.typeOf(now.whole));
    if (module) this.values.set(module, newWhole ?? source);

    if (old.whole) {
      const isPlain = !isCallable(this.typeOf(old.whole)) && now.exports.size > 1;
      const whole = now.whole ?? (isPlain ? undefined : now.exports.get("default"));
      const label = this.comparison.declaredName(this.#checker, old.whole);
      if (whole)
        this.#value({ old: old.whole, now: whole, owner: source, side: "statics", name: "default", label }, true);
      else this.#open(old.whole, source, this.#typeOfModule(news[0]!), label);
      if (whole) this.#pairTypes(old.whole, whole);
      else if (isCallable(this.typeOf(old.whole))) this.lostWholes.push({ old: old.whole, source, label });
      // An ES module offers them by name, beside its default.
      if (!newWhole) this.#typesIn(this.#exportsOf(old.whole), source, now.exports);
      return;
    }
    const owner = newWhole ?? source;
    for (const [name, symbol] of old.exports) {
      const found = now.exports.get(name) ?? (name === "default" ? now.whole : undefined);
      const isWhole = found !== undefined && found === now.whole;
      if (name === "default" && found) this.#pairTypes(symbol, found);
      if (!this.#isValue(symbol)) continue;
      // Under `export =`, a type of the namespace and a member of the value may share a name.
      const value = found && this.#isValue(found) ? found : now.whole && namesakeIn(this.typeOf(now.whole), symbol);
      this.#value(
        { old: symbol, now: value, owner: isWhole ? source : owner, side: "statics", name, label: name },
        isWhole,
      );
    }
    this.#typesIn([...old.exports.values()], owner, now.exports);
  }

  #typeOfModule(file: ts.SourceFile): ts.Type | undefined {
    const module = this.#checker.getSymbolAtLocation(file);
    return module && this.#checker.getTypeOfSymbol(module);
  }

  /** `export type { Class }` passes on no value. */
  #isValue(symbol: ts.Symbol): boolean {
    const isTypeOnly = symbol.declarations?.some(ts.isTypeOnlyImportOrExportDeclaration);
    return !isTypeOnly && (this.old.resolve(symbol).flags & SymbolFlags.Value) !== 0;
  }

  #value(match: MemberMatch, isWhole = false): void {
    const target = this.old.resolve(match.old);
    const nowType = match.now && this.typeOf(match.now);
    const holder = nowType && this.now.holderOf(nowType);
    const standIn = holder ?? (match.now && this.now.declarationOf(this.old.resolve(match.now)));
    if (standIn && (isSource(standIn) || this.now.canName(standIn)) && !this.values.has(target))
      this.values.set(target, standIn);
    if (holder && this.#goesByMember(target, holder, nowType, isWhole))
      return this.#open(match.old, holder, nowType, match.label);
    if (target.flags & SymbolFlags.ConstEnum && !match.now) return;
    this.members.push(match);
    const keepsTypes = standIn && !isWhole && this.values.get(target) === standIn && this.old.has(target);
    if (keepsTypes) this.#typesIn(this.#exportsOf(target), standIn, this.#exportsByName(match.now!));
  }

  /** Whether an old value is taken member by member, so that the rest of the new one stays generated. */
  #goesByMember(old: ts.Symbol, holder: Holder, nowType: ts.Type, isWhole: boolean): boolean {
    const type = this.#checker.getTypeOfSymbol(old);
    const isObject = (type.flags & (TypeFlags.Object | TypeFlags.Intersection)) !== 0;
    if (!isObject || (!type.isIntersection() && !this.old.has(type.getSymbol()))) return false;
    if (isSource(holder) || isWhole || holder.kind === "class" || holder.kind === "enum") return true;
    if (old.flags & (SymbolFlags.ValueModule | SymbolFlags.Class | SymbolFlags.Enum)) return true;
    if (holder.statics.some(({ kind }) => kind === "class" || kind === "alias")) return true;
    const isIndexed = [type, nowType].some((each) => this.#checker.getIndexInfosOfType(each).length > 0);
    return holder.kind === "object" && !isCallable(type) && !isIndexed;
  }

  #open(symbol: ts.Symbol, holder: Holder, nowType: ts.Type | undefined, label: string): void {
    const old = this.old.resolve(symbol);
    const type = this.#checker.getTypeOfSymbol(old);
    for (const each of [old, type.getSymbol() ?? old]) if (!this.values.has(each)) this.values.set(each, holder);
    const nowSymbol = nowType && this.#symbolBehind(nowType);
    this.#typesIn(this.#exportsOf(old), holder, nowSymbol ? this.#exportsByName(nowSymbol) : new Map());
    if (this.#opened.get(holder)?.includes(type)) return;
    append(this.#opened, holder, type);
    const substitutes = substitutesOfValue(this.old, old);
    if (!isSource(holder) && nowType) this.#signatures(type, holder, nowType, substitutes);

    // `interface A { new (): A; size: number }` means its members for the instances.
    if (type.getConstructSignatures().some((each) => each.getReturnType() === type)) return;
    const isInherited = (member: ts.Symbol): boolean =>
      !!(type.symbol?.flags & SymbolFlags.Class) && !type.symbol.exports?.has(member.escapedName);
    for (const member of this.old.membersOf(type).filter((each) => !isInherited(each))) {
      const { name } = member;
      const now = nowType && namesakeIn(nowType, member);
      this.#value({ old: member, now, owner: holder, side: "statics", name, label: `${label}.${name}`, substitutes });
    }
    this.#mappedKeys(old, holder, nowType, label);
  }

  /** `interface Static extends Record<"get" | "post", Method>` */
  #mappedKeys(value: ts.Symbol, owner: Holder, nowType: ts.Type | undefined, label: string): void {
    const keyOf = (value.valueDeclaration as ts.VariableDeclaration | undefined)?.type;
    const type = this.typeOf(value);
    if (!keyOf || !ts.isTypeReferenceNode(keyOf) || !this.old.has(namedBy(type))) return;
    for (const old of type.getProperties().filter(({ declarations }) => !declarations?.length)) {
      const { name } = old;
      const now = nowType && namesakeIn(nowType, old);
      this.members.push({ old, now, owner, side: "statics", name, label: `${label}.${name}`, keyOf });
    }
  }

  /** The value that has a type. For `const a: { … }` that is `a`, whose namespace holds its types. */
  #symbolBehind(type: ts.Type): ts.Symbol | undefined {
    const parent = type.getSymbol()?.declarations?.[0]?.parent;
    return parent && ts.isVariableDeclaration(parent)
      ? this.#checker.getSymbolAtLocation(parent.name)
      : type.getSymbol();
  }

  #signatures(type: ts.Type, declaration: Declaration, nowType: ts.Type, substitutes: Substitutes): void {
    const written = type.getConstructSignatures().filter((each) => each.declaration);
    const constructs = declaration.kind === "class" || (written.length > 0 && type.getCallSignatures().length === 0);
    const all =
      constructs && type.getConstructSignatures().length ? type.getConstructSignatures() : type.getCallSignatures();
    if (constructs && all[0]) this.types.pairInstance(all[0].getReturnType(), declaration, nowType.getSymbol());
    // `typeof Class & (() => Class)` has no symbol of its own.
    const owners = (type.isIntersection() ? type.types : [type]).flatMap(
      (each) => each.getSymbol()?.declarations ?? [],
    );
    const isInherited = ({ declaration: node }: ts.Signature): boolean =>
      !node || (ts.isConstructorDeclaration(node) && !owners.includes(node.parent));
    const old = all.filter((each) => !isInherited(each));
    const now = constructs ? nowType.getConstructSignatures() : nowType.getCallSignatures();
    if (old.length === 0 || declaration.kind === "enum") return;
    this.calls.push({ old, now, declaration, constructs, substitutes });
    this.types.followSignatures(old, now);
  }

  #exportsOf(symbol: ts.Symbol): ts.Symbol[] {
    const target = this.old.resolve(symbol);
    return target.flags & SymbolFlags.Module ? this.#checker.getExportsOfModule(target) : [];
  }

  #exportsByName(symbol: ts.Symbol): Map<string, ts.Symbol> {
    return new Map(this.#exportsOf(symbol).map((each) => [each.name, each]));
  }

  #typesIn(exports: ts.Symbol[], owner: Holder, news: Map<string, ts.Symbol>, above: string[] = []): void {
    for (const symbol of exports) {
      const old = this.old.resolveType(symbol);
      const now = news.get(symbol.name);
      const path = [...above, symbol.name];
      const isType =
        old.flags & SymbolFlags.Type && !(old.flags & (SymbolFlags.TypeParameter | SymbolFlags.EnumMember));
      const isLostValue =
        this.#isValue(symbol) && !now && (old.flags & (SymbolFlags.Class | SymbolFlags.RegularEnum)) !== 0;
      const isLibrary = !this.old.has(old) && old.flags & SymbolFlags.Module;
      if ((isType || isLibrary) && symbol.name !== "default") {
        const isTaken =
          now !== undefined && (!this.old.has(old) || (this.old.resolve(now).flags & SymbolFlags.Type) !== 0);
        append(this.typeNames, old, { owner, path, isTaken, alias: symbol, isLostValue });
        if (now) this.#pairTypes(symbol, now);
      }
      const holdsOnlyTypes = old.flags & SymbolFlags.NamespaceModule && !(old.flags & SymbolFlags.Value);
      if (holdsOnlyTypes && this.old.has(old) && !above.includes(symbol.name))
        this.#typesIn(this.#exportsOf(old), owner, now ? this.#exportsByName(now) : new Map(), path);
    }
  }

  #pairTypes(old: ts.Symbol, now: ts.Symbol): void {
    this.types.pair(this.old.resolveType(old), this.old.resolve(now));
  }
}

const isCallable = (type: ts.Type): boolean =>
  type.getCallSignatures().length + type.getConstructSignatures().length > 0;
