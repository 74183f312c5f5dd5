// One output file: its header, imports, declarations and exports.
import { StructureKind } from "ts-morph";
import { type Declaration, isValue } from "../../model/declarations.js";
import { isBindable } from "../../model/names.js";
import type { FilePlan, PublicExport } from "../../model/project.js";
import type { Doc } from "../../model/source.js";
import type { Directive } from "../../model/types.js";
import { helperAlias } from "./any-function.js";
import { exportStatements, namespaceStatements, starStatements } from "./export-statements.js";
import { type Arrangement, FileSpelling } from "./file-spelling.js";
import { Imports } from "./imports.js";
import { type LocalNames, nameDeclarations, namesOfStatics, typeParameterNames } from "./local-names.js";
import { Parts } from "./parts.js";
import { docOf, Shapes } from "./shapes.js";
import { declarationStatements, type Placement } from "./statements.js";
import type { StructurePrinter, Statement } from "./structure-printer.js";
import { FileText, type Mark, sections } from "./file-text.js";

export interface EmittedFile {
  path: string;
  text: string;
  /** Empty unless tracing was asked for. */
  marks: Mark[];
  /** The other output files that this one names. */
  uses: Set<string>;
  /** The source that this file mirrors. */
  sourceFile?: string;
}

/** What one output file declares and exports: a source's share, or a whole bundle. */
export interface FileContents extends Omit<FilePlan, "source" | "loads"> {
  /** The output files that must be loaded with it, and the directives of its source. */
  loaded?: { output: string; isScript: boolean }[];
  directives?: Directive[];
  output: string;
  isScript: boolean;
  isEsm: boolean;
  umdName?: string;
  /** A value and a type that must have one name. */
  sameNamed?: Declaration[];
  /** The declarations' names, where other files must know them beforehand. */
  locals?: LocalNames;
}

export function emitFile(
  contents: FileContents,
  arrangement: Arrangement,
  printer: StructurePrinter,
  traces: boolean,
): EmittedFile {
  const writer = new FileWriter(contents, arrangement, printer, traces);
  const body = writer.body();
  return writer.finish(writer.imports(), body, writer.umdStatements());
}

export class FileWriter {
  readonly parts: Parts;

  constructor(
    readonly contents: FileContents,
    arrangement: Arrangement,
    printer: StructurePrinter,
    traces: boolean,
  ) {
    const { output, isScript, declarations, exports, assigned } = contents;
    const shapes = new Shapes(arrangement.isKept);
    const shadowed = namesOfStatics(assigned?.kind === "declared" ? assigned.declaration : undefined, exports);
    const isCaptured = (_: Declaration, name: string, nested: Set<string>): boolean =>
      nested.has(name) || shadowed.has(name);
    const locals = contents.locals ?? nameDeclarations(declarations, exports, shapes, isScript, isCaptured);
    for (const each of contents.sameNamed ?? []) locals.of.set(each, locals.of.get(contents.sameNamed![0]!)!);
    const imports = new Imports(
      new Set([...(isScript ? locals.nested : locals.taken), ...typeParameterNames(declarations)]),
    );
    const text = new FileText(printer, traces);
    this.parts = new Parts(new FileSpelling(output, arrangement, locals, imports, text, isScript), shapes);
    const { spelling } = this.parts;
    for (const { kind, value } of contents.directives ?? []) imports.reference(kind, value);
    for (const other of contents.loaded ?? []) {
      if (isScript || other.isScript) spelling.reference(other.output);
      else imports.load(spelling.specifierOf(other.output));
    }
  }

  /** The declarations and the exports. */
  body(): Statement[] {
    const { declarations, assigned, isScript, isEsm } = this.contents;
    if (!isScript && (!assigned || isEsm)) return this.#moduleStatements();
    const statements = this.parts.text.paragraphs(declarations, (each) => this.statementsFor(each, false));
    if (isScript) return statements;
    const expression = this.parts.spelling.binding(assigned!, true);
    return sections(statements, this.#helperTypes(), [{ kind: StructureKind.ExportAssignment, expression }]);
  }

  /** What the statements written so far have imported. */
  imports(): Statement[] {
    return this.parts.spelling.imports.statements(this.parts);
  }

  umdStatements(): Statement[] {
    const { umdName, isScript } = this.contents;
    return umdName && isBindable(umdName) && !isScript ? [`export as namespace ${umdName};`] : [];
  }

  finish(...parts: Statement[][]): EmittedFile {
    const { output, imports, text, uses } = this.parts.spelling;
    const header = imports.directives().map((line) => text.verbatim(line));
    return { path: output, uses, ...text.finish(sections(header, ...parts)) };
  }

  /** The exports that go in a namespace that merges with a declaration: under `export = X`, the file's types. */
  protected exportsUnder(declaration: Declaration): PublicExport[] {
    const { assigned, exports } = this.contents;
    return assigned?.kind === "declared" && assigned.declaration === declaration ? exports : [];
  }

  protected statementsOf(declaration: Declaration, placement: Placement): Statement[] {
    return declarationStatements(this.parts, declaration, placement);
  }

  protected statementsFor(declaration: Declaration, isExported: boolean, doc?: Doc): Statement[] {
    const exports = this.exportsUnder(declaration);
    return this.statementsOf(declaration, {
      name: this.parts.spelling.locals.of.get(declaration)!,
      isExported,
      isTop: true,
      doc,
      extra: exports.length ? namespaceStatements(this.parts, declaration, exports) : undefined,
      extraHasValue: exports.some(({ target }) => target.kind !== "declared" || isValue(target.declaration)),
    });
  }

  #moduleStatements(): Statement[] {
    const { parts, contents } = this;
    const { declarations, assigned, stars } = contents;
    // TypeScript refuses `export =` in an ES module. A bundler makes such a file's value its default.
    const exports = assigned
      ? [
          ...contents.exports.filter(({ name }) => name !== "default"),
          { name: "default", target: assigned, at: { file: "", offset: 0 } },
        ]
      : contents.exports;
    const inline = new Set<Declaration>();
    const listed: PublicExport[] = [];
    const docs = new Map<Declaration, Doc>();
    for (const given of exports) {
      // A declaration that has no comment takes its first export's, since an editor shows that of the declaration.
      const own = given.target.kind === "declared" ? given.target.declaration : undefined;
      const givesDoc =
        given.doc && own && parts.spelling.locals.of.has(own) && !docOf(own) && own.kind !== "handwritten";
      const isFirst = givesDoc && !inline.has(own) && !docs.has(own);
      if (isFirst) docs.set(own, given.doc!);
      const each = isFirst ? { ...given, doc: undefined } : given;
      const declaration = this.#exportedInPlace(each);
      if (declaration) inline.add(declaration);
      else listed.push(each);
    }
    const lists = [...exportStatements(parts, listed, false), ...starStatements(parts, stars)];
    const own = parts.text.paragraphs(declarations, (each) =>
      this.statementsFor(each, inline.has(each), docs.get(each)),
    );
    const helpers = this.#helperTypes();
    // Without an export list, a declaration file exports all that it declares; and without any export, it is a script.
    const hasLocals = helpers.length > 0 || declarations.some((each) => !inline.has(each));
    if (lists.length === 0 && (declarations.length === 0 || hasLocals)) lists.push("export {};");
    return sections(own, helpers, lists);
  }

  /** The types that the statements written so far have used, and that no source declares. */
  #helperTypes(): Statement[] {
    const { helperTypes, imports, text } = this.parts.spelling;
    const spell = (global: string): string => imports.global(global).join(".");
    return Array.from(helperTypes, ([type, name]) => text.verbatim(helperAlias(type, name, spell)));
  }

  #exportedInPlace({ name, target, typeOnly, doc }: PublicExport): Declaration | undefined {
    if (target.kind !== "declared" || typeOnly) return undefined;
    const { declaration } = target;
    const hasOwnDoc = doc && doc !== declaration.doc && !declaration.naming.anonymous;
    return this.parts.spelling.locals.of.get(declaration) === name && !hasOwnDoc ? declaration : undefined;
  }
}
