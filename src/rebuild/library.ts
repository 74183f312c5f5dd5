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

  async answer(
    questions: LibraryQuestion[],
    ask: (questions: LibraryQuestion[]) => Promise<LibraryAnswers>,
    mayBeGlobal: (name: string) => boolean,
    compiler: Compiler,
  ): Promise<LibraryAnswers> {
    const { past } = this;
    const usualTypes = compiler.types;
    const answers: LibraryAnswers = new Map();
    for (const source of past ? this.project.values() : []) {
      for (const key of (source.part ? source.past : source.record)!.questions)
        if (past!.answers.has(key)) answers.set(key, past!.answers.get(key)!);
    }
    const soughtWidely = new Set(past?.soughtWidely);
    const open = questions.filter((question) => {
      const answer = answers.get(questionKey(question));
      const name = question.specifier === undefined ? (question.path[0] ?? "") : undefined;
      if (name !== undefined) soughtWidely[mayBeGlobal(name) ? "add" : "delete"](name);
      const lacksMembers = question.isBase && answer?.isValue && !answer.members;
      return !answer || lacksMembers || (name !== undefined && past?.soughtWidely.has(name) !== mayBeGlobal(name));
    });
    if (open.length) for (const [key, answer] of await ask(open)) answers.set(key, answer);

    if (past) {
      const typesOf = (all: LibraryAnswers, usual: string[]): string =>
        [usual, "+", [...new Set([...usual, ...[...all.values()].flatMap(({ types }) => types ?? [])])].sort()].join();
      if (typesOf(answers, usualTypes) !== typesOf(past.answers, past.usualTypes)) throw new Restart(true);
      compiler.types = past.types;
    }
    this.memory = { answers, soughtWidely, usualTypes, types: compiler.types };
    return answers;
  }

  /** The names and the packages that were asked about only by the last build, or only by this one. */
  changedWords(): string[] {
    const [before, after] = [this.past!.answers, this.memory!.answers];
    const keys = [...before.keys(), ...after.keys()].filter((key) => before.has(key) !== after.has(key));
    return keys.map((key) => (key.startsWith("[") ? (JSON.parse(key) as string[])[0]! : key.split(".")[0]!));
  }
}
