// The declarations as a consumer finds them.
import type { Environment } from "../../compiler/index.js";
import type { EmittedFile } from "../../emit/index.js";
import type { FilePlan, Project, Selection, Source } from "../../model/project.js";
import type { BuildResult, Diagnostic } from "../../model/result.js";
import type { Settings } from "../../model/settings.js";
import type { Problem } from "../../model/source.js";
import { Packages } from "../../project/packages.js";
import type { Loader } from "../../project/source-files.js";
import { SpecifierResolver } from "../../project/specifiers.js";

export interface CheckedOutput {
  project: Project;
  /** In the first format. */
  files: EmittedFile[];
  /** The same for all sources, where the output is a bundle. */
  selection: Selection;
  environment: Environment;
}

export type Checked = Pick<BuildResult, "diagnostics" | "examples">;

/** One declaration file, with what it exports. */
export interface DeclaredModule extends Pick<FilePlan, "exports" | "assigned"> {
  path: string;
  /** Its names are in scope with no import. */
  isGlobal: boolean;
}

export class BuiltPackage {
  readonly name: string | undefined;
  readonly folder: string;
  readonly #resolver: SpecifierResolver;
  readonly #paths: Map<string | undefined, string>;

  constructor(
    readonly output: CheckedOutput,
    readonly settings: Settings,
  ) {
    this.#resolver = new SpecifierResolver(new Packages(), settings.rootDir);
    this.#resolver.twins.retired = settings.retired;
    const owner = this.#resolver.packages.around(settings.rootDir);
    this.name = typeof owner?.manifest.name === "string" ? owner.manifest.name : undefined;
    this.folder = owner?.folder ?? settings.cwd;
    this.#paths = new Map(output.files.map(({ sourceFile, path }) => [sourceFile, path]));
  }

  /** The declarations that stand for a source. */
  moduleOf(source: Source): DeclaredModule | undefined {
    if (this.settings.outFile) return this.#bundle();
    const [path, plan] = [this.#paths.get(source.file), this.output.selection.files.get(source.file)];
    if (!path || !plan) return undefined;
    return { path, exports: plan.exports, assigned: plan.assigned, isGlobal: source.module.format === "script" };
  }

  /** What a consumer gets for a subpath of the package: `.`, or `./part`. */
  moduleAt(subpath: string, loader: Loader): DeclaredModule | undefined {
    if (this.settings.outFile && subpath === ".") return this.#bundle();
    return (
      (this.name ? this.moduleFor(this.name + subpath.slice(1), `${this.folder}/package.json`, loader) : undefined) ??
      // The package may be built or published from the sources' folder.
      this.moduleFor(subpath, `${this.settings.rootDir}/index.js`, loader) ??
      (subpath === "." ? this.#anyEntry() : undefined)
    );
  }

  /** The file that a deep import of the package leads to, whether or not it is built. */
  sourceAt(subpath: string): string | undefined {
    const found = [this.folder, this.settings.rootDir].map((folder) =>
      this.#resolver.resolve(subpath, `${folder}/index.js`, "require"),
    );
    return found.flatMap((each) => (each.kind === "file" ? each.file : []))[0];
  }

  moduleFor(specifier: string, importer: string, loader: Loader): DeclaredModule | undefined {
    const found = this.#resolver.resolve(specifier, importer, loader);
    if (found.kind !== "file") return undefined;
    // A `types` condition leads to the output of an earlier build.
    const { project, files } = this.output;
    const source = project.get(files.find(({ path }) => path === found.file)?.sourceFile ?? found.file);
    return source && (source.isEntry || !this.settings.outFile) ? this.moduleOf(source) : undefined;
  }

  #anyEntry(): DeclaredModule | undefined {
    return [...this.output.project.values()].flatMap((source) => (source.isEntry && this.moduleOf(source)) || [])[0];
  }

  #bundle(): DeclaredModule | undefined {
    const [file] = this.output.files;
    const { exports = [], assigned } = this.output.selection as Selection & Partial<FilePlan>;
    return file && { path: file.path, exports, assigned, isGlobal: this.settings.ambient };
  }
}

export function placed(
  { at: _at, edits: _edits, finding: _finding, ...wording }: Problem,
  place: Partial<Diagnostic>,
): Diagnostic {
  return { ...wording, ...place };
}
