// Compiles the output, and mends it until it is sound.
import { type CompilerError, CompilerFailure } from "../compiler/index.js";
import { problem } from "../diagnostics/catalogue.js";
import { MarkTable, type Output, type Rendering } from "../emit/index.js";
import type { Linked } from "../link/index.js";
import type { Repair, Selection } from "../model/project.js";
import type { Problem } from "../model/source.js";
import { errorsIn, type Verifier } from "./compile.js";
import { importAround, trace, type Traced } from "./faults.js";
import { Repairer } from "./repair.js";

export type { Verifier };

export interface Verified {
  selection: Selection;
  repairs: Repair[];
  failure?: Problem;
}

export async function verify(
  linked: Linked,
  first: Selection,
  rendering: Rendering,
  verifier: Verifier,
): Promise<Verified> {
  const repairer = new Repairer(linked);
  const result: Verified = { selection: first, repairs: [] };
  try {
    for (;;) {
      const faults = await firstFaults(rendering.outputs, result.selection, linked, verifier);
      const { repairs, changed } = repairer.round(faults);
      result.repairs = result.repairs.concat(repairs);
      if (changed.length === 0) return result;
      for (const output of rendering.outputs) output.invalidate(changed);
      result.selection = rendering.select();
    }
  } catch (error) {
    if (!(error instanceof CompilerFailure)) throw error;
    return {
      ...result,
      failure: problem("compiler-failed", undefined, error.message, "the declarations were not verified"),
    };
  }
}

/** The faults of the first output that has any. */
async function firstFaults(
  outputs: Output[],
  selection: Selection,
  linked: Linked,
  verifier: Verifier,
): Promise<Traced[]> {
  for (const [format, output] of outputs.entries()) {
    const errors = await errorsIn(output.files(selection), selection, format, verifier);
    if (errors.length > 0) return traceAll(errors, selection, output, linked);
  }
  return [];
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
