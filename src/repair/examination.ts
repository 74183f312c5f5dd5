// Has the output compiled. A file is not checked again if it, and all that it names, are as they were.
import type { Diagnostic } from "typescript/async";
import type { EmittedFile } from "../emit/index.js";
import { withDependents } from "../model/graph.js";
import { append } from "../model/lists.js";
import type { FilePlan, Project, Selection, Source } from "../model/project.js";
import { type CompilerError, type Examined, tangle, type Version, versionAt } from "../model/record.js";
import type { Compiler } from "../compiler/compiler.js";
import type { Oversight } from "../compiler/supervisor.js";

/** A bundle is no one source's. */
type Candidate = Omit<Version, "round"> & { source?: Source };

/** Of one format. Each is compiled alone, since two formats may declare the same globals. */
export class Examination {
  readonly #leftOut: Source[];

  constructor(
    readonly project: Project,
    readonly format: number,
    readonly compiler: Compiler,
    readonly oversight: Oversight,
  ) {
    this.#leftOut = [...project.values()].filter((source) => source.part && this.#pastOf(source));
  }

  /** Whether the files that are left out were repaired in a round, so that another followed. */
  hadFaults(round: number): boolean {
    return this.#leftOut.some((source) => this.#pastOf(source)!.faults[round]);
  }

  /** The errors in `emitted`. It also makes sure that those of the files that are left out are as they were. */
  async errorsIn(emitted: EmittedFile[], selection: Selection, round: number): Promise<CompilerError[]> {
    const files = new Map<string, Candidate>();
    for (const { path, text, uses, packages, sourceFile } of emitted)
      files.set(path, { text, uses, packages, source: this.project.get(sourceFile ?? "") });
    for (const source of this.#leftOut) {
      const { path, versions } = this.#pastOf(source)!;
      files.set(path, { ...(versionAt(versions, round) ?? versions[0]!), source });
    }
    const { supervisor, fingerprints } = this.oversight;
    const isEsm = (path: string): boolean | undefined => files.get(path)!.source?.isEsm;
    if (fingerprints?.hasOtherPackages(`verify ${this.format}`, round, files, isEsm)) supervisor?.rebuildAll();
    const unsure = this.#unsure(files, round);
    const checked = [...unsure].filter((path) => {
      const { uses, source } = files.get(path)!;
      return !(uses.size === 1 && isRelay(selection.files.get(source?.file ?? "")));
    });
    const found = new Map<string, CompilerError[]>();
    for (const error of checked.length ? await this.#compile(files, checked) : []) append(found, error.path, error);

    const errors: CompilerError[][] = [];
    const doubted: Source[] = [];
    for (const [path, { source, text, uses, packages }] of files) {
      const before = this.#pastOf(source)?.faults[round] ?? [];
      const own = unsure.has(path) ? (found.get(path) ?? []) : before;
      if (source?.past && describe(own) !== describe(before)) doubted.push(source);
      if (source?.part) continue;
      errors.push(own);
      if (!source?.record) continue;
      const { versions, faults } = (source.record.examined[this.format] ??= { path, versions: [], faults: [] });
      if (versions.at(-1)?.text !== text) versions.push({ round, text, uses, packages });
      if (own.length) faults[round] = own;
    }
    supervisor?.doubt(doubted);
    return errors.flat();
  }

  #pastOf(source: Source | undefined): Examined | undefined {
    return source?.past?.examined[this.format];
  }

  #unsure(files: Map<string, Candidate>, round: number): Set<string> {
    const { supervisor } = this.oversight;
    if (!supervisor) return new Set(files.keys());
    const differs = ([, { source, text }]: [string, Candidate]): boolean =>
      !source!.part && versionAt(this.#pastOf(source)?.versions, round)?.text !== text;
    const differing = new Map([...files].filter(differs));
    // Any file may use a global.
    const isGlobal = [...differing.values()].some(({ source }) => source!.module.format === "script");
    const dependents = withDependents(differing.keys(), files);
    const isAmbient = [...dependents].some((path) => files.get(path)!.source!.past?.isAmbient);
    const reached = isGlobal || isAmbient ? files.keys() : dependents;
    return new Set([...reached].filter((path) => !(supervisor.isContained && files.get(path)!.source!.part)));
  }

  #compile(files: Map<string, Candidate>, paths: string[]): Promise<CompilerError[]> {
    const lines = ({ text, messageChain = [] }: Diagnostic): string[] => [text, ...messageChain.flatMap(lines)];
    return this.compiler.run(`verify ${this.format}`, async (open) => {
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
