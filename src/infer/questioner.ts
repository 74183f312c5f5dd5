// Turns holes into requests to the compiler.
import {
  type Compiler,
  CompilerFailure,
  type Environment,
  type GlobalOrigin,
  type ProgramRequest,
  type TypeAnswer,
} from "../compiler/index.js";
import type { Source } from "../model/project.js";
import type { Position } from "../model/source.js";
import type { Hole } from "../model/types.js";
import type { Copy } from "./copy.js";
import type { Drafts } from "./drafts.js";

export class Questioner {
  /** By name, for the globals that were looked up. One that does not exist has no origin. */
  readonly origins = new Map<string, GlobalOrigin | undefined>();
  /** The program of the latest round. It keeps earlier rounds' files, since taking one back costs a new program. */
  #program: ProgramRequest;
  /** The hand-written files that declare globals. */
  readonly #ambient: string[];
  readonly #scripts: ReturnType<Drafts["scriptGlobals"]>;

  constructor(
    readonly drafts: Drafts,
    readonly compiler: Compiler,
    readonly environment: Environment,
  ) {
    this.#scripts = drafts.scriptGlobals();
    this.#program = {
      files: new Map(),
      roots: [],
      environment,
    };
    this.#ambient = [...drafts.linked.project.values()].filter(declaresGlobals).map(({ output }) => output);
  }

  /** The answers for each hole, with the origins of the members whose names are `traced`. */
  async ask(holes: { hole: Hole; copy: Copy; at: Position }[], traced: string[]): Promise<TypeAnswer[][]> {
    const copies = [...new Set(holes.map(({ copy }) => copy))];
    const drafts = this.drafts.filesFrom([
      ...copies.flatMap(({ uses }) => [...uses]),
      ...this.#ambient,
      ...(this.#scripts?.uses ?? []),
    ]);
    const shown = new Map(drafts);
    for (const file of this.#scripts ? [...copies, this.#scripts] : copies) shown.set(file.path, file);
    const imports = new Map(Array.from(shown, ([path, { uses }]) => [path, uses]));
    this.#program = {
      files: new Map([...this.#program.files, ...Array.from(shown, ([path, { text }]) => [path, text] as const)]),
      roots: [
        ...copies.map(({ path }) => path).sort(),
        ...this.#ambient,
        ...(this.#scripts ? [this.#scripts.path] : []),
      ],
      environment: this.environment,
    };
    const questions = holes.map(({ hole, copy }) => copy.questionsAbout(hole));
    try {
      const { answers } = await this.compiler.typesAt({
        ...this.#program,
        questions: questions.flat(),
        traced,
        imports,
      });
      let next = 0;
      return questions.map((own) => own.map(() => answers[next++]!));
    } catch (error) {
      if (error instanceof CompilerFailure)
        error.at = holes[questions.findIndex((own) => own.includes(error.question!))]?.at;
      throw error;
    }
  }

  /** Finds out which of these globals the latest program has. */
  async lookUp(globals: string[]): Promise<void> {
    const names = [...new Set(globals)].filter((name) => !this.origins.has(name));
    if (names.length === 0) return;
    const { origins } = await this.compiler.globals({ ...this.#program, names });
    for (const [index, name] of names.entries()) this.origins.set(name, origins[index]);
  }
}

function declaresGlobals({ module }: Source): boolean {
  const { handwritten, format, declarations } = module;
  return (
    handwritten !== undefined &&
    (format === "script" || handwritten.augments || declarations.some(({ meaning }) => meaning?.global))
  );
}
