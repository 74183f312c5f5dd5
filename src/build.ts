import { posix } from "node:path";
import { Compiler } from "./check/compiler.js";
import type { BuildOptions } from "./config/options.js";
import { resolveOptions, type Settings } from "./config/resolve.js";
import { problem } from "./diagnostics/catalogue.js";
import type { Diagnostic } from "./diagnostics/diagnostic.js";
import type { Generated } from "./generate.js";
import { writeFiles } from "./output/write.js";
import type { BuildResult } from "./result.js";

/**
 * Builds declarations. Faults in the sources come back as diagnostics; it rejects with a `UsageError` if the options
 * are wrong. It prints nothing and keeps no state between calls.
 */
export async function build(options: BuildOptions = {}): Promise<BuildResult> {
  const settings = resolveOptions(options);
  const generated = await generateWithCompiler(settings);
  const diagnostics = judge(generated, settings);
  const ok = !diagnostics.some(({ severity }) => severity === "error" || (settings.strict && severity === "warning"));
  if (ok && settings.write) writeFiles(generated.files);
  return { ...generated, ok, diagnostics, files: generated.files.map(({ path, text }) => ({ path: posix.relative(settings.cwd, path), text })) };
}

async function generateWithCompiler(settings: Settings): Promise<Generated> {
  // The compiler starts while the stages are loaded.
  const compiler = new Compiler(settings.cwd, []);
  try {
    const { generate } = await import("./generate.js");
    return await generate(settings, compiler);
  } finally {
    await compiler.close();
  }
}

/** An error cannot be ignored, since the output would be missing or unsound without a word. */
function judge({ diagnostics, coverage, files }: Generated, { ignore, minCoverage }: Settings): Diagnostic[] {
  const shown = diagnostics.filter(({ code, severity }) => severity === "error" || !ignore.includes(code));
  if (files.length === 0 || coverage.percent >= minCoverage) return shown;
  const { code, severity, message, fix } = problem("low-coverage", undefined, coverage.percent, minCoverage);
  return [...shown, { code, severity, message, fix }];
}
