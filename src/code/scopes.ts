// Scopes and bindings, and how to get from a node to them. `bind.ts` puts them on the tree.
import { ts } from "ts-morph";
import type { FunctionCode } from "../syntax/nodes.js";
import type { NodeLists } from "./lists.js";

export type BindingKind =
  | "parameter"
  | "var"
  | "let"
  | "const"
  | "function"
  | "class"
  | "import"
  | "this"
  | "arguments"
  /** A name inside `with`, which may be any object's member. */
  | "with"
  /** A name that the file does not declare. */
  | "global";

export type Reference = ts.Identifier | ts.ThisExpression;

/** One variable. Two names mean the same if they have the same binding, however they are spelt. */
export interface Binding {
  name: string;
  kind: BindingKind;
  scope: Scope;
  /** The names that declare it. A `var` or a function may have several. */
  declarations: ts.Identifier[];
  /** Its other mentions, in the order of the text. */
  references: Reference[];
}

export type ScopeKind =
  | "file"
  /** A function's parameters, `this` and `arguments`. */
  | "function"
  /** An arrow's parameters. */
  | "arrow"
  /** A function's body, which holds its `var`s. Default values of parameters cannot see those. */
  | "body"
  /** A field's value or a static block, which have a `this` of their own. */
  | "class member"
  | "block"
  | "with";

export class Scope {
  #bindings?: Map<string, Binding>;

  constructor(
    readonly kind: ScopeKind,
    readonly node: ts.Node,
    readonly parent: Scope | undefined,
    /** The function whose own code this is. */
    readonly owner: FunctionCode | undefined,
    readonly isStrict: boolean,
    readonly lists: NodeLists,
  ) {}

  own(name: string): Binding | undefined {
    return this.#bindings?.get(name);
  }

  /** The binding of `name` in this very scope, which is made if there is none. */
  declare(name: string, kind: BindingKind): Binding {
    this.#bindings ??= new Map();
    let binding = this.#bindings.get(name);
    if (!binding) {
      binding = { name, kind, scope: this, declarations: [], references: [] };
      this.#bindings.set(name, binding);
    }
    return binding;
  }

  /** What `name` means here. `this`, `arguments` and the globals get their bindings when they are first asked for. */
  lookUp(name: string): Binding {
    const declared = this.own(name);
    if (declared) return declared;
    const kind = this.#implicitKind(name);
    return kind ? this.declare(name, kind) : this.parent!.lookUp(name);
  }

  #implicitKind(name: string): BindingKind | undefined {
    if (name === "this") return HOLDS_THIS.has(this.kind) ? "this" : undefined;
    if (this.kind === "function") return name === "arguments" ? "arguments" : undefined;
    if (this.kind === "with") return "with";
    return this.kind === "file" ? "global" : undefined;
  }
}

const HOLDS_THIS = new Set<ScopeKind>(["file", "function", "class member"]);

// The results stand on the nodes, as in TypeScript's own binder, so that a question about a node needs no context.
const BINDING = Symbol("binding");
const SCOPE = Symbol("scope");

type BoundNode = ts.Node & { [BINDING]?: Binding; [SCOPE]?: Scope };

export function setBinding(node: BoundNode, binding: Binding): void {
  node[BINDING] = binding;
}

export function setScope(node: BoundNode, scope: Scope): void {
  node[SCOPE] = scope;
}

/** What a name or `this` stands for, also in parentheses. Nothing for any other node, or for a member's name. */
export function bindingOf(node: ts.Node | undefined): Binding | undefined {
  while (node?.kind === ts.SyntaxKind.ParenthesizedExpression) node = (node as ts.ParenthesizedExpression).expression;
  return (node as BoundNode | undefined)?.[BINDING];
}

/** The scope that `node` opens, or else the innermost one around it. */
export function scopeOf(node: BoundNode): Scope {
  while (!node[SCOPE]) node = node.parent;
  return node[SCOPE];
}

/** The function whose own code `node` is part of. */
export const functionAround = (node: ts.Node): FunctionCode | undefined => scopeOf(node.parent ?? node).owner;

/** Whether `node` is the platform's `name`, and no variable that is spelt the same. */
export function isGlobal(node: ts.Node | undefined, name: string): boolean {
  const binding = bindingOf(node);
  return binding?.kind === "global" && binding.name === name;
}

/** Whether `code`, or a function or block inside it, declares the binding. */
export function isDeclaredIn({ scope }: Binding, code: ts.Node): boolean {
  return code.pos <= scope.node.pos && scope.node.end <= code.end && scope.kind !== "file";
}
