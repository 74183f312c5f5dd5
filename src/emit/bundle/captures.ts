// In one file, `import("./a.js").Item` becomes `Item`, which a type parameter or a namespace's member may then capture.
// A declaration loses its name only if it is used where that would happen.
import { type Declaration, rootOf } from "../../model/declarations.js";
import type { Signature } from "../../model/types.js";
import { ownTypes, visitType } from "../../model/walk.js";

export class Captures {
  readonly #forbidden = new Map<Declaration, Set<ReadonlySet<string>>>();
  /** For each declaration, the top-level ones in whose namespaces it is named. */
  readonly #namespaces = new Map<Declaration, Set<Declaration>>();

  forbid(root: Declaration, names: ReadonlySet<string>): void {
    if (names.size > 0) this.#forbidden.set(root, (this.#forbidden.get(root) ?? new Set()).add(names));
  }

  inNamespace(holder: Declaration, root: Declaration): void {
    this.#namespaces.set(root, (this.#namespaces.get(root) ?? new Set()).add(holder));
  }

  /** `site` has types that name these. */
  inDeclaration(site: Declaration, named: { declaration: Declaration; query?: boolean }[]): void {
    if (named.length === 0) return;
    const { types, values } = namesAround(site);
    let outermost = site;
    while (outermost.home.owner?.home.owner) outermost = outermost.home.owner;
    const { owner, side } = outermost.home;
    for (const { declaration, query } of named) {
      const root = rootOf(declaration);
      this.forbid(root, query ? values : types);
      if (owner && side === "statics") this.inNamespace(owner, root);
    }
  }

  isCaptured(root: Declaration, name: string, namesIn: (holder: Declaration) => ReadonlySet<string>): boolean {
    for (const names of this.#forbidden.get(root) ?? []) if (names.has(name)) return true;
    for (const holder of this.#namespaces.get(root) ?? []) if (namesIn(holder).has(name)) return true;
    return false;
  }
}

/** The type parameters and the parameters that are in scope somewhere in a declaration's types. */
function namesAround(site: Declaration): { types: Set<string>; values: Set<string> } {
  const [types, values] = [new Set<string>(), new Set<string>()];
  const addSignature = ({ typeParameters, parameters }: Signature): void => {
    for (const { name } of typeParameters) types.add(name);
    for (const { name } of parameters) values.add(name);
  };
  for (let each: Declaration | undefined = site; each; each = each.home.owner)
    for (const { name } of each.typeParameters) types.add(name);
  site.signatures.forEach(addSignature);
  for (const root of ownTypes(site)) {
    visitType(root, (type) => {
      if (type.kind === "function") addSignature(type.signature);
      else if (type.kind === "mapped" || type.kind === "infer") types.add(type.name);
      else if (type.kind === "object")
        for (const member of type.members) if ("signature" in member) addSignature(member.signature);
    });
  }
  return { types, values };
}
