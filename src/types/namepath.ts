// The paths by which comments name things: JSDoc's namepaths, and Closure's file paths.
import { pathOf } from "../model/build-types.js";
import type { NamePath, Step } from "../model/types.js";
import { specifierEnd, tokensOf } from "./tokens.js";

const MODULE_NAME = /^module:(?:"([^"]*)"|([^"~#]*\/[^.~#]*|[^.~#]*))/;
const STEP = /([.#~]?)(?:event:)?(?:"([^"]*)"|'([^']*)'|([^.#~]*))/y;

/** Reads a JSDoc namepath. A path that ends in `#` or `.prototype` ends in a nameless `#` step. */
export function parseNamePath(written: string): NamePath {
  const module = MODULE_NAME.exec(written);
  const external = written.startsWith("external:");
  const text = written.slice(module?.[0].length ?? (external ? "external:".length : 0)).replace(/\(\w*\)$/, "");
  const steps: Step[] = [];
  for (let index = 0; index < text.length; index = STEP.lastIndex) {
    STEP.lastIndex = index;
    const [, via, double, single, plain] = STEP.exec(text)!;
    steps.push({ name: double ?? single ?? plain ?? "", via: (via || ".") as Step["via"] });
  }
  if (module) return withPrototypeAsInstance({ steps, module: module[1] ?? module[2] });
  return withPrototypeAsInstance(external ? { steps, external } : { steps });
}

/** `A.prototype.b` as `A#b`. */
export function withPrototypeAsInstance(path: NamePath): NamePath {
  const steps: Step[] = [];
  let onPrototype = false;
  for (const step of path.steps) {
    const hasOwner = steps.length > 0 || path.module !== undefined;
    const isPrototype = hasOwner && step.name === "prototype";
    if (!isPrototype) steps.push(onPrototype ? { ...step, via: "#" } : step);
    onPrototype = isPrototype;
  }
  if (onPrototype) steps.push({ name: "", via: "#" });
  return { ...path, steps };
}

/** Closure's way to name another file's type: `./shapes.Circle`. */
export function parseFilePath(written: string): NamePath {
  const end = specifierEnd(written, 0);
  const names = written.slice(end).split(".").slice(1);
  return { ...pathOf(...names), from: { specifier: written.slice(0, end), style: "require" } };
}

/** The files that a type names in Closure's way. */
export const specifiersIn = (type: string): string[] =>
  tokensOf(type).flatMap(({ kind, text }) => (kind === "file" ? [text.slice(0, specifierEnd(text, 0))] : []));
