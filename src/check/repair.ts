// Mends the model where the compiler rejects the output: a type before its member, a member before its declaration.
import { problem } from "../diagnostics/catalogue.js";
import { surfaceOfName } from "../link/aliases.js";
import type { Linked } from "../link/index.js";
import { bare, inferredSlot, isKeyword, lostType } from "../model/build-types.js";
import { type Declaration, hasWrittenType, isValue } from "../model/declarations.js";
import type { Source } from "../model/project.js";
import type { Problem } from "../model/source.js";
import { ownTypes, visitType } from "../model/walk.js";
import { causeOf, type Fault } from "./faults.js";
import { ClassMender } from "./mend-classes.js";
import { mendType, replace } from "./mend-types.js";

const STARS_CLASH = 2308;
const CIRCULAR = new Set([2456, 2502, 2577, 2313]);
const NAME_CLASH = new Set([2300, 2403, 2451, 2687, 2717, 2649]);

export class Repairer {
  readonly #classes: ClassMender;

  constructor(readonly linked: Linked) {
    this.#classes = new ClassMender(linked.project, linked.linker.references.names.entities.members);
  }

  /** Returns what to tell the author, or nothing if the fault cannot be mended. */
  repair(fault: Fault, source: Source): Problem[] | undefined {
    if (fault.code === STARS_CLASH) return this.#chooseAmongStars(fault, source);
    if (fault.users)
      return fault.users.length ? fault.users.flatMap((each) => this.repair(each, source) ?? []) : undefined;
    const { declaration, exported, slot } = fault;
    const ofClass = this.#classes.mend(fault);
    if (ofClass) return ofClass;
    if (declaration && CIRCULAR.has(fault.code) && breakCircle(declaration)) {
      return hasWrittenType(declaration)
        ? [problem("circular-type", declaration.type?.at ?? declaration.at, declaration.name)]
        : [];
    }

    const mended = NAME_CLASH.has(fault.code) && declaration && !slot ? undefined : mendType(fault);
    const at = slot?.at ?? declaration?.at ?? exported?.at;
    if (mended) {
      if (!mended.outcome) return [];
      return [
        slot?.origin === "inferred"
          ? problem("not-inferred", at, `TypeScript cannot declare it (${causeOf(fault)})`)
          : problem("invalid-type", at, causeOf(fault), mended.outcome),
      ];
    }
    if (declaration) return this.#giveUpOn(declaration, fault, source);
    const surface = this.linked.surfaces.get(source.file)!;
    if (!exported || !surface.exports.some(({ name }) => name === exported.name)) return undefined;
    surface.exports = surface.exports.filter(({ target }) => target !== exported.target);
    return [problem("invalid-type", at, causeOf(fault), `the export "${exported.name}" is left out`)];
  }

  /** Two `export *` bring the same name. An export by name says which is meant: the first. */
  #chooseAmongStars({ messages }: Fault, source: Source): Problem[] | undefined {
    const name = /member named '(.*?)'\./.exec(messages[0]!)?.[1];
    const { exports } = this.linked.surfaces.get(source.file)!;
    if (name === undefined) return undefined;
    if (!exports.some((each) => each.name === name))
      exports.push(
        ...surfaceOfName(this.linked.linker.references, source, name).map((each) => ({ ...each, through: [] })),
      );
    return [];
  }

  #giveUpOn(declaration: Declaration, fault: Fault, source: Source): Problem[] | undefined {
    const { owner, side } = declaration.home!;
    const surface = this.linked.surfaces.get(source.file)!;
    const isClash = NAME_CLASH.has(fault.code);
    const report = (outcome: string): Problem[] => [
      isClash
        ? problem("duplicate-name", declaration.at, declaration.name)
        : problem("invalid-type", declaration.at, causeOf(fault), outcome),
    ];
    if (owner && side) {
      // A clash is reported at both members. The later one goes.
      const rivals = owner[side].filter(({ name }) => name === declaration.name);
      if (isClash && rivals.length > 1 && rivals[0] === declaration) return [];
      owner[side] = owner[side].filter((each) => each !== declaration);
      return declaration.computed && !hasWrittenType(declaration) ? [] : report(`"${declaration.name}" is left out`);
    }
    if (
      source.module.format === "script" &&
      surface.exports.some(({ target }) => target.kind === "declared" && target.declaration === declaration)
    ) {
      // Its name is the platform's already. Under another, it can still serve the types that name it.
      surface.exports = surface.exports.filter(
        ({ target }) => target.kind !== "declared" || target.declaration !== declaration,
      );
      const problems = report(`"${declaration.name}" is left out`);
      declaration.name += "_local";
      return problems;
    }
    if (declaration.type && isKeyword(declaration.type, "any") && declaration.statics.length === 0) return undefined;
    const type = inferredSlot(declaration.at, lostType());
    Object.assign(declaration, {
      kind: isValue(declaration) ? "variable" : "typedef",
      type,
      signatures: [],
      statics: [],
      instance: [],
      base: undefined,
      implements: [],
      mixes: [],
    });
    return report(`"${declaration.name}" is declared as any`);
  }
}

/** Replaces the references by which a declaration's type names the declaration, or else the whole type. */
function breakCircle(declaration: Declaration): boolean {
  const types = ownTypes(declaration).filter((type) => !isKeyword(type, "any"));
  let isBroken = false;
  for (const root of types) {
    visitType(root, (type) => {
      if (type.kind !== "declared" || type.declaration !== declaration) return;
      replace(type, lostType);
      isBroken = true;
    });
  }
  if (isBroken || !declaration.type || isKeyword(declaration.type, "any")) return isBroken;
  replace(bare(declaration.type), lostType);
  return true;
}
