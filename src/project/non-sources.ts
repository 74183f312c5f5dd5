// The files in a project that are no part of its library, by the names that the ecosystem gives them.
import { posix } from "node:path";
import { statOf } from "./disk.js";
import { GitIgnore } from "./git-ignore.js";
import { Packages } from "./packages.js";
import { joinPath } from "./paths.js";

export type NonSource = "test" | "tooling" | "built" | "ignored";

interface Rule {
  kind: NonSource;
  /** A folder's name ends in a slash. */
  name: RegExp;
  /** It holds only in a package's own folder. Further down, `build` and `test.js` are a library's own words. */
  isAtTop?: true;
}

const TOOLS =
  "ava|babel|cypress|doclet-dts|eslint|jest|karma|playwright|postcss|prettier|rolldown|rollup|tailwind|tsdown|tsup|vite|vitest|webpack";

const RULES: Rule[] = [
  { kind: "test", name: /(\.(test|spec|test-d|e2e|cy|bench|stories)|_test)\.[^/]+$/ },
  { kind: "test", name: /^(tests?|__(tests?|mocks|fixtures|snapshots)__)\/$/ },
  { kind: "test", name: /^((specs?|e2e|cypress|fixtures|test-d)\/|tests?\.[^/]+)$/, isAtTop: true },
  { kind: "tooling", name: new RegExp(String.raw`^(${TOOLS})\.(config|conf|setup)\.[^/]+$`) },
  { kind: "tooling", name: /^(gruntfile|gulpfile|jakefile)\.[^/]+$/i },
  { kind: "tooling", name: new RegExp(String.raw`(\.(config|conf)|^(${TOOLS})\.(?!d\.)\w+)\.[^/]+$`), isAtTop: true },
  { kind: "tooling", name: /^(examples?|demos?|bench|benchmarks?|docs?|scripts)\/$/, isAtTop: true },
  { kind: "built", name: /[.-]min\.[cm]?js$/ },
  { kind: "built", name: /^(dist|build|out|coverage)\/$/, isAtTop: true },
];

/** Libraries have such names too, as in `hit-test.js`, so only the file's code can tell. */
export const mayBeTest = (file: string): boolean =>
  /^(tests?|spec|.*[-_](tests?|spec)|.+(Tests?|Spec)|test[-_].*)\.[cm]?jsx?$/.test(posix.basename(file));

export class NonSources {
  readonly #git = new GitIgnore();
  readonly #packages = new Packages();

  /** `cwd` counts as a package's folder, also if it has no package.json. */
  constructor(readonly cwd: string) {}

  /** What a file is that `pattern` found in the folder `start`. Whatever those two name is meant. */
  kindOf(file: string, start: string, pattern = ""): NonSource | undefined {
    let folder = start;
    for (const part of partsOf(posix.relative(start, file))) {
      const rule = RULES.find(({ name, isAtTop }) => name.test(part) && (!isAtTop || this.#isTop(folder)));
      if (rule && !partsOf(pattern).some((each) => rule.name.test(each))) return rule.kind;
      folder = joinPath(folder, part.replace(/\/$/, ""));
    }
    // Only a compiler writes a declaration map.
    if (/\.d\.[cm]?ts$/.test(file) && statOf(`${file}.map`)) return "built";
    return this.#git.ignores(file, start) ? "ignored" : undefined;
  }

  #isTop(folder: string): boolean {
    const around = this.#packages.around(folder);
    // A package.json with no name, inside a package, only sets the format of a folder's modules.
    if (around?.folder === folder)
      return folder === this.cwd || "name" in around.manifest || !this.#packages.around(posix.dirname(folder));
    return folder === this.cwd && !statOf(joinPath(folder, "../package.json"));
  }
}

const partsOf = (path: string): string[] => path.split(/(?<=\/)/);
