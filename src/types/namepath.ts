import type { NamePath, Step } from "../model/types.js";

const MODULE_NAME = /^module:(?:"([^"]*)"|([^"~#]*\/[^.~#]*|[^.~#]*))/;
const STEP = /([.#~]?)(?:event:)?(?:"([^"]*)"|'([^']*)'|([^.#~]*))/y;

/** Reads a JSDoc namepath. A path that ends in `#` or `.prototype` ends in a nameless `#` step. */
export function parseNamePath(written: string): NamePath {
  const module = MODULE_NAME.exec(written);
  const external = written.startsWith("external:");
  const text = written.slice(module?.[0].length ?? (external ? "external:".length : 0)).replace(/\(\w*\)$/, "");
  const steps: Step[] = [];
  let onPrototype = false;
  for (let index = 0; index < text.length; index = STEP.lastIndex) {
    STEP.lastIndex = index;
    const [, via, double, single, plain] = STEP.exec(text)!;
    if (plain === "prototype" && steps.length + (module ? 1 : 0) > 0) onPrototype = true;
    else {
      steps.push({ name: double ?? single ?? plain ?? "", via: onPrototype ? "#" : ((via || ".") as Step["via"]) });
      onPrototype = false;
    }
  }
  if (onPrototype) steps.push({ name: "", via: "#" });
  if (module) return { steps, module: module[1] ?? module[2] };
  return external ? { steps, external } : { steps };
}
