// Looks for the source of a generated file that this build does not generate. It keeps no record between runs, so the
// answer is the same on a fresh clone. When in doubt it finds one, since the file then stays.
import { existsSync } from "node:fs";
import { homedir, tmpdir } from "node:os";
import { posix } from "node:path";
import type { Settings } from "../model/settings.js";
import {
  absolute,
  commonFolder,
  declarationName,
  foldersUpFrom,
  isInside,
  joinPath,
  SOURCE_ENDINGS,
} from "../project/paths.js";
import { toText } from "../project/read-text.js";
import { bytesAt, isOurs } from "./ownership.js";
import { holdsTests, walk } from "./walk.js";

const MOST_FOLDERS = 10_000;

/** `a/b.js`, `a/b.mjs` and `a/b.d.ts` give `a/b`. */
const stemOf = (path: string): string => declarationName(path).replace(/\.d\.[cm]?ts$/, "");

export class SourceFinder {
  readonly #project: string;
  readonly #manifest: string;
  /** This build's outputs, as stems below the output folder. */
  readonly #stems: string[];
  #sourcesByName?: Map<string, string[]> | null;

  constructor(
    outputs: ReadonlySet<string>,
    readonly settings: Settings,
  ) {
    const { rootDir, outDir, cwd } = settings;
    const common = commonFolder([rootDir, outDir]);
    const around = foldersUpFrom(common).find((folder) => existsSync(joinPath(folder, "package.json")));
    this.#project = around ?? (isInside(common, cwd) ? cwd : common);
    this.#manifest = toText(bytesAt(joinPath(this.#project, "package.json")) ?? Buffer.of());
    const declarations = [...outputs].filter((path) => isInside(path, outDir) && declarationName(path) === path);
    this.#stems = [...new Set(declarations.map((path) => stemOf(posix.relative(outDir, path))))];
  }

  mayHaveSource(file: string): boolean {
    const { rootDir, outDir } = this.settings;
    const parts = stemOf(posix.relative(outDir, file)).split("/");
    const mirrored = absolute(rootDir, ...parts.map((part) => (part === "_parent" ? ".." : part)));
    if (SOURCE_ENDINGS.some((ending) => this.#gives(mirrored + ending, file))) return true;
    // A package's entry may have any name.
    if (this.#manifest.includes(`${posix.relative(this.#project, file)}"`)) return true;

    if (this.#sourcesByName === undefined) this.#sourcesByName = this.#findSources();
    if (!this.#sourcesByName) return true;
    const namesakes = (this.#sourcesByName.get(parts.at(-1)!) ?? []).filter((source) => this.#gives(source, file));
    // Another build's output folder is a folder in ours that we do not use, or ours if it has other sources.
    return parts.some((_part, depth) => {
      const [folder, rest] = [parts.slice(0, depth).join("/"), `/${parts.slice(depth).join("/")}`];
      if (depth > 0 && parts[depth - 1] !== "_parent" && this.#stems.some((stem) => isInside(stem, folder)))
        return false;
      return namesakes
        .map(stemOf)
        .filter((stem) => depth > 0 || !this.#stems.includes(posix.relative(rootDir, stem)))
        .some((stem) => stem.endsWith(rest) && this.#mayBuild(stem.slice(0, -rest.length), joinPath(outDir, folder)));
    });
  }

  /** Any source can give a `.d.mts` or a `.d.cts`, through `formats`. */
  #gives(source: string, file: string): boolean {
    if (file.endsWith(".d.ts") && !declarationName(source).endsWith(".d.ts")) return false;
    if (!existsSync(source)) return false;
    return declarationName(source) !== source || !isOurs(source, bytesAt(source) ?? Buffer.of());
  }

  /** Whether another build may mirror `root` in `out`. */
  #mayBuild(root: string, out: string): boolean {
    const { rootDir, outDir } = this.settings;
    if (out === outDir) {
      // A compiled copy of our sources, such as `dist`, may still hold the file that was deleted.
      return !(this.#stems.length > 1 && this.#holdsAll(root));
    }
    // Our own sources count only if they were all built a second time, with other options.
    return isInside(root, rootDir) ? this.#holdsAll(out) : !this.#holdsAll(root) || this.#holdsAll(out);
  }

  #holdsAll(folder: string): boolean {
    return this.#stems.every((stem) => SOURCE_ENDINGS.some((ending) => existsSync(`${folder}/${stem}${ending}`)));
  }

  /** `null` if the sources and the output share no folder that is small enough to be one project. */
  #findSources(): Map<string, string[]> | null {
    const { rootDir, outDir } = this.settings;
    if ([absolute(tmpdir()), absolute(homedir())].some((shared) => isInside(shared, this.#project))) return null;
    const found = new Map<string, string[]>();
    const enters = (folder: string): boolean => isInside(rootDir, folder) || (folder !== outDir && !holdsTests(folder));
    let count = 0;
    for (const [folder, entries] of walk(this.#project, enters)) {
      if (++count > MOST_FOLDERS) return null;
      for (const { name } of entries) {
        if (!SOURCE_ENDINGS.some((ending) => name.endsWith(ending))) continue;
        const stem = stemOf(name);
        if (!found.has(stem)) found.set(stem, []);
        found.get(stem)!.push(joinPath(folder, name));
      }
    }
    return found;
  }
}
