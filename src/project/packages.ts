import { existsSync } from "node:fs";
import { posix } from "node:path";
import { readText } from "./read-text.js";

export interface Manifest {
  name?: string;
  type?: string;
  main?: string;
  module?: string;
  exports?: unknown;
  imports?: unknown;
}

export interface Package {
  folder: string;
  manifest: Manifest;
}

/** Finds the `package.json` that governs a folder. */
export class Packages {
  readonly #byFolder = new Map<string, Package | undefined>();

  around(folder: string): Package | undefined {
    if (!this.#byFolder.has(folder)) {
      const parent = posix.dirname(folder);
      this.#byFolder.set(folder, readPackage(folder) ?? (parent === folder ? undefined : this.around(parent)));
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
  const file = posix.join(folder, "package.json");
  if (!existsSync(file)) return undefined;
  try {
    return { folder, manifest: { ...(JSON.parse(readText(file)) as Manifest) } };
  } catch {
    // TypeScript, too, reads a damaged manifest as an empty one.
    return { folder, manifest: {} };
  }
}
