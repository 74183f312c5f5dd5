// `@typedef {import("./box.js").Box} Box` takes the type parameters of the type that it passes on.
import { anyType, nameType, selfType } from "../../model/build-types.js";
import { type Declaration, isType } from "../../model/declarations.js";
import { declarationOf, type Entity } from "./entities.js";
import type { Names } from "./names.js";
import type { References } from "./references.js";

export function passOnTypeParameters(names: Names): void {
  for (const [typedef, path] of names.global.forwards) {
    const original = declarationOf(names.forwardedBy(typedef));
    if (!original || !isType(original) || original.typeParameters.length === 0) continue;
    if (original.value.hasUnreadBounds) continue;
    // The name may still be used by itself, as its own file uses it.
    typedef.typeParameters = original.typeParameters.map((each) => ({ ...each, default: each.default ?? anyType() }));
    typedef.type!.type = nameType(path, selfType(typedef).args);
  }
}

/** The generic that a typedef passes on, if only a re-export can keep its type parameters, since we do not hold them. */
export function unreadGenericOf(references: References, typedef: Declaration): Entity | undefined {
  const entity = references.names.forwardedBy(typedef);
  if (entity?.kind !== "library") return declarationOf(entity)?.value.hasUnreadBounds ? entity : undefined;
  const answer = references.answerFor(entity);
  return entity.name.path.length === 1 && answer?.isType && answer.arity[1] > 0 ? entity : undefined;
}
