// A list of exports cannot take any name. So a CommonJS module that has exports which we cannot name becomes one value,
// whose members are those that we can.
import { anyType, tableOf, unwrittenSlot } from "../../model/build-types.js";
import { createDeclaration, type Declaration, isType, isValue } from "../../model/declarations.js";
import { addHelper, attachMember, hoistUnnestable, isOpen } from "../../model/homes.js";
import type { StarExport } from "../../model/modules.js";
import type { Project, Source } from "../../model/project.js";
import type { Position } from "../../model/source.js";
import { best, declarationOf, type Entities, type Entity } from "./entities.js";
import type { References } from "./references.js";

/** All that a module copies from others, at any depth. */
interface Copied {
  /** The project's members, by their names. */
  members: Map<string, Declaration>;
  /** Where it copies from something whose members are unknown. */
  unknownAt?: Position;
  /** It copies from a dependency with types, which only `export *` can pass on. */
  needsStars: boolean;
}

export function openModules(references: References): void {
  const { project, entities } = references.names;
  const lists = [...project.values()].filter(({ module }) => module.format === "commonjs" && !module.assigned);
  // All are judged first, since opening one changes what the others see of it.
  const judged = lists
    .filter(({ module }) => !module.handwritten && (module.openAt || module.stars.length > 0))
    .map((source) => ({ source, copied: copiedBy(references, source) }));
  for (const { source, copied } of judged) {
    const at = source.module.openAt ?? copied.unknownAt;
    if (!at || copied.needsStars || lendsClasses(project, source)) continue;
    open(source, copied.members, at);
    entities.refresh();
  }
}

/** A class that is a member of a variable cannot be imported as a value, which another file may need to do. */
function lendsClasses(project: Project, { file, module }: Source): boolean {
  if (!module.exports.some(({ declaration }) => isValue(declaration) && isType(declaration))) return false;
  const resolutions = [...project.values()].flatMap((each) => [...each.resolutions.values()]);
  return resolutions.some((each) => each.kind === "file" && each.file === file);
}

function copiedBy(references: References, start: Source): Copied {
  const { entities } = references.names;
  const copied: Copied = { members: new Map(), needsStars: false };
  const take = (name: string, member: Declaration): void => {
    if (name !== "default" && !copied.members.has(name)) copied.members.set(name, member);
  };
  const sources = new Set([start]);
  // A Set's loop sees what is added to it. Of two copies, the later counts.
  for (const source of sources) {
    for (const star of source.module.stars.toReversed()) {
      const entity = valueOf(entities, source, star);
      const whole = declarationOf(entity);
      if (entity.kind === "module") {
        sources.add(entity.source);
        for (const { name, declaration } of entity.source.module.exports) take(name, declaration);
      }
      for (const member of whole?.statics ?? []) if (!member.computed) take(member.name, member);
      const isUntyped = entity.kind === "library" && references.faultOf(entity, () => star.at) !== undefined;
      const isOpenValue = whole && isOpen({ declaration: whole, side: "statics" });
      if (isUntyped || isOpenValue || (entity.kind === "module" && entity.source.module.openAt))
        copied.unknownAt ??= start.module.stars[0]!.at;
      copied.needsStars ||= entity.kind === "library" && !isUntyped;
    }
  }
  return copied;
}

const valueOf = (entities: Entities, source: Source, { specifier }: StarExport): Entity =>
  best(entities.descend(entities.module(specifier, "import", source), []), "value")!;

function open(source: Source, copies: Map<string, Declaration>, at: Position): void {
  const { module } = source;
  const own = new Set(module.exports.map(({ name }) => name));
  const values = new Set(module.exports.map(({ declaration }) => declaration).filter(isValue));
  const type = unwrittenSlot(at, tableOf(anyType()));
  const whole = addHelper(source, createDeclaration("variable", "_exports", at, { readonly: true, type }));
  module.assigned = whole;
  module.openAt = at;
  module.exports = module.exports.filter(({ declaration }) => !values.has(declaration));
  module.declarations = module.declarations.filter((each) => !values.has(each));
  for (const each of values) attachMember(whole, "statics", each);
  for (const [name, member] of copies) {
    if (own.has(name)) continue;
    const alias = createDeclaration("alias", name, at, { target: member, privacy: member.privacy });
    if (isValue(member)) attachMember(whole, "statics", alias);
    else module.exports.push({ name, declaration: alias });
  }
  hoistUnnestable(source);
}
