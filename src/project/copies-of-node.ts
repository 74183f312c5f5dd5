// Packages with no types of their own that copy one of Node's modules. Node's types say more of them than `any` does.
import { isBuiltin } from "node:module";
import { posix } from "node:path";
import type { Project } from "../model/project.js";
import { COPIES_OF_NODE } from "../model/well-known.js";
import { installedFolder, typesPackageOf } from "./dependencies.js";

/** Leads each import of such a package to Node's module, unless the project has other types for it or shuns Node. */
export function leadCopiesToNode(project: Project): void {
  const sources = [...project.values()];
  for (const [copy, original] of COPIES_OF_NODE) {
    const importers = sources.filter(({ resolutions }) => resolutions.get(copy)?.kind === "package");
    if (importers.length === 0 || sources.some(({ module }) => module.handwritten?.ambientModules.includes(copy)))
      continue;
    const isInstalled = (name: string): boolean =>
      installedFolder(name, posix.dirname(importers[0]!.file)) !== undefined;
    // A package for browsers takes the copy to do without Node, and so may its consumers. It installs what else it needs.
    const needsNode = sources.some(({ module }) =>
      module.dependencies.some((each) => isBuiltin(each) && !isInstalled(each)),
    );
    if (!needsNode || !isInstalled("@types/node") || isInstalled(typesPackageOf(copy))) continue;
    for (const { resolutions } of importers) resolutions.set(copy, { kind: "package", specifier: original });
  }
}
