// The evaluator's map from the bindings of top-level code, and of the functions that are read like it, to places.
import type { ts } from "ts-morph";
import { type Binding, bindingOf, type Scope, scopeOf } from "../../code/scopes.js";
import { type Declaration, isDeclaration, type Place } from "../../model/declarations.js";

export const placeOf = (declaration: Declaration): Place => ({ declaration, side: "statics" });

export class BindingPlaces {
  readonly #places = new Map<Binding, Place>();
  readonly #standIns = new Set<Binding>();

  constructor(readonly file: Scope) {}

  /** Says that a variable only stands in for the outer one of its name, as a wrapper's `require` does. */
  passOver(binding: Binding): void {
    this.#standIns.add(binding);
  }

  /** The binding that is meant, behind those that only stand in. */
  meantBy(start: Binding): Binding {
    let binding = start;
    while (this.#standIns.has(binding) && !this.#places.has(binding) && binding.scope.parent) {
      binding = binding.scope.parent.lookUp(binding.name);
    }
    return binding;
  }

  get(binding: Binding | undefined): Place | undefined {
    return binding && this.#places.get(this.meantBy(binding));
  }

  has(binding: Binding | undefined): boolean {
    return this.get(binding) !== undefined;
  }

  /** What a name in the code, or `this`, stands for. */
  of(name: ts.Node | undefined): Place | undefined {
    return this.get(bindingOf(name));
  }

  /** Whether it means the platform's name, or another script's. */
  isGlobal(binding: Binding): boolean {
    const meant = this.meantBy(binding);
    return !this.#places.has(meant) && (meant.kind === "global" || this.#standIns.has(meant));
  }

  isDeclared(binding: Binding): boolean {
    return this.#places.has(binding);
  }

  declare(binding: Binding, place: Place): void {
    this.#places.set(binding, place);
  }

  /** Lets a variable stand for a place while `read` runs. */
  meanwhile(binding: Binding, place: Place, read: () => void): void {
    const before = this.#places.get(binding);
    this.#places.set(binding, place);
    read();
    if (before) this.#places.set(binding, before);
    else this.#places.delete(binding);
  }

  assign(binding: Binding, place: Place): void {
    this.#places.set(this.meantBy(binding), place);
  }

  /** What a comment at `node` means by a name. By default, one at the top of the file. */
  named(name: string, node?: ts.Node): Place | undefined {
    for (let scope: Scope | undefined = node ? scopeOf(node) : this.file; scope; scope = scope.parent) {
      const place = this.get(scope.own(name));
      if (place) return place;
    }
    return undefined;
  }

  /** The variable by which the code at `node` can name a declaration. */
  variableFor(declaration: Declaration, node: ts.Node): Binding | undefined {
    const binding = scopeOf(node).lookUp(declaration.name);
    const place = this.get(binding);
    return place && behindAliases(place).declaration === declaration ? binding : undefined;
  }
}

/** The place itself, where `place` is only another name for it in this file. */
export function behindAliases(place: Place): Place {
  let { declaration } = place;
  while (declaration.kind === "alias" && declaration.target && isDeclaration(declaration.target)) {
    declaration = declaration.target;
  }
  return declaration === place.declaration ? place : { declaration, side: place.side };
}

/** The same for a declaration. */
export const originalOf = (declaration: Declaration): Declaration => behindAliases(placeOf(declaration)).declaration;

/** An object, a function or a class: code declares its members by setting them. */
export const isContainer = ({ kind }: Declaration): boolean =>
  kind === "object" || kind === "function" || kind === "class";
