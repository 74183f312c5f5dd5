// Calls that link one class or prototype to another.
import type { Call, Finding } from "./findings.js";

/** `util.inherits(Derived, Base)`, `__extends(Derived, Base)`. Only the transpilers' helpers pass static members on. */
export function inherits({ is, args: [target, base] }: Call): Finding | undefined {
  if (!is("inheritPrototype") && !is("inheritClass")) return undefined;
  return target && base && { kind: "inherit", target, base, passesStatics: is("inheritClass") };
}

/** `Object.setPrototypeOf(Derived.prototype, Base.prototype)` */
export function setPrototypeOf({ is, args: [target, parent] }: Call): Finding | undefined {
  return is("setPrototype") ? target && parent && { kind: "set-prototype", target, parent } : undefined;
}

/** `Object.create(Base.prototype, descriptors)`, `_.create(Base.prototype, members)` */
export function create({ is, isStandard, args: [parent, ...rest] }: Call): Finding | undefined {
  if (!is("create") || !parent) return undefined;
  return {
    kind: "create",
    parent,
    isStandard,
    ...(isStandard ? { descriptors: rest[0], sources: [] } : { sources: rest }),
  };
}

/** `Base.extend({ … })` */
export function subclass({ is, receiver: base, args: [members, statics] }: Call): Finding | undefined {
  return is("subclass") && base ? { kind: "subclass", base, members, statics } : undefined;
}
