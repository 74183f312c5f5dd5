// CommonJS modules whose exports only the whole project shows: copied over their own, or chosen by a branch.
import { inferredSlot, typeOfDeclared, unionOf } from "../../model/build-types.js";
import { type Declaration, isValue } from "../../model/declarations.js";
import { becomeAlias, becomeVariable } from "../../model/kinds.js";
import type { StarExport } from "../../model/modules.js";
import type { Source } from "../../model/project.js";
import { best, declarationOf, type Entities, type Entity } from "./entities.js";

export function joinModules(entities: Entities, source: Source): void {
  if (source.module.alternatives) exportAlternatives(entities, source);
  for (const star of source.module.stars) if (star.replaces?.length) dropReplaced(entities, source, star);
}

/** Lists of names give all those names, and plain functions their union. Classes wait until they have their members. */
function exportAlternatives(entities: Entities, source: Source): void {
  const { module } = source;
  const { assigned, alternatives = [] } = module;
  if (!assigned || assigned.statics.length > 0) return;
  const valueOf = ({ specifier }: StarExport): Entity =>
    best(entities.descend(entities.module(specifier, "require", source), []), "value")!;
  // A package may leave out the file of a branch that only its own tests take.
  const present = alternatives.filter((each) => valueOf(each).kind !== "missing");
  const values = present.map(valueOf);
  const functions = values.flatMap((each) => declarationOf(each) ?? []).filter(isPlainFunction);
  if (present.length === 1) {
    becomeAlias(assigned, { steps: [], from: { specifier: present[0]!.specifier, style: "require" } });
  } else if (values.length > 1 && values.every(({ kind }) => kind === "module")) {
    module.stars.push(...present);
    module.assigned = undefined;
  } else if (values.length > 1 && functions.length === values.length && module.declarations.includes(assigned)) {
    becomeVariable(assigned, inferredSlot(assigned.at, unionOf(functions.map(typeOfDeclared))));
    assigned.target = undefined;
  }
  entities.refresh();
}

const isPlainFunction = ({ kind, statics }: Declaration): boolean => kind === "function" && statics.length === 0;

function dropReplaced(entities: Entities, source: Source, { specifier, replaces }: StarExport): void {
  const [copied] = entities.module(specifier, "require", source);
  if (copied?.kind !== "module" || copied.source === source) return;
  const isBrought = (name: string): boolean =>
    name !== "default" &&
    entities.exported(copied.source, { name, via: "." }).some((entity) => {
      const declaration = declarationOf(entity);
      return declaration ? isValue(declaration) : entity.kind === "module";
    });
  const { module } = source;
  module.exports = module.exports.filter(
    ({ name, declaration }) => !replaces!.includes(declaration) || !isBrought(name),
  );
  entities.refresh();
}
