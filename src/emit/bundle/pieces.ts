// Cuts a hand-written file into statements that can stand in a bundle. Only the names in their text change.
import { SyntaxKind as Kind, ts } from "ts-morph";
import { readDoclets } from "../../doclet/index.js";
import { best, declarationOf, type Linked } from "../../link/index.js";
import { typeOfDeclared } from "../../model/build-types.js";
import { createDeclaration, type Declaration, rootOf, update } from "../../model/declarations.js";
import type { PublicExport, Source } from "../../model/project.js";
import type { Range } from "../../model/source.js";
import type { Directive } from "../../model/types.js";
import { hasModifier } from "../../syntax/nodes.js";
import { parseSource } from "../../types/index.js";
import { type FoundNames, UseFinder } from "./piece-uses.js";

/** A comment with one of these tags is about the file, not about the statement below it. */
const FILE_TAGS = new Set(["license", "file", "fileoverview", "module", "packageDocumentation"]);

/** One statement, or one variable of a statement. Its range starts after `export`, `default` and `declare`. */
export interface Piece extends Range, FoundNames {
  source: Source;
  /** `ambient` declares a module by name, and `augmentation` adds to a dependency. */
  role: "declaration" | "global" | "ambient" | "augmentation";
  comment?: Range;
  /** For a variable, which is cut out of its statement. */
  keyword?: string;
  needsDeclare: boolean;
  /** Empty where an anonymous default export's name would stand. */
  name?: Range;
  /** The declaration of another file that it merges with. */
  augments?: Declaration;
  moduleName?: string;
}

export interface SplitFile {
  pieces: Map<Declaration, Piece[]>;
  /** Globals and augmentations, which take effect whether or not anything names them. */
  unconditional: Piece[];
  /** `export import A = B.C` */
  aliasExports: PublicExport[];
  typeOnlyNames: Set<string>;
  /** The files of `export type *`. */
  typeOnlyStars: Set<string>;
  directives: Directive[];
  /** The dependencies of `import "name"`. */
  loads: string[];
}

export class SplitFiles {
  readonly #bySource = new Map<Source, SplitFile>();

  constructor(readonly linked: Linked) {}

  of(source: Source): SplitFile {
    if (!this.#bySource.has(source)) this.#bySource.set(source, new FileSplitter(this.linked, source).read());
    return this.#bySource.get(source)!;
  }
}

class FileSplitter {
  readonly #syntax: ts.SourceFile;
  readonly #finder: UseFinder;
  readonly #split: SplitFile;
  /** What each top-level name of the file stands for. */
  readonly #bindings = new Map<ts.Node, Declaration>();
  readonly #byName: Map<string, Declaration>;
  readonly #unread: { piece: Piece; node: ts.Node; within?: Source | "dependency" }[] = [];

  constructor(
    readonly linked: Linked,
    readonly source: Source,
  ) {
    const { module } = source;
    this.#syntax = parseSource("/handwritten.d.ts", module.handwritten!.text, ts.ScriptKind.TS);
    this.#finder = new UseFinder(linked, source, this.#syntax, this.#bindings);
    this.#byName = new Map(
      module.declarations
        .filter(({ kind, meaning }) => kind === "handwritten" && !meaning!.global)
        .map((each) => [each.name, each]),
    );
    this.#split = {
      pieces: new Map(),
      unconditional: [],
      aliasExports: [],
      typeOnlyNames: new Set(),
      typeOnlyStars: new Set(),
      directives: [
        ...this.#syntax.typeReferenceDirectives.map(({ fileName }) => ({ kind: "types" as const, value: fileName })),
        ...this.#syntax.libReferenceDirectives.map(({ fileName }) => ({ kind: "lib" as const, value: fileName })),
      ],
      loads: [],
    };
  }

  read(): SplitFile {
    for (const statement of this.#syntax.statements) this.#statement(statement);
    // Names are looked up once all are known, since a declaration may follow its use.
    for (const { piece, node, within } of this.#unread) Object.assign(piece, this.#finder.usesIn(node, within));
    return this.#split;
  }

  #exists(specifier: string): boolean {
    const entity = {
      kind: "library" as const,
      name: { specifier, style: "import" as const, path: [] },
      importer: this.source,
      through: [],
    };
    return this.linked.linker.references.answerFor(entity)?.moduleExists !== false;
  }

  #statement(statement: ts.Statement): void {
    const { unconditional, loads } = this.#split;
    if (ts.isExportDeclaration(statement)) return this.#noteTypeOnly(statement);
    if (ts.isImportDeclaration(statement)) {
      const resolution = this.source.resolutions.get((statement.moduleSpecifier as ts.StringLiteral).text);
      if (!statement.importClause && resolution?.kind === "package" && this.#exists(resolution.specifier))
        loads.push(resolution.specifier);
    } else if (ts.isModuleDeclaration(statement) && ts.isStringLiteral(statement.name)) {
      this.#namedModule(statement, statement.name.text);
    } else if (ts.isModuleDeclaration(statement) && statement.flags & ts.NodeFlags.GlobalAugmentation) {
      for (const inner of statementsOf(statement))
        for (const { piece } of this.#cut(inner, "global")) unconditional.push(piece);
    } else if (this.source.module.format === "script") {
      for (const { piece } of this.#cut(statement, "global")) unconditional.push(piece);
    } else {
      for (const { piece, node, name } of this.#cut(statement, "declaration")) this.#declare(piece, node, name);
    }
  }

  #declare(piece: Piece, node: ts.Node, name: string): void {
    const { file } = this.source;
    let declaration = this.#byName.get(name);
    if (!declaration) {
      // The model does not hold `import A = B.C`, nor what an augmentation adds to another module.
      declaration = createDeclaration("handwritten", name, { file, offset: piece.start });
      update(declaration, { meaning: { type: true, value: true, global: false }, home: { file } });
      this.#byName.set(name, declaration);
      if (ts.isImportEqualsDeclaration(node) && hasModifier(node, Kind.ExportKeyword))
        this.#split.aliasExports.push({ name, target: typeOfDeclared(declaration), at: declaration.at });
    }
    this.#bindings.set(node, declaration);
    this.#split.pieces.set(declaration, [...(this.#split.pieces.get(declaration) ?? []), piece]);
  }

  /** `declare module "name"` */
  #namedModule(statement: ts.ModuleDeclaration, moduleName: string): void {
    const { module, resolutions } = this.source;
    const resolution = resolutions.get(moduleName);
    const target = resolution?.kind === "file" ? this.linked.project.get(resolution.file) : undefined;
    if (!target) {
      const role = module.format === "script" ? "ambient" : "augmentation";
      const piece = { ...this.#piece(statement, role), moduleName };
      if (role === "augmentation") this.#unread.push({ piece, node: statement, within: "dependency" });
      return void this.#split.unconditional.push(piece);
    }
    const { entities } = this.linked.linker.references.names;
    for (const inner of statementsOf(statement)) {
      for (const { piece, node, name } of this.#cut(inner, "declaration", target)) {
        const augments = declarationOf(best(entities.exported(target, { name, via: "." }), "type"));
        if (!augments || rootOf(augments) !== augments) this.#declare(piece, node, name);
        else {
          this.#bindings.set(node, augments);
          this.#split.unconditional.push(Object.assign(piece, { augments }));
        }
      }
    }
  }

  #noteTypeOnly({ isTypeOnly, exportClause, moduleSpecifier }: ts.ExportDeclaration): void {
    if (exportClause) {
      for (const element of ts.isNamespaceExport(exportClause) ? [exportClause] : exportClause.elements)
        if (isTypeOnly || (ts.isExportSpecifier(element) && element.isTypeOnly))
          this.#split.typeOnlyNames.add(element.name.text);
      return;
    }
    const resolution = this.source.resolutions.get((moduleSpecifier as ts.StringLiteral).text);
    if (isTypeOnly && resolution?.kind === "file") this.#split.typeOnlyStars.add(resolution.file);
  }

  /** The pieces of a statement that declares something. */
  #cut(statement: ts.Statement, role: Piece["role"], within?: Source): { piece: Piece; node: ts.Node; name: string }[] {
    const whole = this.#piece(statement, role);
    const named = (piece: Piece, node: ts.Node, name: ts.Node | undefined) => {
      piece.name = role === "global" ? undefined : name ? this.#range(name) : this.#placeForName(statement);
      this.#unread.push({ piece, node, within });
      return { piece, node, name: name && ts.isIdentifier(name) ? name.text : "default" };
    };
    if (ts.isVariableStatement(statement)) {
      const { flags, declarations } = statement.declarationList;
      const keyword = flags & ts.NodeFlags.Const ? "const" : flags & ts.NodeFlags.Let ? "let" : "var";
      return declarations.map((each) => named({ ...whole, ...this.#range(each), keyword }, each, each.name));
    }
    const isDeclaration =
      ts.isClassDeclaration(statement) ||
      ts.isFunctionDeclaration(statement) ||
      ts.isInterfaceDeclaration(statement) ||
      ts.isTypeAliasDeclaration(statement) ||
      ts.isEnumDeclaration(statement) ||
      ts.isModuleDeclaration(statement) ||
      (ts.isImportEqualsDeclaration(statement) && !ts.isExternalModuleReference(statement.moduleReference));
    return isDeclaration ? [named(whole, statement, statement.name)] : [];
  }

  #piece(statement: ts.Statement, role: Piece["role"]): Piece {
    const { text } = this.#syntax;
    const { start, end } = this.#range(statement);
    const dropped = (ts.canHaveModifiers(statement) ? ts.getModifiers(statement) : undefined)?.findLast(
      ({ kind }) => kind === Kind.ExportKeyword || kind === Kind.DefaultKeyword || kind === Kind.DeclareKeyword,
    );
    const comment = ts.getLeadingCommentRanges(text, statement.pos)?.findLast(({ pos }) => text.startsWith("/**", pos));
    return {
      source: this.source,
      role,
      start: dropped ? end - text.slice(dropped.end, end).trimStart().length : start,
      end,
      comment:
        comment && !describesFile(text.slice(comment.pos, comment.end))
          ? { start: comment.pos, end: comment.end }
          : undefined,
      needsDeclare: ![Kind.InterfaceDeclaration, Kind.TypeAliasDeclaration, Kind.ImportEqualsDeclaration].includes(
        statement.kind,
      ),
      uses: [],
      innerNames: new Set(),
      problems: [],
    };
  }

  /** `class` and `function` are the only declarations that may lack a name. It would follow the keyword. */
  #placeForName(statement: ts.Statement): Range {
    const isKeyword = ({ kind }: ts.Node): boolean => kind === Kind.ClassKeyword || kind === Kind.FunctionKeyword;
    const { end } = statement.getChildren(this.#syntax).find(isKeyword)!;
    return { start: end, end };
  }

  #range(node: ts.Node): Range {
    return { start: node.getStart(this.#syntax), end: node.end };
  }
}

function describesFile(comment: string): boolean {
  return readDoclets(comment, 0).some(({ tags }) => tags.some(({ written }) => FILE_TAGS.has(written)));
}

function statementsOf({ body }: ts.ModuleDeclaration): readonly ts.Statement[] {
  return body && ts.isModuleBlock(body) ? body.statements : [];
}
