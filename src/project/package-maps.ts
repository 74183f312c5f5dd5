// The `exports` and `imports` of a package.json, as Node reads them.
import { exports as resolveExports, imports as resolveImports } from "resolve.exports";
import { isRecord } from "../model/json.js";
import type { Package } from "./packages.js";
import { absolute, isInside } from "./paths.js";
import { bestMatch, starIn } from "./patterns.js";

/** What `imports` makes of `#name`, and `exports` of the package's own name: absolute paths, or other packages. */
export function mappedByPackage({ folder, manifest }: Package, specifier: string, given: string[]): string[] {
  const { name, main = "index.js" } = manifest;
  const isSelf = typeof name === "string" && isInside(specifier, name);
  if (!isSelf && !specifier.startsWith("#")) return [];
  if (isSelf && !manifest.exports)
    return [absolute(folder, specifier === name ? String(main) : specifier.slice(name.length + 1))];
  const narrowed = isSelf
    ? { name, exports: withBestKey(manifest.exports, `.${specifier.slice(name.length)}`) }
    : { name: "", imports: withBestKey(manifest.imports, specifier) };
  // Hand-written types go first. A comment may also name what only another loader would find.
  const others = ["import", "require", "browser"].map((condition) => [condition, "node"]);
  const targets = [["types", ...given], given, ...others].flatMap((conditions) => {
    try {
      const resolveIn = isSelf ? resolveExports : resolveImports;
      return resolveIn(narrowed as Parameters<typeof resolveIn>[0], specifier, { conditions, unsafe: true }) ?? [];
    } catch {
      return []; // Nothing is mapped under these conditions.
    }
  });
  return targets.map((target) => (target.startsWith(".") ? absolute(folder, target) : target));
}

/** Of several patterns that match, resolve.exports would take the longest, which is not always Node's choice. */
function withBestKey(map: unknown, subpath: string): unknown {
  if (!isRecord(map)) return map;
  const key = bestMatch(subpath, Object.keys(map));
  return key === undefined ? map : { [key]: map[key] };
}

const CONDITIONS_OF_NODE = new Set(["node", "import", "require", "module-sync", "default"]);

/** Whether `exports`, or else `main`, has Node load this very file. */
export function isLoadedByNode(file: string, { folder, manifest: { exports, main } }: Package): boolean {
  const isFile = (path: string): boolean => (path.includes("*") ? starIn(path, file) !== undefined : path === file);
  if (exports) return targetsForNode(exports).some((target) => isFile(absolute(folder, target)));
  return typeof main === "string" && ["", ".js", "/index.js"].some((ending) => isFile(absolute(folder, main) + ending));
}

function targetsForNode(value: unknown): string[] {
  if (typeof value === "string") return [value];
  if (Array.isArray(value)) return value.flatMap(targetsForNode);
  const branches = Object.entries(isRecord(value) ? value : {});
  return branches.flatMap(([key, part]) =>
    key.startsWith(".") || CONDITIONS_OF_NODE.has(key) ? targetsForNode(part) : [],
  );
}
