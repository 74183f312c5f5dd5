// The part of the disk where a change may alter the output.
import { posix } from "node:path";
import type { Settings } from "../model/settings.js";
import { isInside } from "../project/paths.js";

const RELEVANT = /\.([cm]?[jt]sx?|jsdoc|json)$|\/(yarn\.lock|pnpm-lock\.yaml|bun\.lock)$/;

export class WatchedPaths {
  /** Watched with all their subfolders. */
  readonly #trees: string[];
  /** Watched for their own files. */
  readonly #folders: Set<string>;
  readonly #files: Set<string>;

  /** `sources` are the files that the last build read. `wide` takes in all of the working folder. */
  constructor(
    settings: Pick<Settings, "cwd" | "inputFolders" | "configFile">,
    sources: Iterable<string>,
    wide = false,
  ) {
    const { cwd, inputFolders, configFile } = settings;
    this.#trees = [...inputFolders, ...(wide ? [cwd] : [])];
    const files = [...(configFile ? [configFile] : []), ...sources];
    this.#files = new Set(files.filter((file) => !this.#isInTree(file) || !RELEVANT.test(file)));
    this.#folders = new Set([cwd, ...[...this.#files].map((file) => posix.dirname(file))]);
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
      [...other.#files].every((file) => this.hasFile(file))
    );
  }

  /** Also the folders on the way to one, so that it is seen to come back after it was deleted. */
  hasFolder(path: string): boolean {
    return this.#isInTree(path) || [...this.#trees, ...this.#folders].some((folder) => isInside(folder, path));
  }

  hasFile(path: string): boolean {
    if (this.#files.has(path)) return true;
    const isHidden = posix.basename(path).startsWith(".");
    return RELEVANT.test(path) && !isHidden && (this.#folders.has(posix.dirname(path)) || this.#isInTree(path));
  }

  #isInTree(path: string): boolean {
    return this.#trees.some(
      (tree) => isInside(path, tree) && !/\/(\.|node_modules(\/|$))/.test(path.slice(tree.length)),
    );
  }
}
