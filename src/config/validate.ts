// Checks options, whether they come from flags, a config file or a caller.
import { closest } from "fastest-levenshtein";
import { catalogue } from "../diagnostics/catalogue.js";
import { nearestName } from "../diagnostics/nearest.js";
import { encodingNamed } from "../model/encodings.js";
import { isBindable } from "../model/names.js";
import type { JsonPath } from "../model/json.js";
import { shapeFault, type Shape, SHAPES } from "./shapes.js";

export interface OptionFault {
  path: JsonPath;
  message: string;
}

/** What the options of other tools are called here. */
const OTHER_NAMES = new Map([
  ["include", "inputs"],
  ["files", "inputs"],
  ["entry", "inputs"],
  ["entries", "inputs"],
  ["entryPoints", "inputs"],
  ["source", "inputs"],
  ["declarationDir", "outDir"],
  ["destination", "outDir"],
  ["output", "outDir"],
  ["declarationMap", "maps"],
]);

const TEXT_RULES = new Map<string, { wanted: string; allows(text: string): boolean }>([
  [
    "encoding",
    {
      wanted: "an encoding, such as utf-8, windows-1252 or shift_jis",
      allows: (label) => encodingNamed(label) !== undefined,
    },
  ],
  ["globalName", { wanted: "an identifier", allows: isBindable }],
  ["moduleName", { wanted: "a package's name", allows: (name) => !/^(\.\.?($|[\\/])|[\\/])/.test(name) }],
  ["outFile", { wanted: "a file that ends in .d.ts, .d.mts or .d.cts", allows: (path) => /\.d\.[cm]?ts$/.test(path) }],
]);

/** `label` words the name of an option, or of a part of one, as its author wrote it. */
export function firstFault(options: object, label: (path: JsonPath) => string = quotedPath): OptionFault | undefined {
  const shapes = new Map<string, Shape>(Object.entries(SHAPES));
  for (const [key, value] of Object.entries(options)) {
    const shape = shapes.get(key);
    if (!shape) return { path: [key], message: `There is no option "${key}". ${advice(key)}` };
    if (value === undefined) continue;
    const wrong = shapeFault(value, shape) ?? valueFault(key, value);
    if (!wrong) continue;
    const path = [key, ...wrong.path];
    return { path, message: `${label(path)} ${wrong.complaint}` };
  }
  return undefined;
}

function quotedPath([key, part]: JsonPath): string {
  return `"${key}${part === undefined ? "" : typeof part === "number" ? `[${part}]` : `.${part}`}"`;
}

function advice(key: string): string {
  if (key === "exclude") return 'To leave files out, add a glob that starts with "!" to "inputs".';
  const keys = Object.keys(SHAPES);
  return `Did you mean "${OTHER_NAMES.get(key) ?? nearestName(key, keys) ?? closest(key, keys)}"?`;
}

/** Faults in a value that has the right shape. */
function valueFault(key: string, value: unknown): ReturnType<typeof shapeFault> {
  const rule = TEXT_RULES.get(key);
  if (rule && !rule.allows(value as string))
    return { path: [], complaint: `must be ${rule.wanted}, not ${JSON.stringify(value)}.` };
  if (key !== "ignore") return undefined;
  for (const [index, code] of (value as string[]).entries()) {
    if (Object.hasOwn(catalogue, code)) continue;
    const nearest = nearestName(code, Object.keys(catalogue));
    const hint = nearest ? ` Did you mean "${nearest}"?` : "";
    return { path: [index], complaint: `must be the code of a diagnostic, not "${code}".${hint}` };
  }
  return undefined;
}
