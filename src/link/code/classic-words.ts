// `Function` and `object` mean less to TypeScript than to the author of a classic comment.
import {
  anyCall,
  anySignature,
  anyType,
  isAnyObject,
  isKeyword,
  isPlatformType,
  keyword,
  platformType,
  tableOf,
  unionOf,
} from "../../model/build-types.js";
import type { Declaration } from "../../model/declarations.js";
import type { Project } from "../../model/project.js";
import type { Signature, Slot, TypeNode } from "../../model/types.js";
import { mapChildren } from "../../model/walk.js";

/** Whether consumers hand a value in, get it out, or both. They may replace one that is stored. A typedef may stand anywhere. */
type Direction = "in" | "out" | "stored" | "both" | "unknown";

const OPPOSITES = { in: "out", out: "in", stored: "in", both: "both", unknown: "unknown" } as const;

/** Whether consumers are sure to read from the value. */
const IS_READ = { in: false, out: true, stored: true, both: true, unknown: false } as const;

/** A function or a class. Under `strict`, `Function` alone gives an inline callback's parameters no type. */
export function anyCallback(): TypeNode {
  return unionOf([platformType("Function"), anyCall()]);
}

/** `Function` itself would fit no parameter that wants a callback. */
const anyFunctionResult = (): TypeNode => ({ kind: "function", signature: anySignature() });

export class ClassicWords {
  /** Slots are changed in place, and some are shared. */
  readonly #done = new WeakSet<Slot>();

  constructor(readonly project: Project) {}

  apply({ kind, type, setter, signatures, readonly }: Declaration): void {
    const stored = kind === "variable" && !readonly ? "stored" : "out";
    if (type) this.#read(type, kind === "typedef" ? "unknown" : stored);
    if (setter) this.#read(setter, "in");
    for (const signature of signatures) this.#readSignature(signature, "out");
  }

  #readSignature(signature: Signature, direction: Direction): Signature {
    const parameters = signature.parameters.map((each) => ({
      ...each,
      type: this.#read(each.type, OPPOSITES[direction]),
    }));
    return { ...signature, parameters, returns: signature.returns && this.#read(signature.returns, direction) };
  }

  #readSlot(slot: Slot, direction: Direction): void {
    if (this.#done.has(slot) || !this.project.get(slot.at.file)?.isClassic) return;
    this.#done.add(slot);
    const isEmptyObject = slot.type.kind === "object" && slot.type.members.length === 0;
    // `{}` that consumers read from is a table, whether a comment says it or a field starts so.
    if ((direction === "out" || direction === "stored") && isEmptyObject) slot.type = tableOf(anyType());
    else if (slot.origin === "written") slot.type = this.#read(slot.type, direction);
  }

  #read(type: TypeNode, direction: Direction): TypeNode {
    const read = (child: TypeNode): TypeNode => this.#read(child, direction);
    switch (type.kind) {
      case "slot":
        this.#readSlot(type, direction);
        return type;
      case "keyword":
        return type.name === "object" && IS_READ[direction] ? tableOf(anyType()) : type;
      case "function":
        return { ...type, signature: this.#readSignature(type.signature, direction) };
      case "union":
        return unionOf((direction === "in" ? withChoicesKept(type.types) : type.types).map(read));
      case "library":
        if (isPlatformType(type, "Function")) return direction === "out" ? anyFunctionResult() : anyCallback();
        return isPlatformType(type, "Promise") ? mapChildren(type, read) : type;
      case "array":
      case "tuple":
        return mapChildren(type, read);
      case "object":
        return mapChildren(type, (member) => this.#read(member, direction === "unknown" ? "both" : direction));
      default:
        return type;
    }
  }
}

/**
 * `any` would swallow a parameter's other choices. `Object` beside them means an object, and `*` beside a function must
 * leave an inline callback its types.
 */
function withChoicesKept(choices: TypeNode[]): TypeNode[] {
  const others = choices.filter((each) => !isKeyword(each, "any", "null", "undefined"));
  const hasFunction = others.some((each) => each.kind === "function" || isPlatformType(each, "Function"));
  return choices.flatMap((each) => {
    if (isAnyObject(each)) return others.length > 0 ? keyword("object") : each;
    const isAny = each.kind === "keyword" && each.name === "any" && !each.lost;
    return isAny && hasFunction ? [{ kind: "object", members: [] }, keyword("null"), keyword("undefined")] : each;
  });
}
