import { ts } from "ts-morph";
import { type Doclet, findTag, readDoclets } from "../../doclet/index.js";
import { holeSlot } from "../../model/build-types.js";
import {
  createDeclaration,
  type Declaration,
  type DeclarationKind,
  NameIndex,
  type Place,
  update,
} from "../../model/declarations.js";
import { countUpTo, flatMap } from "../../model/lists.js";
import type { HelperCall } from "../../model/made-members.js";
import { createModule, type FunctionOutline, type Module } from "../../model/modules.js";
import type { Position, Range } from "../../model/source.js";
import type { NamePath, Signature } from "../../model/types.js";
import type { TypeReader } from "../../types/index.js";
import { type Comment, findDocComments } from "../../syntax/comments.js";
import type { ScanHooks } from "./hooks.js";
import { ownDoclets } from "../tags/own-doclets.js";
import { placeOf, Scope } from "./scope.js";
import { calleeName, type FunctionCode, isFunctionValue, plainName } from "../../syntax/nodes.js";
import type { CodeContext } from "../tags/context.js";
import { restateMemberType } from "../tags/value-tags.js";
import { Bodies } from "../bodies/index.js";
import { findLoaderUses, type LoaderUses } from "../idioms/loaders.js";
import { indexCode } from "../inference/index-code.js";

export interface CodeInScope {
  code: FunctionCode;
  scope: Scope;
  outline?: FunctionOutline;
  doclet?: Doclet;
}

/** The working state of one file's scan. Only `module` outlives it. */
export class FileScan implements CodeContext {
  readonly module: Module;
  readonly comments: Comment[];
  readonly bodies: Bodies;
  readonly loaders: LoaderUses;
  readonly members = new NameIndex();
  readonly root = new Scope();
  readonly scopes: (Range & { scope: Scope })[] = [];
  /** `window`, `globalThis`, or `this` at the top of a script. */
  readonly globals: Declaration;
  /** What `module.exports` is at this point of the code. */
  exports: Declaration;
  /** What it was at the start, and what `exports` is until that is assigned to. */
  readonly firstExports: Declaration;
  /** Variables and parameters that hold `module`. */
  readonly moduleAliases = new Set<Declaration>();
  usesCommonJs = false;
  /** In a `goog.module`, `exports` stands for `module.exports`. */
  isClosureModule = false;
  usesEsModules = false;
  /** The code of each function that may turn out to be a constructor. */
  readonly functions = new Map<Declaration, CodeInScope>();
  /** Functions that have code of their own. */
  readonly withCode = new Map<Declaration, CodeInScope>();
  readonly helperCalls = new Map<ts.Node, HelperCall>();
  /** Classes whose `this.x = …` have been read. */
  readonly finished = new Set<Declaration>();
  /** Functions that a `@type` made variables of. */
  readonly typedFunctions = new Set<Declaration>();
  /** The methods of each class, whose `this.x = …` declare members. */
  readonly methods = new Map<Declaration, CodeInScope[]>();
  /** What each call and wrapper gave, so that one reached by several ways is read once. */
  readonly results = new Map<ts.Node, Place | undefined>();
  /** Functions that are handed to a wrapper, by the stand-in that its parameter is bound to. */
  readonly factories = new Map<Declaration, { code: ts.FunctionExpression | ts.ArrowFunction; scope: Scope }>();
  /** Functions that may make a constructor of their own. */
  readonly mayHoldClasses: CodeInScope[] = [];
  /** What factories build and return. */
  readonly products = new Set<Declaration>();
  /** Classes inside functions, which the compiler cannot name from outside. */
  readonly innerClasses = new Set<Declaration>();
  /** What each variable was declared with. */
  readonly initializers = new Map<Declaration, ts.Expression>();
  /** Members that are another name for a prototype, such as `$.fn`. */
  readonly prototypes = new Map<Declaration, Place>();
  /** Variables that hold `Object.create(null)`: a dictionary, unless members are put on it by name. */
  readonly blanks = new Set<Declaration>();
  /** Properties that are set on a variable, which declare members only if it is all that the module exports. */
  readonly mutations = new Map<Declaration, (() => void)[]>();
  /** What must wait until the top-level code is read. Absent from then on. */
  afterBody?: (() => void)[] = [];
  /** Object literals that a comment calls a `@class`. */
  readonly namedAsClasses: { declaration: Declaration; doclet: Doclet }[] = [];
  /** Closure's `@record` classes. */
  readonly records: Declaration[] = [];
  /** Stand-ins for classes that are known only as a function's parameter. */
  readonly handedClasses = new Set<Declaration>();
  /** The names that the file's doclets give, once that has been asked. */
  documentedNames?: Set<string | undefined>;
  /** The names that are whole statements at the top, as `a.b.Name;` is, once that has been asked. */
  bareNames?: Set<string | undefined>;
  /** Variables and members that start as `null`, `undefined` or nothing, by that first value. */
  readonly placeholders = new Map<Declaration, ts.Expression | undefined>();
  /** Namespaces that `goog.provide` has opened. */
  readonly opened = new Set<Declaration>();
  /** Statics that a comment and a bare name declare: `Model.schema;` */
  readonly stubs = new Set<Declaration>();
  /** Names that have no value yet. */
  readonly pending = new Set<Declaration>();
  /** Stand-ins for things outside this file, by path. */
  readonly foreign = new Map<string, Declaration>();
  /** The modules that are spread into an object. */
  readonly spreads = new Map<Declaration, NamePath[]>();
  /** Where each top-level name is declared. */
  readonly sites = new Map<Declaration, { statement: number; nameEnd: number }>();
  /** The base class in `X = Base.extend(…)`. */
  readonly extended = new Map<Declaration, Place>();
  /** Doclets that describe code which was read. */
  readonly claimed = new Set<Doclet>();
  readonly #byAnchor = new Map<number, Comment[]>();
  readonly #doclets = new Map<Comment, Doclet[]>();

  constructor(
    readonly file: string,
    readonly source: ts.SourceFile,
    readonly types: TypeReader,
    readonly hooks?: ScanHooks,
  ) {
    this.module = createModule(file);
    this.bodies = new Bodies(source);
    this.module.code = indexCode(source, this.bodies);
    this.loaders = findLoaderUses(source, this.module.code.names);
    this.comments = hooks?.comments?.(source) ?? findDocComments(source);
    for (const comment of this.comments) {
      const group = this.#byAnchor.get(comment.anchor);
      if (group) group.push(comment);
      else this.#byAnchor.set(comment.anchor, [comment]);
    }
    this.globals = createDeclaration("object", "globalThis", this.at(0));
    this.exports = createDeclaration("object", "_exports", this.at(0), { naming: { anonymous: true } });
    this.firstExports = this.exports;
  }

  at(where: number | ts.Node): Position {
    return { file: this.file, offset: typeof where === "number" ? where : where.getStart(this.source) };
  }

  range(node: ts.Node): Range {
    return { start: node.getStart(this.source), end: node.end };
  }

  /** The implementation's signature, of a function that was read. */
  signatureOf(code: ts.Node): Signature | undefined {
    return this.module.outline.functions.findLast(({ end }) => end === code.end)?.signatures.at(-1);
  }

  /** Whether a doc comment in `node`, or just before it, has the tag. */
  hasTagWithin({ pos, end }: ts.Node, tag: string): boolean {
    const countBefore = (offset: number): number => countUpTo(this.comments, offset - 1, ({ start }) => start);
    return this.comments
      .slice(countBefore(pos), countBefore(end))
      .some((comment) => this.docletsIn(comment).some((doclet) => findTag(doclet, tag)));
  }

  docletsIn(comment: Comment): Doclet[] {
    let doclets = this.#doclets.get(comment);
    if (!doclets) {
      doclets =
        this.hooks?.doclets?.(comment, this.source) ??
        readDoclets(this.source.text.slice(comment.start, comment.end), comment.start);
      this.#doclets.set(comment, doclets);
    }
    return doclets;
  }

  /** The doclets that describe `node`, which declares `name`. */
  docsOf(node: ts.Node, name?: string): Doclet[] {
    // A comment may also stand between the decorators and what they decorate.
    const decorator = (node as ts.HasModifiers).modifiers?.findLast(ts.isDecorator);
    const comments = (decorator && this.#byAnchor.get(decorator.end)) ?? this.#byAnchor.get(node.pos);
    if (!comments) return [];
    const value = ts.isVariableStatement(node) ? node.declarationList.declarations[0]?.initializer : undefined;
    const code = ts.isFunctionDeclaration(node) ? node : value && isFunctionValue(value) ? value : undefined;
    // What a call makes may be anything that its comment says.
    const isMade = value !== undefined && (ts.isCallExpression(value) || ts.isNewExpression(value));
    const isPlainDeclaration = code === node || (ts.isVariableStatement(node) && !isMade);
    const own = ownDoclets(
      flatMap(comments, (comment) => this.docletsIn(comment)),
      {
        name,
        opensFile: node.pos === 0,
        isNeighbour: (other) => isPlainDeclaration && (this.root.own(other)?.declaration.kind ?? "alias") !== "alias",
        isImport: value !== undefined && calleeName(value) === "require",
        parameters: code?.parameters.map((each) => plainName(each.name)),
      },
    );
    if (!ts.isVariableStatement(node) && !ts.isFunctionDeclaration(node) && !ts.isClassLike(node))
      for (const doclet of own) restateMemberType(doclet, name);
    return own;
  }

  /** Adds a name to the top of the file. */
  declare(kind: DeclarationKind, name: string, where: number | ts.Node): Declaration {
    const declaration = createDeclaration(kind, name, this.at(where));
    this.module.declarations.push(declaration);
    return declaration;
  }

  /** A parameter or a local whose value only the compiler can know. A class may still extend it, so it is declared. */
  declareUnknown(name: ts.Identifier): Place {
    const declaration = this.declare("variable", name.text, name);
    const { at } = declaration;
    const type = holeSlot(at, { kind: "symbol", offset: at.offset, extent: this.range(name) });
    return placeOf(update(declaration, { naming: { nested: true, anonymous: true }, type }));
  }

  /** The stand-in for something that is imported, or that no code in this file declares. */
  standIn(target: NamePath, where: number | ts.Node): Declaration {
    const key = JSON.stringify(target);
    let alias = this.foreign.get(key);
    if (!alias) {
      alias = createDeclaration("alias", target.steps.at(-1)?.name ?? "", this.at(where));
      update(alias, { target, naming: { anonymous: true } });
      this.foreign.set(key, alias);
    }
    return alias;
  }

  scopeAt(offset: number): Scope {
    return this.scopes.findLast(({ start, end }) => start <= offset && offset < end)?.scope ?? this.root;
  }
}
