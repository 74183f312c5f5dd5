import { posix, resolve, sep } from "node:path";
import { statOf } from "./disk.js";

/** What a source's name may end in. */
export const SOURCE_ENDINGS = ".js .jsx .mjs .cjs .jsdoc .ts .tsx .mts .cts .d.ts .d.mts .d.cts".split(" ");

/** Paths are absolute and use forward slashes everywhere inside the tool, as TypeScript's do. */
export function absolute(...parts: string[]): string {
  const path = fromSystem(resolve(...parts));
  const last = parts.at(-1)!;
  // A script or a config from Windows must work elsewhere, where a name may also truly hold a backslash.
  if (sep !== "/" || !last.includes("\\") || statOf(path)) return path;
  return resolve(...parts.slice(0, -1), last.replaceAll("\\", "/"));
}

/** Windows takes `c:` and `C:` for one drive, and each program spells it in its own way. */
export function fromSystem(path: string, separator: string = sep): string {
  return separator === "/" ? path : path.replaceAll(separator, "/").replace(/^[a-z]:/, (drive) => drive.toUpperCase());
}

/** `/`, `C:/` or `//host/share`. `posix.dirname` leaves `C:` of `C:/a`. */
const ROOT = /^(\/|[A-Za-z]:\/?|\/\/[^/]+\/[^/]+\/?)$/;

/** Nothing for a root. */
export function parentOf(path: string): string | undefined {
  if (ROOT.test(path)) return undefined;
  const parent = posix.dirname(path);
  if (parent === path) return undefined;
  return /^[A-Za-z]:$/.test(parent) ? `${parent}/` : parent;
}

/** `posix.join`, which would lose one of the two slashes that open a network path of Windows. */
export function joinPath(...parts: string[]): string {
  const joined = posix.join(...parts);
  return /^\/\/[^/]/.test(parts[0] ?? "") ? `/${joined}` : joined;
}

export function isInside(file: string, folder: string): boolean {
  return file === folder || file.startsWith(folder.endsWith("/") ? folder : `${folder}/`);
}

/** Folders on two drives have none, and get the first one's root. */
export function commonFolder(folders: string[]): string {
  const above = foldersUpFrom(folders[0]!);
  return above.find((common) => folders.every((folder) => isInside(folder, common))) ?? above.at(-1)!;
}

export const withoutExtension = (path: string): string => path.replace(/(\.d)?\.[cm]?[jt]sx?$/, "");

/** `a.mjs` gives `a.d.mts`. */
export function declarationName(file: string): string {
  return /\.d\.[cm]?ts$/.test(file) ? file : file.replace(/(?:\.([cm]?)[jt]sx?|\.jsdoc)?$/, ".d.$1ts");
}

/** Where a source's declarations go. One from above the root goes under `_parent`, never outside the output folder. */
export function outputPath(file: string, rootDir: string, outDir: string): string {
  const parts = posix.relative(rootDir, file).split("/");
  return joinPath(
    outDir,
    declarationName(parts.map((part) => (part === ".." ? "_parent" : part.replace(/:$/, ""))).join("/")),
  );
}

/** The folder and each one above it. */
export function foldersUpFrom(folder: string): string[] {
  const parent = parentOf(folder);
  return parent === undefined ? [folder] : [folder, ...foldersUpFrom(parent)];
}

/** `a.override.d.ts` for `a.js`, and `a.override.d.mts` for `a.mjs`. */
export const overrideName = (file: string): string => declarationName(file).replace(/\.d\.[cm]?ts$/, ".override$&");

export const isOverrideFile = (file: string): boolean => /\.override\.d\.[cm]?ts$/.test(file);

/** On macOS and Windows, `Map.d.ts` is also the file `map.d.ts`. */
export const looseName = (path: string): string => path.normalize().toLowerCase();
