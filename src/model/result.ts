// What a build returns. These types are public.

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
  /** For an example that is refused: the declaration that refuses it. */
  declaration?: string;
  /** The `fix` option corrects it. */
  fixable?: true;
  /** For a stale file under `check`: the first lines of a diff from the disk to the sources. */
  diff?: string;
}

export interface OutputFile {
  /** Relative to the working folder, with forward slashes. */
  path: string;
  text: string;
}

export interface UntypedSlot {
  file: string;
  line: number;
  column: number;
  /** `Map#get(key)` is a parameter, `Map#get()` a result, `Options.zoom` a property. */
  name: string;
  cause: "not written" | "written as any" | "lost";
}

/** How many of the public parameters, results and properties have a type other than `any`. */
export interface Coverage {
  percent: number;
  typed: number;
  total: number;
  untyped: UntypedSlot[];
}

export interface BuildResult {
  /** False if there is an error, or a warning under `strict`. Nothing is written then. */
  ok: boolean;
  /** Empty if a source does not parse. */
  files: OutputFile[];
  diagnostics: Diagnostic[];
  coverage: Coverage;
  /** How many faults in the output were repaired, by TypeScript's error code. */
  repairs: Record<string, number>;
  /** Under `examples`: how many blocks there are, and how many of them are code that uses the package. */
  examples?: { found: number; checked: number };
  /** Under `fix`: the sources that were corrected, or under `dryRun` would be, each with a unified diff. */
  fixes?: { path: string; diff: string }[];
  /** Under `workspaces`: each package that was built, in order. */
  workspaces?: { name: string; path: string; ok: boolean }[];
}

export interface Watcher {
  /** Stops watching. Once it resolves, nothing more is written or reported, and nothing keeps the process alive. */
  close(): Promise<void>;
}
