// An entry that re-exports from nowhere would be published without those exports.
import { isBuiltin } from "node:module";
import { posix } from "node:path";
import { problem } from "../diagnostics/catalogue.js";
import { adviceOnUnresolved } from "../diagnostics/import-advice.js";
import type { Declaration } from "../model/declarations.js";
import type { Source } from "../model/project.js";
import type { Settings } from "../model/settings.js";
import type { Position, Problem } from "../model/source.js";
import { installedFolder, isShipped } from "../project/dependencies.js";
import { statOf } from "../project/disk.js";
import { packageNameOf, Packages } from "../project/packages.js";
import { absolute } from "../project/paths.js";
import type { Entity } from "./names/entities.js";
import { usesPlugAndPlay } from "./plug-and-play.js";
import { isHidden } from "./select.js";
import type { Linked } from "./steps.js";

export function unresolvedReexports(linked: Linked, settings: Settings): Problem[] {
  const { references } = linked.linker;
  const { entities } = references.names;
  const packages = new Packages();
  const problems: Problem[] = [];
  const check = (entity: Entity, at: Position, isStar: boolean): void => {
    const fault = references.faultOf(entity, () => at);
    const specifier = entity.kind === "library" ? entity.name.specifier : entity.kind === "missing" && entity.specifier;
    if (fault?.code !== "missing-module" || !specifier || settings.bundler?.opaque.has(specifier)) return;
    const folder = posix.dirname(fault.at!.file);
    // A name from a dependency that is not installed is still exported, as `any`. An `export *` would lose its names.
    const isKept = !isStar && isShipped(packages.around(folder)?.manifest ?? {}, packageNameOf(specifier));
    if (isKept || exists(specifier, folder)) return;
    problems.push(problem("unresolved-reexport", fault.at, specifier, adviceOnUnresolved(specifier)));
  };

  const hasNamedEntries = settings.followImports || settings.entries !== undefined;
  const sources = new Set(
    [...linked.project.values()].filter((each) => each.isPublic && (each.isEntry || hasNamedEntries)),
  );
  // A Set's loop sees what is added to it.
  for (const source of sources) {
    const follow = (found: Entity[], at: Position, isStar: boolean): void => {
      for (const entity of found) {
        if (entity.kind === "module") sources.add(entity.source);
        else check(entity, at, isStar);
      }
    };
    for (const { specifier, at } of source.module.stars) follow(entities.module(specifier, "import", source), at, true);
    for (const each of reexportsOf(source, hasNamedEntries))
      if (!isHidden(each, settings)) follow(entities.follow(each), each.at, false);
  }
  return problems;
}

/**
 * In CommonJS, only the whole module counts: a member may come from a `require` that is allowed to fail. Inputs that the
 * author names may be only a part of the sources, so there a single name that leads nowhere stays, with a warning.
 */
function reexportsOf({ module }: Source, hasNamedEntries: boolean): Declaration[] {
  if (module.assigned) return [module.assigned];
  return module.format === "esm" && hasNamedEntries ? module.exports.map(({ declaration }) => declaration) : [];
}

/** Whether the specifier leads to something that only lacks types: an asset, or a package. */
function exists(specifier: string, folder: string): boolean {
  if (/^[./]/.test(specifier)) return statOf(absolute(folder, specifier.replace(/[?#].*/s, "")))?.isFile() === true;
  // A scheme, as in `https:` or `bun:`, is for the platform to load.
  if (isBuiltin(specifier) || /^\w+:/.test(specifier)) return true;
  // Under Plug'n'Play no package is on the disk, and that has an error of its own.
  if (usesPlugAndPlay(folder)) return true;
  return installedFolder(packageNameOf(specifier), folder) !== undefined;
}
