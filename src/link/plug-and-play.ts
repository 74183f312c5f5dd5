// Under Yarn's Plug'n'Play the packages lie in archives, which the compiler cannot read.
import { isBuiltin } from "node:module";
import type { Project, Resolution, Selection } from "../model/project.js";
import type { Problem } from "../model/source.js";
import type { TypeNode } from "../model/types.js";
import { ownTypes, someType } from "../model/walk.js";
import { statOf } from "../project/disk.js";
import { foldersUpFrom } from "../project/paths.js";

export function usesPlugAndPlay(folder: string): boolean {
  return foldersUpFrom(folder).some((each) => statOf(`${each}/.pnp.cjs`));
}

/** Whether a public type may be `any` for want of a package. Inference gives no warning of its own for that. */
export function needsPackages({ kept, files }: Selection, project: Project): boolean {
  const importers = importersOfPackages(project);
  const isAny = (type: TypeNode): boolean => type.kind === "keyword" && type.name === "any";
  const isLost = (type: TypeNode): boolean => {
    if (type.kind !== "slot" || !importers.has(type.at.file)) return false;
    return hasMissing(type.problems) || (type.hole !== undefined && !type.hole.flow && someType(type.type, isAny));
  };
  return (
    [...files.values()].some(({ source }) => importers.has(source.file) && hasMissing(source.module.problems)) ||
    [...kept].some((each) => ownTypes(each).some((type) => someType(type, isLost)))
  );
}

const hasMissing = (problems: Problem[] = []): boolean => problems.some(({ code }) => code === "missing-module");

/** The sources that import a package, by themselves or through other sources. */
function importersOfPackages(project: Project): Set<string> {
  const found = new Set<string>();
  const leadsOut = (target: Resolution): boolean =>
    target.kind === "package" ? !isBuiltin(target.specifier) : target.kind === "file" && found.has(target.file);
  for (let size = -1; size < found.size;) {
    size = found.size;
    for (const { file, resolutions } of project.values()) if ([...resolutions.values()].some(leadsOut)) found.add(file);
  }
  return found;
}
