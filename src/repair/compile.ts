// Has one output compiled.
import type { Compiler, CompilerError, Environment } from "../compiler/index.js";
import type { EmittedFile } from "../emit/index.js";
import type { FilePlan, Selection } from "../model/project.js";

export interface Verifier {
  compiler: Compiler;
  environment: Environment;
}

/** Each format is compiled alone, since two formats may declare the same globals. */
export async function errorsIn(
  emitted: EmittedFile[],
  selection: Selection,
  format: number,
  { compiler, environment }: Verifier,
): Promise<CompilerError[]> {
  const files = new Map(emitted.map(({ path, text }) => [path, text]));
  const checked = emitted
    .filter(({ uses, sourceFile }) => !(uses.size === 1 && isLoneStar(selection.files.get(sourceFile ?? ""))))
    .map(({ path }) => path);
  return checked.length ? (await compiler.errors({ files, environment, checked, series: format })).errors : [];
}

/** A lone `export *` of another module of ours is always sound, and a long chain of them is slow to check. */
function isLoneStar(plan: FilePlan | undefined): boolean {
  if (!plan) return false;
  const { source, declarations, exports, assigned, stars } = plan;
  const isEmpty = !source.module.handwritten && !assigned && declarations.length + exports.length === 0;
  return isEmpty && stars.length === 1 && stars[0]!.kind === "module" && source.module.format === "esm";
}
