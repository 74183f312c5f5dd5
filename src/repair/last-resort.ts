// What is given up when a fault cannot be mended where it stands: a member, then a declaration, then a file's types.
import { causeOf } from "../compiler/index.js";
import { problem } from "../diagnostics/catalogue.js";
import { addHelper } from "../model/homes.js";
import { isKeyword, lostType, typeOfDeclared, writtenSlot } from "../model/build-types.js";
import { createDeclaration, type Declaration, hasWrittenType, isValue, update } from "../model/declarations.js";
import { becomeTypeOnly, becomeVariable } from "../model/kinds.js";
import type { Source, Surface } from "../model/project.js";
import type { Problem } from "../model/source.js";
import type { ExportTarget } from "../model/types.js";
import { NAME_CLASH } from "./codes.js";
import { type Fault, whereWritten } from "./faults.js";

/** Returns nothing if there is nothing left of the declaration to give up. */
export function giveUpOn(
  declaration: Declaration,
  fault: Fault,
  source: Source,
  surface: Surface,
): Problem[] | undefined {
  const { name, at, home } = declaration;
  const isClash = NAME_CLASH.has(fault.code);
  const report = (outcome: string): Problem[] => [
    problem("invalid-type", at, causeOf(fault), `"${name}" ${outcome}`, whereWritten(at, hasWrittenType(declaration))),
  ];
  const leftOut = (): Problem[] => (isClash ? [problem("duplicate-name", at, name)] : report("is left out"));
  const { owner, side } = home;
  if (owner && side) {
    // A clash is reported at both members. The later one goes.
    const rivals = owner[side].filter((each) => each.name === name);
    if (isClash && rivals.length > 1 && rivals[0] === declaration) return [];
    if (!owner[side].includes(declaration)) return giveUpOn(owner, fault, source, surface);
    if (!isClash && !declaration.computed && !declaration.asMember.enumerated && becomeAny(declaration))
      return report("is declared as any");
    owner[side] = owner[side].filter((each) => each !== declaration);
    return declaration.computed && !hasWrittenType(declaration) ? [] : leftOut();
  }
  const standsForIt = ({ target }: { target: ExportTarget }): boolean =>
    target.kind === "declared" && target.declaration === declaration;
  if (source.module.format === "script" && surface.exports.some(standsForIt)) {
    // The platform has a global of this name. Under another name, the declaration can still serve the types that name it.
    surface.exports = surface.exports.filter((each) => !standsForIt(each));
    declaration.name += "_local";
    return leftOut();
  }
  return becomeAny(declaration) ? report("is declared as any") : undefined;
}

/** Returns whether the declaration was anything else before. */
function becomeAny(declaration: Declaration): boolean {
  const { kind, type, statics, typeParameters, at } = declaration;
  const isPlain = (kind === "variable" || kind === "typedef") && statics.length === 0;
  if (isPlain && type && isKeyword(type, "any") && typeParameters.length === 0) return false;
  const lost = writtenSlot(at, lostType());
  if (isValue(declaration)) becomeVariable(declaration, lost);
  else becomeTypeOnly(declaration, "typedef");
  update(declaration, {
    type: lost,
    setter: undefined,
    typeParameters: isPlain && isKeyword(type ?? lostType(), "any") ? [] : typeParameters,
    signatures: [],
    statics: [],
    instance: [],
    heritage: { base: undefined, implements: [], mixes: [] },
  });
  return true;
}

/** A fault in an export, which no declaration is to blame for. */
export function giveUpOnExport(fault: Fault, source: Source, surface: Surface): Problem[] | undefined {
  const { exported, statement } = fault;
  const at = exported?.at.file ? exported.at : { file: source.file, offset: 0 };
  const report = (outcome: string): Problem[] => [
    problem("invalid-type", at, causeOf(fault), outcome, whereWritten(at, false)),
  ];
  if (statement?.kind === "umd" && source.module.umdName) {
    source.module.umdName = undefined;
    return report("the global name of the module is left out");
  }
  const blamed =
    exported && surface.exports.find(({ name, target }) => name === exported.name && target === exported.target);
  if (blamed) {
    surface.exports = surface.exports.filter((each) => each !== blamed);
    const isUnknown = blamed.target.kind !== "declared" && !surface.assigned && !NAME_CLASH.has(fault.code);
    if (!isUnknown) return report(`the export "${blamed.name}" is left out`);
    surface.exports.push({ ...blamed, target: anyValue(source, blamed.name) });
    return report(`the export "${blamed.name}" is declared as any`);
  }
  if (statement?.kind !== "star") return undefined;
  const named = surface.stars.filter((star) => star.kind === "library" && star.name.specifier === statement.specifier);
  if (surface.stars.length === 0) return undefined;
  surface.stars = named.length ? surface.stars.filter((star) => !named.includes(star)) : [];
  return report("what it passes on from another module is left out");
}

function anyValue(source: Source, name: string): ExportTarget {
  const at = { file: source.file, offset: 0 };
  const value = { ...createDeclaration("variable", name, at), readonly: true, type: writtenSlot(at, lostType()) };
  return typeOfDeclared(addHelper(source, value));
}

/** Leaves of a file only the names that it exports, which always compiles. */
export function giveUpOnFile(fault: Fault, source: Source, surface: Surface): Problem[] {
  const { file, module } = source;
  for (const declaration of module.declarations)
    if (declaration.kind !== "alias") while (becomeAny(declaration)) continue;
  const own = <T extends { target: ExportTarget }>(each: T, name: string): T =>
    each.target.kind === "declared" && each.target.declaration.home.file === file
      ? each
      : { ...each, target: anyValue(source, name) };
  surface.assigned &&= own(surface.assigned, "_exports");
  surface.exports =
    surface.assigned || module.format === "script" ? [] : surface.exports.map((each) => own(each, each.name));
  surface.stars = [];
  module.umdName = undefined;
  const at = fault.slot?.at ?? fault.declaration?.at ?? { file, offset: 0 };
  return [
    problem(
      "invalid-type",
      at,
      causeOf(fault),
      "all that its file exports is declared as any",
      whereWritten(at, fault.slot?.origin === "written"),
    ),
  ];
}
