// The compiler's side of inference. A question is not put again if all that the compiler would read is as it was.
import type { Program } from "typescript/async";
import { withDependents } from "../model/graph.js";
import type { Source } from "../model/project.js";
import { type Inferred, roundOf, versionAt } from "../model/record.js";
import type { Compiler, VirtualFiles } from "../compiler/compiler.js";
import type { Question } from "./copy.js";
import { copyPath, type Draft, type Drafts, recordDraft } from "./drafts.js";
import { globalOrigin, type Origins } from "../compiler/library.js";
import type { Oversight } from "../compiler/supervisor.js";

/** A copy, with what is asked of it. Each question is JSON, which is also its key in the records. */
export interface Sheet extends Draft {
  source: Source;
  questions: string[];
}

export class Interview {
  /** All that the compiler was ever given. It keeps its program for as long as no file is taken back. */
  readonly #files: VirtualFiles = new Map();
  #roots: string[] = [];
  readonly #ambient: string[];
  readonly #leftOut: Source[];

  constructor(
    readonly drafts: Drafts,
    readonly compiler: Compiler,
    readonly origins: Origins,
    readonly oversight: Oversight,
  ) {
    const sources = [...drafts.linked.project.values()];
    this.#ambient = sources.filter(declaresGlobals).map(({ output }) => output);
    this.#leftOut = sources.filter(({ part }) => part);
  }

  /** Whether the files that are left out had questions in a round. */
  hadQuestions(round: number): boolean {
    return this.#leftOut.some(({ past }) => past!.inference[round]?.answers.size);
  }

  /** The answers, sheet by sheet. It also makes sure that those of the files that are left out still hold. */
  async ask(own: Sheet[], round: number): Promise<Inferred[][]> {
    const sheets = [...own, ...this.#leftOut.flatMap((source) => pastSheet(source, round))];
    const files = this.#filesFor(sheets, round);
    const { supervisor, fingerprints } = this.oversight;
    const isEsm = (path: string): boolean => this.drafts.ownerOf(path)!.source.isEsm;
    if (fingerprints?.hasOtherPackages("infer", round, files, isEsm)) supervisor?.rebuildAll();
    const differing = [...files].filter(([path, { text }]) => {
      const { part, past } = this.drafts.ownerOf(path)!.source;
      return !part && versionAt(past?.drafts.get(path), round)?.text !== text;
    });
    const unsure = supervisor && withDependents(new Map(differing).keys(), files);
    const isReordered = fingerprints?.hasOtherImports(round, files);
    const isAmbient = [...(unsure ?? [])].some((path) => this.drafts.ownerOf(path)!.source.past?.isAmbient);
    const known = sheets.map(({ source, questions }) => {
      const holds = unsure && (!(isAmbient || unsure.has(copyPath(source))) || (source.part && supervisor.isContained));
      const answers = questions.map((each) => source.past?.inference[round]?.answers.get(each));
      if (!holds || !answers.every((each) => each !== undefined)) return undefined;
      return isReordered && String(answers).includes("{") ? undefined : answers;
    });
    const answers = known.every((each) => each !== undefined)
      ? known
      : await this.#withProgram(async (program) => {
          const { askTypes } = await import("./ask-types.js");
          const put = ({ source, questions }: Sheet): Promise<Inferred[]> =>
            askTypes(
              program,
              copyPath(source),
              questions.map((each) => JSON.parse(each) as Question),
            );
          return Promise.all(sheets.map((sheet, index) => known[index] ?? put(sheet)));
        });

    const isAsBefore = ({ source, questions }: Sheet, index: number): boolean =>
      questions.every(
        (each, at) => String(source.past!.inference[round]!.answers.get(each)) === String(answers[index]![at]),
      );
    supervisor?.doubt(
      sheets.filter((sheet, index) => sheet.source.part && !isAsBefore(sheet, index)).map(({ source }) => source),
    );
    for (const [index, { source, questions }] of own.entries())
      for (const [at, question] of questions.entries())
        roundOf(source, round)?.answers.set(question, answers[index]![at]!);
    return answers.slice(0, own.length);
  }

  /** Finds out which of these globals exist. */
  async lookUp(names: string[]): Promise<void> {
    const unknown = [...new Set(names)].filter((name) => !this.origins.has(name));
    if (unknown.length === 0) return;
    const found = await this.#withProgram((program) =>
      Promise.all(unknown.map((name) => globalOrigin(program.getProject().checker, name))),
    );
    for (const [index, name] of unknown.entries()) this.origins.set(name, found[index]);
  }

  #filesFor(sheets: Sheet[], round: number): Map<string, Draft> {
    const used = [...sheets.flatMap(({ uses }) => [...uses]), ...this.#ambient];
    const { files, lacking } = this.drafts.filesFrom(used, round);
    this.oversight.supervisor?.rebuild(lacking);
    for (const sheet of sheets) {
      const path = copyPath(sheet.source);
      if (!sheet.source.part && !this.#files.has(path)) recordDraft(sheet.source, path, round, sheet);
      files.set(path, sheet);
    }
    for (const [path, { text }] of files) this.#files.set(path, text);
    this.#roots = [...sheets.map(({ source }) => copyPath(source)).sort(), ...this.#ambient];
    return files;
  }

  #withProgram<T>(work: (program: Program) => Promise<T>): Promise<T> {
    return this.compiler.run("infer", async (open) => work(await open(this.#files, this.#roots)));
  }
}

export function declaresGlobals({ module }: Source): boolean {
  const { handwritten, format, declarations } = module;
  return handwritten !== undefined && (format === "script" || declarations.some(({ meaning }) => meaning?.global));
}

function pastSheet(source: Source, round: number): Sheet[] {
  const { inference, drafts } = source.past!;
  const questions = [...(inference[round]?.answers.keys() ?? [])];
  return questions.length ? [{ ...drafts.get(copyPath(source))![0]!, source, questions }] : [];
}
