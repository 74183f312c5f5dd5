// Classic JSDoc's one global scope: every input's names, found from any file.
import { posix } from "node:path";
import { bare } from "../../model/build-types.js";
import { copyWith, type Declaration, isType, isValue } from "../../model/declarations.js";
import type { Project, Source } from "../../model/project.js";
import type { NamePath, Step } from "../../model/types.js";
import { visitDeclaration } from "../../model/walk.js";

/** Lower ranks win before distance is looked at. */
enum Rank {
  ExportedType,
  ExportedValue,
  LocalType,
  NestedType,
  /** `@typedef {import("./a.js").T} T` only passes a name on. */
  Forwarded,
}

export interface Entry {
  declaration: Declaration;
  source: Source;
  rank: Rank;
}

export const longnameKey = (module: string | undefined, steps: Step[]): string =>
  `${module ?? ""}:${steps.map(({ name }) => name).join(".")}`;

export class ProjectNames {
  readonly #entries = new Map<string, Entry[]>();
  readonly #modules = new Map<string, Source[]>();
  /** The most steps in any full name. */
  longest = 1;
  /** The typedefs that only pass on an import, without type arguments. Linking replaces their bodies. */
  readonly forwards = new Map<Declaration, NamePath>();

  constructor(readonly project: Project) {
    const sources = [...project.values()];
    for (const source of sources) {
      for (const name of source.module.names) this.#modules.set(name, [...(this.#modules.get(name) ?? []), source]);
      this.#index(source);
    }
  }

  #index(source: Source): void {
    const { module, isInScope } = source;
    const exported = new Set(
      [module.assigned, ...module.exports.map(({ declaration }) => declaration)].flatMap(withLocalTargets),
    );
    const indexMembers = (root: Declaration): void =>
      visitDeclaration(root, (declaration, owner) => {
        if (owner && isType(declaration))
          this.#add(`:${declaration.name}`, { declaration, source, rank: Rank.NestedType });
        this.#addLongnames(declaration, source);
      });
    for (const declaration of module.declarations) {
      const body =
        isForwarded(declaration) && declaration.typeParameters.length === 0 ? bare(declaration.type!) : undefined;
      if (body?.kind === "name" && body.args.length === 0 && !body.query) this.forwards.set(declaration, body.path);
      if (!isInScope && !declaration.meaning?.global) continue;
      indexMembers(declaration);
      const rank = rankOf(declaration, exported.has(declaration) || declaration.meaning?.global === true);
      if (rank !== undefined) this.#add(`:${declaration.name}`, { declaration, source, rank });
      for (const name of declaration.naming.allowsLowerCase ? lowerCaseForms(declaration.name) : [])
        this.#add(`:${name}`, { declaration, source, rank: Rank.LocalType });
    }
    if (isInScope) for (const { member } of module.additions) indexMembers(member);
  }

  #addLongnames(declaration: Declaration, source: Source): void {
    for (const { module, steps } of declaration.naming.longnames ?? []) {
      const entry = { declaration, source, rank: isType(declaration) ? Rank.ExportedType : Rank.ExportedValue };
      if (module !== undefined) this.#add(longnameKey(module, steps), entry);
      // A member's bare name, as in `@method create`, is no global.
      const isGlobalName =
        steps.length > 1 ||
        (declaration.kind !== "typedef" && declaration.home.owner === undefined && steps[0]?.name !== declaration.name);
      if (steps.length && isGlobalName) this.#add(longnameKey(undefined, steps), entry);
    }
  }

  #add(key: string, entry: Entry): void {
    const entries = this.#entries.get(key);
    if (!entries) this.#entries.set(key, [entry]);
    else if (entries.at(-1)!.declaration !== entry.declaration) entries.push(entry);
    if (key.includes(".")) this.longest = Math.max(this.longest, key.split(".").length);
  }

  /** The declaration of that full name that is nearest to `from`, and how many files have as good a one. */
  find(
    key: string,
    from: Source,
    wants: (declaration: Declaration) => boolean,
  ): { declaration: Declaration; rivals: number } | undefined {
    const entries = (this.#entries.get(key) ?? []).filter(({ declaration }) => wants(declaration));
    const own = entries.find(({ source, declaration }) => source === from && isType(declaration));
    if (own) return { declaration: own.declaration, rivals: 1 };
    if (entries.length === 0) return undefined;
    const rank = Math.min(...entries.map((entry) => entry.rank));
    const rivals = entries.filter((entry) => entry.rank === rank);
    const cost = (entry: Entry): number => distance(from, entry.source) + tieBreaker(entry);
    const nearest = rivals.reduce((a, b) => (cost(b) < cost(a) ? b : a));
    const asLikely = rivals.filter(
      ({ declaration }) => isMarkedPrivate(nearest.declaration) || !isMarkedPrivate(declaration),
    );
    return {
      declaration: nearest.declaration,
      rivals: rank === Rank.Forwarded ? 1 : new Set(asLikely.map(({ source }) => source)).size,
    };
  }

  /** The files that give themselves this name. */
  modulesCalled(name: string): Source[] {
    return (this.#modules.get(name) ?? []).filter(({ module }) => module.names.includes(name));
  }

  /** The files that `module:name` means: those that say so, or else the one whose path ends that way. */
  modulesNamed(name: string): Source[] {
    if (!this.#modules.has(name)) {
      const stemOf = (file: string): string => file.replace(/(\.d)?\.\w+$/, "");
      const endsAs = (ending: string): Source[] =>
        [...this.project.values()].filter(({ file }) =>
          [`/${ending}`, `/${ending}/index`].some((each) => stemOf(file).endsWith(each)),
        );
      const whole = endsAs(name);
      // Module names often start with the package's name.
      this.#modules.set(name, whole.length || !name.includes("/") ? whole : endsAs(name.slice(name.indexOf("/") + 1)));
    }
    return this.#modules.get(name)!;
  }

  has(name: string): boolean {
    return this.#entries.has(`:${name}`);
  }

  *typeNames(): Iterable<string> {
    for (const [key, entries] of this.#entries)
      if (key.startsWith(":") && isType(entries[0]!.declaration)) yield key.slice(1);
  }
}

/** `mouseConstraint`, `mouseconstraint` */
const lowerCaseForms = (name: string): Set<string> =>
  new Set([name[0]!.toLowerCase() + name.slice(1), name.toLowerCase()]);

function withLocalTargets(declaration: Declaration | undefined): Declaration[] {
  if (!declaration) return [];
  const { target } = declaration;
  return target && "kind" in target ? [declaration, ...withLocalTargets(target)] : [declaration];
}

function rankOf(declaration: Declaration, isExported: boolean): Rank | undefined {
  if (declaration.kind === "alias") {
    const target = withLocalTargets(declaration).at(-1)!;
    return isExported && target.kind !== "alias" && target.name !== declaration.name
      ? rankOf(copyWith(target, { naming: { anonymous: false } }), true)
      : undefined;
  }
  if (declaration.naming.anonymous && !(declaration.kind === "class" && /^\p{Lu}/u.test(declaration.name)))
    return undefined;
  if (isForwarded(declaration)) return Rank.Forwarded;
  if (isType(declaration)) return isExported ? Rank.ExportedType : Rank.LocalType;
  return isExported || (!isValue(declaration) && declaration.kind === "namespace") ? Rank.ExportedValue : undefined;
}

function isForwarded({ kind, type }: Declaration): boolean {
  const body = kind === "typedef" && type ? bare(type) : undefined;
  const path: NamePath | undefined = body?.kind === "name" ? body.path : undefined;
  return path?.from !== undefined;
}

const isMarkedPrivate = ({ privacy }: Declaration): boolean => privacy.access === "private" || privacy.ignored === true;

/**
 * Adds less than one step of distance: of two equally near declarations, the public one wins, then the one that names
 * its file.
 */
function tieBreaker({ declaration, source }: Entry): number {
  return (isMarkedPrivate(declaration) ? 0.5 : 0) + (posix.parse(source.file).name === declaration.name ? 0 : 0.25);
}

/** Going up a folder is further than going down any number. */
function distance(from: Source, to: Source): number {
  const steps = posix.relative(posix.dirname(from.file), posix.dirname(to.file)).split("/").filter(Boolean);
  return steps.filter((step) => step === "..").length * 1000 + steps.length;
}
