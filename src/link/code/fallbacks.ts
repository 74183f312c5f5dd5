// Where a comment says less than the code under it, or a wrapper less than the function in it.
import { bare, simpleName, unwrittenSlot } from "../../model/build-types.js";
import { type Declaration, hasWrittenType, isValue, update } from "../../model/declarations.js";
import { becomeAlias } from "../../model/kinds.js";
import type { Source } from "../../model/project.js";
import type { Signature, TypeNode } from "../../model/types.js";
import { visitDeclaration } from "../../model/walk.js";
import { declareIfCopy } from "../names/copied-values.js";
import { best, declarationOf, type Entity } from "../names/entities.js";
import { Names } from "../names/names.js";
import type { References } from "../names/references.js";

/** `@type {Object}` on `exports.tools = require("./tools")` gives way to what that is. */
export function preferReexported({ entities }: Names, declaration: Declaration): void {
  const { value, type } = declaration;
  if (!value.sameAs || declaration.kind !== "variable" || !type) return;
  const entity = best(entities.follow(value.sameAs), "value")!;
  const word = wordOf(type);
  if (entity.kind === "library") {
    // A dependency may have no types, so the comment stands unless the compiler knows better.
    if (!entity.name.specifier || !type.ifLost || !VAGUE.has(word)) return;
    type.hole = type.ifLost;
    type.origin = "inferred";
  } else if (saysMoreThan(entity, word) || namesOwnClass(entity, type)) {
    becomeAlias(declaration, value.sameAs);
    declaration.type = unwrittenSlot(declaration.at);
  }
}

/** A dependency's class is a type too, which a variable would not pass on. Only the compiler can tell that it is one. */
export function preferLibraryClasses(references: References, declarations: Declaration[]): void {
  const { entities } = references.names;
  const passedOn = declarations.filter(({ kind, type, value, statics }) => {
    if (!value.sameAs || kind !== "variable" || !type?.hole || statics.length > 0) return false;
    const entity = best(entities.follow(value.sameAs), "value")!;
    return entity.kind === "library" && references.answerFor(entity)?.isType === true;
  });
  for (const declaration of passedOn) {
    becomeAlias(declaration, declaration.value.sameAs!);
    declaration.type = unwrittenSlot(declaration.at);
  }
  if (passedOn.length > 0) entities.refresh();
}

/** Whether a module or a declaration is a better type for a value than the one word that its comment has. */
function saysMoreThan(entity: Entity, word: string | undefined): boolean {
  if (!VAGUE.has(word) && !WRONG.has(word)) return false;
  if (entity.kind === "module") return true;
  const declaration = declarationOf(entity);
  if (!declaration) return false;
  // A function with no types of its own says no more than `Function` does.
  if (declaration.kind === "function") return word !== "function" || hasWrittenType(declaration);
  return ["class", "object", "enum"].includes(declaration.kind);
}

/** `@type {Pump}` on a name that is given the class `Pump` means that class, and not an instance of it. */
function namesOwnClass(entity: Entity, type: TypeNode): boolean {
  const declaration = declarationOf(entity);
  return declaration?.kind === "class" && declaration.name === simpleName(type);
}

/** The words that say nothing of a module, an object or a function. */
const VAGUE = new Set<string | undefined>(["any", "object", "function"]);
/** The words that cannot be true of one. */
const WRONG = new Set<string | undefined>(["array", "string", "number", "boolean"]);

/** A type as one word in lower case, if it is that simple. */
function wordOf(type: TypeNode): string | undefined {
  const inner = bare(type);
  if (inner.kind === "array") return "array";
  const keyword = inner.kind === "keyword" && !inner.lost ? inner.name : undefined;
  return (simpleName(type) ?? keyword)?.toLowerCase();
}

/**
 * `exports.map = wrap(map)` may fall back on the comment of `map`. Under another name, the wrapper most likely makes
 * another function of it.
 */
export function describeWrapped({ entities }: Names, { module }: Source): void {
  const describe = (exported: Declaration, name: string | undefined): void => {
    const wrapper = declarationOf(best(entities.follow(exported), "value"));
    if (wrapper) declareIfCopy(entities, wrapper);
    if (wrapper?.kind !== "variable" || !wrapper.value.wraps || wrapper.signatures.length) return;
    const inner = declarationOf(best(entities.follow(wrapper.value.wraps), "value"));
    if (inner?.kind !== "function" || !hasWrittenType(inner)) return;
    const names = [inner.name, inner.naming.longnames?.at(-1)?.steps.at(-1)?.name];
    if (name !== undefined && !names.some((each) => each && stemOf(each) === stemOf(name))) return;
    wrapper.signatures = wrapper.value.promisesInstead ? inner.signatures.map(withOptionalCallback) : inner.signatures;
    wrapper.doc ??= inner.doc;
  };

  for (const { name, declaration } of module.exports) describe(declaration, name === "default" ? undefined : name);
  if (module.assigned) describe(module.assigned, undefined);
  for (const root of module.declarations)
    visitDeclaration(root, (each, owner) => {
      if (owner && each.value.wraps) describe(each, each.name);
    });
}

/** Only where the comment gives a promise as the result, which is what such a call gets. */
function withOptionalCallback(signature: Signature): Signature {
  const { parameters, returns } = signature;
  const last = parameters.at(-1);
  if (!last || last.rest || !returns || wordOf(returns) !== "promise") return signature;
  const isCallback = wordOf(last.type) === "function" || bare(last.type).kind === "function";
  return isCallback ? { ...signature, parameters: parameters.with(-1, { ...last, optional: true }) } : signature;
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
