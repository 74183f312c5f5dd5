// Where a comment says less than the code under it, or a wrapper less than the function in it.
import { bare, simpleName, unwrittenSlot } from "../../model/build-types.js";
import { type Declaration, hasWrittenType, isValue, update } from "../../model/declarations.js";
import { becomeAlias } from "../../model/kinds.js";
import type { Source } from "../../model/project.js";
import type { TypeNode } from "../../model/types.js";
import { visitDeclaration } from "../../model/walk.js";
import { best, declarationOf } from "../names/entities.js";
import { Names } from "../names/names.js";

/** `@type {Object}` on `exports.tools = require("./tools")` gives way to what that is. */
export function preferReexported({ entities }: Names, declaration: Declaration): void {
  const { value, type } = declaration;
  if (!value.sameAs || declaration.kind !== "variable" || !type) return;
  const entity = best(entities.follow(value.sameAs), "value")!;
  const kind = entity.kind === "module" ? "object" : declarationOf(entity)?.kind;
  const isCallable = kind === "function" || kind === "class";
  const word = bare(type).kind === "array" ? "array" : (simpleName(type) ?? keywordOf(type))?.toLowerCase();
  // A dependency may have no types, so the comment stands unless the compiler knows better.
  if (
    entity.kind === "library" &&
    entity.name.specifier &&
    type.ifLost &&
    ["any", "object", "function"].includes(word!)
  )
    return void Object.assign(type, { hole: type.ifLost, origin: "inferred" });
  if (!(isCallable || kind === "object" || kind === "enum") || !VAGUE_OR_WRONG.has(word)) return;
  // A function with no types of its own says no more than the comment does.
  if (kind === "function" && word === "function" && !hasWrittenType(declarationOf(entity)!)) return;
  becomeAlias(declaration, value.sameAs);
  declaration.type = unwrittenSlot(declaration.at);
}

/** The words that say nothing of a module, an object or a function, and those that cannot be true of one. */
const VAGUE_OR_WRONG = new Set<string | undefined>("any object function array string number boolean".split(" "));

function keywordOf(type: TypeNode): string | undefined {
  const inner = bare(type);
  return inner.kind === "keyword" && !inner.lost ? inner.name : undefined;
}

/**
 * `exports.map = wrap(map)` may fall back on the comment of `map`. Under another name, the wrapper most likely makes
 * another function of it.
 */
export function describeWrapped({ entities }: Names, { module }: Source): void {
  const describe = (wrapper: Declaration | undefined, name: string | undefined): void => {
    if (wrapper?.kind !== "variable" || !wrapper.value.wraps || wrapper.signatures.length) return;
    const inner = declarationOf(best(entities.follow(wrapper.value.wraps), "value"));
    if (inner?.kind !== "function" || !hasWrittenType(inner)) return;
    const names = [inner.name, inner.naming.longnames?.at(-1)?.steps.at(-1)?.name];
    if (name !== undefined && !names.some((each) => each && stemOf(each) === stemOf(name))) return;
    wrapper.signatures = inner.signatures;
    wrapper.doc ??= inner.doc;
  };
  const valueOf = (exported: Declaration): Declaration | undefined =>
    declarationOf(best(entities.follow(exported), "value"));
  for (const { name, declaration } of module.exports)
    describe(valueOf(declaration), name === "default" ? undefined : name);
  if (module.assigned) describe(valueOf(module.assigned), undefined);
  for (const root of module.declarations)
    visitDeclaration(root, (each, owner) => void (owner && each.value.wraps && describe(valueOf(each), each.name)));
}

/** Bundlers tell two names apart by `$1`, and authors by an underscore. */
const stemOf = (name: string): string => name.replace(/^_+|_+$|\$\d+$/g, "");

/** A privacy tag on the whole of a module marks a detail of how it is built. Where that is the package, it hides nothing. */
export function unhideEntry({ entities }: Names, { module }: Source): void {
  const values = module.exports.filter(({ declaration }) => isValue(declaration));
  const isOnlyDefault = values.length === 1 && values[0]!.name === "default" && module.stars.length === 0;
  const whole = module.assigned ?? (isOnlyDefault ? values[0]!.declaration : undefined);
  const entity = whole && best(entities.follow(whole), "value");
  if (!entity || entity.kind === "missing") return;
  for (const each of [whole, ...entity.through, declarationOf(entity)])
    if (each) update(each, { privacy: { access: undefined, ignored: false } });
}
