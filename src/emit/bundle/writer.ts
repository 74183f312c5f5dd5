// The text of a bundle.
import { posix } from "node:path";
import { ModuleDeclarationKind, StructureKind } from "ts-morph";
import type { Declaration } from "../../model/declarations.js";
import { keptDirectives } from "../../model/modules.js";
import { uniqueName } from "../../model/names.js";
import type { PublicExport } from "../../model/project.js";
import { joinPath } from "../../project/paths.js";
import { type EmittedFile, type FileContents, FileWriter } from "../print/file.js";
import type { Arrangement, EmitOptions } from "../print/file-spelling.js";
import { addNestedNames, type LocalNames, nameDeclarations } from "../print/local-names.js";
import { quote } from "../../model/quoting.js";
import { Shapes } from "../print/shapes.js";
import { declarationStatements, type Placement } from "../print/statements.js";
import type { StructurePrinter, Statement } from "../print/structure-printer.js";
import { sections } from "../print/file-text.js";
import { copiesOfGlobals, otherNamesOf, withGlobalNames } from "./global-names.js";
import type { SplitFiles, Piece } from "./pieces.js";
import { isLeftOut, pieceText } from "./piece-text.js";
import type { Bundle } from "./select.js";

export interface BundleOptions extends EmitOptions {
  moduleName?: string;
  /** The bundle that holds a source's globals, which may be that of another format or output. */
  globalsIn(file: string): string;
  isAmbient?: boolean;
}

export class BundleWriter extends FileWriter {
  /** The declarations stand outside any block. */
  #isTop: boolean;

  constructor(
    readonly bundle: Bundle,
    contents: FileContents,
    readonly options: BundleOptions,
    printer: StructurePrinter,
    traces: boolean,
  ) {
    const { output } = contents;
    const arrangement: Arrangement = {
      ...options,
      showsDocs: true,
      declaresGlobals: options.isAmbient && contents.umdName === undefined,
      showsPrivate: bundle.showsPrivate,
      isKept: (declaration) => bundle.kept.has(declaration),
      outputOf: () => output,
      bundled: (file) => bundle.modules.get(file)!,
      // Every declaration is local to the bundle, except a hand-written global.
      addressOf: ({ name }) => ({ output, global: name }),
    };
    super(
      {
        ...contents,
        locals: namesOf(bundle, options.isAmbient ? withGlobalNames(contents) : contents, arrangement),
      },
      arrangement,
      printer,
      traces,
    );
    this.#isTop = options.moduleName === undefined;
    // Each export becomes a declaration, which would hide an import of the same name.
    if (options.isAmbient) for (const { name } of contents.exports) this.parts.spelling.imports.taken.add(name);
  }

  /** `ambientFile` has the modules that hand-written scripts declare, if the bundle needs any and cannot hold them. */
  write(splitFiles: SplitFiles, ambientFile: string | undefined): EmittedFile {
    const { spelling } = this.parts;
    const { moduleName } = this.options;
    const isTop = moduleName === undefined;
    this.#addReferences(splitFiles);
    if (ambientFile) spelling.reference(ambientFile);

    const own = this.body();
    const holderOf = ({ source }: Piece): string => this.options.globalsIn(source.file);
    const isElsewhere = (piece: Piece): boolean =>
      isTop && piece.role === "global" && holderOf(piece) !== this.contents.output;
    const elsewhere = this.bundle.unconditional.filter(isElsewhere);
    for (const piece of elsewhere) spelling.reference(holderOf(piece));
    const globals = this.#unconditional("global", false, elsewhere);
    const body = sections(
      own,
      globals.length ? [this.#globalBlock(globals)] : [],
      this.#unconditional("augmentation", isTop),
    );
    if (isTop) return this.finish(this.imports(), body, this.umdStatements());
    const global = this.#globalName(moduleName);
    const wrapper: Statement = {
      kind: StructureKind.Module,
      declarationKind: ModuleDeclarationKind.Module,
      hasDeclareKeyword: true,
      name: spelling.text.verbatim(quote(moduleName)),
      statements: sections(this.imports(), body, global),
    };
    return this.finish([wrapper], this.#unconditional("ambient", true));
  }

  /** The bundle as globals. Nothing if it needs an import, which only a module can have. */
  writeGlobals(splitFiles: SplitFiles, isModule: boolean): EmittedFile | undefined {
    const { umdName: name, declarations } = this.contents;
    this.#addReferences(splitFiles);
    this.#isTop = !isModule && name === undefined;
    const own = sections(
      this.parts.text.paragraphs(declarations, (each) => this.statementsFor(each, false)),
      otherNamesOf(this.parts, withGlobalNames(this.contents).exports, this.#isTop),
    );
    const wrapper = {
      kind: StructureKind.Module,
      declarationKind: ModuleDeclarationKind.Namespace,
      hasDeclareKeyword: !isModule,
    } as const;
    const globals = sections(
      name === undefined ? own : [{ ...wrapper, name, statements: own }],
      this.#unconditional("global", !isModule),
    );
    const augmentations = this.#unconditional("augmentation", true);
    const imports = this.imports();
    if (isModule) return this.finish(imports, [this.#globalBlock(globals)], augmentations, ["export {};"]);
    return imports.length + augmentations.length > 0 ? undefined : this.finish(globals);
  }

  #addReferences(splitFiles: SplitFiles): void {
    const { imports } = this.parts.spelling;
    for (const { source } of this.bundle.files.values()) {
      const split = source.module.handwritten && splitFiles.of(source);
      for (const { kind, value } of split?.directives ?? keptDirectives(source.module)) imports.reference(kind, value);
      for (const { kind, value } of source.module.handwritten?.implied ?? []) imports.reference(kind, value);
      for (const specifier of split?.loads ?? []) imports.load(specifier);
    }
  }

  /** The modules that hand-written scripts declare, as a file of their own. */
  writeAmbient(): EmittedFile {
    return this.finish(this.#unconditional("ambient", true));
  }

  protected override exportsUnder(declaration: Declaration): PublicExport[] {
    const ofWhole = super.exportsUnder(declaration);
    return ofWhole.length ? ofWhole : (this.bundle.under.get(declaration) ?? []);
  }

  protected override statementsOf(declaration: Declaration, given: Placement): Statement[] {
    const hasCopies = given.extra && this.parts.spelling.arrangement.declaresGlobals;
    const extra = hasCopies ? copiesOfGlobals(this.parts, this.exportsUnder(declaration)) : given.extra;
    const placement = { ...given, extra, isTop: this.#isTop };
    const pieces = (this.bundle.pieces.get(declaration) ?? []).map((piece) =>
      pieceText(this.parts.spelling, piece, placement),
    );
    if (declaration.kind !== "handwritten") return [...super.statementsOf(declaration, placement), ...pieces];
    const namespace: Declaration = { ...declaration, kind: "namespace", statics: [] };
    return placement.extra ? [...pieces, ...declarationStatements(this.parts, namespace, placement)] : pieces;
  }

  #unconditional(role: Piece["role"], isTop: boolean, elsewhere: Piece[] = []): Statement[] {
    const { spelling, text } = this.parts;
    const pieces = this.bundle.unconditional.filter(
      (each) => each.role === role && !isLeftOut(each) && !elsewhere.includes(each),
    );
    return text.paragraphs(pieces, (piece) => [pieceText(spelling, piece, { name: "", isExported: false, isTop })]);
  }

  #globalBlock(statements: Statement[]): Statement {
    return {
      kind: StructureKind.Module,
      declarationKind: ModuleDeclarationKind.Global,
      hasDeclareKeyword: this.options.moduleName === undefined,
      name: "global",
      statements,
    };
  }

  /** `export as namespace` may stand only at the top of a module, so a `declare module` makes itself a global. */
  #globalName(moduleName: string): Statement[] {
    const { umdName, assigned, isEsm } = this.contents;
    if (umdName === undefined) return [];
    const { imports, locals } = this.parts.spelling;
    const self = imports.bind(
      moduleName,
      { whole: "require" },
      uniqueName("_self", (name) => name === umdName),
    );
    const alias = this.#globalBlock([`export import ${umdName} = ${self};`]);
    if (!assigned || isEsm) return [alias];
    // Only a namespace can be given another name in this way. An empty one merges with anything.
    const name = assigned.kind === "declared" ? locals.of.get(assigned.declaration) : undefined;
    return name ? [`namespace ${name} {}`, alias] : [this.#globalBlock([`const ${umdName}: typeof ${self};`])];
  }
}

export const ambientFileOf = (bundle: string): string =>
  joinPath(posix.dirname(bundle), `${posix.basename(bundle).replace(/(\.d)?\.[cm]?ts$/, "")}.ambient.d.ts`);

function namesOf(
  bundle: Bundle,
  { declarations, exports, isScript }: FileContents,
  { isKept }: Arrangement,
): LocalNames {
  const shapes = new Shapes(isKept);
  const nested = new Map<Declaration, Set<string>>();
  const namesIn = (holder: Declaration): Set<string> => {
    if (!nested.has(holder)) addNestedNames(holder, shapes, nested.set(holder, new Set()).get(holder)!);
    return nested.get(holder)!;
  };
  const names = nameDeclarations(declarations, exports, shapes, isScript, (declaration, name) =>
    bundle.captures.isCaptured(declaration, name, namesIn),
  );
  for (const [typedef, replacement] of bundle.replaced)
    if (!names.of.has(typedef)) names.of.set(typedef, names.of.get(replacement)!);
  return names;
}
