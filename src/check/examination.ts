// Has the output compiled. A file is not checked again if it, and all that it names, are as they were.
import type { Diagnostic } from "typescript/async";
import type { EmittedFile } from "../emit/file.js";
import { withDependents } from "../model/graph.js";
import type { FilePlan, Project, Selection, Source } from "../model/project.js";
import { type CompilerError, type Supervisor, tangle, type Version, versionAt } from "../model/record.js";
import type { Compiler } from "./compiler.js";

type Examined = Omit<Version, "round"> & { source?: Source };

export class Examination {
  readonly #leftOut: Source[];

  constructor(
    project: Project,
    readonly compiler: Compiler,
    readonly supervisor?: Supervisor,
  ) {
    this.#leftOut = [...project.values()].filter(({ part, past }) => part && past!.output.length > 0);
  }

  /** Whether the files that are left out were repaired in a round, so that another followed. */
  hadFaults(round: number): boolean {
    return this.#leftOut.some(({ past }) => past!.faults[round]);
  }

  /** The errors in `emitted`. It also makes sure that those of the files that are left out are as they were. */
  async errorsIn(emitted: EmittedFile[], selection: Selection, round: number): Promise<CompilerError[]> {
    const plans = new Map(Array.from(selection.files.values(), (plan) => [plan.source.output, plan]));
    const files = new Map<string, Examined>();
    for (const { path, text, uses } of emitted) files.set(path, { text, uses, source: plans.get(path)?.source });
    for (const source of this.#leftOut) files.set(source.output, { ...versionAt(source.past!.output, round)!, source });
    const unsure = this.#unsure(files, round);
    const checked = [...unsure].filter((path) => !(files.get(path)!.uses.size === 1 && isRelay(plans.get(path))));
    const found = checked.length ? await this.#compile(files, checked) : [];

    const errors: CompilerError[] = [];
    const doubted: Source[] = [];
    for (const [path, { source, text, uses }] of files) {
      const before = source?.past?.faults[round] ?? [];
      const own = unsure.has(path) ? found.filter((error) => error.path === path) : before;
      if (source?.past && describe(own) !== describe(before)) doubted.push(source);
      if (source?.part) continue;
      errors.push(...own);
      if (!source?.record) continue;
      if (source.record.output.at(-1)?.text !== text) source.record.output.push({ round, text, uses });
      if (own.length) source.record.faults[round] = own;
    }
    this.supervisor?.doubt(doubted);
    return errors;
  }

  #unsure(files: Map<string, Examined>, round: number): Set<string> {
    if (!this.supervisor) return new Set(files.keys());
    const differs = ([, { source, text }]: [string, Examined]): boolean =>
      !source!.part && versionAt(source!.past?.output, round)?.text !== text;
    const differing = new Map([...files].filter(differs));
    // Any file may use a global.
    const isGlobal = [...differing.values()].some(({ source }) => source!.module.format === "script");
    const reached = isGlobal ? files.keys() : withDependents(differing.keys(), files);
    return new Set([...reached].filter((path) => !(this.supervisor!.isContained && files.get(path)!.source!.part)));
  }

  #compile(files: Map<string, Examined>, paths: string[]): Promise<CompilerError[]> {
    const lines = ({ text, messageChain = [] }: Diagnostic): string[] => [text, ...messageChain.flatMap(lines)];
    return this.compiler.run("verify", async (open) => {
      const program = await open(
        new Map(Array.from(files, ([path, { text }]) => [path, text])),
        [...files.keys()].sort(),
      );
      const syntactic = await program.getSyntacticDiagnostics(paths);
      // They hide every other file's errors for a round.
      for (const { fileName = "" } of syntactic) if (files.get(fileName)?.source) tangle(files.get(fileName)!.source!);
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
}

/** Where in its file an error stands makes no difference to others. */
const describe = (errors: CompilerError[]): string =>
  errors.map(({ code, messages }) => `${code} ${messages.join()}`).join();

/** A lone `export *` of another module of ours is always sound, and a long chain of them is slow to check. */
function isRelay(plan: FilePlan | undefined): boolean {
  if (!plan) return false;
  const { source, declarations, exports, assigned, stars } = plan;
  const isEmpty = !source.module.handwritten && !assigned && declarations.length + exports.length === 0;
  return isEmpty && stars.length === 1 && stars[0]!.kind === "module" && source.module.format === "esm";
}
