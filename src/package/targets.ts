// The scripts that package.json points at, each with the declarations that it names for them.
import { posix } from "node:path";
import { isRecord, type JsonPath } from "../model/json.js";
import { type Manifest, SCRIPT } from "./manifest.js";

/** A path, and where it stands in package.json. */
export interface Pointer {
  path: string;
  at: JsonPath;
}

export interface Target extends Pointer {
  subpath: string;
  conditions: string[];
  types: Pointer[];
  /** Named by a field such as `main`, and not by `exports`. */
  isField: boolean;
}

interface Node {
  value: unknown;
  at: JsonPath;
}

/** In the order in which they are taken for the source. */
const FIELDS = ["source", "main", "module", "browser"];

export const isTypesCondition = (key: string): boolean => key === "types" || key.startsWith("types@");

/** The value of each subpath of `exports`. */
export function subpathsOf({ fields: { exports } }: Manifest): Map<string, Node> {
  if (exports === undefined || exports === null) return new Map();
  if (!isRecord(exports) || !Object.keys(exports).some((key) => key.startsWith(".")))
    return new Map([[".", { value: exports, at: ["exports"] }]]);
  return new Map(Object.entries(exports).map(([subpath, value]) => [subpath, { value, at: ["exports", subpath] }]));
}

export function targetsOf(manifest: Manifest): Target[] {
  const subpaths = subpathsOf(manifest);
  const exported = [...subpaths].flatMap(([subpath, node]) => leaves(subpath, node, []));
  const hasRoot = subpaths.size === 0 || exported.some(({ subpath }) => subpath === ".");
  return hasRoot ? [...exported, ...fieldTargets(manifest, subpaths.size === 0)] : exported;
}

export function typesField(manifest: Manifest): Pointer | undefined {
  const { fields } = manifest;
  const key = ["types", "typings"].find((each) => typeof fields[each] === "string");
  const path = key && inPackage(fields[key] as string);
  if (!path) return undefined;
  const isFile = /\.[cm]?ts$/.test(path);
  // TypeScript tries `x.d.ts` and `x/index.d.ts`; the name tells which is meant.
  const isFolder =
    path.endsWith("/") || /^(types|typings|dist|lib|\.)$/.test(path) || manifest.hasFile(`${path}/index.d.ts`);
  return {
    path: isFile ? path : isFolder ? posix.join(path, "index.d.ts") : `${path.replace(/\.js$/, "")}.d.ts`,
    at: [key],
  };
}

/** Every place to which package.json sends TypeScript, also for a subpath that has no script. */
export function typesPointers(manifest: Manifest): Pointer[] {
  const within = ({ value, at }: Node): Pointer[] => {
    if (typeof value === "object" && value !== null)
      return Object.entries(value).flatMap(([key, part]) =>
        within({ value: part, at: [...at, Array.isArray(value) ? Number(key) : key] }),
      );
    const isTypes = at.slice(1).some((key) => isTypesCondition(String(key)));
    const path = typeof value === "string" && isTypes && inPackage(value);
    return path ? [{ path, at }] : [];
  };
  const field = typesField(manifest);
  const all = [...within({ value: manifest.fields.exports, at: ["exports"] }), ...(field ? [field] : [])];
  return all.filter(({ path }, index) => all.findIndex((each) => each.path === path) === index);
}

function leaves(subpath: string, { value, at }: Node, conditions: string[], types?: Node): Target[] {
  if (Array.isArray(value))
    return value.flatMap((item, index) => leaves(subpath, { value: item, at: [...at, index] }, conditions, types));
  if (isRecord(value)) {
    const own = value.types === undefined ? types : { value: value.types, at: [...at, "types"] };
    return Object.keys(value)
      .filter((key) => !isTypesCondition(key))
      .flatMap((key) => leaves(subpath, { value: value[key], at: [...at, key] }, [...conditions, key], own));
  }
  // Node rejects a target that does not start with "./".
  const path = typeof value === "string" && value.startsWith("./") ? inPackage(value) : undefined;
  if (!path || !(SCRIPT.test(path) || path.endsWith("*")) || path.includes("*") !== subpath.includes("*")) return [];
  return [{ subpath, path, at, conditions, types: types ? typesUnder(types, conditions) : [], isField: false }];
}

/** A `types` condition may branch in its turn. These are the branches that can be taken along with `conditions`. */
function typesUnder({ value, at }: Node, conditions: string[]): Pointer[] {
  if (Array.isArray(value)) return typesUnder({ value: value[0], at: [...at, 0] }, conditions);
  if (!isRecord(value)) {
    const path = typeof value === "string" && inPackage(value);
    return path ? [{ path, at }] : [];
  }
  const isOpen = !conditions.includes("import") && !conditions.includes("require");
  const found: Pointer[] = [];
  for (const key of Object.keys(value)) {
    const isCertain = key === "default" || conditions.includes(key);
    if (isCertain || (isOpen && (key === "import" || key === "require")))
      found.push(...typesUnder({ value: value[key], at: [...at, key] }, conditions));
    if (isCertain) break;
  }
  return found;
}

function fieldTargets(manifest: Manifest, hasDefault: boolean): Target[] {
  return FIELDS.flatMap((key) => {
    const written = manifest.fields[key];
    const isImplied = key === "main" && hasDefault && (typeof written !== "string" || written === "");
    if (isImplied && manifest.fields.module && !manifest.hasFile("index.js")) return [];
    const path = isImplied ? "index.js" : typeof written === "string" && asRequired(manifest, written);
    return path ? [{ subpath: ".", path, at: [key], conditions: [key], types: [], isField: true }] : [];
  });
}

/** `main` may leave out the extension, or name a folder. */
function asRequired(manifest: Manifest, written: string): string | undefined {
  const path = inPackage(written);
  if (!path) return undefined;
  const candidates = [path, `${path}.js`, posix.join(path, "index.js")].filter((each) => SCRIPT.test(each));
  const existing = candidates.find((each) => manifest.hasFile(each));
  if (existing || manifest.hasFile(path) || /\.(json|node|[cm]?tsx?)$/.test(path)) return existing;
  // The file is not built yet.
  const isFolder = !SCRIPT.test(path) && (!path.includes("/") || path.endsWith("/"));
  return isFolder ? candidates.at(-1) : candidates[0];
}

/** A path that leaves the package is ignored. */
function inPackage(written: string): string | undefined {
  const path = posix.normalize(written.replaceAll("\\", "/"));
  return /^(\.\.(\/|$)|\/|\w:)|(^|\/)node_modules\//.test(path) ? undefined : path;
}
