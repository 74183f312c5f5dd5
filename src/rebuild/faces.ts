// A face is all that another file learns of a declaration by naming it. While that stays, so does the other's output.
import type { Entity } from "../link/entities.js";
import { arityOf, type References } from "../link/references.js";
import { type Declaration, isType } from "../model/declarations.js";
import type { Source } from "../model/project.js";

/** The key of what an importer sees without naming it. */
export const WHOLE_MODULE = "export default";

export const isExportKey = (key: string): boolean => key.startsWith("export ");
export const nameOfKey = (key: string): string => key.slice(key.indexOf(" ") + 1);

export function recordFaces(references: References, source: Source): void {
  const { entities, global } = references.names;
  const { module } = source;
  const record = source.record!;
  const add = (key: string, face: string): void => void record.faces.set(key, `${record.faces.get(key) ?? ""}${face};`);
  const own = (declaration: Declaration): string => faceOf(declaration, references);
  const followed = (declaration: Declaration): string =>
    declaration.kind === "alias"
      ? [own(declaration), ...entities.follow(declaration).map((each) => faceOfEntity(each, references))].join(">")
      : own(declaration);

  for (const root of module.declarations) add(`local ${root.name}`, own(root));
  for (const { name, declaration } of module.exports) add(`export ${name}`, followed(declaration));
  const hasTypes = module.exports.some(({ declaration }) => declaration.kind === "alias" || isType(declaration));
  const stars = module.stars.map(({ specifier }) => JSON.stringify(source.resolutions.get(specifier)));
  add(WHOLE_MODULE, [module.format, hasTypes, stars, module.assigned && followed(module.assigned)].join());
  record.listed = (global.listed.get(source) ?? []).map(([key, { declaration, rank }]) => ({
    key,
    isType: isType(declaration),
    face: `${rank} ${own(declaration)}`,
  }));
}

function faceOfEntity(entity: Entity, references: References): string {
  if (entity.kind === "missing") return entity.explain({ file: "", offset: 0 }).message;
  const through = entity.through.map((each) => faceOf(each, references));
  if (entity.kind === "module") return [entity.source.file, through].join();
  if (entity.kind === "library") return [JSON.stringify(entity.name), entity.importer?.isEsm, through].join();
  const { declaration, below } = entity;
  return [declaration.home?.file, faceOf(declaration, references), below.map(({ name }) => name), through].join();
}

function faceOf(declaration: Declaration, references: References): string {
  const { kind, name, home, access, meaning, statics } = declaration;
  const traits = [
    declaration.ignored,
    declaration.internal,
    declaration.anonymous,
    declaration.nested,
    declaration.enumerated,
    declaration.holdsConstants,
    declaration.base,
    home,
    references.supertypes.has(declaration),
    kind === "enum" ? statics.some(({ constant }) => constant) : kind === "namespace" && statics.length,
  ].reduce<number>((bits, trait) => bits * 2 + (trait ? 1 : 0), 0);
  const owner = home?.owner ? faceOf(home.owner, references) + home.side : "";
  return `${kind} ${name} ${access ?? ""} ${traits} ${arityOf(declaration)} ${meaning ? Object.values(meaning) : ""} ${owner}`;
}
