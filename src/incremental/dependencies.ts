// Observes what the compiler read from the disk, and the places where installing a package would change that.
import { posix } from "node:path";
import { namesIn, observeStamp } from "../project/disk.js";
import type { Observations } from "../project/observations.js";
import { foldersUpFrom } from "../project/paths.js";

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
  for (const each of new Set([folder, ...folders].flatMap(foldersUpFrom)))
    observeStamp(posix.join(each, "package.json"));

  for (const modules of foldersUpFrom(folder).map((each) => posix.join(each, "node_modules"))) {
    const installed = namesIn(modules);
    for (const scope of installed) if (scope.startsWith("@")) namesIn(`${modules}/${scope}`);
    for (const specifier of installed.length ? specifiers : []) {
      const name = /^(@[^/]+\/)?[^/]*/.exec(specifier)![0];
      observeStamp(`${modules}/${name}/package.json`);
      namesIn(`${modules}/${name}`);
      namesIn(posix.dirname(`${modules}/${specifier}`));
    }
  }
}
