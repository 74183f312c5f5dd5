import { rootOf } from "../model/declarations.js";
import type { Selection } from "../model/project.js";
import type { Problem } from "../model/source.js";
import { ownTypes, visitType } from "../model/walk.js";

/** The problems of what is in the output. A wrong comment on something that nobody can see is not worth a warning. */
export function problemsOf({ files, kept }: Selection): Problem[] {
  const problems = [...files.values()].flatMap(({ source }) => source.module.problems);
  for (const declaration of kept) {
    if (rootOf(declaration).kind === "handwritten") continue;
    problems.push(
      ...(declaration.problems ?? []),
      ...declaration.signatures.flatMap((signature) => signature.problems ?? []),
    );
    for (const root of ownTypes(declaration))
      visitType(root, (type) => void (type.kind === "slot" && type.problems && problems.push(...type.problems)));
  }
  return problems;
}
