// The part of the disk where a change may alter the output.
import { posix } from "node:path";
import type { Settings } from "../model/settings.js";
import { isInside } from "../project/paths.js";
import type { Footprint } from "./footprint.js";

const RELEVANT = /\.([cm]?[jt]sx?|jsdoc|json)$|\/(yarn\.lock|pnpm-lock\.yaml|bun\.lock)$/;

export class WatchedPaths {
  /** Watched with all their subfolders. */
  readonly #trees: string[];
  /** Watched for their own files. */
  readonly #folders: Set<string>;
  readonly #files: Set<string>;
  readonly #listed: Footprint["listed"];
  readonly read: Footprint["read"];

  /** `wide` takes in all of the working folder. */
  constructor(
    { cwd, inputFolders, configFile }: Pick<Settings, "cwd" | "inputFolders" | "configFile">,
    { read, absent, listed }: Footprint,
    wide = false,
  ) {
    this.read = read;
    this.#listed = listed;
    this.#trees = [...inputFolders, ...(wide ? [cwd] : [])];
    const files = [...(configFile ? [configFile] : []), ...read, ...absent];
    this.#files = new Set(files.filter((file) => !RELEVANT.test(file) || !this.#isInTree(file)));
    this.#folders = new Set([cwd, ...listed.keys(), ...[...this.#files].map((file) => posix.dirname(file))]);
  }

  /** The outermost folders. */
  get roots(): string[] {
    const all = [...new Set([...this.#trees, ...this.#folders])];
    return all.filter((folder) => !all.some((other) => other !== folder && isInside(folder, other)));
  }

  covers(other: WatchedPaths): boolean {
    return (
      other.#trees.every((tree) => this.#isInTree(tree)) &&
      [...other.#folders].every((folder) => this.#folders.has(folder) || this.#isInTree(folder)) &&
      [...other.#files].every((file) => this.hasFile(file)) &&
      [...other.#listed].every(([folder, names]) => this.#hearsOfNewNames(folder, names))
    );
  }

  /** Also the folders on the way to one, so that it is seen to come back after it was deleted. */
  hasFolder(path: string): boolean {
    return this.#isInTree(path) || [...this.#trees, ...this.#folders].some((folder) => isInside(folder, path));
  }

  hasFile(path: string): boolean {
    if (this.#files.has(path)) return true;
    const isHidden = posix.basename(path).startsWith(".");
    if (isHidden) return false;
    const folder = posix.dirname(path);
    const isNewName = this.#listed.get(folder)?.has(posix.basename(path)) === false;
    return isNewName || (RELEVANT.test(path) && (this.#folders.has(folder) || this.#isInTree(path)));
  }

  #hearsOfNewNames(folder: string, names: Set<string>): boolean {
    const known = this.#listed.get(folder);
    return known !== undefined && [...known].every((name) => names.has(name));
  }

  #isInTree(path: string): boolean {
    return this.#trees.some(
      (tree) => isInside(path, tree) && !/\/(\.|node_modules(\/|$))/.test(path.slice(tree.length)),
    );
  }
}
