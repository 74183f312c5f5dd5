// Compiles the output, and mends it until it is sound.
import type { Diagnostic } from "typescript/async";
import { problem } from "../diagnostics/catalogue.js";
import { MarkTable } from "../emit/marks.js";
import type { Output, Rendering } from "../emit/output.js";
import type { Linked } from "../link/index.js";
import type { FilePlan, Selection } from "../model/project.js";
import type { Problem } from "../model/source.js";
import type { Compiler } from "./compiler.js";
import { type CompilerError, importAround, trace, type Traced } from "./faults.js";
import { CompilerFailure } from "./process.js";
import { Repairer } from "./repair.js";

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
    for (;;) {
      const faults = await firstFaults(rendering.outputs, result.selection, linked, compiler);
      const { problems, mended, changed } = repairer.round(faults);
      result.problems = result.problems.concat(problems);
      for (const code of mended) result.repairs.set(code, (result.repairs.get(code) ?? 0) + 1);
      if (changed.length === 0) return result;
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
  const relays = new Set([...selection.files.values()].filter(isRelay).map(({ source }) => source.output));
  for (const output of outputs) {
    const files = output.files(selection);
    const checked = files.filter(({ path, uses }) => !(uses.size === 1 && relays.has(path))).map(({ path }) => path);
    const errors = await compile(compiler, new Map(files.map(({ path, text }) => [path, text])), checked);
    if (errors.length > 0) return traceAll(errors, selection, output, linked);
  }
  return [];
}

/** A lone `export *` of another module of ours is always sound, and a long chain of them is slow to check. */
function isRelay({ source, declarations, exports, assigned, stars }: FilePlan): boolean {
  const isEmpty = !source.module.handwritten && !assigned && declarations.length + exports.length === 0;
  return isEmpty && stars.length === 1 && stars[0]!.kind === "module" && source.module.format === "esm";
}

function compile(compiler: Compiler, files: Map<string, string>, paths: string[]): Promise<CompilerError[]> {
  const lines = ({ text, messageChain = [] }: Diagnostic): string[] => [text, ...messageChain.flatMap(lines)];
  return compiler.run("verify", async (open) => {
    const program = await open(files, [...files.keys()]);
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

function traceAll(errors: CompilerError[], selection: Selection, output: Output, { project }: Linked): Traced[] {
  const byPath = new Map(output.files(selection).map(({ path }): [string, CompilerError[]] => [path, []]));
  for (const error of errors) byPath.get(error.path)?.push(error);
  return [...byPath].flatMap(([path, own]): Traced[] => {
    if (own.length === 0) return [];
    const { marks, text, source } = output.traced(path, selection);
    const table = new MarkTable(marks, text);
    return own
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
        const near = importAround(error, text) ? undefined : trace(error, table.near(error), text);
        // In an interface, the nearest name above may be only a member's.
        const fault =
          near?.declaration || near?.exported
            ? near
            : trace(
                error,
                marks.filter((mark) => !("member" in mark)),
                text,
              );
        const file = fault.declaration?.home?.file ?? fault.exported?.at.file;
        return { source: project.get(file ?? "") ?? source, fault, isCopied: false };
      });
  });
}
