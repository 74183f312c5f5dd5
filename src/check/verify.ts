// Compiles the output, and mends it until it is sound.
import { posix } from "node:path";
import type { Diagnostic } from "typescript/async";
import { problem } from "../diagnostics/catalogue.js";
import { emitHandwritten } from "../emit/handwritten.js";
import type { Emitter } from "../emit/index.js";
import type { Linked } from "../link/index.js";
import type { Selection, Source } from "../model/project.js";
import type { Problem } from "../model/source.js";
import type { Compiler } from "./compiler.js";
import { causeOf, type CompilerError, type Fault, trace } from "./faults.js";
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
  select: () => Selection,
  emitter: Emitter,
  compiler: Compiler,
): Promise<Verified> {
  const repairer = new Repairer(linked);
  const result: Verified = { selection: first, problems: [], repairs: new Map() };
  try {
    for (let round = 0; ; round++) {
      const errors = await compile(
        compiler,
        new Map(emitter.files(result.selection).map(({ path, text }) => [path, text])),
      );
      if (errors.length === 0) return result;
      const faults = traceAll(errors, result.selection, emitter, linked);
      const unmended = round < MOST_ROUNDS ? faults.filter((each) => !mend(each, repairer, result)) : faults;
      if (unmended.length === faults.length) {
        for (const { fault, source } of unmended) {
          const at = fault.slot?.at ??
            fault.declaration?.at ?? {
              file: source.file,
              offset: source.module.handwritten?.text === source.text ? fault.start : 0,
            };
          result.problems.push(problem("invalid-output", at, posix.basename(source.output), causeOf(fault)));
        }
        return result;
      }
      emitter.invalidate(
        faults.flatMap(({ source, fault }) => (fault.code === 2675 ? [...linked.project.values()] : [source])),
      );
      result.selection = select();
    }
  } catch (error) {
    if (!(error instanceof CompilerFailure)) throw error;
    result.problems.push(problem("compiler-failed", undefined, error.message, "the declarations were not verified"));
    return result;
  }
}

function compile(compiler: Compiler, files: Map<string, string>): Promise<CompilerError[]> {
  const paths = [...files.keys()];
  const lines = ({ text, messageChain = [] }: Diagnostic): string[] => [text, ...messageChain.flatMap(lines)];
  return compiler.run(async (open) => {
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
}

/** One fault for each place, since mending the first changes what the others point at. */
function traceAll(errors: CompilerError[], selection: Selection, emitter: Emitter, { project }: Linked): Traced[] {
  const seen = new Set<unknown>();
  return [...selection.files.values()].flatMap((plan): Traced[] => {
    const { source } = plan;
    const own = errors
      .filter(({ path }) => path === source.output)
      .sort((a, b) => a.start - b.start || a.code - b.code);
    if (own.length === 0) return [];
    if (source.module.handwritten) {
      const { sourceOffset } = emitHandwritten(source, project);
      return own.map((error) => ({ source, fault: { ...error, start: sourceOffset(error.start), types: [] } }));
    }
    const { marks, text } = emitter.traced(plan, selection);
    const faults = own.map((error) => trace(error, marks, text));
    // A member that does not fit is reported again at its class.
    const hasFaultyMember = new Set(faults.map(({ declaration }) => declaration?.home?.owner));
    return faults.flatMap((fault) => {
      const place = fault.types[0] ?? fault.declaration ?? fault;
      if (seen.has(place) || (place === fault.declaration && hasFaultyMember.has(place) && fault.code !== 2417))
        return [];
      seen.add(place);
      return [{ fault, source }];
    });
  });
}

function mend({ fault, source }: Traced, repairer: Repairer, result: Verified): boolean {
  const problems = source.module.handwritten ? mendHandwritten(source, fault) : repairer.repair(fault, source);
  if (!problems) return false;
  result.problems.push(...problems);
  result.repairs.set(fault.code, (result.repairs.get(fault.code) ?? 0) + 1);
  return true;
}
