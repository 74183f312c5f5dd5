// The declarations as a consumer finds them.
import type { Environment } from "../../compiler/index.js";
import type { EmittedFile } from "../../emit/index.js";
import type { Project, Selection, Source } from "../../model/project.js";
import type { Diagnostic } from "../../model/result.js";
import type { Problem } from "../../model/source.js";

export interface CheckedOutput {
  project: Project;
  /** In the first format. */
  files: EmittedFile[];
  /** The same for all sources, where the output is a bundle. */
  selection: Selection;
  environment: Environment;
}

/** The declaration file that stands for a source. */
export function fileOf({ files }: CheckedOutput, source: Source): string | undefined {
  return (files.find(({ sourceFile }) => sourceFile === source.file) ?? (isBundle(files) ? files[0] : undefined))?.path;
}

export function entryFile(output: CheckedOutput): string | undefined {
  if (isBundle(output.files)) return output.files[0]?.path;
  return [...output.project.values()].flatMap((source) => (source.isEntry && fileOf(output, source)) || [])[0];
}

const isBundle = (files: EmittedFile[]): boolean => files.every(({ sourceFile }) => sourceFile === undefined);

export function placed({ at: _at, edits: _edits, ...wording }: Problem, place: Partial<Diagnostic>): Diagnostic {
  return { ...wording, ...place };
}
