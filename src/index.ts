export { build } from "./build.js";
export { type BuildOptions, UsageError } from "./config/options.js";
export type { Diagnostic } from "./diagnostics/diagnostic.js";
export type { BuildResult, Coverage, OutputFile, UntypedSlot } from "./result.js";
