// The checks stage: holds the finished declarations against the author's examples, and against older declarations.
import type { Compiler } from "../compiler/index.js";
import type { Settings } from "../model/settings.js";
import { BuiltPackage, type Checked, type CheckedOutput } from "./output/index.js";

export async function runChecks(output: CheckedOutput, settings: Settings, compiler: Compiler): Promise<Checked> {
  const { examples, compare } = settings;
  const built = new BuiltPackage(output, settings);
  const tried = examples ? await (await import("./examples/index.js")).checkExamples(built, compiler) : undefined;
  const compared = compare ? (await import("./compare/index.js")).compareWithOld(built, compare) : [];
  return { ...tried, diagnostics: [...(tried?.diagnostics ?? []), ...compared] };
}

export type { CheckedOutput };
