// Compares two sets of declarations, export by export and member by member.
import { SymbolFlags, ts } from "ts-morph";
import { declaredName, type ModuleBlock, offerOf, offerOfAll, resolved, valuesBesideTypes } from "./offers.js";
import { isAny, memberLike, type Report, TypeComparer } from "./types.js";

export interface Difference {
  kind: "missing" | "private" | "accepts-less" | "promises-less" | "became-any";
  /** `Owner.static`, `Owner#member` */
  name: string;
  detail: string;
  /** In the old declarations. */
  node: ts.Node;
}

/** Members of members are followed this deep. */
const DEEPEST = 4;

/** `after` take the place of `before`. Globals have no file of their own, so those are sought in `all` the new files. */
export function compareModules(
  program: ts.Program,
  before: ts.SourceFile | ModuleBlock,
  after: ts.SourceFile[],
  all: ts.SourceFile[],
  subpaths: ModuleBlock[] = [],
): Difference[] {
  const checker = program.getTypeChecker();
  const isModule = !ts.isSourceFile(before) || ts.isExternalModule(before);
  const { exports, whole } = offerOfAll(checker, isModule ? after : [...after, ...all], !isModule);
  const comparison = new Comparison(checker, new Set(all), valuesBesideTypes(checker, { exports, whole }));

  const old = offerOf(checker, before, subpaths);
  const newWhole = whole ?? exports.get("default");
  if (old.whole && newWhole) comparison.symbols(declaredName(checker, old.whole), old.whole, newWhole, 0, exports);
  for (const [name, symbol] of old.whole && newWhole ? [] : old.exports)
    comparison.symbols(
      name,
      symbol,
      exports.get(name) ?? (name === "default" ? whole : undefined),
      0,
      isModule ? undefined : exports,
    );
  return comparison.differences;
}

class Comparison {
  readonly differences: Difference[] = [];
  readonly #types: TypeComparer;
  readonly #seen = new Set<ts.Symbol>();

  /** `valuesOfTypes` has the value that a consumer imports together with a type. */
  constructor(
    readonly checker: ts.TypeChecker,
    newFiles: Set<ts.SourceFile>,
    readonly valuesOfTypes: Map<ts.Symbol | undefined, ts.Symbol>,
  ) {
    this.#types = new TypeComparer(checker, newFiles);
  }

  /** `beside` are further names that may stand for a member of a namespace. */
  symbols(
    name: string,
    oldName: ts.Symbol,
    newName: ts.Symbol | undefined,
    depth: number,
    beside?: Map<string, ts.Symbol>,
  ): void {
    const { checker } = this;
    const [before, after] = [resolved(checker, oldName), newName && resolved(checker, newName)];
    const declaration = before.declarations?.[0];
    if (!declaration || before === after || !isPublic(before)) return;
    const node = ts.getNameOfDeclaration(declaration) ?? declaration;
    const report: Report = (kind, detail) => void this.differences.push({ kind, name, detail, node });
    const isNamespace = (before.flags & ~SymbolFlags.Module) === 0;
    if (!after && !(isNamespace && beside)) return report("missing", "");
    if (after && !isPublic(after)) return report("private", "");
    if (this.#seen.has(before) || depth > DEEPEST) return;
    this.#seen.add(before);

    const value = this.valuesOfTypes.get(newName) ?? after;
    const lacks = (meaning: ts.SymbolFlags): boolean =>
      !!after && (before.flags & meaning) !== 0 && !((after.flags | value!.flags) & meaning);
    if (lacks(SymbolFlags.Value)) return report("missing", "");
    if (lacks(SymbolFlags.Type)) report("promises-less", "it is no longer a type");
    if (value && before.flags & SymbolFlags.Value) this.#values(name, before, value, depth, report, beside);
    if (after && before.flags & SymbolFlags.Type && !lacks(SymbolFlags.Type))
      this.#declaredTypes(name, before, after, depth, report);

    const nested = after && after.flags & SymbolFlags.Namespace ? checker.getExportsOfModule(after) : [];
    for (const member of before.flags & SymbolFlags.Module ? checker.getExportsOfModule(before) : []) {
      if (after && resolved(checker, member).flags & SymbolFlags.Value) continue;
      this.symbols(
        `${name}.${member.name}`,
        member,
        nested.find((each) => each.name === member.name) ?? beside?.get(member.name),
        depth + 1,
        beside,
      );
    }
  }

  #values(
    name: string,
    before: ts.Symbol,
    after: ts.Symbol,
    depth: number,
    report: Report,
    beside?: Map<string, ts.Symbol>,
  ): void {
    const { checker } = this;
    const [old, now] = [checker.getTypeOfSymbol(before), checker.getTypeOfSymbol(after)];
    const declaresMembers =
      before.flags &
      (SymbolFlags.Class | SymbolFlags.Function | SymbolFlags.Method | SymbolFlags.Enum | SymbolFlags.ValueModule);
    const isLiteral = (old.getSymbol()?.flags ?? 0) & SymbolFlags.TypeLiteral && !old.aliasSymbol;
    if (isAny(now) || !(declaresMembers || isLiteral)) {
      this.#types.compareOutput("its type", old, now, report);
      if (isWritable(before) && !isWritable(after) && before.flags & SymbolFlags.ClassMember)
        report("accepts-less", "it has become read-only");
      return;
    }
    this.#types.compareCalls(old, checker.getNonNullableType(now), report);
    this.#members(`${name}.`, old, now, depth, beside);
  }

  #declaredTypes(name: string, before: ts.Symbol, after: ts.Symbol, depth: number, report: Report): void {
    const { checker } = this;
    const [old, now] = [checker.getDeclaredTypeOfSymbol(before), checker.getDeclaredTypeOfSymbol(after)];
    if (before.flags & (SymbolFlags.Enum | SymbolFlags.EnumMember)) return;
    if (isAny(now) || !(old.flags & ts.TypeFlags.Object) || checker.isArrayLikeType(old)) {
      if (this.#types.compareOutput("the type", old, now, report))
        this.#types.compareInput("the type", old, now, report);
      return;
    }
    this.#types.compareCalls(old, now, report);
    this.#members(`${name}#`, old, now, depth);
    // Consumers write objects of such a type themselves.
    const isNew = (each: ts.Symbol): boolean => isRequired(each) && !isRequired(memberLike(old, each));
    const required = (before.flags | after.flags) & SymbolFlags.Class ? undefined : now.getProperties().find(isNew);
    if (required) report("accepts-less", `it now requires "${required.name}"`);
  }

  #members(prefix: string, old: ts.Type, now: ts.Type, depth: number, beside?: Map<string, ts.Symbol>): void {
    const { checker } = this;
    const holder = checker.getApparentType(checker.getNonNullableType(now));
    const properties = new Map(holder.getProperties().map((each) => [checker.symbolToString(each), each]));
    for (const member of old.getProperties()) {
      const name = checker.symbolToString(member);
      const found = properties.get(name) ?? memberLike(holder, member) ?? beside?.get(member.name);
      const isShared = found?.declarations?.[0] !== undefined && found.declarations[0] === member.declarations?.[0];
      const isIndexed = !found && holder.getStringIndexType() !== undefined;
      if (!isShared && !isIndexed && member.name !== "prototype")
        this.symbols(prefix + name, member, found, depth + 1, beside);
    }
  }
}

const isRequired = (member: ts.Symbol | undefined): boolean =>
  member !== undefined && !(member.flags & SymbolFlags.Optional);

function isPublic({ valueDeclaration, name }: ts.Symbol): boolean {
  const flags = valueDeclaration ? ts.getCombinedModifierFlags(valueDeclaration) : 0;
  return !(flags & ts.ModifierFlags.Private) && !name.startsWith("#") && !name.startsWith("__#");
}

function isWritable({ flags, valueDeclaration }: ts.Symbol): boolean {
  if (flags & SymbolFlags.Accessor) return (flags & SymbolFlags.SetAccessor) !== 0;
  return !valueDeclaration || !(ts.getCombinedModifierFlags(valueDeclaration) & ts.ModifierFlags.Readonly);
}
