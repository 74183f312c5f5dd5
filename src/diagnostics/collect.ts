// What a build reports: its diagnostics, its coverage and the count of its repairs.
import { posix } from "node:path";
import { isKeyword } from "../model/build-types.js";
import type { Slot } from "../model/types.js";
import { type Declaration, rootOf } from "../model/declarations.js";
import type { Generated } from "../model/generated.js";
import type { Project, Repair, Selection, Source } from "../model/project.js";
import type { BuildResult } from "../model/result.js";
import type { Problem } from "../model/source.js";
import { ownTypes, someType, visitType } from "../model/walk.js";
import { problem } from "./catalogue.js";
import { coverageOf } from "./coverage.js";
import type { Locator } from "./locate.js";

export interface Findings {
  /** The problems that no module or declaration holds. */
  problems: Problem[];
  /** What is in the output. A build that stopped at a fatal problem has none. */
  selection?: Selection;
  /** What came of each of the compiler's errors. One that was mended has its `code`. */
  repairs?: Repair[];
}

export function reportOf(
  project: Project,
  locator: Locator,
  { problems, selection, repairs = [] }: Findings,
): Pick<Generated, "diagnostics" | "coverage" | "repairs" | "edits"> {
  const kept = [...(selection?.kept ?? [])];
  const all = [
    ...problemsOf(kept),
    ...[...(selection?.files.values() ?? [])].flatMap(({ source }) => source.module.problems),
    ...problems,
    ...repairs.flatMap((repair) => repair.problems),
  ].map((each) =>
    each.edits && !isEditable(project.get(each.at!.file), locator.cwd) ? { ...each, edits: undefined } : each,
  );
  return {
    diagnostics: locator.diagnostics(all),
    edits: locator.edits(all),
    coverage: selection ? coverageOf(kept, locator) : { percent: 0, typed: 0, total: 0, untyped: [] },
    repairs: countByCode(repairs.flatMap(({ code }) => code ?? [])),
  };
}

/** `fix` edits the inputs alone, and not what they only import. */
function isEditable(source: Source | undefined, cwd: string): boolean {
  return source?.isInput === true && !posix.relative(cwd, source.file).includes("node_modules/");
}

function countByCode(codes: number[]): BuildResult["repairs"] {
  const counts: BuildResult["repairs"] = {};
  for (const code of codes.toSorted((a, b) => a - b)) counts[`TS${code}`] = (counts[`TS${code}`] ?? 0) + 1;
  return counts;
}

/** The problems of what is in the output. A wrong comment on something that nobody can see is not worth a warning. */
function problemsOf(kept: Declaration[]): Problem[] {
  const problems: Problem[] = [];
  for (const declaration of kept) {
    if (rootOf(declaration).kind === "handwritten") continue;
    if (declaration.problems) problems.push(...withOutcome(declaration.problems, "it is left out"));
    for (const signature of declaration.signatures) if (signature.problems) problems.push(...signature.problems);
    // A factory's result is its class's supertype too, and is reported as that.
    const isRepeated = ({ code, at }: Problem): boolean =>
      declaration.problems?.some((each) => each.code === code && at && each.at?.offset === at.offset) === true;
    for (const root of ownTypes(declaration))
      visitType(root, (type) => {
        if (type.kind === "slot" && type.problems)
          problems.push(...problemsOfSlot(type).filter((each) => !isRepeated(each)));
      });
  }
  return problems;
}

function problemsOfSlot(slot: Slot): Problem[] {
  const isLost = isKeyword(slot, "any") || someType(slot, (type) => type.kind === "keyword" && type.lost);
  return slot.origin === "inferred" && !isLost
    ? withOutcome(slot.problems!, "the type is taken from the code")
    : slot.problems!;
}

function withOutcome(problems: Problem[], outcome: string): Problem[] {
  return problems.map((each) => (each.finding ? { ...each, message: `${each.finding}, so ${outcome}.` } : each));
}

/** Sources that cannot be read, and sources that would overwrite each other's declarations. */
export function fatalProblems(sources: Source[]): Problem[] {
  const byOutput = new Map<string, Source>();
  return sources.flatMap((source) => {
    const { file, output, module } = source;
    const other = byOutput.get(output);
    byOutput.set(output, other ?? source);
    const errors = module.problems.filter(({ severity }) => severity === "error");
    if (!other) return errors;
    return [
      ...errors,
      problem("output-collision", { file, offset: 0 }, posix.basename(output), posix.basename(other.file)),
    ];
  });
}
