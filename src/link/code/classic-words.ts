// `Function` and `object` mean less to TypeScript than to the author of a classic comment.
import { anySignature, anyType, isPlatformType, keyword, platformType, unionOf } from "../../model/build-types.js";
import type { Declaration } from "../../model/declarations.js";
import type { Project } from "../../model/project.js";
import type { Signature, Slot, TypeNode } from "../../model/types.js";
import { mapChildren } from "../../model/walk.js";

/** Whether consumers hand a value in, get it out, or both. */
type Direction = "in" | "out" | "both";

/** A function or a class. Under `strict`, `Function` alone gives an inline callback's parameters no type. */
export function anyCallback(): TypeNode {
  return unionOf([
    platformType("Function"),
    { kind: "function", signature: { ...anySignature(), receiver: anyType() } },
  ]);
}

export class ClassicWords {
  /** Slots are changed in place, and some are shared. */
  readonly #done = new WeakSet<Slot>();

  constructor(readonly project: Project) {}

  apply({ kind, type, setter, signatures }: Declaration): void {
    // A typedef's name may stand for a parameter.
    if (type) this.#read(type, kind === "typedef" ? "both" : "out");
    if (setter) this.#read(setter, "in");
    for (const signature of signatures) this.#readSignature(signature, "out");
  }

  #readSignature(signature: Signature, direction: Direction): Signature {
    const opposite = direction === "both" ? direction : direction === "in" ? "out" : "in";
    const parameters = signature.parameters.map((each) => ({ ...each, type: this.#read(each.type, opposite) }));
    return { ...signature, parameters, returns: signature.returns && this.#read(signature.returns, direction) };
  }

  #read(type: TypeNode, direction: Direction): TypeNode {
    const read = (child: TypeNode): TypeNode => this.#read(child, direction);
    switch (type.kind) {
      case "slot":
        if (this.#done.has(type) || type.origin !== "written" || !this.project.get(type.at.file)?.isClassic)
          return type;
        this.#done.add(type);
        return Object.assign(type, { type: read(type.type) });
      case "keyword":
        return type.name === "object" && direction !== "in"
          ? platformType("Record", keyword("string"), anyType())
          : type;
      case "function":
        return { ...type, signature: this.#readSignature(type.signature, direction) };
      case "union":
        return unionOf(type.types.map(read));
      case "library":
        if (isPlatformType(type, "Function")) return direction === "out" ? type : anyCallback();
        return isPlatformType(type, "Promise") ? mapChildren(type, read) : type;
      case "array":
      case "tuple":
      case "object":
        return mapChildren(type, read);
      default:
        return type;
    }
  }
}
