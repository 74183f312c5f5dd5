// Finds the names in hand-written text that a bundle may spell otherwise, and what each stands for.
import { ts } from "ts-morph";
import { best, type Entity, type Linked, type Meaning } from "../../link/index.js";
import { declaredType, pathOf } from "../../model/build-types.js";
import { type Declaration, hasHome } from "../../model/declarations.js";
import type { Source } from "../../model/project.js";
import type { Problem, Range } from "../../model/source.js";
import type { ExportTarget } from "../../model/types.js";
import { endOfImportCall } from "../print/edits.js";

/** Text to replace: by the target's name, if there is one, between `before` and `after`. */
export interface Use extends Range {
  target?: ExportTarget;
  /** The target is a dependency, written as an `import()` type. */
  isInline?: boolean;
  /** The name stands in an export list, where a name cannot have dots. */
  isListed?: boolean;
  before?: string;
  after?: string;
}

export interface FoundNames {
  uses: Use[];
  /** The names that a piece declares inside itself, which would capture an outer one. */
  innerNames: Set<string>;
  problems: Problem[];
}

const { Type, Value, Namespace, Alias } = ts.SymbolFlags;

export class UseFinder {
  #checker?: ts.TypeChecker;
  #found!: FoundNames;
  /** The module that the text augments, whose exports are in scope there. */
  #within?: Source | "dependency";
  readonly #imports: Map<string, Declaration>;

  /** `bindings` has the declaration for each node that declares a top-level name. */
  constructor(
    readonly linked: Linked,
    readonly source: Source,
    readonly syntax: ts.SourceFile,
    readonly bindings: Map<ts.Node, Declaration>,
  ) {
    const aliases = source.module.declarations.filter(({ kind }) => kind === "alias");
    this.#imports = new Map(aliases.map((each) => [each.name, each]));
  }

  usesIn(node: ts.Node, within?: Source | "dependency"): FoundNames {
    this.#checker ??= checkerOf(this.syntax);
    this.#found = { uses: [], innerNames: new Set(), problems: [] };
    this.#within = within;
    this.#visit(node, true);
    return this.#found;
  }

  #visit(node: ts.Node, isRoot = false): void {
    if (ts.isTypeReferenceNode(node)) this.#name(node.typeName, Type);
    else if (ts.isTypeQueryNode(node)) this.#name(node.exprName, Value);
    else if (ts.isComputedPropertyName(node)) this.#name(node.expression, Value);
    else if (ts.isImportTypeNode(node)) this.#importType(node);
    else if (ts.isExpressionWithTypeArguments(node)) this.#name(node.expression, isBaseClass(node) ? Value : Type);
    else if (ts.isImportEqualsDeclaration(node)) this.#name(node.moduleReference, Namespace);
    else if (ts.isExportSpecifier(node)) this.#exportSpecifier(node);
    else if (ts.isEnumMember(node) || ts.isVariableDeclaration(node) || ts.isPropertyDeclaration(node))
      if (node.initializer) this.#expression(node.initializer);

    const inner = !isRoot && declaresName(node) ? ts.getNameOfDeclaration(node as ts.Declaration) : undefined;
    if (inner && ts.isIdentifier(inner)) this.#found.innerNames.add(inner.text);
    ts.forEachChild(node, (child) => this.#visit(child));
  }

  #expression(node: ts.Node): void {
    if (partsOf(node)) this.#name(node, Value);
    else ts.forEachChild(node, (child) => this.#expression(child));
  }

  /** `export { a }` in a namespace. */
  #exportSpecifier({ name, propertyName, parent }: ts.ExportSpecifier): void {
    const { uses } = this.#found;
    const count = uses.length;
    if (!parent.parent.moduleSpecifier) this.#name(propertyName ?? name, Type | Value | Namespace);
    if (uses.length > count)
      Object.assign(uses.at(-1)!, { isListed: true, after: propertyName ? "" : ` as ${name.text}` });
  }

  /** `A.B.C` */
  #name(node: ts.Node, flags: ts.SymbolFlags): void {
    const [head, ...rest] = partsOf(node) ?? [];
    if (!head || head.text === "this" || head.text === "const") return;
    const meaning = flags === Value ? "value" : "type";
    const wanted = rest.length > 0 && flags !== Value ? Namespace : flags;
    const declared = this.#checker!.resolveName(head.text, head, wanted | Alias, false)?.declarations?.[0];
    const own = declared && this.bindings.get(declared);
    const isImport = declared && isTopLevelImport(declared);
    if (declared && !own && !isImport && !isGlobal(declared, this.source)) return;

    const { entities } = this.linked.linker.references.names;
    const start = head.getStart(this.syntax);
    const augmented =
      typeof this.#within === "object" ? entities.exported(this.#within, { name: head.text, via: "." }) : [];
    const alias = isImport ? this.#imports.get(head.text) : undefined;
    if (augmented.length > 0 || alias) {
      const candidates = augmented.length > 0 ? augmented : entities.follow(alias!);
      return this.#follow(candidates, { start, end: head.end }, rest, meaning, node.parent);
    }
    if (!own && this.#within === "dependency") return;
    this.#found.uses.push({ start, end: head.end, target: own ? declaredType(own) : this.#global(head.text) });
  }

  /** A global of a JavaScript script is no longer one in the bundle. */
  #global(name: string): ExportTarget {
    const entity = this.linked.linker.references.names.entities.findGlobal(pathOf(name), this.source);
    const declaration = entity?.kind === "declaration" ? entity.declaration : undefined;
    const module =
      declaration && hasHome(declaration) ? this.linked.project.get(declaration.home.file)!.module : undefined;
    return module?.format === "script" && !module.handwritten
      ? declaredType(declaration!)
      : { kind: "library", name: { path: [name] }, args: [] };
  }

  /** `import("./a.js").B`. One that names a dependency stays, with the specifier that resolves from anywhere. */
  #importType(node: ts.ImportTypeNode): void {
    const { argument, qualifier, isTypeOf } = node;
    if (!ts.isLiteralTypeNode(argument) || !ts.isStringLiteral(argument.literal)) return;
    const { text } = argument.literal;
    const head = {
      start: node.getStart(this.syntax),
      end: endOfImportCall(node, this.syntax),
      before: isTypeOf ? "typeof " : "",
    };
    const resolution = this.source.resolutions.get(text);
    if (resolution?.kind === "package") {
      if (node.attributes) return;
      const target: ExportTarget = {
        kind: "library",
        name: { specifier: resolution.specifier, style: "inline", path: [] },
        args: [],
      };
      return void this.#found.uses.push({ ...head, target, isInline: true });
    }
    const candidates = this.linked.linker.references.names.entities.module(text, "inline", this.source);
    this.#follow(candidates, head, (qualifier && partsOf(qualifier)) ?? [], isTypeOf ? "value" : "type", node);
  }

  /** Takes the steps that cross modules, which the bundle does not have. The rest stay as they are written. */
  #follow(first: Entity[], head: Use, steps: ts.Identifier[], meaning: Meaning, whole: ts.Node): void {
    const { references } = this.linked.linker;
    let [candidates, end] = [first, head.end];
    for (const step of steps) {
      const isModule = candidates.some(({ kind }) => kind === "module");
      const next = references.names.entities.descend(candidates, [{ name: step.text, via: "." }]);
      // The typedefs of a file are reached through its `export =`.
      const isSibling = next.some(
        (each) => each.kind === "declaration" && !each.declaration.home.owner && each.below.length === 0,
      );
      if (!isModule && !isSibling) break;
      [candidates, end] = [next, step.end];
    }
    const entity = best(references.names.entities.descend(candidates, []), meaning)!;
    const at = { file: this.source.file, offset: this.source.text === this.syntax.text ? head.start : 0 };
    const fault = references.faultOf(entity, () => at);
    if (fault || entity.kind === "missing") return this.#dropUnresolved(whole, fault!);
    const target: ExportTarget =
      entity.kind === "declaration"
        ? {
            ...declaredType(nameableAs(entity.declaration, ts.isExportSpecifier(whole))),
            below: entity.below.map(({ name }) => name),
          }
        : entity.kind === "module"
          ? { kind: "module", file: entity.source.file }
          : { kind: "library", name: { ...entity.name, directive: references.answerFor(entity)?.directive }, args: [] };
    this.#found.uses.push({ ...head, end, target });
  }

  /** A type that names something missing becomes `any`. A clause or a member that does is left out. */
  #dropUnresolved(node: ts.Node, fault: Problem): void {
    this.#found.problems.push(fault);
    const dropped = ts.isExpressionWithTypeArguments(node) || ts.isComputedPropertyName(node) ? node.parent : node;
    const isType = ts.isTypeNode(dropped);
    if (isType || dropped !== node)
      this.#found.uses.push({ start: dropped.getStart(this.syntax), end: dropped.end, before: isType ? "any" : "" });
  }
}

/**
 * A namespace's `default` goes by the top-level name that it stands for, if it has one. An export list cannot hold
 * `A.default`, so there the namespace stands in.
 */
function nameableAs(declaration: Declaration, isListed: boolean): Declaration {
  const { kind, value, home } = declaration;
  if (kind !== "handwritten" || !value.sameAs) return declaration;
  return !value.sameAs.home.owner ? value.sameAs : isListed ? home.owner! : declaration;
}

/** TypeScript's own rules of scope, on this file alone. */
function checkerOf(syntax: ts.SourceFile): ts.TypeChecker {
  const host: ts.CompilerHost = {
    getSourceFile: (name) => (name === syntax.fileName ? syntax : undefined),
    fileExists: (name) => name === syntax.fileName,
    readFile: () => undefined,
    writeFile: () => {},
    getDefaultLibFileName: () => "lib.d.ts",
    getCurrentDirectory: () => "/",
    getCanonicalFileName: (name) => name,
    useCaseSensitiveFileNames: () => true,
    getNewLine: () => "\n",
  };
  return ts.createProgram([syntax.fileName], { noLib: true, noResolve: true, types: [] }, host).getTypeChecker();
}

function partsOf(node: ts.Node): ts.Identifier[] | undefined {
  if (ts.isIdentifier(node)) return [node];
  const [left, right] = ts.isQualifiedName(node)
    ? [node.left, node.right]
    : ts.isPropertyAccessExpression(node)
      ? [node.expression, node.name]
      : [];
  const parts = left && partsOf(left);
  return parts && ts.isIdentifier(right!) ? [...parts, right] : undefined;
}

function isBaseClass({ parent }: ts.ExpressionWithTypeArguments): boolean {
  return ts.isHeritageClause(parent) && parent.token === ts.SyntaxKind.ExtendsKeyword && ts.isClassLike(parent.parent);
}

function declaresName(node: ts.Node): boolean {
  return (
    ts.isTypeParameterDeclaration(node) ||
    ts.isVariableDeclaration(node) ||
    ts.isEnumMember(node) ||
    ts.isModuleDeclaration(node) ||
    ts.isModuleBlock(node.parent)
  );
}

function isTopLevelImport(declared: ts.Node): boolean {
  const statement = ts.findAncestor(
    declared,
    (node) => ts.isImportDeclaration(node) || ts.isImportEqualsDeclaration(node),
  );
  return statement !== undefined && ts.isSourceFile(statement.parent);
}

function isGlobal(declared: ts.Node, { module }: Source): boolean {
  const { parent } = ts.isVariableDeclaration(declared) ? declared.parent.parent : declared;
  return ts.isSourceFile(parent)
    ? module.format === "script"
    : ts.isModuleBlock(parent) && (parent.parent.flags & ts.NodeFlags.GlobalAugmentation) !== 0;
}
