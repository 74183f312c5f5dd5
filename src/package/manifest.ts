// A package, as its package.json describes it. Paths in this folder are relative to the package, and may hold a `*`.
import { existsSync, statSync } from "node:fs";
import { posix } from "node:path";
import { isRecord } from "../model/json.js";
import { TextFile } from "../project/text-file.js";
import { type Package, Packages } from "../project/packages.js";
import { absolute, declarationName, foldersUpFrom, withoutExtension } from "../project/paths.js";

export type Format = "esm" | "cjs";

export const SCRIPT = /\.([cm]?js|jsx)$/;

export class Manifest {
  readonly file: TextFile;
  readonly fields: Record<string, unknown>;
  readonly #packages = new Packages();

  constructor(
    readonly folder: string,
    cwd: string,
    /** In place of those of the file. */
    given?: Record<string, unknown>,
  ) {
    this.file = new TextFile(absolute(folder, "package.json"), cwd);
    const fields = this.file.json();
    if (!isRecord(fields)) throw this.file.fault(this.file.placeAt(0), "This must be a JSON object.");
    this.fields = given ?? fields;
  }

  absolute(path: string): string {
    return absolute(this.folder, path);
  }

  relative(path: string): string {
    return posix.relative(this.folder, path) || ".";
  }

  hasFile(path: string): boolean {
    return existsSync(this.absolute(path)) && statSync(this.absolute(path)).isFile();
  }

  hasFolder(path: string): boolean {
    return existsSync(this.absolute(path)) && statSync(this.absolute(path)).isDirectory();
  }

  /** How Node and TypeScript read a script or a declaration file at this path. */
  formatOf(path: string): Format {
    return this.#packages.isEsm(this.absolute(path)) ? "esm" : "cjs";
  }
}

/** The root of the npm or Yarn workspace above a package. */
export const workspaceAround = (manifest: Manifest): Package | undefined => workspacesAround(manifest)[0];

/** The nearest first. */
export function workspacesAround({ folder }: Manifest): Package[] {
  const packages = new Packages();
  const above = foldersUpFrom(folder)
    .slice(1)
    .flatMap((each) => packages.around(each) ?? []);
  return above.filter(({ manifest }) => "workspaces" in manifest);
}

/** A final `*` stands for a name with its extension, and TypeScript looks for that name's declarations by itself. */
export function declarationsOf(path: string): string {
  return path.endsWith("*") ? path : declarationName(path);
}

/** With no format, the plain `.d.ts`. */
export function inFormat(path: string, format: Format | undefined): string {
  if (path.endsWith("*")) return path;
  return `${withoutExtension(path)}.d.${format === undefined ? "" : format === "esm" ? "m" : "c"}ts`;
}
