// The checks stage: holds the finished declarations against the author's examples, and against older declarations.
import type { Compiler } from "../compiler/index.js";
import type { Diagnostic } from "../model/result.js";
import type { Settings } from "../model/settings.js";
import { BuiltPackage, type CheckedOutput } from "./output/index.js";

export async function runChecks(output: CheckedOutput, settings: Settings, compiler: Compiler): Promise<Diagnostic[]> {
  const { examples, compare } = settings;
  const built = new BuiltPackage(output, settings);
  return [
    ...(examples ? await (await import("./examples/index.js")).checkExamples(built, compiler) : []),
    ...(compare ? (await import("./compare/index.js")).compareWithOld(built, compare) : []),
  ];
}

export type { CheckedOutput };
