// Finds what a written name may mean within the project. Whether the platform has it too is settled later.
import { pathOf } from "../../model/build-types.js";
import { type Declaration, isType, isValue } from "../../model/declarations.js";
import { flatMap } from "../../model/lists.js";
import type { Project, Source } from "../../model/project.js";
import type { NamePath, Step } from "../../model/types.js";
import { best, declarationOf, Entities, type Entity, entityOf, type Meaning } from "./entities.js";
import type { GivenNames } from "./given-names.js";
import { ImportedNames } from "./imported-names.js";
import { NodeNames } from "./node-names.js";
import { longnameKey, ProjectNames } from "./project-names.js";

export interface Found {
  /** Declared or imported by the file itself, or named by its module. Nothing else is then considered. */
  certain?: Entity;
  /** A value that the file declares. Any type of that name is preferred to it. */
  localValue?: Entity;
  /** Declared in another input. */
  elsewhere?: Entity;
  rivals?: number;
}

/** More steps than any Closure module's id has. */
const LONGEST_ID = 10;

export class Names {
  readonly entities: Entities;
  readonly global: ProjectNames;
  readonly imported: ImportedNames;
  readonly #node: NodeNames;

  constructor(
    readonly project: Project,
    readonly given: GivenNames,
  ) {
    this.global = new ProjectNames(project);
    this.imported = new ImportedNames(project);
    this.#node = new NodeNames(project);
    this.entities = new Entities(project, (path, source) => {
      // `goog.require` names a module by its id, or else a namespace.
      const [home] = path.module === undefined ? [] : this.global.modulesCalled(path.module);
      if (home)
        return best(this.entities.descend([{ kind: "module", source: home, through: [] }], path.steps), "value");
      const dotted =
        path.module === undefined ? path : { steps: [...pathOf(...path.module.split(".")).steps, ...path.steps] };
      // Code reaches another file's name without an import only if that file is a script.
      const isScriptGlobal = (each: Declaration): boolean =>
        isValue(each) &&
        !(each.home.owner && each.name === dotted.steps[0]?.name) &&
        (each.meaning?.global ?? project.get(each.at.file)!.module.format === "script");
      const { elsewhere } = this.#inProject(dotted, source, "value", isScriptGlobal);
      return elsewhere?.kind === "missing" ? undefined : elsewhere;
    });
  }

  /** What a typedef that is only an import stands for, through any others like it. */
  forwardedBy(typedef: Declaration | undefined): Entity | undefined {
    const seen = new Set<Declaration>();
    let entity: Entity | undefined;
    for (let each = typedef; each && this.global.forwards.has(each); each = declarationOf(entity)) {
      if (seen.has(each)) return undefined;
      seen.add(each);
      entity = this.find(this.global.forwards.get(each)!, this.entities.sourceOf(each.at), "type").certain;
    }
    return entity;
  }

  /** The exports of packages that a name may mean, if the project does not declare it. */
  inPackages(path: NamePath, source: Source): (Entity & { kind: "library" })[] {
    return [...this.given.candidates(path, source), ...this.#node.candidates(path, source)];
  }

  /** `within` is the declaration whose comment holds the name. */
  find(path: NamePath, source: Source, meaning: Meaning, within?: Declaration): Found {
    if (path.from) return { certain: this.#imported(path, source, meaning) };
    if (path.module !== undefined) return { certain: this.#inModule(path.module, path.steps, source, meaning) };
    const [first, ...rest] = path.steps;
    if (!first) return {};
    const locals = path.external
      ? []
      : this.entities.members.all(source.module.declarations, first.name).filter(({ naming }) => !naming.anonymous);
    // An override sees the names of its source too.
    if (locals.length === 0 && source.overridden) return this.find(path, source.overridden, meaning, within);
    const exported =
      locals.length === 0 && source.module.format === "commonjs" ? stepsAfterExports(path.steps) : undefined;
    if (exported)
      return { certain: best(this.entities.descend([{ kind: "module", source, through: [] }], exported), meaning) };
    const local = best(
      this.entities.descend(
        flatMap(locals, (each) => this.entities.follow(each)),
        rest,
      ),
      meaning,
    );
    if (local && local.kind !== "missing" && (meaning === "value" || rest.length > 0 || canBeType(local)))
      return { certain: local };

    for (let owner = within; owner && meaning === "type"; owner = owner.home.owner) {
      const nested = this.entities.members.all(owner.statics, first.name).filter(isType);
      if (nested.length) return { certain: best(this.entities.descend(nested.map(entityOf), rest), meaning) };
    }
    const inModule = rest.length > 0 ? this.#inClosureModule(path.steps, meaning) : undefined;
    if (inModule) return { certain: inModule };
    const found = this.#inProject(path, source, meaning, (each) => meaning === "type" || isValue(each));
    const isOwn =
      found.elsewhere?.kind === "declaration" &&
      found.elsewhere.declaration.at.file === source.file &&
      canBeType(found.elsewhere);
    if (isOwn && (rest.length > 0 || !declarationOf(found.elsewhere)?.home.owner)) return { certain: found.elsewhere };
    // An import that leads nowhere is to be reported, whatever else has its name.
    if (local?.kind === "missing" && (rest.length === 0 || !found.elsewhere)) return { certain: local };
    const elsewhere =
      found.elsewhere ?? (local || rest.length === 0 ? undefined : this.#inFileNamed(first.name, rest, meaning));
    return { rivals: found.rivals, elsewhere, localValue: local?.kind === "missing" ? undefined : local };
  }

  /** Closure's `./file.Name` may be a type that the file does not export. */
  #imported(path: NamePath, source: Source, meaning: Meaning): Entity | undefined {
    const exported = best(this.entities.imported(path, source), meaning);
    if (exported?.kind !== "missing" || path.from!.style !== "require") return exported;
    const [home] = this.entities.module(path.from!.specifier, "require", source);
    return (home?.kind === "module" && this.#declaredIn(home.source, path.steps, meaning)) || exported;
  }

  /** `a.b.Name`, where `a.b` or all of it is the id of a `goog.module`. */
  #inClosureModule(steps: Step[], meaning: Meaning): Entity | undefined {
    for (let length = Math.min(steps.length, LONGEST_ID); length > 1; length--) {
      const [home] = this.global.modulesCalled(
        steps
          .slice(0, length)
          .map(({ name }) => name)
          .join("."),
      );
      const found =
        home &&
        best(this.entities.descend([{ kind: "module", source: home, through: [] }], steps.slice(length)), meaning);
      if (found && found.kind !== "missing") return found;
    }
    return undefined;
  }

  /** `depot.Service`, where a file or a folder is named `depot`. */
  #inFileNamed(name: string, steps: Step[], meaning: Meaning): Entity | undefined {
    return this.global.modulesNamed(name).flatMap((home) => this.#declaredIn(home, steps, meaning) ?? [])[0];
  }

  #declaredIn({ module }: Source, [first, ...rest]: Step[], meaning: Meaning): Entity | undefined {
    const { entities } = this;
    const own = first
      ? entities.members.all(module.declarations, first.name).flatMap((each) => entities.follow(each))
      : [];
    const found = best(entities.descend(own, rest), meaning);
    return declarationOf(found) && found;
  }

  /** The longest start of the path that is some declaration's full name, and the rest from there. */
  #inProject(
    { module, steps }: NamePath,
    source: Source,
    meaning: Meaning,
    wants: (declaration: Declaration) => boolean,
  ): Found {
    for (let length = Math.min(steps.length, this.global.longest); length >= (module === undefined ? 1 : 0); length--) {
      const found = this.global.find(longnameKey(module, steps.slice(0, length)), source, wants);
      const entity =
        found && best(this.entities.descend(this.entities.follow(found.declaration), steps.slice(length)), meaning);
      if (entity) return { elsewhere: entity, rivals: found.rivals };
    }
    return {};
  }

  #inModule(name: string, steps: Step[], source: Source, meaning: Meaning): Entity | undefined {
    const { entities } = this;
    const named = this.#inProject({ module: name, steps }, source, meaning, () => true).elsewhere;
    if (named && named.kind !== "missing" && !isUnlistedMember(named)) return named;
    const homes = this.global.modulesNamed(name);
    const [first, ...rest] = steps;
    const candidates = homes.flatMap((home) => {
      const exported = entities.descend([{ kind: "module", source: home, through: [] }], steps);
      const locals = first
        ? entities.members.all(home.module.declarations, first.name).flatMap((each) => entities.follow(each))
        : [];
      // `module:a/b#member` is a member of the class that the module is.
      const ofDefault =
        first?.via === "#" ? entities.descend(entities.exported(home, { name: "default", via: "." }), steps) : [];
      return [...exported, ...entities.descend(locals, rest), ...ofDefault];
    });
    const all = [...(named && isUnlistedMember(named) ? [named] : []), ...candidates];
    const known = all.filter((each) => each.kind !== "missing" && !isUnlistedMember(each));
    const found = best(known.length ? known : all, meaning);
    if (found && found.kind !== "missing") return found;
    // The name may have a dot in it, as in `module:lodash.debounce`.
    const dotted =
      first?.via === "." && homes.length === 0
        ? this.#inModule(`${name}.${first.name}`, rest, source, meaning)
        : undefined;
    if (dotted && dotted.kind !== "missing" && dotted.kind !== "library") return dotted;
    const byName = first && this.#inProject({ steps }, source, meaning, isType).elsewhere;
    return byName && byName.kind !== "missing"
      ? byName
      : (found ?? entities.descend(entities.module(name, "inline", source), steps)[0]);
  }
}

/** A member that the model does not list, but that the value may still have. */
const isUnlistedMember = (entity: Entity): boolean => entity.kind === "declaration" && entity.below.length > 0;

function canBeType(entity: Entity): boolean {
  return entity.kind === "declaration" ? isType(entity.declaration) : entity.kind !== "missing";
}

/** The steps after `exports` or `module.exports`. */
function stepsAfterExports(steps: Step[]): Step[] | undefined {
  const start = steps[0]?.name === "module" ? 1 : 0;
  return steps[start]?.name === "exports" ? steps.slice(start + 1) : undefined;
}
