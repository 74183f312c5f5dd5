// The one walk over a file's code. It gives each node its parent and each name its binding, and fills the lists.
import { SyntaxKind as Kind, ts } from "ts-morph";
import { type FunctionCode, hasModifier } from "../syntax/nodes.js";
import { NodeLists, type Exit, type Invocation, type Variable } from "./lists.js";
import { declaredKind, isReference } from "./name-roles.js";
import { type BindingKind, type Reference, Scope, type ScopeKind, setBinding, setScope } from "./scopes.js";

/** Returns the scope of the file. */
export function bind(source: ts.SourceFile): Scope {
  return new Binder(source).bind();
}

class Binder {
  readonly #lists = new NodeLists();
  // A name may be used before it is declared, so these wait for the end of the walk.
  readonly #references: Reference[] = [];
  readonly #scopesOfReferences: Scope[] = [];
  readonly #blockFunctions: { name: ts.Identifier; scope: Scope }[] = [];

  constructor(readonly source: ts.SourceFile) {}

  bind(): Scope {
    const { source } = this;
    const isStrict = ts.isExternalModule(source) || source.fileName.endsWith(".mjs") || asksForStrict(source);
    const file = new Scope("file", source, undefined, undefined, isStrict, this.#lists);
    setScope(source, file);
    this.#walk(file);
    for (const { name, scope } of this.#blockFunctions) declare(name, hoistedScope(name.text, scope), "function");
    this.#resolveReferences();
    return file;
  }

  /** Keeps its own stack, since generated code can nest deeper than the call stack allows. */
  #walk(file: Scope): void {
    const nodes: ts.Node[] = [this.source];
    const scopes = [file];
    const children: ts.Node[] = [];
    const collect = (child: ts.Node): void => {
      children.push(child);
    };
    for (let node = nodes.pop(); node; node = nodes.pop()) {
      const around = scopes.pop()!;
      const inner = this.#visit(node, isBodyOfWith(node) ? open("with", node, around) : around);
      if (node.kind < Kind.FirstNode) continue;
      ts.forEachChild(node, collect);
      for (let child = children.pop(); child; child = children.pop()) {
        (child as { parent: ts.Node }).parent = node;
        nodes.push(child);
        scopes.push(inner);
      }
    }
  }

  /** Returns the scope of the node's children. */
  #visit(node: ts.Node, scope: Scope): Scope {
    const lists = this.#lists;
    switch (node.kind) {
      case Kind.Identifier:
        lists.names.push(node);
        this.#visitName(node as ts.Identifier, scope);
        return scope;
      case Kind.PrivateIdentifier:
      case Kind.ImportKeyword:
        lists.names.push(node);
        return scope;
      case Kind.StringLiteral:
      case Kind.NoSubstitutionTemplateLiteral:
        if (ts.isElementAccessExpression(node.parent) && node.parent.argumentExpression === node)
          lists.names.push(node);
        return scope;
      case Kind.ThisKeyword:
        lists.thisKeywords.push(node as ts.ThisExpression);
        this.#addReference(node as ts.ThisExpression, scope);
        return scope;
      case Kind.MetaProperty:
        if ((node as ts.MetaProperty).keywordToken === Kind.NewKeyword) lists.newTargets.push(node as ts.MetaProperty);
        else lists.importMetas.push(node as ts.MetaProperty);
        return scope;
      case Kind.CallExpression:
      case Kind.NewExpression:
        lists.calls.push(node as Invocation);
        return scope;
      case Kind.BinaryExpression:
        if (assigns(node as ts.BinaryExpression)) lists.assignments.push(node as ts.BinaryExpression);
        return scope;
      case Kind.VariableDeclaration:
      case Kind.Parameter:
      case Kind.BindingElement:
        lists.variables.push(node as Variable);
        return scope;
      case Kind.ReturnStatement:
      case Kind.ThrowStatement:
      case Kind.BreakStatement:
      case Kind.ContinueStatement:
        lists.exits.push(node as Exit);
        return scope;
      default:
        return this.#visitScope(node, scope);
    }
  }

  /** The nodes whose children may be in another scope than they are. */
  #visitScope(node: ts.Node, scope: Scope): Scope {
    switch (node.kind) {
      case Kind.Block:
        return open(scope.node === node.parent && ts.isFunctionLike(node.parent) ? "body" : "block", node, scope);
      case Kind.CaseBlock:
      case Kind.CatchClause:
      case Kind.ForStatement:
        return open("block", node, scope);
      case Kind.ForInStatement:
      case Kind.ForOfStatement:
        this.#lists.keyLoops.push(node as ts.ForInOrOfStatement);
        return open("block", node, scope);
      case Kind.FunctionDeclaration:
      case Kind.FunctionExpression:
      case Kind.ArrowFunction:
      case Kind.MethodDeclaration:
      case Kind.Constructor:
      case Kind.GetAccessor:
      case Kind.SetAccessor:
        return this.#visitFunction(node as FunctionCode, scope);
      case Kind.ClassDeclaration:
      case Kind.ClassExpression:
        return this.#visitClass(node as ts.ClassLikeDeclaration, scope);
      case Kind.PropertyDeclaration:
        this.#lists.variables.push(node as Variable);
        return open("class member", node, scope);
      case Kind.ClassStaticBlockDeclaration:
        return open("class member", node, scope);
      // These stand on a member, but are evaluated outside it.
      case Kind.ComputedPropertyName:
      case Kind.Decorator:
        return scope.node === node.parent ? scope.parent! : scope;
      default:
        return scope;
    }
  }

  #visitFunction(code: FunctionCode, outer: Scope): Scope {
    this.#lists.functions.push(code);
    if (ts.isFunctionDeclaration(code) && code.name) this.#declareFunction(code, code.name, outer);
    let parent = outer;
    // The name of a function expression is seen only inside it, where a parameter or a variable may hide it.
    if (ts.isFunctionExpression(code) && code.name) {
      parent = new Scope("block", code, outer, outer.owner, outer.isStrict, this.#lists);
      declare(code.name, parent, "function");
    }
    const isStrict = outer.isStrict || (code.body !== undefined && ts.isBlock(code.body) && asksForStrict(code.body));
    const scope = new Scope(ts.isArrowFunction(code) ? "arrow" : "function", code, parent, code, isStrict, this.#lists);
    setScope(code, scope);
    return scope;
  }

  #declareFunction(code: ts.FunctionDeclaration, name: ts.Identifier, scope: Scope): void {
    const isPlain = !code.asteriskToken && !hasModifier(code, Kind.AsyncKeyword);
    if (holdsVars(scope)) declare(name, varScopeOf(name.text, scope), "function");
    else if (isPlain && !scope.isStrict) this.#blockFunctions.push({ name, scope });
    else declare(name, scope, "function");
  }

  #visitClass(code: ts.ClassLikeDeclaration, outer: Scope): Scope {
    this.#lists.classes.push(code);
    const scope = new Scope("block", code, outer, outer.owner, true, this.#lists);
    setScope(code, scope);
    if (code.name) declare(code.name, ts.isClassDeclaration(code) ? outer : scope, "class");
    return scope;
  }

  #visitName(name: ts.Identifier, scope: Scope): void {
    if (isReference(name)) {
      this.#addReference(name, scope);
      return;
    }
    const kind = declaredKind(name);
    if (kind) declare(name, kind === "var" ? varScopeOf(name.text, scope) : scope, kind);
  }

  #addReference(reference: Reference, scope: Scope): void {
    this.#references.push(reference);
    this.#scopesOfReferences.push(scope);
  }

  #resolveReferences(): void {
    for (let at = 0; at < this.#references.length; at++) {
      const reference = this.#references[at]!;
      const binding = this.#scopesOfReferences[at]!.lookUp(ts.isIdentifier(reference) ? reference.text : "this");
      binding.references.push(reference);
      setBinding(reference, binding);
    }
  }
}

function open(kind: ScopeKind, node: ts.Node, outer: Scope): Scope {
  const owner = kind === "class member" ? undefined : outer.owner;
  const scope = new Scope(kind, node, outer, owner, outer.isStrict, outer.lists);
  setScope(node, scope);
  return scope;
}

function declare(name: ts.Identifier, scope: Scope, kind: BindingKind): void {
  const binding = scope.declare(name.text, kind);
  binding.declarations.push(name);
  setBinding(name, binding);
}

/** The object of `with (object) body` is outside the statement's scope. */
function isBodyOfWith(node: ts.Node): boolean {
  const parent = node.parent as ts.Node | undefined;
  return parent?.kind === Kind.WithStatement && (parent as ts.WithStatement).statement === node;
}

const holdsVars = ({ kind }: Scope): boolean => kind === "file" || kind === "body" || kind === "class member";

/** Where `var name` lands. One that repeats a parameter is that parameter. */
function varScopeOf(name: string, start: Scope): Scope {
  let scope = start;
  while (!holdsVars(scope)) scope = scope.parent!;
  return scope.kind === "body" && scope.parent!.own(name) ? scope.parent! : scope;
}

const BLOCK_SCOPED = new Set<BindingKind | undefined>(["let", "const", "class", "parameter"]);

/** In sloppy mode a block's function is a `var` too, unless a parameter or a `let` on the way out has its name. */
function hoistedScope(name: string, block: Scope): Scope {
  const target = varScopeOf(name, block);
  for (let scope = block; scope !== target;) {
    scope = scope.parent!;
    if (BLOCK_SCOPED.has(scope.own(name)?.kind)) return block;
  }
  return target;
}

const assigns = ({ operatorToken: { kind } }: ts.BinaryExpression): boolean =>
  kind >= Kind.FirstAssignment && kind <= Kind.LastAssignment;

/** `"use strict"` among the strings that open a file or a function. */
function asksForStrict({ statements }: ts.SourceFile | ts.Block): boolean {
  for (const statement of statements) {
    if (!ts.isExpressionStatement(statement) || !ts.isStringLiteral(statement.expression)) return false;
    if (statement.expression.text === "use strict") return true;
  }
  return false;
}
