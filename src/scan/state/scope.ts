import { type Declaration, isDeclaration, type Place } from "../../model/declarations.js";

export const placeOf = (declaration: Declaration): Place => ({ declaration, side: "statics" });

/** What the names of top-level code, or of a wrapper function, stand for. */
export class Scope {
  readonly #places = new Map<string, Place>();
  /** What `this` is, in a wrapper that was called on something. */
  self?: Place;

  constructor(readonly parent?: Scope) {}

  /** The scope of a block in this one. */
  child(): Scope {
    return Object.assign(new Scope(this), { self: this.self });
  }

  get(name: string): Place | undefined {
    return this.#places.get(name) ?? this.parent?.get(name);
  }

  own(name: string): Place | undefined {
    return this.#places.get(name);
  }

  bind(name: string, place: Place): void {
    this.#places.set(name, place);
  }

  /** Changes a name where it was declared. */
  rebind(name: string, place: Place): void {
    if (this.#places.has(name) || !this.parent) this.#places.set(name, place);
    else this.parent.rebind(name, place);
  }
}

/** The place itself, where `place` is only another name for it in this file. */
export function behindAliases(place: Place): Place {
  let { declaration } = place;
  while (declaration.kind === "alias" && declaration.target && isDeclaration(declaration.target))
    declaration = declaration.target;
  return declaration === place.declaration ? place : { declaration, side: place.side };
}

/** An object, a function or a class: code declares its members by setting them. */
export const isContainer = ({ kind }: Declaration): boolean =>
  kind === "object" || kind === "function" || kind === "class";
