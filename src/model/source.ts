/** A place in a source file. `file` is absolute, with forward slashes. */
export interface Position {
  file: string;
  offset: number;
}

export interface Range {
  start: number;
  end: number;
  /** It is the `a` of `{ a }`, which is a key as well as a value. */
  isShorthand?: true;
}

export type Severity = "error" | "warning" | "note";

/** Something to tell the author, worded by the catalogue but not yet given a line and a column. */
export interface Problem {
  code: string;
  severity: Severity;
  message: string;
  fix?: string;
  /** The message without what came of it, where that is settled later. */
  finding?: string;
  at?: Position;
  /** Changes to the comments of its file that remove it. */
  edits?: { offset: number; before: string; after: string }[];
}

/** What an editor shows on hover. */
export interface Doc {
  text: string;
  tags: { name: string; text: string }[];
}

/** Lets the report of an internal error name the file that was being processed. */
export function workingOn<T>(file: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    if (error instanceof Error && !("file" in error)) Object.assign(error, { file });
    throw error;
  }
}
