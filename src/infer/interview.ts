// The compiler's side of inference.
import type { Program } from "typescript/async";
import type { Source } from "../model/project.js";
import type { Compiler, VirtualFiles } from "../compiler/index.js";
import type { Inferred } from "./ask-types.js";
import type { Question } from "./copy.js";
import { copyPath, type Draft, type Drafts } from "./drafts.js";
import { globalOrigin, type Origins } from "../compiler/library.js";

/** A copy, with what is asked of it. */
export interface Sheet extends Draft {
  source: Source;
  questions: Question[];
}

export class Interview {
  /** All that the compiler was ever given. It keeps its program for as long as no file is taken back. */
  readonly #files: VirtualFiles = new Map();
  #roots: string[] = [];
  readonly #ambient: string[];
  readonly origins: Origins = new Map();

  constructor(
    readonly drafts: Drafts,
    readonly compiler: Compiler,
    readonly types: string[],
  ) {
    const sources = [...drafts.linked.project.values()];
    this.#ambient = sources.filter(declaresGlobals).map(({ output }) => output);
  }

  /** The answers, sheet by sheet. */
  async ask(sheets: Sheet[]): Promise<Inferred[][]> {
    const used = [...sheets.flatMap(({ uses }) => [...uses]), ...this.#ambient];
    for (const [path, text] of this.drafts.filesFrom(used)) this.#files.set(path, text);
    for (const { source, text } of sheets) this.#files.set(copyPath(source), text);
    this.#roots = [...sheets.map(({ source }) => copyPath(source)).sort(), ...this.#ambient];
    const { askTypes } = await import("./ask-types.js");
    return this.#withProgram((program) =>
      Promise.all(sheets.map(({ source, questions }) => askTypes(program, copyPath(source), questions))),
    );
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

  #withProgram<T>(work: (program: Program) => Promise<T>): Promise<T> {
    return this.compiler
      .withProgram({ files: this.#files, roots: this.#roots, types: this.types }, work)
      .then(({ result }) => result);
  }
}

export function declaresGlobals({ module }: Source): boolean {
  const { handwritten, format, declarations } = module;
  return handwritten !== undefined && (format === "script" || declarations.some(({ meaning }) => meaning?.global));
}
