// Symbols that are documented and not exported, which tsd-jsdoc declares all the same.
import { problem } from "../../diagnostics/catalogue.js";
import { isHidden, type Linked, type Visibility } from "../../link/index.js";
import { type Declaration, hasWrittenType, isDeclaration, isValue } from "../../model/declarations.js";
import { becomeObject } from "../../model/kinds.js";
import type { Module } from "../../model/modules.js";
import type { Project } from "../../model/project.js";
import type { Problem } from "../../model/source.js";
import { visitDeclaration } from "../../model/walk.js";

function isDocumented(declaration: Declaration): boolean {
  const { doc, signatures, statics, instance, comment } = declaration;
  return (
    doc !== undefined ||
    declaration.comment.exists === true ||
    comment.virtual === true ||
    hasWrittenType(declaration) ||
    signatures.some((signature) => signature.doc) ||
    [...statics, ...instance].some(isDocumented)
  );
}

/** What a consumer reaches through the module's exports, or through an owner in another file. */
function reachedIn({ exports, assigned, additions }: Module): Set<Declaration> {
  const roots = [...exports.map(({ declaration }) => declaration), ...additions.map(({ member }) => member)];
  const reached = new Set(assigned ? [assigned, ...roots] : roots);
  // A Set's loop sees what is added to it.
  for (const root of reached) {
    visitDeclaration(root, ({ target }) => void (target && isDeclaration(target) && reached.add(target)));
  }
  return reached;
}

/** A declaration, and those of its file that it is another name for. */
function aliasChain(start: Declaration | undefined): Declaration[] {
  const chain = new Set(start ? [start] : []);
  for (const { target } of chain) if (target && isDeclaration(target)) chain.add(target);
  return [...chain];
}

function unexported(module: Module): Declaration[] {
  if (module.handwritten) return [];
  const reached = reachedIn(module);
  const taken = new Set(module.exports.flatMap(({ name, declaration }) => (isValue(declaration) ? [name] : [])));
  // Beside `export =`, an export is a member of what is assigned.
  for (const each of aliasChain(module.assigned)) for (const { name } of each.statics) taken.add(name);
  const isImport = (declaration: Declaration): boolean => aliasChain(declaration).at(-1)!.target !== undefined;
  return [...module.declarations, ...module.unowned].filter(
    (each) =>
      isValue(each) &&
      !each.naming.anonymous &&
      !isImport(each) &&
      !reached.has(each) &&
      isDocumented(each) &&
      !taken.has(each.name) &&
      taken.add(each.name),
  );
}

export function exportDocumented(project: Project): void {
  const sources = [...project.values()].filter(({ isInScope }) => isInScope);
  const owners = new Set(
    sources.flatMap(({ module }) =>
      module.additions.flatMap(({ owner, member }) => (isValue(member) ? owner.steps.map(({ name }) => name) : [])),
    ),
  );
  for (const { module } of sources) {
    for (const declaration of unexported(module)) {
      if (module.unowned.includes(declaration)) module.declarations.push(declaration);
      module.exports.push({ name: declaration.name, declaration });
    }
    // In a module, a bare `@namespace` holds types alone, since no code is known to make it.
    for (const each of module.declarations) if (each.kind === "namespace" && owners.has(each.name)) becomeObject(each);
  }
}

/** Scripts are linked in their one scope first. Then what they document is exported, as their build step would do. */
export function makeModulesOfScripts({ project, surfaces }: Linked): boolean {
  const scripts = [...project.values()].filter(({ module }) => module.format === "script" && !module.handwritten);
  for (const { file, module } of scripts) {
    module.format = "esm";
    const surface = surfaces.get(file)!;
    surface.exports = surface.exports.filter(
      ({ target }) => target.kind !== "declared" || isDocumented(target.declaration),
    );
  }
  return scripts.length > 0;
}

/** tsd-jsdoc declares a script's symbols as globals, so the author is told that they become exports. */
export function scriptProblems(project: Project): Problem[] {
  const scripts = [...project.values()].filter(
    ({ isInput, module: { format, handwritten, exports } }) =>
      isInput && format === "script" && !handwritten && exports.some(({ declaration }) => isValue(declaration)),
  );
  return scripts.length ? [problem("scripts-exported", undefined, scripts.length)] : [];
}

export function leftOutProblems(
  project: Project,
  visibility: Visibility,
  isPlaced: (each: Declaration) => boolean,
): Problem[] {
  const names = [...project.values()]
    .filter(({ isInput }) => isInput)
    .flatMap(({ module }) => unexported(module))
    .filter((each) => !isHidden(each, visibility) && !isPlaced(each))
    .map(({ name }) => name);
  return names.length ? [problem("not-exported", undefined, names.length, [...new Set(names)].slice(0, 3))] : [];
}
