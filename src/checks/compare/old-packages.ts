// Which files are the old declarations: those of their own package, and of each package that only they bring along.
import { type ResolutionHostFactory, ts } from "ts-morph";
import { packagesOf } from "../../model/project.js";
import { isListed, typesPackageOf } from "../../project/dependencies.js";
import { realPath } from "../../project/disk.js";
import { type Manifest, Packages } from "../../project/packages.js";
import { isInside } from "../../project/paths.js";
import type { BuiltPackage } from "../output/index.js";

export const OPTIONS: ts.CompilerOptions = {
  strict: true,
  module: ts.ModuleKind.Preserve,
  moduleResolution: ts.ModuleResolutionKind.Bundler,
  target: ts.ScriptTarget.ESNext,
  types: [],
};

const PACKAGE_NAME = /^(@[^/]+\/)?[^/]+/;
const PACKAGE_FOLDER = /^.*\/node_modules\/(@[^/]+\/)?[^/]+/;

export class OldPackages {
  /** Each import of a package that was resolved. */
  readonly #imports: { from: string; file: string; isOfProject: boolean }[] = [];
  readonly #imported: Set<string | undefined>;
  readonly #manifest: Manifest;

  constructor(
    readonly built: BuiltPackage,
    readonly root: string,
  ) {
    const specifiers = [...packagesOf(built.output.project.values())];
    this.#imported = new Set(specifiers.map((each) => PACKAGE_NAME.exec(each)?.[0]));
    this.#manifest = new Packages().around(built.folder)?.manifest ?? {};
  }

  /** Both sides get the project's copy of a dependency, since two copies of one class are different types. */
  readonly resolutionHost: ResolutionHostFactory = (host) => {
    const home = `${this.built.folder}/index.d.ts`;
    const module = (name: string, from: string): ts.ResolvedModule | undefined => {
      const found = ts.resolveModuleName(name, from, OPTIONS, host).resolvedModule;
      return found && /\.[cm]?tsx?$/.test(found.extension) ? found : undefined;
    };
    const types = (name: string, from: string): ts.ResolvedTypeReferenceDirective | undefined =>
      ts.resolveTypeReferenceDirective(name, from, { ...OPTIONS, typeRoots: [] }, host).resolvedTypeReferenceDirective;
    const resolve = (specifier: string, from: string): ts.ResolvedModule | undefined => {
      const name = /^[.#/]/.test(specifier) ? undefined : PACKAGE_NAME.exec(specifier)?.[0];
      if (name === undefined || name === this.built.name) return module(specifier, from);
      // An installed package finds its dependencies from where it is.
      const isInstalled = isInside(from, `${this.built.folder}/node_modules`);
      const projects = this.#isDependency(name) ? module(specifier, isInstalled ? from : home) : undefined;
      const found = projects ?? module(specifier, from);
      if (found) this.#imports.push({ from, file: found.resolvedFileName, isOfProject: projects !== undefined });
      return found;
    };
    return {
      resolveModuleNames: (names, from) => names.map((name) => resolve(name, from)),
      resolveTypeReferenceDirectives: (references, from) =>
        references
          .map((each) => (typeof each === "string" ? each : each.fileName))
          .map((name) => types(name, home) ?? types(name, from)),
    };
  };

  #isDependency(name: string): boolean {
    return this.#imported.has(name) || [name, typesPackageOf(name)].some((each) => isListed(this.#manifest, each));
  }

  /** Once the program is made: the folder of the old declarations, and those of the packages that go when they go. */
  folders(newFiles: Set<string>): string[] {
    const folderOf = (file: string): string | undefined => PACKAGE_FOLDER.exec(file)?.[0];
    const kept = new Set(this.#imports.filter(({ from }) => newFiles.has(from)).map(({ file }) => folderOf(file)));
    const folders = new Set([this.root, realPath(this.root)]);
    // A Set's loop sees what is added to it.
    for (const folder of folders) {
      for (const { from, file, isOfProject } of this.#imports) {
        const other = folderOf(file);
        const isBrought = !isOfProject && !newFiles.has(from) && isOwnFile(from, folder);
        if (isBrought && other && !kept.has(other) && !other.endsWith("/@types/node")) folders.add(other);
      }
    }
    return [...folders];
  }
}

export const isOwnFile = (file: string, folder: string): boolean =>
  isInside(file, folder) && !file.includes("/node_modules/", folder.length);
