// What the compiler has around the project's files: the globals and the packages that the author's own tools see.
import { posix } from "node:path";
import type { Environment, VirtualFiles } from "../compiler/index.js";
import { problem } from "../diagnostics/catalogue.js";
import type { Project, Selection } from "../model/project.js";
import type { Settings } from "../model/settings.js";
import type { Problem } from "../model/source.js";
import type { Directive, TypeNode } from "../model/types.js";
import { ownTypes, someType } from "../model/walk.js";
import { namesIn, statOf } from "../project/disk.js";
import { absolute, foldersUpFrom, isInside, joinPath } from "../project/paths.js";
import { SpecifierResolver } from "../project/specifiers.js";

/** `installed` are the packages under `@types`. `nodeStandIn` takes the place of a missing `@types/node`. */
export function environmentOf(
  project: Project,
  { rootDir, outDir }: Settings,
  resolver: SpecifierResolver,
  installed: string[],
  nodeStandIn: string | undefined,
): Environment {
  const { path = "", config } = resolver.configOf(rootDir) ?? {};
  const { types = [], lib = [], customConditions, typeRoots: roots } = config?.compilerOptions ?? {};
  const directives = [...project.values()].flatMap(({ module }) => module.directives);
  const named = (wanted: Directive["kind"]): string[] =>
    directives.flatMap(({ kind, value }) => (kind === wanted ? value : []));

  const files: VirtualFiles = new Map();
  const libraries = [...new Set([...lib, ...named("lib")].map((name) => name.toLowerCase()))].filter((name) =>
    /^webworker[\w.]*$/.test(name),
  );
  // The other libraries are always loaded.
  if (libraries.length)
    files.set(
      `${outDir}/doclet-dts.libraries.d.ts`,
      libraries.map((name) => `/// <reference lib="${name}" />`).join("\n"),
    );
  if (nodeStandIn) files.set(`${posix.dirname(outDir)}/node_modules/@types/node/index.d.ts`, nodeStandIn);

  const typeRoots = roots?.map((root) => absolute(posix.dirname(path), root));
  const automatic = typeRoots && !config?.compilerOptions?.types ? typeRoots.flatMap(namesIn) : [];
  const node = installed.includes("node") || nodeStandIn ? ["node"] : [];
  return {
    folder: outDir,
    types: [...new Set([...node, ...types, ...automatic, ...named("types")])].sort(),
    typeRoots,
    customConditions,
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

/** Under Yarn's Plug'n'Play the packages lie in archives, which the compiler cannot read. */
export function unreadablePackages({ kept }: Selection, rootDir: string): Problem[] {
  const isMissing = (type: TypeNode): unknown =>
    type.kind === "slot" && type.problems?.some(({ code }) => code === "missing-module");
  const loader = foldersUpFrom(rootDir).find((folder) => statOf(`${folder}/.pnp.cjs`));
  const isAffected =
    loader !== undefined && [...kept].some((each) => ownTypes(each).some((type) => someType(type, isMissing)));
  return isAffected ? [problem("plug-and-play", undefined)] : [];
}
