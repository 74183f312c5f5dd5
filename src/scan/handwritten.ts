// A `.d.ts` or `.ts` file. Its text is kept; the model learns only what it declares, imports and exports.
import { ts } from "ts-morph";
import { problem } from "../diagnostics/catalogue.js";
import { findTag, readDoclets } from "../doclet/index.js";
import { anyType } from "../model/build-types.js";
import { copyWith, createDeclaration, type Declaration } from "../model/declarations.js";
import { createModule, type Module } from "../model/modules.js";
import type { Range } from "../model/source.js";
import type { NamePath } from "../model/types.js";
import { findDocComments } from "../syntax/comments.js";
import { walk } from "../syntax/walk.js";
import { parseSource, syntaxErrorsOf } from "../types/index.js";
import { importBindings, importPath } from "../syntax/imports.js";
import { boundNames, dottedNames, hasModifier, plainName } from "../syntax/nodes.js";

const { SyntaxKind: Kind } = ts;

const isDeclarationFile = (file: string): boolean => /\.d\.[cm]?ts$/.test(file);

export function scanHandwritten(file: string, written: string): Module {
  const module = createModule(file);
  let source = parseSource(file, written, file.endsWith("x") ? ts.ScriptKind.TSX : ts.ScriptKind.TS);
  const [fault] = syntaxErrorsOf(source);
  if (fault) {
    module.problems.push(
      problem("syntax-error", { file, offset: fault.start }, ts.flattenDiagnosticMessageText(fault.messageText, " ")),
    );
    return module;
  }
  if (!isDeclarationFile(file)) source = parseSource(`${file}.d.ts`, declarationsOf(module, written), ts.ScriptKind.TS);
  module.format = ts.isExternalModule(source) ? "esm" : "script";
  module.handwritten = {
    text: source.text,
    ambientModules: [],
    augmented: [],
    references: [],
    augments: source.statements.some(isAugmentation),
    internal: isDeclarationFile(file) ? [] : internalParts(source),
  };
  new HandwrittenReader(module, source).read();
  return module;
}

const isAugmentation = (node: ts.Node): node is ts.ModuleDeclaration & { readonly augments: true } =>
  ts.isModuleDeclaration(node) &&
  (ts.isStringLiteral(node.name) || (node.flags & ts.NodeFlags.GlobalAugmentation) !== 0);

/** What is marked `@internal`, unless the rest of the file names it. */
function internalParts(source: ts.SourceFile): Range[] {
  const marked = findDocComments(source).flatMap(({ start, end, host }) => {
    const isMarked = readDoclets(source.text.slice(start, end), start).some((doclet) => findTag(doclet, "internal"));
    const isWhole = host && (ts.isStatement(host) || ts.isTypeElement(host) || ts.isClassElement(host));
    return isMarked && isWhole ? { host, start, end: host.end } : [];
  });
  const hosts = new Set<ts.Node>(marked.map(({ host }) => host));
  const named = new Set<string | undefined>();
  if (hosts.size) walk(source, true, (node) => (hosts.has(node) ? undefined : !!named.add(plainName(node))));
  const isNeeded = (node: ts.Node): boolean =>
    ts.isStatement(node) && named.has(plainName((node as ts.DeclarationStatement).name) ?? "");
  return marked.filter(({ host }) => !isNeeded(host)).map(({ start, end }) => ({ start, end }));
}

function declarationsOf(module: Module, text: string): string {
  const compilerOptions = { target: ts.ScriptTarget.ESNext, newLine: ts.NewLineKind.LineFeed, strict: true };
  const { outputText, diagnostics = [] } = ts.transpileDeclaration(text, {
    fileName: module.file,
    compilerOptions,
    reportDiagnostics: true,
  });
  for (const { start = 0 } of diagnostics) {
    module.problems.push(
      problem("not-inferred", { file: module.file, offset: start }, "the exports of a .ts file need explicit types"),
    );
  }
  return outputText;
}

class HandwrittenReader {
  constructor(
    readonly module: Module,
    readonly source: ts.SourceFile,
  ) {}

  read(): void {
    const { module, source } = this;
    // Without an export list, a declaration file exports all that it declares.
    const exportsAll = !source.statements.some((each) => ts.isExportDeclaration(each) || ts.isExportAssignment(each));
    for (const statement of source.statements) {
      for (const declaration of this.#declare(statement, module.declarations, module.format === "script")) {
        const isDefault = hasModifier(statement, Kind.DefaultKeyword);
        const name = isDefault ? "default" : declaration.name;
        const isListed = module.exports.some((each) => each.declaration === declaration && each.name === name);
        if (!isListed && (exportsAll || hasModifier(statement, Kind.ExportKeyword)))
          module.exports.push({ name, declaration });
      }
      this.#readImport(statement);
    }
    for (const statement of source.statements) this.#readExport(statement);
    this.#findSpecifiers(source);
    for (const { fileName, pos, end } of source.referencedFiles) {
      const text = fileName.startsWith(".") ? fileName : `./${fileName}`;
      module.dependencies.push(text);
      module.handwritten!.references.push({ start: pos, end, text });
    }
  }

  #create(kind: Declaration["kind"], name: string, node: ts.Node): Declaration {
    return createDeclaration(kind, name, {
      file: this.module.file,
      offset: isDeclarationFile(this.module.file) ? node.getStart(this.source) : 0,
    });
  }

  #declare(statement: ts.Statement, list: Declaration[], global: boolean): Declaration[] {
    if (isAugmentation(statement)) {
      if (!ts.isStringLiteral(statement.name))
        for (const inner of (statement.body as ts.ModuleBlock).statements) this.#declare(inner, list, true);
      else this.module.handwritten![global ? "ambientModules" : "augmented"].push(statement.name.text);
      return [];
    }
    const isType = ts.isInterfaceDeclaration(statement) || ts.isTypeAliasDeclaration(statement);
    const isBoth = ts.isClassDeclaration(statement) || ts.isEnumDeclaration(statement);
    const isNamed = isType || isBoth || ts.isFunctionDeclaration(statement) || ts.isModuleDeclaration(statement);
    const names = ts.isVariableStatement(statement)
      ? statement.declarationList.declarations.flatMap(({ name }) => boundNames(name))
      : isNamed
        ? [statement.name]
        : [];
    return names.map((node) => {
      const name = node?.text ?? "default";
      let declaration = list.find((each) => each.name === name && each.meaning?.global === global);
      if (!declaration)
        list.push(
          (declaration = {
            ...this.#create("handwritten", name, node ?? statement),
            meaning: { type: false, value: false, global },
          }),
        );
      const meaning = declaration.meaning!;
      meaning.type ||= isType || isBoth;
      meaning.value ||= !isType && !ts.isModuleDeclaration(statement);
      if ((isType || ts.isClassDeclaration(statement)) && statement.typeParameters) {
        declaration.typeParameters = statement.typeParameters.map((each) => ({
          name: each.name.text,
          default: each.default && anyType(),
        }));
      }
      if (ts.isModuleDeclaration(statement) && statement.body) {
        const body = ts.isModuleBlock(statement.body)
          ? statement.body.statements
          : [statement.body as ts.Node as ts.Statement];
        for (const inner of body) this.#declare(inner, declaration.statics, false);
        meaning.value ||= declaration.statics.some((each) => each.meaning?.value);
      }
      return declaration;
    });
  }

  #alias(name: string, node: ts.Node, target: Declaration | NamePath): Declaration {
    return { ...this.#create("alias", name, node), target };
  }

  #readImport(statement: ts.Statement): void {
    const { declarations } = this.module;
    if (ts.isImportDeclaration(statement)) {
      if (!statement.importClause) this.module.loads.push(plainName(statement.moduleSpecifier)!);
      for (const { name, target } of importBindings(statement)) declarations.push(this.#alias(name.text, name, target));
    } else if (ts.isImportEqualsDeclaration(statement) && ts.isExternalModuleReference(statement.moduleReference)) {
      const { text: specifier } = statement.moduleReference.expression as ts.StringLiteral;
      declarations.push(
        this.#alias(statement.name.text, statement.name, { steps: [], from: { specifier, style: "require" } }),
      );
    }
  }

  #readExport(statement: ts.Statement): void {
    const { module } = this;
    const local = (name: string | undefined): Declaration | undefined =>
      module.declarations.find((each) => each.name === name);
    if (ts.isExportAssignment(statement)) {
      const declaration = local(dottedNames(statement.expression)?.[0]);
      if (statement.isExportEquals) [module.assigned, module.format] = [declaration, "commonjs"];
      else if (declaration) module.exports.push({ name: "default", declaration });
    }
    if (ts.isModuleDeclaration(statement)) this.#readDefaultOf(local(statement.name.text), statement);
    if (!ts.isExportDeclaration(statement)) return;
    const { exportClause } = statement;
    const specifier = (statement.moduleSpecifier as ts.StringLiteral | undefined)?.text;
    if (!exportClause)
      return void module.stars.push({ specifier: specifier!, at: this.#create("alias", "", statement).at });
    for (const element of ts.isNamespaceExport(exportClause) ? [exportClause] : exportClause.elements) {
      const from = ts.isExportSpecifier(element) ? [(element.propertyName ?? element.name).text] : [];
      const declaration =
        specifier === undefined
          ? local(from[0])
          : this.#alias(element.name.text, element, importPath(specifier, ...from));
      if (declaration) module.exports.push({ name: element.name.text, declaration });
    }
  }

  /** `namespace A { export { B as default } }`. Under `export = A`, a default import gets `B`. */
  #readDefaultOf(namespace: Declaration | undefined, { body }: ts.ModuleDeclaration): void {
    if (!namespace || !body || !ts.isModuleBlock(body)) return;
    const listed = body.statements
      .filter(ts.isExportDeclaration)
      .flatMap(({ exportClause }) => (exportClause && ts.isNamedExports(exportClause) ? exportClause.elements : []))
      .find(({ name }) => name.text === "default");
    const target = [...namespace.statics, ...this.module.declarations].find(
      ({ name }) => name === listed?.propertyName?.text,
    );
    if (!target?.meaning || target === namespace) return;
    const { meaning, typeParameters } = target;
    namespace.statics.push(
      copyWith(this.#create("handwritten", "default", listed!), { meaning, typeParameters, value: { sameAs: target } }),
    );
  }

  #findSpecifiers(node: ts.Node): void {
    const specifier =
      ts.isImportDeclaration(node) || ts.isExportDeclaration(node)
        ? node.moduleSpecifier
        : ts.isExternalModuleReference(node)
          ? node.expression
          : ts.isImportTypeNode(node) && ts.isLiteralTypeNode(node.argument)
            ? node.argument.literal
            : ts.isModuleDeclaration(node) && this.module.format !== "script"
              ? node.name
              : undefined;
    if (specifier && ts.isStringLiteral(specifier)) {
      this.module.dependencies.push(specifier.text);
      this.module.specifiers.push({ start: specifier.getStart(this.source), end: specifier.end, text: specifier.text });
    }
    ts.forEachChild(node, (child) => this.#findSpecifiers(child));
  }
}
