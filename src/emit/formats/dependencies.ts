// A dependency whose `exports` has only an `import` condition cannot be found from a CommonJS file, unless the import
// asks to be resolved as an ES module's would be.
import { posix } from "node:path";
import { exports as resolveExports } from "resolve.exports";
import { statOf } from "../../project/disk.js";
import type { Packages } from "../../project/packages.js";
import { joinPath } from "../../project/paths.js";

/** Returns the test, for the files in `folder`. */
export function importOnlyTest(packages: Packages, folder: string): (specifier: string) => boolean {
  const answers = new Map<string, boolean>();
  return (specifier) => {
    if (!answers.has(specifier)) answers.set(specifier, isImportOnly(packages, folder, specifier));
    return answers.get(specifier)!;
  };
}

function isImportOnly(packages: Packages, folder: string, specifier: string): boolean {
  if (specifier.startsWith(".")) return false;
  const name = specifier.split("/", specifier.startsWith("@") ? 2 : 1).join("/");
  let installed = joinPath(folder, "node_modules", name);
  for (let above = folder; !statOf(`${installed}/package.json`); installed = joinPath(above, "node_modules", name)) {
    if (posix.dirname(above) === above) return false;
    above = posix.dirname(above);
  }
  const manifest = { name, exports: packages.around(installed)?.manifest.exports } as Parameters<
    typeof resolveExports
  >[0];
  const resolves = (condition: string): boolean => {
    try {
      return (
        resolveExports(manifest, specifier, { conditions: ["types", "node", condition], unsafe: true }) !== undefined
      );
    } catch {
      return false; // Nothing is mapped under these conditions.
    }
  };
  return resolves("import") && !resolves("require");
}
