// Observes what the compiler read from the disk, and the places where installing a package would change that.
import { posix } from "node:path";
import { stringsIn } from "../model/json.js";
import { namesIn, observeStamp, realPath } from "../project/disk.js";
import type { Observations } from "../project/observations.js";
import { packageNameOf, Packages } from "../project/packages.js";
import { foldersUpFrom, joinPath } from "../project/paths.js";

/** Those of the `observations` that `observeDependencies` makes. */
export function dependencyObservations(observations: Observations): Observations {
  return new Map([...observations].filter(([key]) => key.startsWith("stamp ") || key.startsWith("listing ")));
}

/** `specifiers` name packages, found or not, as seen from `folder`. */
export function observeDependencies(files: Iterable<string>, specifiers: string[], folder: string): void {
  const [folders, withDeclarations] = [new Set<string>(), new Set<string>()];
  for (const file of files) {
    observeStamp(file);
    folders.add(posix.dirname(file));
    if (/\.[cm]?ts$/.test(file)) withDeclarations.add(posix.dirname(file));
  }
  // A package that is half built may import a file that it does not have yet.
  for (const each of withDeclarations) namesIn(each);
  for (const each of new Set([folder, ...folders].flatMap(foldersUpFrom))) observeStamp(joinPath(each, "package.json"));

  for (const modules of foldersUpFrom(folder).map((each) => joinPath(each, "node_modules"))) {
    const installed = namesIn(modules);
    for (const scope of installed) if (scope.startsWith("@")) namesIn(`${modules}/${scope}`);
    for (const specifier of installed.length ? specifiers : []) {
      const name = packageNameOf(specifier);
      observeStamp(`${modules}/${name}/package.json`);
      namesIn(`${modules}/${name}`);
      if (installed.includes(name.split("/")[0]!)) observeTargets(`${modules}/${name}`);
      namesIn(posix.dirname(`${modules}/${specifier}`));
    }
  }
}

/** The declarations that a linked package names may not be built yet. */
function observeTargets(folder: string): void {
  if (realPath(folder).includes("/node_modules/")) return;
  const { types, typings, main, exports } = (new Packages().around(folder)?.manifest ?? {}) as Record<string, unknown>;
  for (const target of stringsIn([types, typings, main, exports])) {
    const path = joinPath(folder, target.replace(/\*.*/s, "*"));
    namesIn(posix.dirname(path));
    namesIn(path);
  }
}
