import { pathOf, unionOf } from "../model/build-types.js";
import type { TypeNode } from "../model/types.js";
import { referenceTo } from "./closure.js";

const NAME = /^\s*(?:import\((?:"([\w@./-]+)"|'([\w@./-]+)')\)\.)?([A-Za-z_$][\w$]*(?:\.[A-Za-z_$][\w$]*){0,8})\s*$/;

/** `A`, `a.B | null`, `import("./a.js").C|undefined`. Most types are no more than this, and need no parser. */
export function unionOfNames(text: string): TypeNode | undefined {
  const types: TypeNode[] = [];
  for (const member of text.split("|")) {
    const [, double, single, dotted] = NAME.exec(member) ?? [];
    if (!dotted || dotted.includes(".prototype")) return undefined;
    const { steps } = pathOf(...dotted.split("."));
    const specifier = double ?? single;
    types.push(
      specifier
        ? { kind: "name", path: { steps, from: { specifier, style: "inline" } }, args: [] }
        : referenceTo({ steps }),
    );
  }
  return types.length === 1 ? types[0] : unionOf(types);
}
