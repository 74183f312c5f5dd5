// Takes over what the old types know of the classes and the typedefs of the sources: generics, supertypes and members.
import { ts } from "ts-morph";
import { isKeyword } from "../model/build-types.js";
import type { Declaration } from "../model/declarations.js";
import { isOverrideFile } from "../project/paths.js";
import { REASONS } from "./findings.js";
import { typeParametersText } from "./member-text.js";
import type { Members } from "./members.js";
import { typeText } from "./named-types.js";
import { nameOf, namesakeIn, type OldSide, typeDeclarationsOf, typeParametersOf } from "./old-side.js";
import type { Speller } from "./spelling.js";
import { renamedParameters, withSupertypes } from "./substitutes.js";

/** An old type, with what stands for it. */
interface Instance {
  old: ts.Symbol;
  oldType: ts.Type;
  declaration: Declaration;
  nowType?: ts.Type;
  speller: Speller;
}

export class Instances {
  readonly #old: OldSide;
  readonly #done = new Set<ts.Symbol>();
  /** The old members that were taken over in this round. A subclass may inherit them, which the next round shows. */
  readonly #adopted = new Set<ts.Declaration | undefined>();

  constructor(readonly members: Members) {
    this.#old = members.matching.old;
  }

  adopt(old: ts.Symbol): void {
    const { matching, types, knowledge } = this.members;
    const { declaration, symbol } = matching.types.get(old) ?? {};
    if (!declaration || this.#done.has(old)) return;
    this.#done.add(old);
    for (const each of this.#old.supertypesOf(old)) this.adopt(each.symbol);
    const hasCode = declaration.kind !== "typedef" && declaration.kind !== "interface";
    // An enum and its members are types by their values, which the code gives.
    const isOfValues = declaration.kind === "enum" || declaration.asMember.enumerated;
    const isSettled = isOfValues || (!hasCode && declaration.comment.isOverridden);
    if (isSettled || (!hasCode && knowledge.isRestated(typeDeclarationsOf(old), typeDeclarationsOf(symbol!)))) return;

    const { checker } = this.#old;
    const speller = types
      .speller(types.fileOf(declaration))
      .with(withSupertypes(this.#old, old, renamedParameters(this.#old, old, declaration)));
    const oldType = checker.getDeclaredTypeOfSymbol(old);
    const instance = { old, oldType, declaration, nowType: symbol && checker.getDeclaredTypeOfSymbol(symbol), speller };
    if (!hasCode && !this.#areRecords(instance)) return this.#replace(instance);
    this.#generics(instance);
    this.#baseArguments(instance);
    const inherited = this.#supertypes(instance);
    for (const member of this.#old.membersOf(oldType)) this.#member(instance, member, inherited);
    if (hasCode) this.#indexes(instance);
  }

  /** Only two plain lists of keys can be amended key by key. */
  #areRecords({ old, oldType, nowType, declaration }: Instance): boolean {
    const isRecord = (type: ts.Type): boolean =>
      (type.flags & ts.TypeFlags.Object) !== 0 &&
      type.getCallSignatures().length +
        type.getConstructSignatures().length +
        this.#old.checker.getIndexInfosOfType(type).length ===
        0;
    const isListed = (symbol: ts.Symbol): boolean =>
      typeDeclarationsOf(symbol).every((each) => !ts.isTypeAliasDeclaration(each) || ts.isTypeLiteralNode(each.type));
    const now = this.members.matching.types.get(old)!.symbol!;
    const isAsGeneric = typeParametersOf(old).length === declaration.typeParameters.length;
    return isRecord(oldType) && isRecord(nowType!) && isListed(old) && isListed(now) && isAsGeneric;
  }

  #replace({ old, oldType, nowType, declaration, speller }: Instance): void {
    const { knowledge, matching } = this.members;
    const isAsGeneric = typeParametersOf(old).length <= declaration.typeParameters.length;
    if (old.flags & ts.SymbolFlags.Enum || (isAsGeneric && knowledge.coversBody(oldType, nowType!))) return;
    const { file } = speller;
    const { owner } = declaration.home;
    const isExported = !owner && matching.now.exportNameOf(declaration) !== undefined;
    const block = owner ? file.blockOf(owner, "namespace") : file.root;
    const plain = this.members.types.speller(file);
    block.add(`type ${declaration.name}`, () =>
      typeText(old, plain, isExported ? "export " : "", declaration.name, true),
    );
  }

  #generics({ old, declaration, speller }: Instance): void {
    const parameters = typeParametersOf(old);
    if (parameters.length === 0 || parameters.length < declaration.typeParameters.length) return;
    const { file } = speller;
    const isNew = parameters.length > declaration.typeParameters.length;
    const lacks = (part: "constraint" | "default"): boolean =>
      parameters.some((each, at) => each[part] && !declaration.typeParameters[at]![part]);
    if (!isNew && !lacks("constraint") && !lacks("default")) return;
    const keyword = declaration.kind === "typedef" || declaration.kind === "interface" ? "interface" : "class";
    file.blockOf(declaration, keyword).typeParameters = typeParametersText(parameters, speller);
  }

  /** `extends Emitter<Events>`, where the code extends that class and no comment gives it arguments. */
  #baseArguments({ old, declaration, nowType, speller }: Instance): void {
    const { matching, knowledge } = this.members;
    const [base] = nowType?.getBaseTypes() ?? [];
    const written = declaration.heritage.base?.at.file;
    if (!base?.symbol || !written || isOverrideFile(written)) return;
    const isBase = (symbol: ts.Symbol): boolean =>
      this.#old.has(symbol) ? matching.types.get(symbol)?.symbol === base.symbol : symbol === base.symbol;
    const clause = this.#old.supertypesOf(old).find(({ symbol }) => isBase(symbol))?.clause;
    if (!clause?.typeArguments || knowledge.covers(this.#old.checker.getTypeAtLocation(clause), base)) return;
    const { supertypes } = speller.file.blockOf(declaration, "class");
    if (supertypes.length === 0) supertypes.push(speller.text(clause));
  }

  /** Adopts the supertypes whose members the new type lacks, and returns those members. */
  #supertypes(instance: Instance, of = instance.old, seen = new Set([of])): Set<string> {
    const { checker } = this.#old;
    const { matching } = this.members;
    const inherited = new Set<string>();
    for (const { clause, symbol } of this.#old.supertypesOf(of)) {
      const members = checker.getTypeAtLocation(clause).getProperties();
      const lacking = members.filter((each) => !instance.nowType || !namesakeIn(instance.nowType, each));
      if (2 * lacking.length <= members.length || seen.has(symbol)) continue;
      seen.add(symbol);
      const isLibrary = !this.#old.has(symbol);
      const isTakenWhole = isLibrary || (!matching.types.get(symbol) && this.#mayInherit(instance));
      if (isTakenWhole && this.#extend(instance, clause, symbol)) for (const { name } of lacking) inherited.add(name);
      else if (!isLibrary) for (const name of this.#supertypes(instance, symbol, seen)) inherited.add(name);
    }
    return inherited;
  }

  #mayInherit({ declaration, nowType }: Instance): boolean {
    if (declaration.kind !== "class" || nowType?.getStringIndexType()) return true;
    const { now } = this.members.matching;
    return this.members.evidence.isFilled(now.output.project, now.homeOf(declaration), declaration, "instance");
  }

  #extend(instance: Instance, clause: ts.ExpressionWithTypeArguments, symbol: ts.Symbol): boolean {
    const { old, declaration, nowType, speller } = instance;
    const isClassic = declaration.asClass.form !== "modern";
    if (!isClassic && !this.#mayInherit(instance)) {
      this.members.findings.push({
        node: clause,
        name: `${nameOf(old)} extends ${clause.getText()}`,
        reason: REASONS.noBase,
      });
      return false;
    }
    const { file } = speller;
    const hasUnknownBase = nowType?.getBaseTypes()?.some(({ flags }) => flags & ts.TypeFlags.Any) ?? false;
    const isBase = hasUnknownBase && !this.#old.has(symbol) && (symbol.flags & ts.SymbolFlags.Value) !== 0;
    const block = file.blockOf(declaration, isBase ? "class" : "interface");
    const text = speller.text(clause);
    if (isBase ? block.supertypes.length === 0 : !block.supertypes.includes(text)) block.supertypes.push(text);
    block.typeParameters ||= typeParametersText(typeParametersOf(old), speller);
    return true;
  }

  #member({ old, declaration, nowType, speller }: Instance, member: ts.Symbol, inherited: Set<string>): void {
    const now = nowType && namesakeIn(nowType, member);
    const node = member.declarations![0];
    const owner = this.#old.ownerOf(member);
    const base = owner === old ? undefined : this.members.matching.types.get(owner)?.declaration;
    if (base && (this.#adopted.has(node) || this.#inheritsFrom(nowType, base, now))) return;
    if (!now && inherited.has(member.name)) return;
    const { name } = member;
    const match = {
      old: member,
      now,
      owner: declaration,
      side: "instance" as const,
      name,
      label: `${nameOf(owner ?? old)}#${name}`,
      substitutes: speller.substitutes,
    };
    if (this.members.adopt(match)) this.#adopted.add(node);
  }

  /** Whether the new type leaves a member to a base, where it is compared. */
  #inheritsFrom(type: ts.Type | undefined, base: Declaration, member: ts.Symbol | undefined): boolean {
    const { now } = this.members.matching;
    const symbol = type?.getSymbol();
    if (member) return !symbol?.members?.has(member.escapedName) || now.declarationOf(symbol, "type") === base;
    const extendsBase = (each: ts.Type): boolean =>
      now.declarationOf(each.getSymbol(), "type") === base ||
      (((each as ts.TypeReference).target ?? each).getBaseTypes() ?? []).some(extendsBase);
    return type !== undefined && extendsBase(type);
  }

  /** Whether a class takes any name is the old types' to say, since they list the members that the code only computes. */
  #indexes({ oldType, nowType, declaration, speller }: Instance): void {
    const { checker, sides } = this.#old;
    const add = (key: string, text: () => string): void => speller.file.blockOf(declaration, "class").add(key, text);
    const indexes = checker.getIndexInfosOfType(oldType);
    const open = declaration.instance.find(({ computed }) => computed && isKeyword(computed, "string"));
    const listsMore = this.#old.membersOf(oldType).some((each) => nowType && !namesakeIn(nowType, each));
    if (open && !open.privacy.access && indexes.length === 0 && listsMore)
      add("closed", () => "/** @ignore */\n[key: string]: any;");
    if (nowType && checker.getIndexInfosOfType(nowType).length > 0) return;
    for (const { declaration: node } of indexes) {
      if (!node || !sides.oldFiles.has(node.getSourceFile())) continue;
      add(node.getText(), () => speller.text(node).replace(/[;,]?$/, ";"));
    }
  }
}
