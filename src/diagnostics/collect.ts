// What a build reports, file by file and then as a whole.
import { posix } from "node:path";
import { type Declaration, rootOf } from "../model/declarations.js";
import type { Project, Selection, Source } from "../model/project.js";
import type { Repair, Share } from "../model/record.js";
import type { Problem } from "../model/source.js";
import { ownTypes, visitType } from "../model/walk.js";
import type { BuildResult } from "../model/result.js";
import { problem } from "./catalogue.js";
import { countSlots, coverageOf } from "./coverage.js";
import { distinctInOrder, Locator } from "./locate.js";

/** The share of each source, and under `undefined` the project's own. `problems` are those that no model holds. */
export function sharesOf(
  project: Project,
  cwd: string,
  problems: Map<Source | undefined, Problem[]>,
  selection?: Selection,
  repairs: Repair[] = [],
): Map<string | undefined, Share> {
  const locator = new Locator(cwd, (file) => project.get(file)!.text);
  const parts = new Map<string | undefined, { kept: Declaration[]; problems: Problem[][]; repairs: number[] }>();
  const partOf = (file: string | undefined): NonNullable<ReturnType<typeof parts.get>> =>
    parts.get(file) ?? parts.set(file, { kept: [], problems: [], repairs: [] }).get(file)!;
  for (const [file, { source }] of selection?.files ?? []) partOf(file).problems.push(source.module.problems);
  for (const declaration of selection?.kept ?? []) partOf(declaration.home?.file).kept.push(declaration);
  for (const [source, own] of problems) partOf(source?.file).problems.push(own);
  for (const { source, code, problems: own } of repairs) {
    partOf(source.file).problems.push(own);
    if (code !== undefined) partOf(source.file).repairs.push(code);
  }
  return new Map(
    Array.from(parts, ([file, part]) => {
      const diagnostics = locator.diagnostics([...problemsOf(part.kept), ...part.problems.flat()]);
      return [file, { diagnostics, ...countSlots(part.kept, locator), repairs: part.repairs }];
    }),
  );
}

/** The problems of what is in the output. A wrong comment on something that nobody can see is not worth a warning. */
function problemsOf(kept: Declaration[]): Problem[] {
  const problems: Problem[] = [];
  for (const declaration of kept) {
    if (rootOf(declaration).kind === "handwritten") continue;
    if (declaration.problems) problems.push(...declaration.problems);
    for (const signature of declaration.signatures) if (signature.problems) problems.push(...signature.problems);
    for (const root of ownTypes(declaration))
      visitType(root, (type) => void (type.kind === "slot" && type.problems && problems.push(...type.problems)));
  }
  return problems;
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

export function reportOf(all: Iterable<Share>): Pick<BuildResult, "diagnostics" | "coverage" | "repairs"> {
  const shares = [...all];
  const repairs: BuildResult["repairs"] = {};
  for (const code of shares.flatMap((share) => share.repairs).sort((a, b) => a - b))
    repairs[`TS${code}`] = (repairs[`TS${code}`] ?? 0) + 1;
  return {
    diagnostics: distinctInOrder(shares.flatMap(({ diagnostics }) => diagnostics)),
    coverage: coverageOf(shares),
    repairs,
  };
}
