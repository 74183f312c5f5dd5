// A namespace cannot take any name. So an open object or function holds its classes as values, with their types beside it.
import { type Declaration, isType, isValue, update } from "../../model/declarations.js";
import { isOpen } from "../../model/homes.js";
import type { Project, Source } from "../../model/project.js";
import { best, declarationOf, Entities } from "./entities.js";
import { Names } from "./names.js";

/** Marks a file's open values, unless a nested type would lose its name, or another file a class that it needs. */
export function keepValuesOpen({ entities, project }: Names, source: Source): void {
  for (const declaration of source.module.declarations) {
    const { kind, statics } = declaration;
    if ((kind !== "object" && kind !== "function") || !isOpen({ declaration, side: "statics" })) continue;
    // The author has named in comments what the code adds.
    if (source.module.additions.some(({ member }) => statics.includes(member))) continue;
    const classes = statics.filter(isValue).flatMap((member) => typeNamedBy(entities, member) ?? []);
    if (classes.length === 0 || statics.some((member) => nestsTypes(entities, member))) continue;
    const isLent = classes.some(({ home }) => home.file === source.file) && isUsedByOthers(project, source);
    if (!isLent) update(declaration, { value: { isOpenValue: true } });
  }
}

function typeNamedBy(entities: Entities, member: Declaration): Declaration | undefined {
  return entities
    .follow(member)
    .map(declarationOf)
    .find((each) => each && isType(each));
}

function nestsTypes(entities: Entities, member: Declaration): boolean {
  const entity = best(entities.follow(member), "value");
  const inner =
    entity?.kind === "module"
      ? entity.source.module.exports.map(({ declaration }) => declaration)
      : declarationOf(entity)?.statics;
  return (inner ?? []).some((each) => typeNamedBy(entities, each));
}

/** A file that only passes the module on names none of its classes. */
function isUsedByOthers(project: Project, { file }: Source): boolean {
  return [...project.values()].some(({ module, resolutions }) => {
    const imports = [...resolutions.values()].some((each) => each.kind === "file" && each.file === file);
    return imports && (!module.assigned || module.declarations.some(({ kind }) => kind !== "alias"));
  });
}
