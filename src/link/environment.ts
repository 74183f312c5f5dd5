// What the compiler has around the project's files: the globals and the packages that the author's own tools see.
import { posix } from "node:path";
import { type Environment, isWorker, type VirtualFiles } from "../compiler/index.js";
import type { Project } from "../model/project.js";
import type { Settings } from "../model/settings.js";
import { statOf } from "../project/disk.js";
import { globalTypesOf } from "../project/global-types.js";
import { foldersUpFrom, isInside, joinPath } from "../project/paths.js";
import { SpecifierResolver } from "../project/specifiers.js";
import { isBundled } from "../project/tsconfig.js";
import type { Platform } from "./platform.js";

/** `node` tells whether Node's types are loaded. Its `standIn` takes the place of a missing `@types/node`. */
export function environmentOf(
  project: Project,
  { rootDir, outDir, formats, bundler, plainFormat }: Settings,
  resolver: SpecifierResolver,
  { lib, referenced, isBrowser }: Platform,
  node: { isLoaded: boolean; standIn?: string },
): Environment {
  const tsconfig = resolver.configOf(rootDir);
  const files: VirtualFiles = new Map();
  const hosts = [...(lib ?? []), ...referenced.lib].filter((name) => /^(webworker|dom|scripthost)[\w.]*$/.test(name));
  const hidesDom = lib !== undefined && !isBrowser && hosts.some(isWorker);
  const libraries = new Set(hidesDom ? [...hosts, "dom"] : hosts);
  if (libraries.size > 0)
    files.set(
      `${outDir}/doclet-dts.libraries.d.ts`,
      Array.from(libraries, (name) => `/// <reference lib="${name}" />`).join("\n"),
    );
  if (node.standIn) {
    const folder = `${posix.dirname(outDir)}/node_modules/@types/node`;
    // An ES module finds no `index.d.ts` that a manifest does not name.
    files.set(`${folder}/index.d.ts`, node.standIn).set(`${folder}/package.json`, '{ "types": "index.d.ts" }');
  }
  // The author gives such a folder this file after the build.
  if (bundler && plainFormat === "cjs" && resolver.packages.isEsm(`${bundler.folder}/index.js`))
    files.set(`${bundler.folder}/package.json`, '{ "type": "commonjs" }');

  const { packages, typeRoots } = globalTypesOf(tsconfig);
  // CommonJS output needs Node's rules, which alone tell it from an ES module.
  const isEsm = formats ? !formats.includes("cjs") : [...project.values()].every((each) => each.isEsm);
  return {
    folder: outDir,
    types: [...new Set([...(node.isLoaded ? ["node"] : []), ...packages, ...referenced.types])].sort(),
    typeRoots,
    customConditions: tsconfig?.options.customConditions,
    lib,
    hidesDom,
    isBundled: isEsm && isBundled(tsconfig),
    files,
    links: linksToPackages(rootDir, outDir),
  };
}

/** An output folder outside the project must find the same packages as the sources do. */
function linksToPackages(rootDir: string, outDir: string): Record<string, string> {
  const hidden = foldersUpFrom(rootDir).filter(
    (folder) => !isInside(outDir, folder) && statOf(`${folder}/node_modules`),
  );
  if (hidden.length === 0) return {};
  const places = foldersUpFrom(outDir).filter((folder) => !statOf(`${folder}/node_modules`));
  return Object.fromEntries(
    hidden
      .slice(0, places.length)
      .map((folder, at) => [joinPath(places[at]!, "node_modules"), `${folder}/node_modules`]),
  );
}
