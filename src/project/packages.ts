import { posix } from "node:path";
import { statOf } from "./disk.js";
import { joinPath, parentOf } from "./paths.js";
import { readText } from "./read-text.js";
import { causeOf } from "./system-error.js";

export interface Manifest {
  name?: string;
  type?: string;
  main?: string;
  module?: string;
  exports?: unknown;
  imports?: unknown;
  dependencies?: unknown;
  peerDependencies?: unknown;
  optionalDependencies?: unknown;
  devDependencies?: unknown;
  private?: unknown;
}

export interface Package {
  folder: string;
  manifest: Manifest;
  /** Why its `package.json` could not be read. */
  fault?: string;
}

/** Finds the `package.json` that governs a folder. */
export class Packages {
  readonly #byFolder = new Map<string, Package | undefined>();

  around(folder: string): Package | undefined {
    if (!this.#byFolder.has(folder)) {
      const parent = parentOf(folder);
      this.#byFolder.set(folder, readPackage(folder) ?? (parent ? this.around(parent) : undefined));
    }
    return this.#byFolder.get(folder);
  }

  /** Whether Node and TypeScript take the file for an ES module. */
  isEsm(file: string): boolean {
    return /\.[cm][jt]s$/.test(file)
      ? /\.m[jt]s$/.test(file)
      : this.around(posix.dirname(file))?.manifest.type === "module";
  }
}

function readPackage(folder: string): Package | undefined {
  const file = joinPath(folder, "package.json");
  if (!statOf(file)?.isFile()) return undefined;
  try {
    return { folder, manifest: { ...(JSON.parse(readText(file)) as Manifest) } };
  } catch (error) {
    // TypeScript, too, reads a damaged manifest as an empty one.
    return { folder, manifest: {}, fault: causeOf(error) };
  }
}

/** `@scope/name` for `@scope/name/part.js`. */
export const packageNameOf = (specifier: string): string => /^(@[^/]+\/)?[^/]*/.exec(specifier)![0];
