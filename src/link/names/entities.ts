// Follows names through modules, aliases and members to what they stand for.
import { problem } from "../../diagnostics/catalogue.js";
import { nearestName } from "../../diagnostics/nearest.js";
import { type Declaration, isDeclaration, isType, isValue, NameIndex } from "../../model/declarations.js";
import { flatMap } from "../../model/lists.js";
import type { Export } from "../../model/modules.js";
import type { Project, Resolution, Source } from "../../model/project.js";
import type { Position, Problem } from "../../model/source.js";
import type { ImportStyle, LibraryName, NamePath, Step } from "../../model/types.js";

export type Entity =
  /** `below` are steps into the declaration that the model cannot follow, such as the properties of a variable. */
  | { kind: "declaration"; declaration: Declaration; below: Step[]; through: Declaration[] }
  | { kind: "module"; source: Source; through: Declaration[] }
  | { kind: "library"; name: LibraryName; through: Declaration[]; importer?: Source; at?: Position }
  /** `at` is the import that failed, if there is one. */
  | { kind: "missing"; explain: (at: Position) => Problem; at?: Position; isData?: boolean; specifier?: string };

export type Meaning = "type" | "value";

export const entityOf = (declaration: Declaration): Entity => ({
  kind: "declaration",
  declaration,
  below: [],
  through: [],
});

export function declarationOf(entity: Entity | undefined): Declaration | undefined {
  return entity?.kind === "declaration" && entity.below.length === 0 ? entity.declaration : undefined;
}

/** The candidate that best fits a meaning: one name may be both a typedef and a value. */
export function best(candidates: Entity[], meaning: Meaning): Entity | undefined {
  const fits = (entity: Entity): boolean =>
    entity.kind === "declaration" && (meaning === "type" ? isType : isValue)(entity.declaration);
  return candidates.find(fits) ?? candidates.find(({ kind }) => kind !== "missing") ?? candidates[0];
}

const DEEPEST_CALL = 100;

class FollowFirst {
  constructor(readonly alias: Declaration) {}
}

/** What an alias stands for if it is met again while it is being followed. */
function circular({ name }: Declaration): Entity[] {
  return [{ kind: "missing", explain: (at) => problem("circular-type", at, name) }];
}

export class Entities {
  #depth = 0;
  readonly members = new NameIndex();
  readonly #followed = new Map<Declaration, Entity[]>();

  /** `findGlobal` looks for a name that code uses without declaring or importing it. */
  constructor(
    readonly project: Project,
    readonly findGlobal: (path: NamePath, source: Source) => Entity | undefined,
  ) {}

  sourceOf({ file }: Position): Source {
    return this.project.get(file)!;
  }

  /** The value that an alias copies, if the alias cannot be declared as another name for it. */
  copiedBy(alias: Declaration): Entity | undefined {
    if (alias.kind !== "alias" || !alias.type) return undefined;
    const standsForItself = declarationOf(this.follow(alias)[0]) === alias;
    return standsForItself ? best(this.#targetsOf(alias), "value") : undefined;
  }

  /** What a declaration stands for: itself, unless it is an alias. An alias that only copies a value stands for itself too. */
  follow(declaration: Declaration): Entity[] {
    if (declaration.kind !== "alias") return [entityOf(declaration)];
    const known = this.#followed.get(declaration);
    if (!known && this.#depth >= DEEPEST_CALL) throw new FollowFirst(declaration);
    return known ?? (this.#depth > 0 ? this.#followOnce(declaration) : this.#followInParts(declaration));
  }

  /** A chain of aliases may be longer than the call stack allows, so it is followed in parts, the last part first. */
  #followInParts(start: Declaration): Entity[] {
    const waiting = [start];
    for (;;) {
      try {
        const found = this.#followOnce(waiting.at(-1)!);
        waiting.pop();
        if (waiting.length === 0) return found;
      } catch (thrown) {
        if (!(thrown instanceof FollowFirst)) throw thrown;
        this.#followed.set(waiting.at(-1)!, circular(waiting.at(-1)!));
        waiting.push(thrown.alias);
      }
    }
  }

  #followOnce(alias: Declaration): Entity[] {
    this.#followed.set(alias, circular(alias));
    this.#depth++;
    let found: Entity[] | undefined;
    try {
      return (found = this.#followAlias(alias));
    } finally {
      this.#depth--;
      if (found) this.#followed.set(alias, found);
      else this.#followed.delete(alias);
    }
  }

  /** Forgets what was not found, after members were added. */
  refresh(): void {
    this.#followed.clear();
  }

  #followAlias(alias: Declaration): Entity[] {
    const found = this.#targetsOf(alias);
    if (!alias.type) return found.map((entity) => reachedThrough(alias, entity));
    // `const a = b` copies a value; only an import or an export carries a type of the same name along.
    const value = best(found, "value")!;
    return [isNameable(alias, value) ? reachedThrough(alias, value) : entityOf(alias)];
  }

  #targetsOf({ target, at }: Declaration): Entity[] {
    if (isDeclaration(target!)) return this.follow(target);
    const source = this.sourceOf(at);
    return target!.from ? this.imported(target!, source) : [this.#global(target!, source)];
  }

  #global(path: NamePath, source: Source): Entity {
    return (
      this.findGlobal(path, source) ?? {
        kind: "library",
        name: { path: [...(path.module?.split(".") ?? []), ...flatMap(path.steps, stepNames)] },
        through: [],
      }
    );
  }

  /** A path that starts at a specifier. */
  imported({ from, steps }: NamePath, source: Source): Entity[] {
    return this.descend(this.module(from!.specifier, from!.style, source), steps);
  }

  module(specifier: string, style: ImportStyle, importer: Source): Entity[] {
    const resolution: Resolution =
      importer.resolutions.get(specifier) ??
      (this.project.has(specifier) ? { kind: "file", file: specifier } : { kind: "package", specifier });
    if (resolution.kind === "package") {
      return [{ kind: "library", name: { specifier: resolution.specifier, style, path: [] }, importer, through: [] }];
    }
    const source = resolution.kind === "file" ? this.project.get(resolution.file) : undefined;
    // Node hands `require` the export of this name in place of an ES module's namespace.
    const [whole] = source && style === "require" ? this.ownExports(source, "module.exports") : [];
    if (source) return whole ? this.follow(whole.declaration) : [{ kind: "module", source, through: [] }];
    return [
      {
        kind: "missing",
        isData: resolution.kind === "data",
        specifier,
        explain: (at) => problem("missing-module", at, specifier, "Correct the path, or restore the file."),
      },
    ];
  }

  /** Takes the steps from each candidate. A module that ends the path is its `module.exports`, if it sets that. */
  descend(candidates: Entity[], steps: Step[]): Entity[] {
    for (const step of withoutPrototypes(steps)) {
      const next = flatMap(candidates, (entity) => this.#step(entity, step));
      candidates = next.some(({ kind }) => kind !== "missing") ? next.filter(({ kind }) => kind !== "missing") : next;
    }
    return flatMap(candidates, (entity) =>
      entity.kind === "module" && entity.source.module.assigned ? this.follow(entity.source.module.assigned) : [entity],
    );
  }

  #step(entity: Entity, step: Step): Entity[] {
    if (entity.kind === "missing") return [entity];
    if (entity.kind === "library") {
      const { name } = entity;
      return [
        {
          ...entity,
          name: { ...name, local: name.path.length ? name.local : undefined, path: [...name.path, ...stepNames(step)] },
        },
      ];
    }
    const found = entity.kind === "module" ? this.exported(entity.source, step) : this.#member(entity, step);
    if (found.length) return found;
    const unreadable =
      entity.kind === "module" && entity.source.module.problems.find(({ severity }) => severity === "error");
    if (unreadable) return [{ kind: "missing", explain: () => unreadable }];
    const owner = entity.kind === "module" ? "That module" : `"${entity.declaration.name}"`;
    const names = entity.kind === "module" ? entity.source.module.exports : entity.declaration.statics;
    return [
      {
        kind: "missing",
        explain: (at) =>
          problem(
            "unknown-member",
            at,
            owner,
            step.name,
            nearestName(
              step.name,
              names.map(({ name }) => name),
            ),
          ),
      },
    ];
  }

  #member(entity: Entity & { kind: "declaration" }, step: Step): Entity[] {
    const { declaration, below } = entity;
    const deeper: Entity[] = [{ ...entity, below: [...below, step] }];
    if (below.length) return deeper;
    const statics = this.members
      .all(declaration.statics, step.name)
      .filter((each) => step.via !== "#" || declaration.kind !== "class" || !isValue(each));
    const instance = this.members.all(declaration.instance, step.name);
    const found = statics.length && !(step.via === "#" && instance.length) ? statics : instance;
    if (found.length) return flatMap(found, (each) => this.follow(each));

    // The typedefs of a file are reached through what it exports, and `Owner~Inner` may be any type in the owner's file.
    const { module } = this.sourceOf(declaration.at);
    const sibling = this.members
      .all(module.declarations, step.name)
      .filter((each) => isType(each) && each !== declaration);
    const own = sibling.filter(({ naming }) => naming.longnames?.[0]?.steps.at(-2)?.name === declaration.name);
    if (sibling.length && !isVariable(declaration)) return (own.length ? own : sibling).map(entityOf);
    const isOpen =
      isVariable(declaration) ||
      declaration.kind === "accessor" ||
      declaration.kind === "typedef" ||
      (declaration.kind === "handwritten" && isValue(declaration));
    return isOpen || declaration.heritage.base || (step.name === "prototype" && declaration.kind === "class")
      ? deeper
      : [];
  }

  /** What a module exports under a name, by itself, through `export *`, or on its `module.exports`. */
  exported(source: Source, step: Step): Entity[] {
    const own = this.#exportedItself(source, step);
    if (own.length || step.name === "default" || source.module.stars.length === 0) return own;
    const seen = new Set([source]);
    const waiting = this.#starsOf(source).toReversed();
    let library: Entity | undefined;
    for (let star = waiting.pop(); star; star = waiting.pop()) {
      if (star.kind === "library") library ??= star;
      if (star.kind !== "module" || seen.has(star.source)) continue;
      seen.add(star.source);
      const found = this.#exportedItself(star.source, step);
      if (found.length) return found;
      waiting.push(...this.#starsOf(star.source).toReversed());
    }
    return library ? this.#step(library, step) : [];
  }

  /** A module's `export *`s, by precedence. In CommonJS they are spreads, of which the last wins. */
  #starsOf(source: Source): Entity[] {
    const stars = source.module.stars.flatMap(({ specifier }) => this.module(specifier, "import", source));
    return source.module.format === "commonjs" ? stars.reverse() : stars;
  }

  #exportedItself(source: Source, step: Step): Entity[] {
    const { module } = source;
    const own = flatMap(this.ownExports(source, step.name), ({ declaration }) => this.follow(declaration));
    if (module.assigned) {
      const whole = this.follow(module.assigned);
      const members = whole.flatMap((entity) =>
        own.length && isVariable(declarationOf(entity)) ? [] : this.#step(entity, step),
      );
      const found = [...own, ...members.filter(({ kind }) => kind !== "missing")];
      return step.name === "default" && !found.some(declarationOf) ? whole : found;
    }
    const isWhole = own.length === 0 && step.name === "default" && module.format === "commonjs";
    return isWhole ? [{ kind: "module", source, through: [] }] : own;
  }

  ownExports({ module: { exports } }: Source, name: string): Export[] {
    return this.members.all(exports, name);
  }
}

/** An alias that a lookup ends at only copies a value, and will be declared as a variable. */
function isVariable(found: Declaration | undefined): boolean {
  return found?.kind === "variable" || found?.kind === "alias";
}

/** An entity, with what the alias that leads to it adds: its privacy, its position and its name for a library's export. */
function reachedThrough(alias: Declaration, entity: Entity): Entity {
  if (entity.kind === "missing") return { ...entity, at: entity.at ?? alias.at };
  const { access, ignored, internal } = alias.privacy;
  const through = access || ignored || internal ? [alias, ...entity.through] : entity.through;
  if (entity.kind !== "library") return { ...entity, through };
  const namesExport = !alias.naming.anonymous && entity.name.path.length <= 1;
  const local = entity.name.local ?? (namesExport ? alias.name : undefined);
  return { ...entity, through, at: entity.at ?? alias.at, name: { ...entity.name, local } };
}

/** `Shop.prototype.find` is `Shop#find`. */
function withoutPrototypes(steps: Step[]): Step[] {
  const isLink = (index: number): boolean => steps[index]?.name === "prototype" && index < steps.length - 1;
  if (!steps.some((_step, index) => isLink(index))) return steps;
  return flatMap(steps, (step, index) =>
    isLink(index) ? [] : [isLink(index - 1) ? { ...step, via: "#" as const } : step],
  );
}

const stepNames = ({ name, via }: Step): string[] => (via === "#" ? ["prototype", name] : [name]);

/** Whether `const alias = target` can be declared as the target under another name, rather than by its inferred type. */
function isNameable(alias: Declaration, target: Entity): boolean {
  if (target.kind === "library") return target.name.specifier !== undefined;
  if (target.kind === "missing") return !target.isData;
  if (target.kind !== "declaration") return true;
  if (target.below.length) return false;
  if (!isVariable(target.declaration) && target.declaration.kind !== "accessor") return isValue(target.declaration);
  // The compiler would spell out the members that are attached to it, and lose those that name the variable.
  if (target.declaration.statics.some(isValue) && !target.declaration.home.owner) return true;
  // A `let` widens what it is given, and so does a property.
  const isRebindable = alias.type?.hole?.kind === "symbol" && !alias.readonly;
  return !isRebindable && !alias.home.owner && !target.declaration.home.owner;
}
