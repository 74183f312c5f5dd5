// Takes exports away. What the others need stays declared, since the selection of the output follows their types.
import type { Linked } from "../../link/index.js";
import { type Declaration, isValue, update } from "../../model/declarations.js";
import type { Position } from "../../model/source.js";
import type { ExportTarget } from "../../model/types.js";
import type { Candidate } from "./choice.js";
import type { JsdocOpts } from "../config/conf-file.js";
import type { DocletIndex } from "./doclet-index.js";
import type { ExplainedDoclet } from "../../model/explained-doclet.js";

/** Keeps the exports that are chosen, and returns whether there is one. */
export function keepChosen(
  { surfaces, project }: Linked,
  index: DocletIndex,
  isChosen: (each: Candidate) => boolean,
  isBundled: boolean,
): boolean {
  const verdicts = new Map<string, boolean>();
  const trimmed = new Map<Declaration, Declaration[]>();
  const whole = new Set<Declaration>();

  /** A namespace that is not chosen itself stays for those of its members that are. */
  function keepsDeclared(name: string, declaration: Declaration): boolean {
    if (isChosen(index.candidate(name, declaration.at, declaration))) return Boolean(whole.add(declaration));
    if (declaration.kind !== "object" && declaration.kind !== "namespace") return false;
    const chosen = declaration.statics.filter((member) =>
      member.kind === "alias" && member.type?.type.kind === "declared"
        ? isChosen(index.candidate(member.name, member.at, member.type.type.declaration))
        : keepsDeclared(member.name, member),
    );
    if (chosen.length) trimmed.set(declaration, chosen);
    return chosen.length > 0;
  }

  function keeps(name: string, at: Position, target: ExportTarget): boolean {
    if (target.kind === "module") return narrow(target.file);
    return target.kind === "declared"
      ? keepsDeclared(name, target.declaration)
      : isChosen(index.candidate(name, at, undefined));
  }

  function narrow(file: string): boolean {
    if (verdicts.has(file)) return verdicts.get(file)!;
    verdicts.set(file, true);
    const surface = surfaces.get(file)!;
    project.get(file)!.isNarrowed = true;
    // Outside a bundle, a hand-written file's text is kept as it is.
    if (project.get(file)!.module.handwritten && !isBundled) return true;
    surface.exports = surface.exports.filter(({ name, at, target }) => keeps(name, at, target));
    surface.stars = surface.stars.filter((star) => star.kind === "module" && narrow(star.file));
    if (surface.assigned && !keeps("default", { file, offset: 0 }, surface.assigned.target))
      surface.assigned = undefined;
    verdicts.set(file, surface.exports.length + surface.stars.length > 0 || surface.assigned !== undefined);
    return verdicts.get(file)!;
  }

  const kept = [...surfaces.keys()].filter((file) => narrow(file) && project.get(file)!.isInput);
  for (const [namespace, chosen] of trimmed) {
    // Members are marked, and not removed: a type that is chosen may name one of them.
    if (!whole.has(namespace))
      for (const each of namespace.statics)
        update(each, { privacy: { ignored: each.privacy.ignored || !chosen.includes(each) } });
  }
  return kept.length > 0;
}

/** What JSDoc's `-a` and `-p` leave out, beyond what is left out anyway. Nothing if that is all. */
export function accessFilter({
  access,
  private: showsPrivate,
}: JsdocOpts): ((doclet: ExplainedDoclet) => boolean) | undefined {
  const levels = [access ?? []].flat();
  if (levels.length === 0 && !showsPrivate) return undefined;
  const isShown = (level = "undefined"): boolean =>
    levels.length === 0 || levels.includes("all") || levels.includes(level) || level === "private";
  return (doclet) => doclet.ignore === true || !isShown(doclet.access);
}

export function leaveOut(
  { surfaces }: Linked,
  index: DocletIndex,
  isLeftOut: (doclet: ExplainedDoclet) => boolean,
): void {
  const out = new Set(index.pairs().flatMap(([declaration, { doclet }]) => (isLeftOut(doclet) ? [declaration] : [])));
  for (const declaration of out) {
    const { owner, side } = declaration.home;
    // A class or a type may be named by another.
    const canBeNamed = !isValue(declaration) || declaration.kind === "class" || declaration.kind === "enum";
    if (canBeNamed) update(declaration, { privacy: { ignored: true } });
    else if (owner && side) owner[side] = owner[side].filter((each) => each !== declaration);
  }
  const isOut = ({ target }: { target: ExportTarget }): boolean =>
    target.kind === "declared" && out.has(target.declaration);
  for (const surface of surfaces.values()) {
    surface.exports = surface.exports.filter((each) => !isOut(each));
    if (surface.assigned && isOut(surface.assigned)) surface.assigned = undefined;
  }
}
