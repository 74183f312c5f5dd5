import { catalogue } from "../diagnostics/catalogue.js";
import { nearestName } from "../diagnostics/nearest.js";
import { absolute, commonFolder } from "../project/paths.js";
import { findInputs } from "./inputs.js";
import { type BuildOptions, UsageError } from "./options.js";

/** Every option with its value, every path absolute, and the inputs as files. */
export interface Settings extends Required<BuildOptions> {
  inputs: string[];
}

export function resolveOptions(options: BuildOptions): Settings {
  const cwd = absolute(options.cwd ?? ".");
  const outDir = absolute(cwd, options.outDir ?? "types");
  const { files, folders } = findInputs(options.inputs ?? [], cwd, outDir);
  const { ignore = [], minCoverage = 0 } = options;
  for (const code of ignore) {
    if (Object.hasOwn(catalogue, code)) continue;
    const nearest = nearestName(code, Object.keys(catalogue));
    throw new UsageError(`No diagnostic has the code "${code}".${nearest ? ` Did you mean "${nearest}"?` : ""}`);
  }
  if (!(minCoverage >= 0 && minCoverage <= 100)) throw new UsageError("The minimum coverage must be a number from 0 to 100.");
  return {
    cwd,
    outDir,
    inputs: files,
    rootDir: options.rootDir === undefined ? commonFolder(folders) : absolute(cwd, options.rootDir),
    write: options.write ?? true,
    private: options.private ?? false,
    stripInternal: options.stripInternal ?? false,
    verify: options.verify ?? true,
    strict: options.strict ?? false,
    ignore,
    minCoverage,
  };
}
