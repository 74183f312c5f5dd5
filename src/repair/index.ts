// Compiles the output, and mends it until it is sound.
import type { Output, Rendering } from "../emit/index.js";
import type { Linked } from "../link/index.js";
import type { Repair, Selection } from "../model/project.js";
import { errorsIn, type Verifier } from "./compile.js";
import type { Traced } from "./faults.js";
import { Repairer } from "./repairer.js";
import { traceAll } from "./trace.js";

export type { Verifier };

export interface Verified {
  selection: Selection;
  repairs: Repair[];
}

export async function verify(
  linked: Linked,
  first: Selection,
  rendering: Rendering,
  verifier: Verifier,
): Promise<Verified> {
  const repairer = new Repairer(linked);
  const result: Verified = { selection: first, repairs: [] };
  for (;;) {
    const faults = await firstFaults(rendering.outputs, result.selection, linked, verifier);
    const { repairs, changed, reachesUsers } = repairer.round(faults);
    result.repairs = result.repairs.concat(repairs);
    if (changed.length === 0) return result;
    for (const output of rendering.outputs) output.invalidate(changed, reachesUsers);
    result.selection = rendering.select();
  }
}

/** The faults of the first output that has any. */
async function firstFaults(
  outputs: Output[],
  selection: Selection,
  linked: Linked,
  verifier: Verifier,
): Promise<Traced[]> {
  const first = outputs[0]!.files(selection);
  for (const [format, output] of outputs.entries()) {
    const errors = await errorsIn(format === 0 ? first : output.files(selection), first, selection, format, verifier);
    if (errors.length > 0) return traceAll(errors, output, selection, linked.project);
  }
  return [];
}
