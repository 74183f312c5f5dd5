// Which files git is told to ignore.
import { createRequire } from "node:module";
import { posix } from "node:path";
import type { Ignore } from "ignore";
import { observeStamp, statOf } from "./disk.js";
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
  /** By the root of their repository. */
  readonly #forced = new Map<string, Set<string>>();

  /** Git ignores no file that it tracks, whatever its lists say. */
  ignores(file: string, start: string): boolean {
    if (!this.lists(file, start)) return false;
    const root = foldersUpFrom(posix.dirname(file)).find((folder) => statOf(joinPath(folder, ".git")));
    if (root === undefined) return true;
    if (!this.#forced.has(root)) this.#forced.set(root, forcedInto(root));
    return !this.#forced.get(root)!.has(file);
  }

  /** Whether a list matches the file, or a folder between `start` and it. Who names an ignored folder means its files. */
  lists(file: string, start: string): boolean {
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

/** The files that a repository tracks against its lists, as after `git add --force`. None if git cannot tell. */
function forcedInto(root: string): Set<string> {
  observeStamp(joinPath(root, ".git/index"));
  const { spawnSync } = createRequire(import.meta.url)("node:child_process") as typeof import("node:child_process");
  // The repository's config may name a program as its monitor, and a build runs none of the project's.
  const command = ["-c", "core.fsmonitor=", "ls-files", "-z", "--cached", "--ignored", "--exclude-standard"];
  const { stdout } = spawnSync("git", command, { cwd: root, encoding: "utf8", maxBuffer: Infinity });
  return new Set((stdout ?? "").split("\0").map((path) => joinPath(root, path)));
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
