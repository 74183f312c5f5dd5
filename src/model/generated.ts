// What the pipeline tells its caller.
import type { BuildResult } from "./result.js";

/** A result before it is judged. Its files have absolute paths. */
export interface Generated extends Omit<BuildResult, "ok"> {
  /** Every source that was read. */
  sources: string[];
  /** The specifiers that lead outside the project, whether or not a package was found for them. */
  packages: string[];
}

/** Told when a stage of the build starts. */
export type StageListener = (stage: string) => void;
