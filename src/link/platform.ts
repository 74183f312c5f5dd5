// Where the project runs, as far as its tsconfig and its code tell.
import { isBuiltin } from "node:module";
import { isDom } from "../compiler/index.js";
import { packagesOf, type Project } from "../model/project.js";
import type { Directive } from "../model/types.js";
import type { Tsconfig } from "../project/tsconfig.js";

export interface Platform {
  /** The tsconfig's `lib`, if it has one. */
  lib?: string[];
  /** What the sources name in `/// <reference>` lines. */
  referenced: Record<Directive["kind"], string[]>;
  /** The project says that it needs Node, or imports one of its modules. */
  isNode: boolean;
  /** The project says that it needs the DOM. */
  isBrowser: boolean;
  /** `types` does not narrow the globals, so any package under `@types` may give some. */
  seesAllTypes: boolean;
}

export function platformOf(project: Project, tsconfig: Tsconfig | undefined): Platform {
  const { lib: libFiles, types, typeRoots } = tsconfig?.options ?? {};
  const lib = libFiles?.map((file) => file.slice("lib.".length, -".d.ts".length));
  const directives = [...project.values()].flatMap(({ module }) => module.directives);
  const named = (wanted: Directive["kind"]): string[] => [
    ...new Set(directives.flatMap(({ kind, value }) => (kind === wanted ? value : []))),
  ];
  const referenced = { lib: named("lib").map((name) => name.toLowerCase()), types: named("types") };
  return {
    lib,
    referenced,
    isNode:
      [...(types ?? []), ...referenced.types].includes("node") || [...packagesOf(project.values())].some(isBuiltin),
    isBrowser: [...(lib ?? []), ...referenced.lib].some(isDom),
    seesAllTypes: !types || (types.includes("*") && !typeRoots),
  };
}
