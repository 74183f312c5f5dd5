// The dependencies whose types a CommonJS file must import as an ES module would. It cannot find one whose `exports` has
// only an `import` condition, and under `node16` it may not require one that is an ES module.
import { exports as resolveExports } from "resolve.exports";
import type { Linked } from "../../link/index.js";
import { bare } from "../../model/build-types.js";
import type { Source } from "../../model/project.js";
import type { TypeNode } from "../../model/types.js";
import { visitDeclaration } from "../../model/walk.js";
import { installedFolder } from "../../project/dependencies.js";
import { packageNameOf, type Packages } from "../../project/packages.js";
import { joinPath } from "../../project/paths.js";

/** Returns the test, for the files in `folder`. */
export function importOnlyTest(linked: Linked, packages: Packages, folder: string): (specifier: string) => boolean {
  const answers = new Map<string, boolean>();
  let passedOn: Set<string | undefined> | undefined;
  function isImportOnly(specifier: string): boolean {
    const found = foundByRequire(packages, folder, specifier);
    // Such an import gives only types, and consumers under `nodenext` would lose the values.
    if (found === "es-module") return !(passedOn ??= dependenciesPassedOn(linked)).has(specifier);
    return found === "nothing";
  }
  return (specifier) => {
    if (!answers.has(specifier)) answers.set(specifier, isImportOnly(specifier));
    return answers.get(specifier)!;
  };
}

/** The types that `require` finds for a specifier, where those will not do. */
function foundByRequire(packages: Packages, folder: string, specifier: string): "nothing" | "es-module" | undefined {
  const name = packageNameOf(specifier);
  const installed = specifier.startsWith(".") ? undefined : installedFolder(name, folder);
  const owner = installed === undefined ? undefined : packages.around(installed);
  if (!owner || owner.folder !== installed) return undefined;
  const { exports, types, typings, main } = owner.manifest as Record<string, unknown>;
  const targetUnder = (condition: string): string | undefined => {
    const manifest = { name, exports } as Parameters<typeof resolveExports>[0];
    try {
      return resolveExports(manifest, specifier, { conditions: ["types", "node", condition], unsafe: true })?.[0];
    } catch {
      return undefined; // Nothing is mapped under these conditions.
    }
  };
  const plainTarget = specifier === name ? (types ?? typings ?? main ?? "index.js") : specifier.slice(name.length);
  const target = exports ? targetUnder("require") : plainTarget;
  if (typeof target !== "string") return targetUnder("import") ? "nothing" : undefined;
  return packages.isEsm(joinPath(owner.folder, target)) ? "es-module" : undefined;
}

/** The specifiers whose values are re-exported, or that are loaded for what they declare globally. */
function dependenciesPassedOn({ project, surfaces }: Linked): Set<string | undefined> {
  const targets: TypeNode[] = [];
  for (const { exports, assigned, stars } of surfaces.values()) {
    for (const { target, typeOnly } of exports) if (!typeOnly) targets.push(target);
    targets.push(...stars, ...(assigned ? [assigned.target] : []));
  }
  const sources = [...project.values()];
  for (const root of sources.flatMap(({ module }) => module.declarations))
    visitDeclaration(root, ({ kind, type }, owner) => {
      if (owner && kind === "alias" && type) targets.push(bare(type));
    });
  const loadedBy = ({ module }: Source): string[] => (module.handwritten ? module.loads : []);
  return new Set([
    ...targets.map((each) => (each.kind === "library" ? each.name.specifier : undefined)),
    ...sources.flatMap(loadedBy),
  ]);
}
