// Which files git is told to ignore.
import { createRequire } from "node:module";
import { posix } from "node:path";
import type { Ignore } from "ignore";
import { statOf } from "./disk.js";
import { foldersUpFrom, isInside, joinPath } from "./paths.js";
import { readText } from "./read-text.js";
import { isSystemError } from "./system-error.js";

interface List {
  folder: string;
  rules: Ignore;
}

export class GitIgnore {
  readonly #lists = new Map<string, List[]>();
  readonly #verdicts = new Map<string, boolean>();

  /** Whether git ignores the file, or a folder between `start` and it. Who names an ignored folder means its files. */
  ignores(file: string, start: string): boolean {
    for (let folder = posix.dirname(file); folder !== start && isInside(folder, start); folder = posix.dirname(folder))
      if (this.#matches(`${folder}/`)) return true;
    return this.#matches(file);
  }

  /** The nearest list that says anything decides. A folder's path ends in a slash. */
  #matches(path: string): boolean {
    if (!this.#verdicts.has(path)) {
      const verdicts = this.#listsOver(posix.dirname(path)).map(({ folder, rules }) => {
        const relative = path.slice(joinPath(folder, "/").length);
        const parent = posix.dirname(relative);
        // The library passes a folder's verdict on to all that it holds, which would take in a named folder.
        return parent !== "." && rules.ignores(`${parent}/`) ? undefined : rules.test(relative);
      });
      this.#verdicts.set(path, verdicts.find((each) => each?.ignored || each?.unignored)?.ignored ?? false);
    }
    return this.#verdicts.get(path)!;
  }

  /** Nearest first, up to the root of the repository, if there is one. */
  #listsOver(folder: string): List[] {
    if (!this.#lists.has(folder)) {
      const above = foldersUpFrom(folder).slice(1);
      const holds = (each: string, name: string): boolean => statOf(joinPath(each, name)) !== undefined;
      const isTop = holds(folder, ".git") || above.length === 0;
      const names = isTop ? [".gitignore", ".git/info/exclude"] : [".gitignore"];
      const own = names.flatMap((name) => readList(folder, name) ?? []);
      this.#lists.set(folder, isTop ? own : [...own, ...this.#listsOver(above[0]!)]);
    }
    return this.#lists.get(folder)!;
  }
}

function readList(folder: string, name: string): List | undefined {
  const path = joinPath(folder, name);
  if (!statOf(path)?.isFile()) return undefined;
  const ignore = createRequire(import.meta.url)("ignore") as (options: object) => Ignore;
  try {
    return { folder, rules: ignore({ ignorecase: false, allowRelativePaths: true }).add(readText(path)) };
  } catch (error) {
    if (isSystemError(error)) return undefined; // Git, too, passes over a list that it cannot read.
    throw error;
  }
}
