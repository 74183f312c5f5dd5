// Comments name the types of the packages that the project uses, without importing them: `Db`, `mongodb.Db`.
import { isBuiltin } from "node:module";
import { posix } from "node:path";
import { isDeclaration } from "../../model/declarations.js";
import { addTo } from "../../model/lists.js";
import { packagesOf, type Project, type Source } from "../../model/project.js";
import type { NamePath } from "../../model/types.js";
import type { Entity } from "./entities.js";

export class ImportedNames {
  /** By specifier, the names that each package exports, once the compiler has been asked. */
  readonly exportsOf = new Map<string, ReadonlySet<string>>();
  /** The packages that are one value, `export = a`, whose exports are the members of that value's namespace. */
  readonly assigned = new Set<string>();
  /** A file that imports each package. */
  readonly importers = new Map<string, Source>();
  /** The packages that a qualifier may stand for: by their own name, and by what the code calls them. */
  readonly #byQualifier = new Map<string, Set<string>>();

  constructor(project: Project) {
    for (const source of project.values()) {
      for (const specifier of packagesOf([source])) {
        if (!this.importers.has(specifier)) this.importers.set(specifier, source);
        addTo(this.#byQualifier, posix.basename(specifier).replace(/^node:/, ""), specifier);
      }
      for (const { name, target } of source.module.declarations) {
        const path = target && isDeclaration(target) ? target.target : undefined;
        const from = path && !isDeclaration(path) && path.steps.every((step) => step.name === "default") && path.from;
        const resolution = from && source.resolutions.get(from.specifier);
        if (resolution && resolution.kind === "package") addTo(this.#byQualifier, name, resolution.specifier);
      }
    }
  }

  /** The exports that a name may mean, those of the file's own imports first. */
  candidates({ steps, from, module }: NamePath, source: Source): (Entity & { kind: "library" })[] {
    const names = from || module !== undefined || this.exportsOf.size === 0 ? [] : steps.map(({ name }) => name);
    const exporting = (specifiers: Iterable<string>, path: string[]): { specifier: string; path: string[] }[] =>
      [...specifiers]
        .filter((each) => this.exportsOf.get(each)?.has(path[0]!))
        .map((specifier) => ({ specifier, path }));
    const own = names.length > 0 ? packagesOf([source]) : new Set();
    // `Options` in `tool.Options` is named for its namespace, so a file that does not know the tool means another.
    const mayBeMeant = ({ specifier }: { specifier: string }): boolean =>
      own.has(specifier) || isBuiltin(specifier) || !this.assigned.has(specifier);
    const found = [
      ...exporting(this.#byQualifier.get(names[0]!) ?? [], names.slice(1)),
      ...exporting(this.exportsOf.keys(), names).filter(mayBeMeant),
    ];
    return found
      .sort((a, b) => Number(own.has(b.specifier)) - Number(own.has(a.specifier)))
      .map((name) => ({ kind: "library", name: { ...name, style: "import" }, importer: source, through: [] }));
  }
}
