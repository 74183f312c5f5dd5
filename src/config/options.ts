export interface BuildOptions {
  /** Files, folders or globs. */
  inputs?: string[];
  /** Where the declarations go. The default is `types`. */
  outDir?: string;
  /** The folder whose tree the output mirrors. The default is the inputs' common folder. */
  rootDir?: string;
  /** What relative paths start from. The default is the process's working folder. */
  cwd?: string;
  /** `false` returns the files without writing them. */
  write?: boolean;
  /** Keeps what is marked `@private`, `@ignore` or `@internal`. */
  private?: boolean;
  /** Leaves out what is marked `@internal`. */
  stripInternal?: boolean;
  /** `false` skips compiling and repairing the output. */
  verify?: boolean;
  /** Fails on warnings. */
  strict?: boolean;
  /** Diagnostic codes to leave out. */
  ignore?: string[];
  /** Fails if type coverage is below this percentage. */
  minCoverage?: number;
}

/** The options are wrong, or name nothing to build. */
export class UsageError extends Error {
  override readonly name = "UsageError";
}
