// Resolves specifiers the way the author's own tools would.
import { isBuiltin } from "node:module";
import { posix } from "node:path";
import { createPathsMatcher, type TsConfigResult } from "get-tsconfig";
import { exports as resolveExports, imports as resolveImports } from "resolve.exports";
import type { Resolution } from "../model/project.js";
import { realPath, statOf } from "./disk.js";
import type { Package, Packages } from "./packages.js";
import { absolute, declarationName, isInside } from "./paths.js";
import { isGenerated } from "./read-text.js";
import { Tsconfigs } from "./tsconfig.js";

const EXTENSIONS = [".js", ".jsx", ".mjs", ".cjs", ".ts", ".tsx", ".d.ts", ".mts", ".cts"];
const SOURCE_FILE = /\.([cm]?[jt]sx?|jsdoc)$/;
const CONDITIONS = [["types", "import"], ["types", "require"], ["import"], ["require"], ["browser"]];

type PathsMatcher = (specifier: string) => string[];

export class SpecifierResolver {
  readonly #files = new Map<string, boolean>();
  readonly #found = new Map<string, string | undefined>();
  readonly #matchers = new Map<string, PathsMatcher | null>();
  readonly #tsconfigs = new Tsconfigs();
  readonly #realPaths = new Map<string, string>();
  /** The one path by which each real file is known. */
  readonly #known = new Map<string, string>();

  constructor(
    readonly packages: Packages,
    readonly rootDir: string,
  ) {}

  resolve(specifier: string, importer: string): Resolution {
    const folder = posix.dirname(importer);
    const asFile = (file: string | undefined): Resolution =>
      file ? { kind: "file", file: this.identify(file) } : { kind: "missing" };
    if (/^\.{0,2}([/\\]|$)/.test(specifier)) return asFile(this.#relative(specifier.replace(/\?.*/, ""), importer));
    if (isBuiltin(specifier)) return { kind: "package", specifier };

    const owner = this.packages.around(folder);
    const targets = [
      ...(this.#pathsMatcher(folder)?.(specifier) ?? []),
      ...(owner ? mappedByPackage(owner, specifier) : []),
    ];
    for (const target of targets) {
      if (!posix.isAbsolute(target) && !/^\w:/.test(target)) return { kind: "package", specifier: target };
      const file = this.#source(absolute(target));
      if (file && !this.isDependency(file)) return asFile(file);
    }
    // An AMD module names its siblings from the root.
    const sibling =
      specifier.includes("/") &&
      !specifier.startsWith("@") &&
      !this.#isInstalled(specifier, folder) &&
      this.#source(absolute(this.rootDir, specifier));
    return sibling ? asFile(sibling) : specifier.startsWith("#") ? { kind: "missing" } : { kind: "package", specifier };
  }

  /**
   * The first path that led to this file. Symbolic links give one module many paths, and endless ones if they form a
   * cycle.
   */
  identify(file: string): string {
    const real = this.#realPath(file);
    if (!this.#known.has(real)) this.#known.set(real, file);
    return this.#known.get(real)!;
  }

  /** The sources that stand for the package: the one that its manifest leads to, and the root folder's index. */
  entries(): Set<string> {
    const owner = this.packages.around(this.rootDir);
    const named = owner ? mappedByPackage({ ...owner, manifest: { ...owner.manifest, name: "self" } }, "self") : [];
    return new Set([...named, `${this.rootDir}/index`].flatMap((path) => this.#source(path) ?? []));
  }

  /** The hand-written declaration file beside `file`, or else `file` itself. */
  preferHandwritten(file: string): string {
    const handwritten = declarationName(file);
    return handwritten !== file && /\.[cm]?jsx?$/.test(file) && this.#isHandwritten(handwritten) ? handwritten : file;
  }

  /** The `tsconfig.json` or `jsconfig.json` nearest to a folder. */
  configOf(folder: string): TsConfigResult | undefined {
    return this.#tsconfigs.around(folder);
  }

  /** As in Node, a file that is reached through a symbolic link imports from where it really is. */
  #relative(specifier: string, importer: string): string | undefined {
    const beside = (file: string): string | undefined => this.#source(absolute(posix.dirname(file), specifier));
    const apparent = beside(importer);
    if (this.#realPath(importer) === importer) return apparent;
    const real = beside(this.#realPath(importer));
    return real && !(apparent && this.#realPath(apparent) === this.#realPath(real)) ? real : apparent;
  }

  #realPath(file: string): string {
    if (!this.#realPaths.has(file)) this.#realPaths.set(file, realPath(file));
    return this.#realPaths.get(file)!;
  }

  #pathsMatcher(folder: string): PathsMatcher | null {
    if (!this.#matchers.has(folder)) {
      const config = this.configOf(folder);
      try {
        this.#matchers.set(folder, config ? createPathsMatcher(config) : null);
      } catch {
        this.#matchers.set(folder, null);
      }
    }
    return this.#matchers.get(folder)!;
  }

  #source(path: string): string | undefined {
    if (!this.#found.has(path)) {
      const swapped = ["ts", "tsx", "d.ts", "jsx"].map((ending) =>
        path.replace(/\.([cm]?)js$/, `.${ending.replace("ts", "$1ts")}`),
      );
      const candidates = [
        path,
        ...swapped,
        ...EXTENSIONS.map((each) => path + each),
        ...EXTENSIONS.map((each) => `${path}/index${each}`),
      ];
      const file = candidates.find(
        (each) =>
          SOURCE_FILE.test(each) && (declarationName(each) === each ? this.#isHandwritten(each) : this.#isFile(each)),
      );
      this.#found.set(path, file ? this.preferHandwritten(file) : undefined);
      const main =
        !file && this.#isFile(`${path}/package.json`) ? this.packages.around(path)?.manifest.main : undefined;
      if (typeof main === "string") this.#found.set(path, this.#source(absolute(path, main)));
    }
    return this.#found.get(path);
  }

  #isFile(path: string): boolean {
    if (!this.#files.has(path)) this.#files.set(path, statOf(path)?.isFile() ?? false);
    return this.#files.get(path)!;
  }

  #isHandwritten(path: string): boolean {
    return this.#isFile(path) && !isGenerated(path);
  }

  isDependency(file: string): boolean {
    return file.includes("/node_modules/") && !isInside(file, this.rootDir);
  }

  #isInstalled(specifier: string, folder: string): boolean {
    const parent = posix.dirname(folder);
    return (
      statOf(`${folder}/node_modules/${specifier.split("/")[0]}`) !== undefined ||
      (parent !== folder && this.#isInstalled(specifier, parent))
    );
  }
}

/** What `imports` makes of `#name`, and `exports` of the package's own name: absolute paths, or other packages. */
function mappedByPackage({ folder, manifest }: Package, specifier: string): string[] {
  const { name, main = "index.js" } = manifest;
  const isSelf = typeof name === "string" && isInside(specifier, name);
  if (!isSelf && !specifier.startsWith("#")) return [];
  if (isSelf && !manifest.exports)
    return [absolute(folder, specifier === name ? String(main) : specifier.slice(name.length + 1))];
  const targets = CONDITIONS.flatMap((conditions) => {
    try {
      const resolveIn = isSelf ? resolveExports : resolveImports;
      return (
        resolveIn({ name: "", ...manifest } as Parameters<typeof resolveIn>[0], specifier, {
          conditions: [...conditions, "node"],
          unsafe: true,
        }) ?? []
      );
    } catch {
      return []; // Nothing is mapped under these conditions.
    }
  });
  return targets.map((target) => (target.startsWith(".") ? absolute(folder, target) : target));
}
