// Calls that put members on an object, or close it to more.
import type { Call, Finding } from "./findings.js";

/** `Object.assign(target, a, b)`, `_.extend(target, a)`, `mixin(target, a)` */
export function assign({ is, isStandard, args: [target, ...sources] }: Call): Finding | undefined {
  if (!target || !(is("assign") || is("mixin"))) return undefined;
  return { kind: "copy", target, sources, isStandard, givesTarget: is("assign") };
}

/** `Object.freeze(target)`, `Object.seal(target)` */
export function freeze({ is, isStandard, args: [target] }: Call): Finding | undefined {
  const locks = isStandard && (is("freeze") || is("seal"));
  return locks && target ? { kind: "lock", target, isFrozen: is("freeze") } : undefined;
}

/** `Object.defineProperty(target, "name", { … })` */
export function defineProperty({ is, isStandard, args: [target, key, descriptor] }: Call): Finding | undefined {
  if (!is("defineProperty") || !target || !key) return undefined;
  return { kind: "descriptor", target, key, descriptor, isStandard };
}

/** `Object.defineProperties(target, { name: { … } })` */
export function defineProperties({ is, isStandard, args: [target, descriptors] }: Call): Finding | undefined {
  if (!is("defineProperties") || !target || !descriptors) return undefined;
  return { kind: "descriptors", target, descriptors, isStandard };
}

/** `target.__defineGetter__("name", function () { … })` */
export function defineGetter({ is, receiver: target, args: [key, getter] }: Call): Finding | undefined {
  if (!is("defineGetter") || !target) return undefined;
  return key && getter && { kind: "getter", target, key, getter };
}
