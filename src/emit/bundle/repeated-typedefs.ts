// `@typedef {import("./Map.js")} Map` is an import in all but name. A bundle would have one for each file that says it.
import { bare } from "../../model/build-types.js";
import { type Declaration, isValue } from "../../model/declarations.js";
import type { PublicExport } from "../../model/project.js";
import type { Problem } from "../../model/source.js";
import type { DeclaredType, LibraryType, TypeNode } from "../../model/types.js";

export class RepeatedTypedefs {
  /** What takes the place of each typedef that was asked about. */
  readonly #chosen = new Map<Declaration, Declaration>();
  /** What was wrong with the typedefs that others have taken the place of. */
  readonly problems: Problem[] = [];
  /** The first of the typedefs that say the same, by what they name and then by how. */
  readonly #firsts = new Map<Declaration | string, Map<string, Declaration>>();

  /** The declaration that the bundle has in place of this one, which is usually the same one. */
  of(declaration: Declaration): Declaration {
    if (declaration.kind !== "typedef") return declaration;
    const chain = new Set<Declaration>();
    let last = declaration;
    while (!this.#chosen.has(last) && !chain.has(last)) {
      chain.add(last);
      last = passedOn(last) ?? this.#firstLike(last);
    }
    const chosen = this.#chosen.get(last) ?? last;
    for (const each of chain) {
      this.#chosen.set(each, chosen);
      if (each !== chosen) this.problems.push(...(each.type!.problems ?? []));
    }
    return chosen;
  }

  export(each: PublicExport): PublicExport {
    const { target } = each;
    if (target.kind !== "declared") return each;
    const declaration = this.of(target.declaration);
    if (declaration === target.declaration) return each;
    return { ...each, target: { ...target, declaration }, typeOnly: isValue(declaration) };
  }

  #firstLike(declaration: Declaration): Declaration {
    const body = referenceIn(declaration) ?? keywordIn(declaration);
    if (!body || declaration.doc || declaration.typeParameters.some((each) => each.constraint ?? each.default))
      return declaration;
    const named =
      body.kind === "declared"
        ? body.declaration
        : JSON.stringify(body.kind === "keyword" ? body : [body.name.specifier, body.name.path]);
    const how = JSON.stringify([
      declaration.name,
      declaration.typeParameters.map(({ name }) => name),
      body.kind === "declared" ? (body.below ?? []) : [],
      body.kind === "keyword" ? [] : [Boolean(body.query), body.args.map(bare)],
    ]);
    const firsts = this.#firsts.get(named) ?? new Map<string, Declaration>();
    this.#firsts.set(named, firsts);
    if (!firsts.has(how)) firsts.set(how, declaration);
    return firsts.get(how)!;
  }
}

/** The body of a top-level typedef that is one name, with nothing but keywords and type parameters for arguments. */
function referenceIn({ kind, type, home, statics }: Declaration): DeclaredType | LibraryType | undefined {
  if (kind !== "typedef" || home.owner || statics.length > 0) return undefined;
  const body = bare(type!);
  if (body.kind !== "declared" && body.kind !== "library") return undefined;
  return body.args.map(bare).every((each) => each.kind === "keyword" || each.kind === "parameter") ? body : undefined;
}

/** The body of a top-level typedef that is a keyword, as an import of something missing is. */
function keywordIn({ kind, type, home, statics }: Declaration): (TypeNode & { kind: "keyword" }) | undefined {
  const body = kind === "typedef" && !home.owner && statics.length === 0 ? bare(type!) : undefined;
  return body?.kind === "keyword" ? body : undefined;
}

/** The type of the same name that a typedef only repeats. */
function passedOn(typedef: Declaration): Declaration | undefined {
  const body = referenceIn(typedef);
  if (body?.kind !== "declared" || body.query || body.below?.length) return undefined;
  const { declaration, args } = body;
  const { typeParameters } = typedef;
  const passesItsOwn =
    args.length === typeParameters.length &&
    args.map(bare).every((each, index) => each.kind === "parameter" && each.name === typeParameters[index]!.name) &&
    !typeParameters.some((each) => each.default);
  const isRepeated = declaration.name === typedef.name && !declaration.home.owner && !declaration.meaning?.global;
  const addsDoc = typedef.doc && !declaration.doc && declaration.kind !== "handwritten";
  return isRepeated && passesItsOwn && !addsDoc ? declaration : undefined;
}
