// A `.d.ts` or `.ts` file. Its text is kept; the model learns only what it declares, imports and exports.
import { SyntaxKind as Kind, ts } from "ts-morph";
import { problem } from "../diagnostics/catalogue.js";
import { findTag, readDoclets } from "../doclet/index.js";
import { anyType } from "../model/build-types.js";
import { copyWith, createDeclaration, type Declaration, update } from "../model/declarations.js";
import { createModule, type Module } from "../model/modules.js";
import type { Position, Range } from "../model/source.js";
import type { NamePath } from "../model/types.js";
import { findDocComments } from "../syntax/comments.js";
import { walk } from "../syntax/walk.js";
import { parseSource, syntaxErrorsOf } from "../types/index.js";
import { importBindings, importPath } from "../syntax/imports.js";
import { boundNames, dottedNames, hasModifier, plainName } from "../syntax/nodes.js";
import { directivesOf } from "./specifiers.js";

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
    freeNames: freeNamesIn(source),
    augments: source.statements.some(isAugmentation),
    internal: isDeclarationFile(file) ? [] : internalParts(source),
  };
  module.directives = directivesOf(source);
  new HandwrittenReader(module, source).read();
  return module;
}

const isAugmentation = (node: ts.Node): node is ts.ModuleDeclaration & { readonly augments: true } =>
  ts.isModuleDeclaration(node) &&
  (ts.isStringLiteral(node.name) || (node.flags & ts.NodeFlags.GlobalAugmentation) !== 0);

/** A name that is declared anywhere in the file is taken for that declaration. */
function freeNamesIn(source: ts.SourceFile): string[] {
  const [used, declared] = [new Set<string>(), new Set<string | undefined>()];
  walk(source, true, (node) => {
    const name = nameUsedBy(node);
    if (name) used.add(name);
    const isMember = ts.isTypeElement(node) || ts.isClassElement(node) || ts.isPropertyAccessExpression(node);
    if (!isMember) declared.add(plainName((node as ts.NamedDeclaration).name));
    return true;
  });
  return [...used].filter((name) => !declared.has(name));
}

/** The `A` of `A.B`, of `typeof A.b` and of `extends A.B`. */
function nameUsedBy(node: ts.Node): string | undefined {
  if (ts.isExpressionWithTypeArguments(node)) return dottedNames(node.expression)?.[0];
  if (!ts.isTypeReferenceNode(node) && !ts.isTypeQueryNode(node)) return undefined;
  let name = ts.isTypeReferenceNode(node) ? node.typeName : node.exprName;
  while (ts.isQualifiedName(name)) name = name.left;
  return name.text;
}

/** The statements and members that have one of the tags, each with the range that includes its comment. */
function partsMarked(source: ts.SourceFile, ...tags: string[]): (Range & { host: ts.Node })[] {
  if (!tags.some((tag) => source.text.includes(`@${tag}`))) return [];
  return findDocComments(source).flatMap(({ start, end, host }) => {
    const isMarked = readDoclets(source.text.slice(start, end), start).some((doclet) => findTag(doclet, ...tags));
    const isWhole = host && (ts.isStatement(host) || ts.isTypeElement(host) || ts.isClassElement(host));
    return isMarked && isWhole ? { host, start, end: host.end } : [];
  });
}

/** What is marked `@internal`, unless the rest of the file names it. */
function internalParts(source: ts.SourceFile): Range[] {
  const marked = partsMarked(source, "internal");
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

function isTypeDeclaration(node: ts.Node): node is ts.InterfaceDeclaration | ts.TypeAliasDeclaration {
  return ts.isInterfaceDeclaration(node) || ts.isTypeAliasDeclaration(node);
}

/** The names that a statement declares. A default export may have none, and is listed as `undefined`. */
function declaredNames(statement: ts.Statement): (ts.ModuleName | undefined)[] {
  if (ts.isVariableStatement(statement))
    return statement.declarationList.declarations.flatMap(({ name }) => boundNames(name));
  if (isTypeDeclaration(statement) || ts.isClassDeclaration(statement) || ts.isEnumDeclaration(statement))
    return [statement.name];
  if (ts.isFunctionDeclaration(statement) || ts.isModuleDeclaration(statement)) return [statement.name];
  return [];
}

/** Notes whether a statement makes its name a type or a value, and which type parameters it gives it. */
function addMeaning(declaration: Declaration, statement: ts.Statement): void {
  const meaning = declaration.meaning!;
  const mayBeGeneric = isTypeDeclaration(statement) || ts.isClassDeclaration(statement);
  if (mayBeGeneric || ts.isEnumDeclaration(statement)) meaning.type = true;
  if (!isTypeDeclaration(statement) && !ts.isModuleDeclaration(statement)) meaning.value = true;
  if (mayBeGeneric && statement.typeParameters) {
    declaration.typeParameters = statement.typeParameters.map((each) => ({
      name: each.name.text,
      default: each.default && anyType(),
    }));
    const hasUnreadBounds = statement.typeParameters.some((each) => each.constraint ?? each.default);
    update(declaration, { value: { hasUnreadBounds } });
  }
  if (ts.isTypeAliasDeclaration(statement)) update(declaration, { value: { plainCall: asPlainCall(statement.type) } });
}

/** `(a: A) => R`, with no type parameter, `this` or predicate. */
function asPlainCall(type: ts.TypeNode): Declaration["value"]["plainCall"] {
  if (!ts.isFunctionTypeNode(type) || type.typeParameters || ts.isTypePredicateNode(type.type)) return undefined;
  if (plainName(type.parameters[0]?.name) === "this") return undefined;
  const { AnyKeyword, UnknownKeyword } = ts.SyntaxKind;
  const isPromise = ts.isTypeReferenceNode(type.type) && plainName(type.type.typeName) === "Promise";
  return { mayReturnPromise: isPromise || type.type.kind === AnyKeyword || type.type.kind === UnknownKeyword };
}

/** The part of a node that may name another module. In a script, `declare module "a"` declares one instead. */
function specifierIn(node: ts.Node, isScript: boolean): ts.Node | undefined {
  if (ts.isImportDeclaration(node) || ts.isExportDeclaration(node)) return node.moduleSpecifier;
  if (ts.isExternalModuleReference(node)) return node.expression;
  if (ts.isImportTypeNode(node) && ts.isLiteralTypeNode(node.argument)) return node.argument.literal;
  if (ts.isModuleDeclaration(node) && !isScript) return node.name;
  return undefined;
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
    const withheld = new Set(partsMarked(source, "private", "ignore", "internal").map(({ host }) => host));
    for (const statement of source.statements) {
      for (const declaration of this.#declare(statement, module.declarations, module.format === "script")) {
        if (withheld.has(statement)) declaration.meaning!.isMarkedPrivate = true;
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
    return createDeclaration(kind, name, this.#at(node));
  }

  /** A `.ts` file is read through its declarations, whose offsets are not those of its text. */
  #at(node: ts.Node): Position {
    const { file } = this.module;
    return { file, offset: isDeclarationFile(file) ? node.getStart(this.source) : 0 };
  }

  #declare(statement: ts.Statement, list: Declaration[], global: boolean): Declaration[] {
    if (isAugmentation(statement)) {
      this.#readAugmentation(statement, list, global);
      return [];
    }
    if (global && this.module.format !== "script" && ts.isImportEqualsDeclaration(statement)) {
      // `export import A = B` in `declare global` makes a global of whatever `B` is.
      const alias = this.#findOrAdd(statement.name.text, statement.name, list, true);
      alias.meaning = { type: true, value: true, global };
      return [alias];
    }
    return declaredNames(statement).map((node) => {
      const declaration = this.#findOrAdd(node?.text ?? "default", node ?? statement, list, global);
      addMeaning(declaration, statement);
      if (ts.isModuleDeclaration(statement)) this.#readNamespace(declaration, statement);
      return declaration;
    });
  }

  /** `declare global { … }`, `declare module "name" { … }` */
  #readAugmentation({ name, body }: ts.ModuleDeclaration, list: Declaration[], isInScript: boolean): void {
    const { ambientModules, augmented } = this.module.handwritten!;
    if (!ts.isStringLiteral(name)) {
      for (const inner of (body as ts.ModuleBlock).statements) this.#declare(inner, list, true);
    } else if (isInScript) ambientModules.push(name.text);
    else augmented.push(name.text);
  }

  /** Statements that declare the same name merge into one declaration. */
  #findOrAdd(name: string, node: ts.Node, list: Declaration[], global: boolean): Declaration {
    const existing = list.find((each) => each.name === name && each.meaning?.global === global);
    if (existing) return existing;
    const declaration = this.#create("handwritten", name, node);
    declaration.meaning = { type: false, value: false, global };
    list.push(declaration);
    return declaration;
  }

  /** A namespace is a value only if it holds one. */
  #readNamespace({ statics, meaning }: Declaration, { body }: ts.ModuleDeclaration): void {
    if (!body) return;
    // The body of `namespace a.b {}` is the declaration of `b`.
    const statements = ts.isModuleBlock(body) ? body.statements : [body as ts.Node as ts.Statement];
    for (const inner of statements) this.#declare(inner, statics, false);
    meaning!.value ||= statics.some((each) => each.meaning?.value);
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
      if (statement.isExportEquals) {
        module.assigned = declaration;
        module.format = "commonjs";
      } else if (declaration) module.exports.push({ name: "default", declaration });
    }
    if (ts.isModuleDeclaration(statement)) this.#readDefaultOf(local(statement.name.text), statement);
    if (!ts.isExportDeclaration(statement)) return;
    const { exportClause } = statement;
    const specifier = (statement.moduleSpecifier as ts.StringLiteral | undefined)?.text;
    if (!exportClause) {
      module.stars.push({ specifier: specifier!, at: this.#at(statement) });
      return;
    }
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
    const specifier = specifierIn(node, this.module.format === "script");
    if (specifier && ts.isStringLiteral(specifier)) {
      this.module.dependencies.push(specifier.text);
      this.module.specifiers.push({ start: specifier.getStart(this.source), end: specifier.end, text: specifier.text });
    }
    ts.forEachChild(node, (child) => this.#findSpecifiers(child));
  }
}
