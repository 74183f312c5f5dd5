// What the options say of names that the sources do not declare.
import { UsageError } from "../../model/options.js";
import type { Resolution, Source } from "../../model/project.js";
import type { NamePath, TypeNode } from "../../model/types.js";
import { mapChildren } from "../../model/walk.js";
import type { Entity } from "./entities.js";

export class GivenNames {
  readonly #types = new Map<string, TypeNode>();

  /** `resolve` leads a specifier from the working folder. */
  constructor(
    names: Record<string, string>,
    readonly packages: string[],
    read: (text: string) => TypeNode | undefined,
    resolve: (specifier: string) => Resolution,
  ) {
    const anchored = (type: TypeNode): TypeNode => {
      const copy = mapChildren(type, anchored);
      if (copy.kind !== "name" || !copy.path.from) return copy;
      const resolution = resolve(copy.path.from.specifier);
      if (resolution.kind !== "file") return copy;
      return { ...copy, path: { ...copy.path, from: { ...copy.path.from, specifier: resolution.file } } };
    };
    for (const [name, text] of Object.entries(names)) {
      const type = read(text);
      if (!type) throw new UsageError(`The type that "names" gives to "${name}" cannot be parsed: ${text}`);
      this.#types.set(name, anchored(type));
    }
  }

  /** The type that `names` gives to a written name. */
  typeOf(path: NamePath): TypeNode | undefined {
    return this.#types.size > 0 && isBare(path) ? this.#types.get(namesOf(path).join(".")) : undefined;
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
