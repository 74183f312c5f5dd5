// Has one output compiled.
import type { Compiler, CompilerError, Environment } from "../compiler/index.js";
import type { EmittedFile } from "../emit/index.js";
import type { FilePlan, Selection } from "../model/project.js";
import type { OutputFile } from "../model/result.js";
import { NODE_TYPES } from "../model/well-known.js";

const MISSING_TYPES = 2688;

export interface Verifier {
  compiler: Compiler;
  environment: Environment;
  /** The files of a bundler's other outputs, which hold globals for this one. */
  held?: OutputFile[];
}

/** Each format is compiled alone, but for the files of the `first` that hold the globals of both. */
export async function errorsIn(
  emitted: EmittedFile[],
  first: EmittedFile[],
  selection: Selection,
  format: number,
  { compiler, environment, held = [] }: Verifier,
): Promise<CompilerError[]> {
  const files = new Map(emitted.map(({ path, text }) => [path, text]));
  const others = new Map(
    [...held, ...first].filter(({ path }) => !files.has(path)).map(({ path, text }) => [path, text]),
  );
  const usesOthers = others.size > 0 && emitted.some(({ uses }) => [...uses].some((path) => others.has(path)));
  if (usesOthers) for (const [path, text] of others) files.set(path, text);
  const checked = emitted
    .filter(({ uses, sourceFile }) => !(uses.size === 1 && isLoneStar(selection.files.get(sourceFile ?? ""))))
    .map(({ path }) => path);
  if (checked.length === 0) return [];
  const copied = emitted
    .filter(({ sourceFile }) => mayHaveReferences(selection.files.get(sourceFile ?? "")))
    .map(({ path }) => path);
  const { errors } = await compiler.errors({ files, environment, checked, copied, series: format });
  // Consumers have Node's types, even where the author has not installed them.
  const isOfNode = ({ code, path, start, end }: CompilerError): boolean =>
    code === MISSING_TYPES && files.get(path)!.slice(start, end) === NODE_TYPES.value;
  return errors.filter((each) => !isOfNode(each));
}

const mayHaveReferences = (plan: FilePlan | undefined): boolean =>
  plan?.source.module.handwritten?.text.includes("<reference") === true;

/** A lone `export *` of another module of ours is always sound, and a long chain of them is slow to check. */
function isLoneStar(plan: FilePlan | undefined): boolean {
  if (!plan) return false;
  const { source, declarations, exports, assigned, stars } = plan;
  const isEmpty = !source.module.handwritten && !assigned && declarations.length + exports.length === 0;
  return isEmpty && stars.length === 1 && stars[0]!.kind === "module" && source.module.format === "esm";
}
