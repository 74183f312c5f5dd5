// Finds what a written name may mean within the project. Whether the platform has it too is settled later.
import { pathOf } from "../../model/build-types.js";
import { type Declaration, isType, isValue } from "../../model/declarations.js";
import { flatMap } from "../../model/lists.js";
import type { Project, Source } from "../../model/project.js";
import type { NamePath, NameType, Step } from "../../model/types.js";
import { best, declarationOf, Entities, type Entity, type Meaning } from "./entities.js";
import type { GivenNames } from "./given-names.js";
import { ImportedNames } from "./imported-names.js";
import { NodeNames } from "./node-names.js";
import { longnameKey, ProjectNames } from "./project-names.js";
import { WebNames } from "./web-names.js";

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
  readonly web: WebNames;
  readonly #node: NodeNames;

  constructor(
    readonly project: Project,
    readonly given: GivenNames,
  ) {
    this.global = new ProjectNames(project);
    this.imported = new ImportedNames(project);
    this.web = new WebNames(project);
    this.#node = new NodeNames(project);
    this.entities = new Entities(project, (path, source) => {
      // `goog.require` names a module by its id, or else a namespace.
      const [home] = path.module === undefined ? [] : this.global.modulesCalled(path.module);
      if (home) return best(this.#exportsAt(home, path.steps), "value");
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
    const found = this.#findAsWritten(path, source, meaning, within);
    const inner = this.given.belowGlobalName(path);
    if (!inner || found.certain || (found.elsewhere && isListed(found.elsewhere))) return found;
    // `@type {typeof Shop.till}` on a member `till` means another declaration of that name.
    const isItself = (each: Declaration): boolean => each === within && each.kind === "variable";
    const fits = (each: Declaration): boolean => !isItself(each) && (meaning === "type" || isValue(each));
    const { elsewhere } = this.#inProject(inner, source, meaning, fits);
    return exists(elsewhere) ? { certain: elsewhere } : found;
  }

  /** What a name means among the globals of hand-written files, which are all that the compiler can have seen. */
  writtenGlobal({ path, query }: NameType, source: Source): Entity | undefined {
    const isGlobal = ({ meaning }: Declaration): boolean => meaning?.global === true;
    const { elsewhere } = this.#inProject(path, source, query ? "value" : "type", isGlobal);
    return exists(elsewhere) ? elsewhere : undefined;
  }

  #findAsWritten(path: NamePath, source: Source, meaning: Meaning, within?: Declaration): Found {
    if (path.from) return { certain: this.#imported(path, source, meaning) };
    if (path.module !== undefined) return { certain: this.#inModule(path.module, path.steps, source, meaning) };
    const [first, ...rest] = path.steps;
    if (!first) return {};
    const locals = path.external ? [] : this.#localsNamed(first.name, source);
    if (locals.length === 0) {
      // An override sees the names of its source too.
      if (source.overridden) return this.find(path, source.overridden, meaning, within);
      const steps = source.module.format === "commonjs" ? stepsAfterExports(path.steps) : undefined;
      if (steps) return { certain: best(this.#exportsAt(source, steps), meaning) };
    }
    const local = best(this.#descendFrom(locals, rest), meaning);
    const anyKindFits = meaning === "value" || rest.length > 0;
    if (local && local.kind !== "missing" && (anyKindFits || canBeType(local))) return { certain: local };

    const nested = meaning === "type" ? this.#typesAround(within, first.name) : [];
    if (nested.length > 0) return { certain: best(this.#descendFrom(nested, rest), meaning) };
    const inModule = this.#inClosureModule(path.steps, meaning);
    return inModule ? { certain: inModule } : this.#beyondFile(path, source, meaning, local);
  }

  /** What a name means at `offset`, if a function, a block or a class around that declares a type of the name. */
  typeInScope({ steps, from, module, external }: NamePath, source: Source, offset = -1): Entity | undefined {
    if (from || module !== undefined || external || steps.length === 0) return undefined;
    let nearest: Declaration | undefined;
    for (const each of this.entities.members.all(source.module.declarations, steps[0]!.name)) {
      const { scope, longnames } = each.naming;
      if (!scope || offset < scope.start || scope.end <= offset || longnames?.[0]?.steps.length !== 1) continue;
      if (!nearest || scope.end <= nearest.naming.scope!.end) nearest = each;
    }
    return nearest && best(this.#descendFrom([nearest], steps.slice(1)), "type");
  }

  /** Outside its scope, a type gives way to any other of its name. */
  #localsNamed(name: string, { module }: Source): Declaration[] {
    const named = this.entities.members.all(module.declarations, name).filter(({ naming }) => !naming.anonymous);
    if (named.length < 2) return named;
    const outer = named.filter(({ naming }) => !naming.scope);
    return outer.some((each) => isType(each) || each.kind === "alias") ? outer : named;
  }

  /** The types of a name that are nested in a declaration, or else in the nearest of its owners that has any. */
  #typesAround(within: Declaration | undefined, name: string): Declaration[] {
    for (let owner = within; owner; owner = owner.home.owner) {
      const nested = this.entities.members.all(owner.statics, name).filter(isType);
      if (nested.length > 0) return nested;
    }
    return [];
  }

  /** Looks among the full names of the project. `local` is the file's own meaning of the name, which did not fit. */
  #beyondFile(path: NamePath, source: Source, meaning: Meaning, local: Entity | undefined): Found {
    const [first, ...rest] = path.steps;
    const isDotted = rest.length > 0;
    const { elsewhere, rivals } = this.#inProject(path, source, meaning, (each) => meaning === "type" || isValue(each));
    // A type of the file itself is certain, but for a member that is named without its owner.
    if (isTypeOfFile(elsewhere, source) && (isDotted || !declarationOf(elsewhere)?.home.owner))
      return { certain: elsewhere };
    if (local?.kind === "missing") {
      // An import that leads nowhere is to be reported, whatever else has its name.
      return isDotted && elsewhere ? { rivals, elsewhere } : { certain: local };
    }
    if (elsewhere || local || !isDotted) return { rivals, elsewhere, localValue: local };
    return { elsewhere: this.#inFileNamed(first!.name, rest, meaning) };
  }

  /** What some steps lead to from each of these declarations. */
  #descendFrom(starts: Declaration[], steps: Step[]): Entity[] {
    const entities = flatMap(starts, (each) => this.entities.follow(each));
    return this.entities.descend(entities, steps);
  }

  /** What some steps lead to from a module's exports. */
  #exportsAt(source: Source, steps: Step[]): Entity[] {
    return this.entities.descend([{ kind: "module", source, through: [] }], steps);
  }

  /** What some steps lead to from a module's declarations, exported or not. */
  #declarationsAt({ module }: Source, [first, ...rest]: Step[]): Entity[] {
    return first ? this.#descendFrom(this.entities.members.all(module.declarations, first.name), rest) : [];
  }

  /** Closure's `./file.Name`, and what an override imports, may be a type that the file does not export. */
  #imported(path: NamePath, source: Source, meaning: Meaning): Entity | undefined {
    const exported = best(this.entities.imported(path, source), meaning);
    if (exported?.kind !== "missing" || (path.from!.style !== "require" && !source.overridden)) return exported;
    const [home] = this.entities.module(path.from!.specifier, "require", source);
    return (home?.kind === "module" && this.#declaredIn(home.source, path.steps, meaning)) || exported;
  }

  /** `a.b.Name`, where `a.b` or all of it is the id of a `goog.module`. */
  #inClosureModule(steps: Step[], meaning: Meaning): Entity | undefined {
    for (let length = Math.min(steps.length, LONGEST_ID); length > 1; length--) {
      const id = steps.slice(0, length).map(({ name }) => name);
      const [home] = this.global.modulesCalled(id.join("."));
      const found = home && best(this.#exportsAt(home, steps.slice(length)), meaning);
      if (found && found.kind !== "missing") return found;
    }
    return undefined;
  }

  /** `depot.Service`, where a file or a folder is named `depot`. */
  #inFileNamed(name: string, steps: Step[], meaning: Meaning): Entity | undefined {
    return this.global.modulesNamed(name).flatMap((home) => this.#declaredIn(home, steps, meaning) ?? [])[0];
  }

  #declaredIn(source: Source, steps: Step[], meaning: Meaning): Entity | undefined {
    const found = best(this.#declarationsAt(source, steps), meaning);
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

  /** `module:name.a.b`. A member that is listed counts before one that a value only may have. */
  #inModule(name: string, steps: Step[], source: Source, meaning: Meaning): Entity | undefined {
    const named = this.#inProject({ module: name, steps }, source, meaning, () => true).elsewhere;
    if (named && isListed(named)) return named;
    const homes = this.global.modulesNamed(name);
    const candidates = homes.flatMap((home) => this.#candidatesIn(home, steps));
    if (named && isUnlistedMember(named)) candidates.unshift(named);
    const found = best(candidates.filter(isListed), meaning) ?? best(candidates, meaning);
    if (exists(found)) return found;

    const dotted = homes.length === 0 ? this.#inDottedModule(name, steps, source, meaning) : undefined;
    if (dotted) return dotted;
    const byName = this.#inProject({ steps }, source, meaning, isType).elsewhere;
    if (exists(byName)) return byName;
    // The name may be a package's.
    return found ?? this.entities.descend(this.entities.module(name, "inline", source), steps)[0];
  }

  #candidatesIn(home: Source, steps: Step[]): Entity[] {
    const candidates = [...this.#exportsAt(home, steps), ...this.#declarationsAt(home, steps)];
    if (steps[0]?.via !== "#") return candidates;
    // `module:a/b#member` is a member of the class that the module is.
    const main = this.entities.exported(home, { name: "default", via: "." });
    return [...candidates, ...this.entities.descend(main, steps)];
  }

  /** A module's name may have a dot in it, as in `module:lodash.debounce`. */
  #inDottedModule(name: string, [first, ...rest]: Step[], source: Source, meaning: Meaning): Entity | undefined {
    if (first?.via !== ".") return undefined;
    const found = this.#inModule(`${name}.${first.name}`, rest, source, meaning);
    return exists(found) && found?.kind !== "library" ? found : undefined;
  }
}

const exists = (entity: Entity | undefined): boolean => entity !== undefined && entity.kind !== "missing";

const isListed = (entity: Entity): boolean => exists(entity) && !isUnlistedMember(entity);

function isTypeOfFile(entity: Entity | undefined, { file }: Source): boolean {
  return entity?.kind === "declaration" && entity.declaration.at.file === file && isType(entity.declaration);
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
