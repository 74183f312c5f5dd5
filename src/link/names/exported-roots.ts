// Which top-level declarations consumers can name.
import type { Declaration } from "../../model/declarations.js";
import { declarationOf } from "./entities.js";
import type { Names } from "./names.js";

export class ExportedRoots {
  readonly #byFile = new Map<string, Set<Declaration>>();

  constructor(readonly names: Names) {}

  /** Whether its own module exports it, under any name, or as a member of an export: `exports.ns = { Part }`. */
  has(root: Declaration): boolean {
    const { file } = root.home;
    if (!this.#byFile.has(file)) this.#byFile.set(file, this.#reachedFrom(file));
    return this.#byFile.get(file)!.has(root);
  }

  #reachedFrom(file: string): Set<Declaration> {
    const { project, entities } = this.names;
    const { assigned, exports } = project.get(file)!.module;
    const reached = new Set([...(assigned ? [assigned] : []), ...exports.map(({ declaration }) => declaration)]);
    for (const each of reached) {
      for (const entity of each.kind === "alias" ? entities.follow(each) : []) {
        const target = declarationOf(entity);
        if (target?.home.file === file) reached.add(target);
      }
      for (const member of each.statics)
        if (member.privacy.access !== "private" && !member.privacy.ignored) reached.add(member);
    }
    return reached;
  }
}
