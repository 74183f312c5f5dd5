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

type Comparison = typeof import("./compare/index.js");

/** For `adopt`, which reads the same two sides. An ordinary build does not load them. */
export const loadComparison = (): Promise<Comparison> => import("./compare/index.js");

export { BuiltPackage };
export type { CheckedOutput, Comparison };
export type { Pair, Sides } from "./compare/index.js";
