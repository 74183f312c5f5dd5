// Asks the compiler only about the library names that the last build did not ask about.
import type { Compiler } from "../check/compiler.js";
import { type LibraryAnswers, type LibraryQuestion, type Project, questionKey } from "../model/project.js";
import { type LibraryMemory, Restart } from "./ledger.js";

export class Library {
  memory?: LibraryMemory;

  constructor(
    readonly project: Project,
    readonly past?: LibraryMemory,
  ) {}

  /** `questions` are those of the sources that are built. */
  async answer(
    questions: LibraryQuestion[],
    ask: (questions: LibraryQuestion[]) => Promise<LibraryAnswers>,
    mayBeGlobal: (name: string) => boolean,
    compiler: Compiler,
  ): Promise<LibraryAnswers> {
    const memory = (this.memory = this.#stillWanted(compiler.types));
    const { answers, imports, soughtWidely } = memory;
    const open = new Map<string, LibraryQuestion>();
    for (const question of questions) {
      const key = questionKey(question);
      const answer = answers.get(key);
      const [name = ""] = question.path;
      const isWide = question.specifier === undefined && mayBeGlobal(name);
      const lacksMembers = question.isBase && answer?.isValue && !answer.members;
      if (!answer || lacksMembers || isWide !== soughtWidely.has(key)) open.set(key, question);
      soughtWidely[isWide ? "add" : "delete"](key);
      if (question.specifier !== undefined && open.has(key)) imports.set(key, question);
    }
    // With every import, since a dependency may declare the global that is asked about.
    if (open.size)
      for (const [key, answer] of await ask([...new Map([...imports, ...open]).values()])) answers.set(key, answer);

    if (this.past && loadedBy(this.past) !== loadedBy(memory)) throw new Restart(true);
    memory.types = compiler.types = this.past?.types ?? compiler.types;
    return answers;
  }

  /** The names and the packages that were asked about only by the last build, or only by this one. */
  changedWords(): string[] {
    const [before, after] = [this.past!, this.memory!];
    const keys = [...before.answers.keys(), ...after.answers.keys()];
    return keys
      .filter((key) => before.answers.has(key) !== after.answers.has(key))
      .map((key) => (before.imports.get(key) ?? after.imports.get(key))?.specifier ?? key.split(".")[0]!);
  }

  #stillWanted(usualTypes: string[]): LibraryMemory {
    const records = this.past
      ? Array.from(this.project.values(), ({ part, past, record }) => (part ? past : record))
      : [];
    const wanted = new Set(records.flatMap((record) => [...record!.questions]));
    const kept = <T>(all: Map<string, T> = new Map()): Map<string, T> =>
      new Map([...all].filter(([key]) => wanted.has(key)));
    const soughtWidely = new Set([...(this.past?.soughtWidely ?? [])].filter((key) => wanted.has(key)));
    return {
      answers: kept(this.past?.answers),
      imports: kept(this.past?.imports),
      soughtWidely,
      usualTypes,
      types: [],
    };
  }
}

/** The packages whose declarations the answers come from. */
function loadedBy({ answers, imports, usualTypes }: LibraryMemory): string {
  const types = new Set([...usualTypes, ...[...answers.values()].flatMap((answer) => answer.types ?? [])]);
  const specifiers = new Set(Array.from(imports.values(), ({ specifier }) => specifier));
  return JSON.stringify([usualTypes, [...types].sort(), [...specifiers].sort()]);
}
