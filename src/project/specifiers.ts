// Resolves specifiers the way the author's own tools would.
import { isBuiltin } from "node:module";
import { posix } from "node:path";
import type { Resolution } from "../model/project.js";
import { installedFolder, isShipped } from "./dependencies.js";
import { realPath, statOf } from "./disk.js";
import { mappedByPackage } from "./package-maps.js";
import { packageNameOf, type Packages } from "./packages.js";
import { absolute, isInside } from "./paths.js";
import { type Loader, SourceFiles } from "./source-files.js";
import { isBundled, type Tsconfig, Tsconfigs } from "./tsconfig.js";
import type { Twins } from "./twins.js";

const NODE_CONDITIONS = ["node", "module-sync"];

export class SpecifierResolver {
  readonly tsconfigs = new Tsconfigs();
  readonly #files: SourceFiles;
  readonly #packageFolders = new Map<string, string | undefined>();
  readonly #realPaths = new Map<string, string>();
  /** The one path by which each real file is known. */
  readonly #known = new Map<string, string>();
  /** For each file outside the project that a linked file imports: that link, and the folder of its target. */
  readonly linked = new Map<string, { link: string; folder: string }>();

  constructor(
    readonly packages: Packages,
    readonly rootDir: string,
  ) {
    this.#files = new SourceFiles(packages);
  }

  resolve(specifier: string, importer: string, loader: Loader = "import"): Resolution {
    const folder = posix.dirname(importer);
    const asFile = (file: string | undefined): Resolution => {
      if (!file) return { kind: "missing" };
      return file.endsWith(".json") ? { kind: "data", file } : { kind: "file", file: this.identify(file) };
    };
    const { customConditions = [], types = [] } = this.configOf(folder)?.options ?? {};
    if (/^(\.{0,2}|\w:)([/\\]|$)/.test(specifier)) {
      const file = this.#relative(specifier, importer, loader);
      // A bundler's own types say what an image or a style sheet is to the code.
      const isAsset =
        !file && types.some((each) => each.includes("/")) && statOf(absolute(folder, pathOfUrl(specifier)))?.isFile();
      return isAsset ? { kind: "data", file: absolute(folder, specifier) } : asFile(file);
    }
    if (isBuiltin(specifier)) return { kind: "package", specifier };

    const owner = this.packages.around(folder);
    const installed = this.#installed(specifier, folder);
    // `paths` may lead the editor to a dependency's sources, but consumers get the package.
    const isDependency = owner && isShipped(owner.manifest, packageNameOf(specifier));
    const ofNode = isBundled(this.configOf(folder)) ? [] : NODE_CONDITIONS;
    const targets = [
      ...((isDependency ? undefined : this.configOf(folder)?.aliases?.(specifier)) ?? []),
      ...(owner ? mappedByPackage(owner, specifier, [loader, ...customConditions, ...ofNode]) : []),
    ];
    for (const target of targets) {
      if (!posix.isAbsolute(target) && !/^\w:/.test(target)) return { kind: "package", specifier: target };
      const file = this.#files.find(absolute(target), loader);
      if (file && !this.isDependency(file)) return asFile(file);
    }
    if (installed)
      return { kind: "package", specifier: loader === "import" ? this.#withFileName(specifier, installed) : specifier };
    // An AMD module names its siblings from the root.
    const sibling =
      specifier.includes("/") &&
      !specifier.startsWith("@") &&
      this.#files.find(absolute(this.rootDir, specifier), loader);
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
    const named = owner
      ? mappedByPackage({ ...owner, manifest: { ...owner.manifest, name: "self" } }, "self", [
          "import",
          ...NODE_CONDITIONS,
        ])
      : [];
    return new Set([...named, `${this.rootDir}/index`].flatMap((path) => this.#files.find(path, "require") ?? []));
  }

  /** Whether `package.json` names an entry, which may be built from `file`, or Node would take `file` for want of one. */
  leadsToEntry(file: string): boolean {
    const owner = this.packages.around(this.rootDir);
    if (!owner) return false;
    return (
      ["exports", "main", "module", "types"].some((field) => field in owner.manifest) ||
      file === `${owner.folder}/index.js`
    );
  }

  get twins(): Twins {
    return this.#files.twins;
  }

  preferHandwritten(file: string): string {
    return this.#files.preferHandwritten(file);
  }

  /** The `tsconfig.json` or `jsconfig.json` nearest to a folder. */
  configOf(folder: string): Tsconfig | undefined {
    return this.tsconfigs.around(folder);
  }

  /** As in Node, a file that is reached through a symbolic link imports from where it really is. */
  #relative(specifier: string, importer: string, loader: Loader): string | undefined {
    const path = loader === "import" ? pathOfUrl(specifier) : specifier;
    const isFolder = /(^|\/)\.{0,2}$/.test(path);
    const from = (folder: string): string | undefined => this.#files.find(absolute(folder, path), loader, isFolder);
    const apparent = this.#rootsAround(posix.dirname(importer)).map(from).find(Boolean);
    const isLink = this.#realPath(importer) !== importer;
    const real = isLink ? from(posix.dirname(this.#realPath(importer))) : undefined;
    const file = real && !(apparent && this.#realPath(apparent) === this.#realPath(real)) ? real : apparent;
    const link = this.linked.get(importer)?.link ?? (file === apparent ? undefined : importer);
    if (file && link) this.#noteLinked(file, link);
    return file;
  }

  #noteLinked(file: string, link: string): void {
    const project = this.packages.around(this.rootDir)?.folder ?? this.rootDir;
    if (isInside(file, project) || this.linked.has(file)) return;
    this.linked.set(file, { link, folder: posix.dirname(this.#realPath(link)) });
  }

  /** A folder, and its twins under the other `rootDirs`. */
  #rootsAround(folder: string): string[] {
    const roots = this.configOf(folder)?.options.rootDirs ?? [];
    const own = roots.filter((root) => isInside(folder, root)).sort((a, b) => b.length - a.length)[0];
    return [folder, ...(own ? roots.map((root) => root + folder.slice(own.length)) : [])];
  }

  /** A bundler lets an import leave out the end of a file's name. Consumers under Node's rules need it. */
  #withFileName(specifier: string, packageFolder: string): string {
    const inner = specifier.slice(packageNameOf(specifier).length);
    if (!inner || this.packages.around(packageFolder)?.manifest.exports || statOf(packageFolder + inner)?.isFile())
      return specifier;
    const exists = (ending: string): boolean =>
      [".js", ".d.ts"].some((each) => statOf(packageFolder + inner + ending + each));
    const ending = ["", "/index"].find(exists);
    return ending === undefined ? specifier : `${specifier}${ending}.js`;
  }

  #realPath(file: string): string {
    if (!this.#realPaths.has(file)) this.#realPaths.set(file, realPath(file));
    return this.#realPaths.get(file)!;
  }

  isDependency(file: string): boolean {
    return file.includes("/node_modules/") && !isInside(file, this.rootDir);
  }

  /** The folder of the package that a specifier names. */
  #installed(specifier: string, folder: string): string | undefined {
    const key = `${folder} ${packageNameOf(specifier)}`;
    if (!this.#packageFolders.has(key))
      this.#packageFolders.set(key, installedFolder(packageNameOf(specifier), folder));
    return this.#packageFolders.get(key);
  }
}

/** An import's specifier is a URL. */
function pathOfUrl(specifier: string): string {
  const path = specifier.replace(/[?#].*/s, "");
  try {
    return decodeURIComponent(path);
  } catch {
    return path; // A bundler takes a lone `%` as it is.
  }
}
