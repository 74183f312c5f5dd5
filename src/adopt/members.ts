// Takes over the values and members of which the old types know more than the sources.
import { ts } from "ts-morph";
import type { Declaration } from "../model/declarations.js";
import type { Block } from "./blocks.js";
import { contradiction, type Evidence, isHiddenIn } from "./evidence.js";
import { type Finding, REASONS } from "./findings.js";
import type { Knowledge } from "./knowledge.js";
import type { CallMatch, Matching, MemberMatch } from "./matching.js";
import { type Form, memberText, signatureText } from "./member-text.js";
import type { NamedTypes } from "./named-types.js";
import { type Holder, isSource, type NewSide } from "./new-side.js";
import { hasModifier, isOptional, isPrivate, namesakeIn, type OldSide, typeParametersOf } from "./old-side.js";
import type { OverrideFile } from "./override-file.js";
import type { Speller } from "./spelling.js";
import { renamedParameters, type Substitutes } from "./substitutes.js";

/** Where a declaration goes, and how it opens. */
interface Place extends Pick<Form, "as" | "name" | "prefix"> {
  file: OverrideFile;
  block: Block;
}

export class Members {
  readonly findings: Finding[] = [];
  readonly #old: OldSide;
  readonly #now: NewSide;

  constructor(
    readonly matching: Matching,
    readonly knowledge: Knowledge,
    readonly evidence: Evidence,
    readonly types: NamedTypes,
  ) {
    this.#old = matching.old;
    this.#now = matching.now;
  }

  /** Returns whether it was taken over. */
  adopt(match: MemberMatch): boolean {
    const { keyOf } = match;
    // A type of the sources that stands for the old one may lack the key.
    const paired = keyOf && this.matching.types.get(this.#old.checker.getSymbolAtLocation(keyOf.typeName))?.symbol;
    if (paired && !namesakeIn(this.#old.checker.getDeclaredTypeOfSymbol(paired), match.old)) return false;
    const now = match.now && this.#old.resolve(match.now);
    const declaration = this.#now.declarationOf(now);
    if (!(now ? this.#addsTo(match, now, declaration) : this.#mayExist(match))) return false;
    const { file, block, ...form } = this.#placeOf(match, declaration);
    const isProtected = hasModifier((now ?? match.old).valueDeclaration, ts.ModifierFlags.Protected);
    block.add(`${form.prefix.includes("static") ? "static" : "value"} ${form.name}`, () =>
      memberText(match.old, this.#spellerFor(match, file), {
        ...form,
        prefix: (isProtected && block.keyword === "class" ? "protected " : "") + form.prefix,
        hasComment: !(declaration ? hasComment(declaration) : now?.getDocumentationComment(this.#old.checker).length),
        isReadonly: declaration?.kind === "accessor" && !declaration.setter,
        isFunction: declaration?.kind === "function",
        type: keyOf && `${this.#spellerFor(match, file).text(keyOf)}[${JSON.stringify(match.name)}]`,
      }),
    );
    return true;
  }

  /** Only an instance has a `this` type. On any other owner, it means that owner. */
  #spellerFor(
    { owner, side, substitutes }: Pick<MemberMatch, "owner" | "side" | "substitutes">,
    file: OverrideFile,
  ): Speller {
    const thisType = side === "statics" ? () => this.types.typeOfHolder(owner, file) : undefined;
    return this.types.speller(file).with(substitutes ?? new Map(), thisType);
  }

  #addsTo(match: MemberMatch, now: ts.Symbol, declaration: Declaration | undefined): boolean {
    const old = this.#old.resolve(match.old);
    if (declaration?.comment.isOverridden || this.#isHandwritten(now) || old === now) return false;
    if (isPrivate(now)) return this.#refuse(match, REASONS.hidden);
    if (this.knowledge.coversMember(old, now)) return false;
    const [before, after] = [this.matching.typeOf(old), this.matching.typeOf(now)];
    // What a dependency's own types say of its export is the last word.
    const symbol = after.getSymbol();
    const isPassedOn = symbol?.valueDeclaration && !this.#now.has(symbol) && symbol.flags & ts.SymbolFlags.ValueModule;
    if (match.side === "statics" && (isPassedOn || (!this.#now.has(now) && isSource(match.owner)))) return false;
    // An unknown name would become `any`, in place of a type that the sources have.
    const unknown = this.#old.unknownNameIn(old.declarations);
    if (unknown && !now.declarations?.some(hasAny)) return this.#refuse(match, REASONS.unknownName(unknown));
    const reason = declaration && contradiction(declaration, before, after);
    return reason ? this.#refuse(match, reason) : true;
  }

  #isHandwritten(symbol: ts.Symbol): boolean {
    return this.#now.has(symbol) && !this.#now.sourceOf(symbol.declarations![0]!.getSourceFile());
  }

  #mayExist(match: MemberMatch): boolean {
    const { old, owner, side, name } = match;
    if (isHiddenIn(owner, side, name)) return this.#refuse(match, REASONS.hidden);
    const hasNoCode = !isSource(owner) && (owner.kind === "typedef" || owner.kind === "interface");
    if (hasNoCode || isOptional(old) || hasModifier(old.valueDeclaration, ts.ModifierFlags.Abstract)) return true;
    if (name.startsWith("__@") && side === "statics") return false;
    // A loop makes functions and data. A class or a module that the code never names is not among them.
    const target = this.#old.resolve(old);
    const mustBeNamed =
      (!match.keyOf && !this.#old.has(target)) ||
      (target.flags & (ts.SymbolFlags.Class | ts.SymbolFlags.ValueModule)) !== 0;
    const { project } = this.#now.output;
    const home = this.#now.homeOf(owner);
    const mayHave = this.evidence.mayHave(project, home, owner, side, name);
    return (
      (mayHave && (!mustBeNamed || this.evidence.setsByName(project, home, name))) ||
      this.#refuse(match, REASONS.absent)
    );
  }

  #refuse({ old, label, keyOf }: MemberMatch, reason: string): false {
    const node = old.declarations?.[0];
    const place = node ? (ts.getNameOfDeclaration(node) ?? node) : keyOf;
    if (place) this.findings.push({ node: place, name: label, reason });
    return false;
  }

  #placeOf({ owner, side, name }: MemberMatch, declaration: Declaration | undefined): Place {
    if (side === "instance") return this.#onInstance(owner as Declaration, name, declaration);
    // An export is changed where it is declared, which may be another file.
    const isOwn = declaration && this.#now.canName(declaration) && (isSource(owner) || !declaration.home.owner);
    return isOwn ? this.#inPlaceOf(declaration) : this.#under(owner, name);
  }

  #inPlaceOf(declaration: Declaration): Place {
    if (declaration.home.owner) return this.#under(declaration.home.owner, declaration.name);
    const file = this.types.fileOf(declaration);
    return { file, block: file.root, as: "statement", ...file.head(declaration) };
  }

  #under(owner: Holder, name: string): Place {
    const file = this.types.fileOf(owner);
    if (!isSource(owner) && owner.kind === "class")
      return { file, block: file.blockOf(owner, "class"), as: "member", name, prefix: "static " };
    return {
      file,
      block: file.blockOf(owner, "namespace"),
      as: "statement",
      name,
      prefix: isSource(owner) ? "export " : "",
    };
  }

  #onInstance(owner: Declaration, name: string, member: Declaration | undefined): Place {
    const home = this.types.fileOf(owner);
    const writer = member?.home.owner === owner ? this.#now.output.project.get(member.at.file) : undefined;
    const isPlainClass =
      owner.kind === "class" && !owner.home.owner && !owner.naming.anonymous && !this.#isGeneric(owner);
    const isAdded = writer && writer !== home.source && !writer.overridden && !writer.module.handwritten;
    // An interface cannot say `protected`.
    const file = isAdded && isPlainClass && !member!.privacy.access ? this.types.fileOf(writer) : home;
    const keyword = owner.kind === "typedef" || owner.kind === "interface" ? "interface" : "class";
    const block = file === home ? home.blockOf(owner, keyword) : file.blockInOtherFile(owner);
    return { file, block, as: "member", name, prefix: "" };
  }

  #isGeneric(owner: Declaration): boolean {
    return owner.typeParameters.length > 0 || this.#oldTypesOf(owner).some((each) => typeParametersOf(each).length > 0);
  }

  #oldTypesOf(owner: Declaration): ts.Symbol[] {
    return [...this.matching.types.all].flatMap(([old, { declaration }]) => (declaration === owner ? old : []));
  }

  /** The signatures of a function, or the constructors of a class, whose other members go one by one. */
  adoptCalls({ old, now, declaration, constructs, substitutes }: CallMatch): void {
    if (declaration.comment.isOverridden || this.knowledge.coversSignatures(old, now, constructs)) return;
    const nodes = old.map((each) => each.declaration as ts.SignatureDeclaration);
    if (!constructs) {
      const { file, block, name, prefix, as } = this.#inPlaceOf(declaration);
      const speller = this.#spellerFor({ owner: declaration, side: "statics", substitutes }, file);
      const head = `${prefix}${as === "statement" ? "function " : ""}${name}`;
      const spell = (node: ts.SignatureDeclaration): string => `${head}${signatureText(node, speller)};`;
      return block.add(`${as === "member" ? "static" : "value"} ${name}`, () => nodes.map(spell).join("\n"));
    }
    const isHidden = ts.ModifierFlags.Private | ts.ModifierFlags.Protected;
    const { hidesConstructor, constructorAccess } = declaration.asClass;
    if (hidesConstructor || constructorAccess === "private" || nodes.some((each) => hasModifier(each, isHidden)))
      return;
    const file = this.types.fileOf(declaration);
    const spell = (node: ts.SignatureDeclaration): string => {
      const speller = this.types.speller(file).with(substitutes).with(this.#classParameters(node, declaration));
      return `${constructorAccess ? "protected " : ""}constructor${signatureText(node, speller, "")};`;
    };
    file.blockOf(declaration, "class").add("constructor", () => [...new Set(nodes.map(spell))].join("\n"));
  }

  /** A constructor has no type parameters of its own. Those of `new <T>(a: T): Box<T>` are the class's. */
  #classParameters(node: ts.SignatureDeclaration, owner: Declaration): Substitutes {
    const [instance] = this.#oldTypesOf(owner);
    const own = instance ? renamedParameters(this.#old, instance, owner) : new Map<ts.Symbol, string>();
    const names = [...own.values()];
    const args = node.type && ts.isTypeReferenceNode(node.type) ? (node.type.typeArguments ?? []) : [];
    const added = (node.typeParameters ?? []).map(({ name, constraint }) => {
      const at = args.findIndex((each) => each.getText() === name.text);
      return [this.#old.checker.getSymbolAtLocation(name)!, names[at] ?? constraint ?? "any"] as const;
    });
    return new Map<ts.Symbol, ts.TypeNode | string>([...own, ...added]);
  }
}

const hasAny = (node: ts.Node): boolean => node.kind === ts.SyntaxKind.AnyKeyword || !!node.forEachChild(hasAny);

const hasComment = ({ doc, signatures }: Declaration): boolean =>
  !!doc?.text || signatures.some((each) => each.doc?.text);
