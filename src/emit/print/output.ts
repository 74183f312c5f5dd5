// What the verifier and the writer need of an output, whether it mirrors the sources or bundles them.
import type { Selection, Source } from "../../model/project.js";
import type { Problem } from "../../model/source.js";
import type { EmittedFile } from "./file.js";

/** A set of files that compile together. */
export interface Output {
  files(selection: Selection): EmittedFile[];
  /** One of the files with the table of where each part of the model went, and the source to blame for the rest. */
  traced(path: string, selection: Selection): EmittedFile & { source: Source };
  /** The declarations of these sources were changed. If that `reachesUsers`, so are the files that lead to theirs. */
  invalidate(sources: Source[], reachesUsers?: boolean): void;
}

/** All that a build emits. */
export interface Rendering {
  /** Chooses what is public. Call it again after the model has changed. */
  select(): Selection;
  /** One for each format. */
  outputs: Output[];
  /** Problems that come from bundling, or from writing several formats. */
  problems(selection: Selection): Problem[];
  /** The file of the first output that is the place for each source's globals. */
  globalHolders(selection: Selection): Map<string, string>;
}
