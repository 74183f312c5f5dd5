// What the options say of names that the sources do not declare.
import { UsageError } from "../../model/options.js";
import type { Source } from "../../model/project.js";
import type { Settings } from "../../model/settings.js";
import type { NamePath, TypeNode } from "../../model/types.js";
import { mapChildren } from "../../model/walk.js";
import type { SpecifierResolver } from "../../project/specifiers.js";
import { TypeReader } from "../../types/index.js";
import type { Entity } from "./entities.js";

export class GivenNames {
  readonly #types = new Map<string, TypeNode>();

  /** Where a name that nothing declares may come from. */
  readonly packages: string[];

  readonly #globalName: string | undefined;

  constructor({ names, namesFrom, globalName, cwd }: Settings, resolver: SpecifierResolver) {
    this.#globalName = globalName;
    this.packages = namesFrom;
    const anchored = (type: TypeNode): TypeNode => {
      const copy = mapChildren(type, anchored);
      if (copy.kind !== "name" || !copy.path.from) return copy;
      const resolution = resolver.resolve(copy.path.from.specifier, `${cwd}/package.json`);
      if (resolution.kind !== "file") return copy;
      return { ...copy, path: { ...copy.path, from: { ...copy.path.from, specifier: resolution.file } } };
    };
    for (const [name, text] of Object.entries(names)) {
      const type = new TypeReader().read(text)?.type;
      if (!type) throw new UsageError(`The type that "names" gives to "${name}" cannot be parsed: ${text}`);
      this.#types.set(name, anchored(type));
    }
  }

  /** The type that `names` gives to a written name. */
  typeOf(path: NamePath): TypeNode | undefined {
    return this.#types.size > 0 && isBare(path) ? this.#types.get(namesOf(path).join(".")) : undefined;
  }

  /** The rest of a name that is written as consumers write it, through the global that holds the bundle. */
  belowGlobalName(path: NamePath): NamePath | undefined {
    const { steps } = path;
    return steps.length > 1 && steps[0]!.name === this.#globalName && isBare(path)
      ? { steps: steps.slice(1) }
      : undefined;
  }

  /** What a written name would be in each package of `namesFrom`. */
  candidates(path: NamePath, importer: Source): (Entity & { kind: "library" })[] {
    return (isBare(path) ? this.packages : []).map((specifier) => ({
      kind: "library",
      name: { specifier, style: "import", path: namesOf(path) },
      importer,
      through: [],
    }));
  }
}

const isBare = ({ from, module }: NamePath): boolean => !from && module === undefined;
const namesOf = ({ steps }: NamePath): string[] => steps.map(({ name }) => name);
