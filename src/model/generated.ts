// What the pipeline tells its caller.
import type { BuildResult } from "./result.js";

/** A result before it is judged. Its files have absolute paths. */
export interface Generated extends Omit<BuildResult, "ok" | "fixes" | "workspaces"> {
  /** Every source that was read. */
  sources: string[];
  /** The specifiers that lead outside the project, whether or not a package was found for them. */
  packages: string[];
  /** The corrections that `fix` can make. */
  edits: CommentEdit[];
  /** Under a bundler, the file that holds each source's globals, unless another output does. */
  globalHolders?: Map<string, string>;
}

/** `before` stands at this place of a source, whose path is absolute. */
export interface CommentEdit {
  /** Of the diagnostic that it answers. */
  code: string;
  file: string;
  line: number;
  column: number;
  before: string;
  after: string;
}

/** Told when a stage of the build starts, and how many sources there are when that count changes. */
export type StageListener = (stage: string, files?: number) => void;

/** A result, with what only the command's summary needs. */
export interface Concluded extends BuildResult {
  /** How many files changed on the disk. */
  written?: number;
  /** Every file is hand-written, and lies where it would be copied to. */
  isAllInPlace?: boolean;
}
