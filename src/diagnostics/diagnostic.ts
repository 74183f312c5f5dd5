export interface Diagnostic {
  /** A stable name for the kind of problem, such as `unknown-type`. */
  code: string;
  severity: "error" | "warning" | "note";
  /** Relative to the working folder, with forward slashes. Absent, with `line` and `column`, if it has no place. */
  file?: string;
  /** From 1. */
  line?: number;
  /** From 1, in UTF-16 code units. */
  column?: number;
  message: string;
  fix?: string;
  /** For a stale file under `check`: the first lines of a diff from the disk to the sources. */
  diff?: string;
}
