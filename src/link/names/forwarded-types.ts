// `@typedef {import("./box.js").Box} Box` takes the type parameters of the type that it passes on.
import { anyType, nameType, selfType } from "../../model/build-types.js";
import { isType } from "../../model/declarations.js";
import { declarationOf } from "./entities.js";
import type { Names } from "./names.js";

export function passOnTypeParameters(names: Names): void {
  for (const [typedef, path] of names.global.forwards) {
    const original = declarationOf(names.forwardedBy(typedef));
    if (!original || !isType(original) || original.typeParameters.length === 0) continue;
    // The name may still be used by itself, as its own file uses it.
    typedef.typeParameters = original.typeParameters.map((each) => ({ ...each, default: each.default ?? anyType() }));
    typedef.type!.type = nameType(path, selfType(typedef).args);
  }
}
