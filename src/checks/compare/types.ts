// Whether a type of the new declarations can take the place of one of the old.
import { posix } from "node:path";
import { TypeFlags, ts } from "ts-morph";
import { plainName } from "../../syntax/nodes.js";

export type Report = (
  kind: "missing" | "private" | "accepts-less" | "promises-less" | "became-any",
  detail: string,
) => void;

/** Types that differ only below this depth count as the same. */
const DEEPEST = 5;

const NAMED_KINDS = new Set([
  ts.SyntaxKind.ClassDeclaration,
  ts.SyntaxKind.InterfaceDeclaration,
  ts.SyntaxKind.TypeAliasDeclaration,
  ts.SyntaxKind.EnumDeclaration,
  ts.SyntaxKind.FunctionDeclaration,
  ts.SyntaxKind.SourceFile,
]);

/** `getProperty` would miss a member that is keyed by a symbol. */
export const memberLike = (type: ts.Type, { name, escapedName }: ts.Symbol): ts.Symbol | undefined =>
  type.getProperty(name) ?? type.getProperties().find((each) => each.escapedName === escapedName);

export const isAny = (type: ts.Type): boolean => (type.flags & TypeFlags.Any) !== 0;

export class TypeComparer {
  /** By source, target and depth. A chainable type would otherwise be compared once for each path through it. */
  readonly #answers = new Map<ts.Type, Map<ts.Type, boolean[]>>();

  constructor(
    readonly checker: ts.TypeChecker,
    readonly newFiles: Set<ts.SourceFile>,
  ) {}

  /** For what consumers get. Returns whether nothing is lost. */
  compareOutput(what: string, old: ts.Type, now: ts.Type, report: Report): boolean {
    if (old.flags & (TypeFlags.Any | TypeFlags.Unknown | TypeFlags.Void)) return true;
    const kind = this.#becameAny(old, now) ? "became-any" : this.#fits(now, old, 0) ? undefined : "promises-less";
    if (kind) report(kind, this.#change(what, old, now));
    return kind === undefined;
  }

  /** For what consumers give. */
  compareInput(what: string, old: ts.Type, now: ts.Type, report: Report): void {
    if (!this.#fits(old, now, 0)) report("accepts-less", this.#change(what, old, now));
  }

  compareCalls(old: ts.Type, now: ts.Type, report: Report): void {
    for (const kind of [ts.SignatureKind.Call, ts.SignatureKind.Construct]) {
      const news = this.checker.getSignaturesOfType(now, kind);
      const said = new Set<string>();
      const once: Report = (what, detail) => void (said.has(what) || (said.add(what) && report(what, detail)));
      for (const signature of this.checker.getSignaturesOfType(old, kind)) {
        if (news.length === 0)
          once("accepts-less", `it can no longer be ${kind === ts.SignatureKind.Call ? "called" : "constructed"}`);
        else this.#compareSignature(signature, news, kind, once);
      }
    }
  }

  #compareSignature(old: ts.Signature, news: readonly ts.Signature[], kind: ts.SignatureKind, report: Report): void {
    const [least, most] = this.#arity(old);
    const takes = (count: number): ts.Signature[] =>
      news.filter((each) => this.#arity(each)[0] <= count && count <= this.#arity(each)[1]);
    const lacking = [least, Math.min(most, Math.max(least, old.parameters.length))].find(
      (count) => takes(count).length === 0,
    );
    if (lacking !== undefined)
      return report("accepts-less", `it no longer takes ${lacking} argument${lacking === 1 ? "" : "s"}`);

    const accepts = (signature: ts.Signature, at: number, type: ts.Type): boolean =>
      at < this.#arity(signature)[1] && this.#fits(type, this.#parameter(signature, at), 0);
    const fitting = news.filter(
      (each) =>
        this.#arity(each)[0] <= least && old.parameters.every((_, at) => accepts(each, at, this.#parameter(old, at))),
    );
    // The old overloads may overlap too, so each is held against the new one that is most like it.
    const best =
      fitting.find(
        (each) => this.#fits(each.getReturnType(), old.getReturnType(), 0) && !isAny(each.getReturnType()),
      ) ??
      fitting[0] ??
      news.at(-1)!;
    for (const [at, { name }] of old.parameters.entries()) {
      const [before, after] = [this.#parameter(old, at), this.#parameter(best, at)];
      const choices = membersOf(before).filter((each) => at < least || !(each.flags & TypeFlags.Undefined));
      // Each choice of an old union may now have an overload of its own.
      if (!choices.every((choice) => news.some((each) => accepts(each, at, choice))))
        report("accepts-less", this.#change(`"${name}"`, before, after));
      else if (this.#becameAny(before, after) || this.#lostCallback(before, after))
        report("became-any", this.#change(`"${name}"`, before, after));
    }
    if (kind === ts.SignatureKind.Call)
      this.compareOutput("its result", old.getReturnType(), best.getReturnType(), report);
  }

  #arity({ parameters }: ts.Signature): [least: number, most: number] {
    const declarations = parameters.map(
      ({ valueDeclaration }) => valueDeclaration as ts.ParameterDeclaration | undefined,
    );
    const isRequired = (each: ts.ParameterDeclaration | undefined): boolean =>
      !!each && !each.questionToken && !each.dotDotDotToken;
    return [
      declarations.findLastIndex(isRequired) + 1,
      declarations.at(-1)?.dotDotDotToken ? Infinity : parameters.length,
    ];
  }

  #parameter(signature: ts.Signature, at: number): ts.Type {
    return signature.getTypeParameterAtPosition(at);
  }

  #becameAny(old: ts.Type, now: ts.Type): boolean {
    const { checker } = this;
    const saysNothing = (type: ts.Type): boolean => (type.flags & (TypeFlags.Any | TypeFlags.Unknown)) !== 0;
    // Our own type for any value takes as much as `any` does.
    const takesAll = (type: ts.Type): boolean =>
      type.isUnion() && checker.isTypeAssignableTo(checker.getUnknownType(), type);
    if (isAny(now) || takesAll(now)) return !saysNothing(old) && !takesAll(old);
    const [before, after] = [old, now].map((type) => checker.getNonNullableType(type)) as [ts.Type, ts.Type];
    if (!isReference(before) || !isReference(after) || before.target !== after.target || before === after) return false;
    const args = checker.getTypeArguments(after).slice(0, after.target.typeParameters?.length);
    return args.some((each, at) => isAny(each) && !saysNothing(checker.getTypeArguments(before)[at]!));
  }

  /** An inline callback had types for its parameters, and now has none. */
  #lostCallback(old: ts.Type, now: ts.Type): boolean {
    const callsOf = (type: ts.Type): ts.Signature[] => membersOf(type).flatMap((each) => each.getCallSignatures());
    const isTyped = (call: ts.Signature): boolean => call.parameters.some((_, at) => !isAny(this.#parameter(call, at)));
    const after = callsOf(now).filter(({ parameters }) => parameters.length > 0);
    const isBareFunction = membersOf(now).some((each) => each.getSymbol()?.name === "Function");
    return callsOf(old).some(isTyped) && (after.length > 0 || isBareFunction) && !after.some(isTyped);
  }

  #fits(source: ts.Type, target: ts.Type, depth: number): boolean {
    const ofSource = this.#answers.get(source) ?? this.#answers.set(source, new Map()).get(source)!;
    const byDepth = ofSource.get(target) ?? ofSource.set(target, []).get(target)!;
    return (byDepth[depth] ??= this.#isAssignable(source, target, depth));
  }

  /**
   * Assignability, but for two things. An old and a new type of one name are the same, since they are compared where
   * they are declared. And a type parameter stands for its constraint.
   */
  #isAssignable(source: ts.Type, target: ts.Type, depth: number): boolean {
    const { checker } = this;
    const fits = (a: ts.Type, b: ts.Type): boolean => this.#fits(a, b, depth + 1);
    if (depth > DEEPEST || this.#areNamesakes(source, target) || checker.isTypeAssignableTo(source, target))
      return true;
    if (source.isUnion()) return source.types.every((each) => this.#fits(each, target, depth));
    if (target.isIntersection()) return target.types.every((each) => this.#fits(source, each, depth));
    if (source.isIntersection() && source.types.some((each) => this.#fits(each, target, depth))) return true;
    if (isThis(source) && isThis(target)) return true;
    if ((source.flags | target.flags) & TypeFlags.Instantiable) return fits(this.#bound(source), this.#bound(target));
    if (target.isUnion()) return target.types.some((each) => this.#fits(source, each, depth));
    if (source.flags & target.flags & TypeFlags.UniqueESSymbol) return source.symbol.name === target.symbol.name;
    // The members of two enums of one name are told apart by their values.
    if (source.isLiteral() && target.isLiteral()) return source.value === target.value;
    if (!(source.flags & TypeFlags.StructuredType) || !(target.flags & TypeFlags.StructuredType)) return false;
    if (isReference(source) && isReference(target) && source.target === target.target) {
      const wanted = checker.getTypeArguments(target).slice(0, target.target.typeParameters?.length);
      return wanted.every((each, at) => fits(checker.getTypeArguments(source)[at]!, each));
    }
    if (source.isClassOrInterface() && source.getBaseTypes()?.some((base) => this.#areNamesakes(base, target)))
      return true;
    if (checker.isArrayLikeType(source) && checker.isArrayLikeType(target))
      return fits(source.getNumberIndexType()!, target.getNumberIndexType()!);

    const hasMember = (wanted: ts.Symbol): boolean => {
      const own = memberLike(source, wanted);
      return own
        ? fits(checker.getTypeOfSymbol(own), checker.getTypeOfSymbol(wanted))
        : (wanted.flags & ts.SymbolFlags.Optional) !== 0;
    };
    const hasCall = (kind: ts.SignatureKind): boolean =>
      checker
        .getSignaturesOfType(target, kind)
        .every((wanted) =>
          checker.getSignaturesOfType(source, kind).some((own) => this.#signatureFits(own, wanted, fits)),
        );
    const [index, wantedIndex] = [source.getStringIndexType(), target.getStringIndexType()];
    const hasIndex = !index || !wantedIndex || fits(index, wantedIndex);
    return (
      hasIndex &&
      hasCall(ts.SignatureKind.Call) &&
      hasCall(ts.SignatureKind.Construct) &&
      target.getProperties().every(hasMember)
    );
  }

  #signatureFits(own: ts.Signature, wanted: ts.Signature, fits: (a: ts.Type, b: ts.Type) => boolean): boolean {
    const result = wanted.getReturnType();
    const shared = own.parameters.slice(0, this.#arity(wanted)[1]);
    if (
      this.#arity(own)[0] > this.#arity(wanted)[1] ||
      !shared.every((_, at) => fits(this.#parameter(wanted, at), this.#parameter(own, at)))
    )
      return false;
    return (result.flags & TypeFlags.Void) !== 0 || fits(own.getReturnType(), result);
  }

  #bound(type: ts.Type): ts.Type {
    return type.flags & TypeFlags.Instantiable
      ? (this.checker.getBaseConstraintOfType(type) ?? this.checker.getAnyType())
      : type;
  }

  #areNamesakes(a: ts.Type, b: ts.Type): boolean {
    const [first, second] = [a, b].map((type) => {
      const declarations = (type.aliasSymbol ?? type.getSymbol())?.declarations ?? [];
      const declaration = declarations.find((each) => NAMED_KINDS.has(each.kind));
      const isValueSide = !type.aliasSymbol && ((type as ts.ObjectType).objectFlags & ts.ObjectFlags.Anonymous) !== 0;
      if (!declaration || type.flags & TypeFlags.TypeParameter) return undefined;
      const name = ts.isSourceFile(declaration)
        ? posix.basename(declaration.fileName)
        : plainName(ts.getNameOfDeclaration(declaration));
      // A bundle numbers the names that clash.
      return {
        name: `${isValueSide} ${name?.replace(/_\d+$/, "")}`,
        isNew: this.newFiles.has(declaration.getSourceFile()),
      };
    });
    return first !== undefined && first.name === second?.name && first.isNew !== second.isNew;
  }

  #change(what: string, old: ts.Type, now: ts.Type): string {
    const [before, after] = [old, now].map((type) =>
      this.checker.typeToString(type).replace(/import\("[^"]*"\)\./g, ""),
    );
    return `${what} was ${before}, and is ${after}`;
  }
}

const isThis = (type: ts.Type): boolean =>
  type.isTypeParameter() && !type.symbol?.declarations?.some(ts.isTypeParameterDeclaration);

const membersOf = (type: ts.Type): ts.Type[] => (type.isUnion() ? type.types : [type]);

const isReference = (type: ts.Type): type is ts.TypeReference =>
  (type.flags & TypeFlags.Object) !== 0 && ((type as ts.ObjectType).objectFlags & ts.ObjectFlags.Reference) !== 0;
