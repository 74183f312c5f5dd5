// Deletes what a plugin declared in an earlier build and no longer does. Other outputs and configs may share the folder,
// so a file's mark names the script of the output that wrote it.
import { rmSync } from "node:fs";
import { posix } from "node:path";
import { problem } from "../diagnostics/catalogue.js";
import type { Settings } from "../model/settings.js";
import type { Problem } from "../model/source.js";
import { bytesAt, isForeign } from "../output/ownership.js";
import { entriesOf, filesIn } from "../output/walk.js";
import { removeEmptyFolders } from "../output/write.js";
import { statOf } from "../project/disk.js";
import { type Origin, originOf } from "../project/generated.js";
import { isInside, joinPath, looseName } from "../project/paths.js";
import { toText } from "../project/read-text.js";
import { causeOf, isSystemError } from "../project/system-error.js";
import type { Layout } from "./chunks.js";

/** Made before the bundler writes, while the earlier files still say whose they were. */
export class Leftovers {
  /** This output, and those whose entries it takes over. */
  readonly #own: Set<string>;
  readonly #written: Set<string>;

  constructor(
    readonly layout: Layout,
    readonly settings: Settings,
    written: string[],
  ) {
    const replaced = layout.chunks.flatMap(({ output }) => this.#originAt(output)?.output ?? []);
    this.#own = new Set([layout.script, ...replaced]);
    this.#written = new Set(written.map(looseName));
  }

  /** `unwritten` are the scripts of the outputs that the bundler is still writing. */
  remove(unwritten: Set<string>): Problem[] {
    const declarations = this.#candidates().filter((path) => /\.d\.[cm]?ts$/.test(path));
    const stale = declarations.filter((path) => !this.#isWritten(path) && this.#isStale(path, unwritten));
    const maps = [...stale, ...declarations.filter((path) => this.#isWritten(path))]
      .map((path) => `${path}.map`)
      .filter((path) => !this.#isWritten(path) && statOf(path) && !isForeign(path, this.settings.owner));
    return [...maps, ...stale].flatMap((path) => {
      try {
        rmSync(path, { force: true });
        removeEmptyFolders(posix.dirname(path), this.layout.folder);
        return [];
      } catch (error) {
        return problem("undeletable-output", undefined, posix.relative(this.settings.cwd, path), causeOf(error));
      }
    });
  }

  #isWritten(path: string): boolean {
    return this.#written.has(looseName(path));
  }

  /** A bundle may lie in the package's own folder, which is too large to search. */
  #candidates(): string[] {
    const { folder, chunks } = this.layout;
    if (!isInside(this.settings.rootDir, folder)) return filesIn(folder, true);
    const shared = entriesOf(folder).filter((entry) => entry.isDirectory() && /^types(-|$)/.test(entry.name));
    const beside = new Set([folder, ...chunks.map(({ output }) => posix.dirname(output))]);
    return [
      ...[...beside].flatMap((each) => filesIn(each, false)),
      ...shared.flatMap(({ name }) => filesIn(joinPath(folder, name), true)),
    ];
  }

  #isStale(path: string, unwritten: Set<string>): boolean {
    const origin = this.#originAt(path);
    if (!origin || origin.home !== this.settings.owner.home || unwritten.has(origin.output)) return false;
    if (this.#own.has(origin.output)) return true;
    // The command's marks name a folder or a declaration file, and it sees to its own files.
    const isFromPlugin = /\.[cm]?js$/.test(origin.output);
    return isFromPlugin && (!statOf(origin.output) || !statOf(origin.source));
  }

  #originAt(path: string): Origin | undefined {
    try {
      const bytes = bytesAt(path);
      return bytes && originOf(path, toText(bytes), this.settings.owner);
    } catch (error) {
      if (isSystemError(error)) return undefined; // What cannot be read cannot be shown to be ours.
      throw error;
    }
  }
}
