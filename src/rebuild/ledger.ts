// All that a partial build needs of the last one, besides the scans.
import type { Origins } from "../check/library.js";
import type { Settings } from "../config/resolve.js";
import { needsExtension } from "../jsdoc/index.js";
import { createModule } from "../model/modules.js";
import type { LibraryAnswers, LibraryQuestion, Project, Source } from "../model/project.js";

export interface Ledger {
  inputs: string[];
  /** Every source as a stub, with its record as its `past`. */
  project: Project;
  /** What bears on every file: whether any is a module, the imported packages, and how global names are looked up. */
  facts: string;
  library: LibraryMemory;
  origins: Origins;
  fingerprints: Map<string, string>;
}

export interface LibraryMemory {
  answers: LibraryAnswers;
  /** The questions about dependencies, by key. */
  imports: Map<string, LibraryQuestion>;
  /** The keys of the globals that were looked for in every package under `@types`. */
  soughtWidely: Set<string>;
  /** The packages under `@types` that are always loaded, and all that were. */
  usualTypes: string[];
  types: string[];
}

/** A bundle and JSDoc's selections each depend on all files at once. */
export function canBuildInPart(settings: Settings): boolean {
  return !settings.outFile && !needsExtension(settings);
}

/** What is known of a source without loading its model. */
export function stubOf({ file, module, isInput, isInScope, resolutions, output, isEsm, part }: Source): Source {
  const { format, names, dependencies, importsTypes } = module;
  const empty = part === "stub" ? module : { ...createModule(file), format, names, dependencies, importsTypes };
  return { file, text: "", module: empty, isInput, isInScope, resolutions, output, isEsm, part: "stub" };
}

/** The build has to start again: with more files, or as a whole. */
export class Restart {
  constructor(readonly isWhole: boolean) {}
}
