// The old types that the sources have nothing for. Each is declared once, beside the first source that needs it, and is
// exported wherever consumers could name it before.
import { ts } from "ts-morph";
import type { Declaration } from "../model/declarations.js";
import { isIdentifier } from "../model/names.js";
import type { Source } from "../model/project.js";
import type { Block } from "./blocks.js";
import type { Matching, TypeName } from "./matching.js";
import {
  annotationText,
  braced,
  commentOf,
  memberText,
  spaced,
  typeParametersText,
  valueTypeText,
} from "./member-text.js";
import { type Holder, isSource, type NewSide } from "./new-side.js";
import { hasModifier, nameOf, type OldSide, typeDeclarationsOf, typeParametersOf } from "./old-side.js";
import { OverrideFile } from "./override-file.js";
import { enumValueOf, type OwnNames, Speller } from "./spelling.js";

/** Where a type was declared: under a declaration of the sources, or else at the top of the file. */
interface Copy {
  file: OverrideFile;
  owner?: Declaration;
  path: string[];
}

export class NamedTypes implements OwnNames {
  readonly files = new Map<Source, OverrideFile>();
  readonly #copies = new Map<ts.Symbol, Copy>();
  readonly #brands = new Map<ts.Symbol, Copy>();
  /** The values whose types are being written out, which must not name themselves without end. */
  readonly #inlined = new Set<ts.Symbol>();
  readonly #old: OldSide;
  readonly #now: NewSide;

  constructor(readonly matching: Matching) {
    this.#old = matching.old;
    this.#now = matching.now;
  }

  fileOf(holder: Holder): OverrideFile {
    const source = this.#now.homeOf(holder);
    if (!this.files.has(source)) this.files.set(source, new OverrideFile(source, this.#now));
    return this.files.get(source)!;
  }

  speller(file: OverrideFile): Speller {
    return new Speller(this.#old, this, file);
  }

  type(symbol: ts.Symbol, file: OverrideFile): string {
    const paired = this.matching.types.get(symbol);
    if (paired?.declaration) return file.nameOf(paired.declaration);
    const handwritten = paired?.symbol && this.#handwrittenName(paired.symbol, file);
    if (handwritten) return handwritten;
    return this.#nameOfCopy(this.#copies.get(symbol) ?? this.#copy(symbol, file), file);
  }

  #nameOfCopy({ file: home, owner, path }: Copy, file: OverrideFile): string {
    if (owner) return [file.nameOf(owner), ...path].join(".");
    const [first, ...rest] = path as [string];
    const isInScope = home === file || home.source.module.format === "script";
    return [isInScope ? first : file.import(file.specifierOf(home.source), { name: first }, first), ...rest].join(".");
  }

  #handwrittenName(symbol: ts.Symbol, file: OverrideFile): string | undefined {
    const node = typeDeclarationsOf(symbol)[0]!;
    const source = this.#now.output.project.get(this.#now.files.get(node.getSourceFile())!.sourceFile ?? "");
    if (!source || !ts.isSourceFile(node.parent)) return undefined;
    if (source.module.format === "script") return symbol.name;
    const specifier = file.specifierOf(source).replace(/(\.d)?\.([cm]?)ts$/, ".$2js");
    return file.import(specifier, { name: symbol.name }, nameOf(symbol));
  }

  value(symbol: ts.Symbol, file: OverrideFile): string | undefined {
    const holder = this.matching.values.get(symbol);
    if (!holder) return isUniqueSymbol(symbol) ? `typeof ${this.#brand(symbol, file)}` : undefined;
    return this.typeOfHolder(holder, file);
  }

  typeOfHolder(holder: Holder, file: OverrideFile): string {
    return isSource(holder)
      ? `typeof import(${JSON.stringify(file.specifierOf(holder))})`
      : `typeof ${file.nameOf(holder)}`;
  }

  /** A symbol that only the types have, as the key that sets one of them apart. */
  #brand(symbol: ts.Symbol, file: OverrideFile): string {
    if (!this.#brands.has(symbol)) {
      const name = file.freeName(symbol.name);
      this.#brands.set(symbol, { file, path: [name] });
      file.root.add(`value ${name}`, () => `declare const ${name}: unique symbol;`);
      file.close("export {};");
    }
    return this.#nameOfCopy(this.#brands.get(symbol)!, file);
  }

  typeOfValue(symbol: ts.Symbol, speller: Speller): string {
    const isVariable = symbol.flags & (ts.SymbolFlags.Variable | ts.SymbolFlags.Property | ts.SymbolFlags.Accessor);
    const standIn = this.matching.values.get(symbol);
    if (!isVariable && standIn && (isSource(standIn) || standIn.kind === "class"))
      return this.value(symbol, speller.file)!;
    if (this.#inlined.has(symbol)) return "any";
    this.#inlined.add(symbol);
    const text = valueTypeText(symbol, speller);
    this.#inlined.delete(symbol);
    return text;
  }

  /** Exports each type under the names that it had and that the new declarations lack. */
  publish(): void {
    const all = [...this.matching.typeNames].flatMap(([symbol, names]) =>
      names.filter(({ isTaken }) => !isTaken).map((name) => ({ symbol, name })),
    );
    const isOptional = ({ symbol, name }: (typeof all)[number]): boolean =>
      name.isLostValue || ((symbol.flags & ts.SymbolFlags.Class) !== 0 && !this.#hasMembers(symbol));
    // The optional ones go last, since they are exported only if something has needed them.
    for (const each of [...all.filter((one) => !isOptional(one)), ...all.filter(isOptional)]) {
      const { symbol, name } = each;
      if (!this.#old.has(symbol)) this.#passOn(name);
      else if (!isOptional(each) || this.#copies.has(symbol) || this.matching.types.get(symbol))
        this.#publish(symbol, name);
    }
  }

  /** `export import Format = dependency.Format` */
  #passOn({ owner, path, alias }: TypeName): void {
    const file = this.fileOf(owner);
    const local = this.#isTop(owner) && path.length === 1 ? this.speller(file).imported(alias) : undefined;
    if (local === undefined) return;
    if (isIdentifier(local)) return file.exportType(undefined, local, path[0]!);
    const target = this.#old.resolve(alias);
    const isPlainType = typeDeclarationsOf(target).length > 0 && typeParametersOf(target).length === 0;
    if (isPlainType) file.root.add(`type ${path[0]}`, () => `export type ${path[0]} = ${local};`);
  }

  #hasMembers(symbol: ts.Symbol): boolean {
    return this.#old.checker.getDeclaredTypeOfSymbol(symbol).getProperties().length > 0;
  }

  #publish(symbol: ts.Symbol, { owner, path }: TypeName): void {
    const file = this.fileOf(owner);
    const name = path.at(-1)!;
    const paired = this.matching.types.get(symbol);
    if (paired && !paired.declaration) return;
    const copy = paired ? undefined : (this.#copies.get(symbol) ?? this.#copy(symbol, file));
    const isTop = this.#isTop(owner);
    if (copy?.file === file && copy.owner === (isTop ? undefined : owner) && copy.path.join() === path.join()) return;

    const declared = paired?.declaration;
    const home = copy?.file.source ?? this.#now.homeOf(declared!);
    const isImportable = copy ? !copy.owner && copy.path.length === 1 : !declared!.home.owner;
    if (isTop && path.length === 1 && isImportable) {
      if (home === file.source) return file.exportType(undefined, this.type(symbol, file), name);
      if (declared && this.#now.isWhole(declared)) return file.exportType(undefined, file.nameOf(declared), name);
      return file.exportType(
        file.specifierOf(home),
        copy?.path[0] ?? this.#now.exportNameOf(declared!) ?? declared!.name,
        name,
      );
    }
    if (!isIdentifier(name)) return;
    const block = this.#blockAt(file, owner, path);
    block.add(`type ${name}`, () => {
      const parameters = typeParametersOf(symbol);
      const args = parameters.length > 0 ? `<${parameters.map((each) => each.name.text).join(", ")}>` : "";
      const head = `${block === file.root ? "export " : ""}type ${name}${typeParametersText(parameters, this.speller(file))}`;
      // Inside the namespace, the plain name would be the alias itself.
      const target = this.type(symbol, file);
      return `${head} = ${target === name ? this.#byImport(file, home, declared, name) : target}${args};`;
    });
  }

  #byImport(file: OverrideFile, home: Source, declared: Declaration | undefined, name: string): string {
    const module = `import(${JSON.stringify(file.specifierOf(home))})`;
    if (declared && this.#now.isWhole(declared)) return module;
    return `${module}.${declared ? (this.#now.exportNameOf(declared) ?? declared.name) : name}`;
  }

  /** The types at the top of a file are also those of its `module.exports`. */
  #isTop(owner: Holder): boolean {
    return isSource(owner) || this.#now.isWhole(owner);
  }

  #blockAt(file: OverrideFile, owner: Holder, path: string[]): Block {
    let block = this.#isTop(owner) ? file.root : file.blockOf(owner, "namespace");
    for (const name of path.slice(0, -1)) block = block.block("namespace", name, block === file.root ? "export " : "");
    return block;
  }

  #copy(symbol: ts.Symbol, neededIn: OverrideFile): Copy {
    const names = this.matching.typeNames.get(symbol)?.filter(({ isTaken }) => !isTaken) ?? [];
    const [first] = names;
    const isNested = first && (first.path.length > 1 || !this.#isTop(first.owner));
    const file = isNested ? this.fileOf(first.owner) : neededIn;
    const path = isNested ? first.path : [file.freeName(first?.path[0] ?? nameOf(symbol))];
    const copy = {
      file,
      path,
      owner: isNested && !this.#isTop(first.owner) ? (first.owner as Declaration) : undefined,
    };
    this.#copies.set(symbol, copy);

    const block = isNested ? this.#blockAt(file, first.owner, path) : file.root;
    if (!first) file.close("export {};");
    const prefix = first && block === file.root ? "export " : "";
    block.add(`type ${path.at(-1)}`, () => typeText(symbol, this.speller(file), prefix, path.at(-1)!));
    return copy;
  }
}

function isUniqueSymbol({ valueDeclaration: node }: ts.Symbol): boolean {
  const type = node && ts.isVariableDeclaration(node) ? node.type : undefined;
  return type !== undefined && ts.isTypeOperatorNode(type) && type.operator === ts.SyntaxKind.UniqueKeyword;
}

/** A class becomes the interface of its instances, and an enum the union of its values: neither has code behind it. */
export function typeText(symbol: ts.Symbol, speller: Speller, prefix: string, name: string, asAlias = false): string {
  const { old } = speller;
  const nodes = typeDeclarationsOf(symbol);
  const first = nodes[0]!;
  const head = (keyword: string): string =>
    `${commentOf(first)}${prefix}${keyword} ${name}${typeParametersText(typeParametersOf(symbol), speller)}`;
  if (ts.isTypeAliasDeclaration(first)) return `${head("type")} =${spaced(annotationText(first.type, speller))};`;
  if (ts.isEnumDeclaration(first)) {
    const values = new Set(first.members.map((each) => enumValueOf(old.checker, each)));
    return `${head("type")} = ${[...values].join(" | ") || "never"};`;
  }
  const supertypes = old.supertypesOf(symbol).map(({ clause }) => speller.text(clause));
  const body = braced(
    nodes.flatMap((node) => linesOf(node as ts.ClassDeclaration | ts.InterfaceDeclaration, symbol, speller)),
  );
  if (asAlias) return `${head("type")} = ${[...supertypes, body].join(" & ")};`;
  return `${head("interface")}${supertypes.length > 0 ? ` extends ${supertypes.join(", ")}` : ""} ${body}`;
}

function linesOf(node: ts.ClassDeclaration | ts.InterfaceDeclaration, symbol: ts.Symbol, speller: Speller): string[] {
  const asWritten = (member: ts.Node): string => `${commentOf(member)}${speller.text(member).replace(/[;,]?$/, ";")}`;
  if (ts.isInterfaceDeclaration(node)) return node.members.map(asWritten);
  const { old } = speller;
  const members = old
    .membersOf(old.checker.getDeclaredTypeOfSymbol(symbol))
    .filter(({ valueDeclaration: each }) => each?.parent === node && !hasModifier(each, ts.ModifierFlags.Protected));
  return [
    ...node.members.filter(ts.isIndexSignatureDeclaration).map(asWritten),
    ...members.map((each) =>
      memberText(each, speller, { as: "member", name: each.name, prefix: "", hasComment: true }),
    ),
  ];
}
