// What each option may hold, in the words of JSON Schema. A test keeps schema.json equal to this table.
import { nearestName } from "../diagnostics/nearest.js";
import { isRecord, type JsonPath } from "../model/json.js";
import type { Config } from "../model/options.js";

export type Shape =
  | { type: "boolean" | "function" }
  | { type: "number"; minimum: number; maximum: number }
  | { type: "string"; enum?: string[]; minLength?: 1 }
  | { type: "array"; items: Shape; minItems?: 1 }
  | { type: "object"; additionalProperties: Shape };

const SWITCH: Shape = { type: "boolean" };
const TEXT: Shape = { type: "string", minLength: 1 };
const LIST: Shape = { type: "array", items: TEXT };
const TABLE: Shape = { type: "object", additionalProperties: TEXT };

export const SHAPES: Record<keyof Config, Shape> = {
  inputs: LIST,
  entries: LIST,
  outDir: TEXT,
  rootDir: TEXT,
  cwd: TEXT,
  encoding: TEXT,
  write: SWITCH,
  private: SWITCH,
  stripInternal: SWITCH,
  hide: LIST,
  overrides: SWITCH,
  examples: SWITCH,
  compare: TEXT,
  fix: SWITCH,
  dryRun: SWITCH,
  workspaces: SWITCH,
  verify: SWITCH,
  strict: SWITCH,
  ignore: LIST,
  minCoverage: { type: "number", minimum: 0, maximum: 100 },
  outFile: TEXT,
  moduleName: TEXT,
  globalName: TEXT,
  ambient: SWITCH,
  formats: { type: "array", items: { type: "string", enum: ["esm", "cjs"] }, minItems: 1 },
  maps: SWITCH,
  check: SWITCH,
  force: SWITCH,
  names: TABLE,
  namesFrom: LIST,
  typedefs: { type: "string", enum: ["alias", "interface"] },
  documented: SWITCH,
  select: LIST,
  filter: { type: "function" },
  plugins: LIST,
  tags: TABLE,
  cache: SWITCH,
  cacheDir: TEXT,
};

/** Where a value departs from its shape. `complaint` completes a sentence about that part. */
export function shapeFault(value: unknown, shape: Shape): { path: JsonPath; complaint: string } | undefined {
  if (!fits(value, shape)) {
    const nearest = "enum" in shape && typeof value === "string" && nearestName(value, shape.enum!);
    const hint = nearest ? ` Did you mean "${nearest}"?` : "";
    return { path: [], complaint: `must be ${describeShape(shape)}, not ${describeValue(value)}.${hint}` };
  }
  if (shape.type !== "array" && shape.type !== "object") return undefined;
  const parts = Array.isArray(value) ? value.entries() : Object.entries(value as object);
  for (const [key, part] of parts) {
    const inner = shapeFault(part, shape.type === "array" ? shape.items : shape.additionalProperties);
    if (inner) return { ...inner, path: [key, ...inner.path] };
  }
  return undefined;
}

function fits(value: unknown, shape: Shape): boolean {
  switch (shape.type) {
    case "number":
      return typeof value === "number" && value >= shape.minimum && value <= shape.maximum;
    case "string":
      return typeof value === "string" && (shape.enum?.includes(value) ?? value !== "");
    case "array":
      return Array.isArray(value) && value.length >= (shape.minItems ?? 0);
    case "object":
      return isRecord(value);
    default:
      return typeof value === shape.type;
  }
}

function describeShape(shape: Shape): string {
  switch (shape.type) {
    case "boolean":
      return "true or false";
    case "function":
      return "a function";
    case "number":
      return `a number from ${shape.minimum} to ${shape.maximum}`;
    case "string":
      return shape.enum?.map((each) => `"${each}"`).join(" or ") ?? "a string with text in it";
    case "array":
      return `an array of ${shape.minItems ? "one or more " : ""}strings`;
    case "object":
      return "an object whose values are strings";
  }
}

function describeValue(value: unknown): string {
  if (typeof value === "string") return JSON.stringify(value);
  if (typeof value === "function") return "a function";
  if (Array.isArray(value)) return value.length ? "an array" : "an empty array";
  return isRecord(value) ? "an object" : String(value);
}
