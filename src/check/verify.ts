// Compiles the output, and mends it until it is sound.
import { posix } from "node:path";
import type { Diagnostic } from "typescript/async";
import { problem } from "../diagnostics/catalogue.js";
import { MarkTable } from "../emit/marks.js";
import type { Output, Rendering } from "../emit/output.js";
import type { Linked } from "../link/index.js";
import type { Selection, Source } from "../model/project.js";
import type { Problem } from "../model/source.js";
import type { Compiler } from "./compiler.js";
import { causeOf, type CompilerError, type Fault, trace, withoutConsequences } from "./faults.js";
import { mendHandwritten } from "./mend-handwritten.js";
import { CompilerFailure } from "./process.js";
import { Repairer } from "./repair.js";

/** The compiler reports one member of a mismatch at a time, so a class may take several. */
const MOST_ROUNDS = 30;

export interface Verified {
  selection: Selection;
  problems: Problem[];
  /** How many faults were mended, by the compiler's error code. */
  repairs: Map<number, number>;
}

export async function verify(
  linked: Linked,
  first: Selection,
  rendering: Rendering,
  compiler: Compiler,
): Promise<Verified> {
  const repairer = new Repairer(linked);
  const result: Verified = { selection: first, problems: [], repairs: new Map() };
  try {
    for (let round = 0; ; round++) {
      const faults = await firstFaults(rendering.outputs, result.selection, linked, compiler);
      const unmended = round < MOST_ROUNDS ? faults.filter((each) => !mend(each, repairer, result)) : faults;
      if (unmended.length === faults.length) {
        for (const { fault, source, isCopied } of unmended) {
          const offset = isCopied && source.module.handwritten!.text === source.text ? fault.start : 0;
          const at = fault.slot?.at ?? fault.declaration?.at ?? { file: source.file, offset };
          result.problems.push(problem("invalid-output", at, posix.basename(fault.path), causeOf(fault)));
        }
        return result;
      }
      const changed = faults.some(({ fault }) => fault.code === 2675)
        ? [...linked.project.values()]
        : faults.map(({ source }) => source);
      for (const output of rendering.outputs) output.invalidate(changed);
      result.selection = rendering.select();
    }
  } catch (error) {
    if (!(error instanceof CompilerFailure)) throw error;
    result.problems.push(problem("compiler-failed", undefined, error.message, "the declarations were not verified"));
    return result;
  }
}

/** The faults of the first output that has any. Each is compiled alone, since two formats may declare the same globals. */
async function firstFaults(
  outputs: Output[],
  selection: Selection,
  linked: Linked,
  compiler: Compiler,
): Promise<Traced[]> {
  for (const output of outputs) {
    const errors = await compile(compiler, new Map(output.files(selection).map(({ path, text }) => [path, text])));
    if (errors.length > 0) return withoutConsequences(traceAll(errors, selection, output, linked));
  }
  return [];
}

function compile(compiler: Compiler, files: Map<string, string>): Promise<CompilerError[]> {
  const paths = [...files.keys()];
  const lines = ({ text, messageChain = [] }: Diagnostic): string[] => [text, ...messageChain.flatMap(lines)];
  return compiler.run("verify", async (open) => {
    const program = await open(files, paths);
    const syntactic = await program.getSyntacticDiagnostics(paths);
    const diagnostics = syntactic.length ? syntactic : await program.getSemanticDiagnostics(paths);
    return diagnostics.map((each) => ({
      path: each.fileName ?? "",
      code: each.code,
      start: each.pos,
      end: each.end,
      messages: lines(each),
    }));
  });
}

interface Traced {
  fault: Fault;
  source: Source;
  /** It lies in a hand-written text, and its start is an offset there. */
  isCopied: boolean;
}

/** One fault for each place, since mending the first changes what the others point at. */
function traceAll(errors: CompilerError[], selection: Selection, output: Output, { project }: Linked): Traced[] {
  const seen = new Set<unknown>();
  const byPath = new Map(output.files(selection).map(({ path }): [string, CompilerError[]] => [path, []]));
  for (const error of errors) byPath.get(error.path)?.push(error);
  return [...byPath].flatMap(([path, own]): Traced[] => {
    if (own.length === 0) return [];
    const { marks, text, source } = output.traced(path, selection);
    const table = new MarkTable(marks, text);
    const traced = own
      .sort((a, b) => a.start - b.start || a.code - b.code)
      .map((error): Traced => {
        const copied = table.copiedFrom(error.start);
        if (copied)
          return {
            source: project.get(copied.file)!,
            fault: { ...error, start: copied.offset, types: [] },
            isCopied: true,
          };
        // An import's fault lies with all that use it.
        const isInImport = /^\s*import /.test(text.slice(text.lastIndexOf("\n", error.start) + 1, error.start));
        const fault = trace(error, isInImport ? marks : table.near(error), text);
        const file = fault.declaration?.home?.file ?? fault.exported?.at.file;
        return { source: project.get(file ?? "") ?? source, fault, isCopied: false };
      });
    // A member that does not fit is reported again at its class.
    const hasFaultyMember = new Set(traced.map(({ fault }) => fault.declaration?.home?.owner));
    return traced.filter(({ fault }) => {
      const place = fault.types[0] ?? fault.declaration ?? fault;
      if (seen.has(place) || (place === fault.declaration && hasFaultyMember.has(place) && fault.code !== 2417))
        return false;
      seen.add(place);
      return true;
    });
  });
}

function mend({ fault, source, isCopied }: Traced, repairer: Repairer, result: Verified): boolean {
  const problems = isCopied ? mendHandwritten(source, fault) : repairer.repair(fault, source);
  if (!problems) return false;
  result.problems.push(...problems);
  result.repairs.set(fault.code, (result.repairs.get(fault.code) ?? 0) + 1);
  return true;
}
