// The compiler's answers about types, remembered for each file that is asked about, so that an edit elsewhere keeps them.
import { posix } from "node:path";
import { ts } from "ts-morph";
import type { Compiler, TypeAnswer, TypeQuestion, TypesReply, TypesRequest } from "../compiler/index.js";
import { append } from "../model/lists.js";
import { digestOf } from "../project/digest.js";
import { joinPath, withoutExtension } from "../project/paths.js";
import { keyOf, type Memo } from "./memo.js";

/** The questions about one file. */
interface Group {
  path: string;
  questions: TypeQuestion[];
  /** The file, and all that it leads to. */
  reached: Set<string>;
  /** Of the questions and the files reached. */
  key: string;
}

export class RememberedAnswers {
  /** By text, since most files are the same in every round. */
  readonly #digests = new Map<string, string>();

  constructor(
    readonly ask: Compiler["typesAt"],
    readonly memo: Memo,
  ) {}

  async typesAt(request: TypesRequest): Promise<TypesReply> {
    if (!this.memo.isInUse) return this.ask(request);
    const { files, roots, imports, questions, ...settings } = request;
    const loaded = [...reachedFrom(roots, imports)].sort();
    const digests = new Map(loaded.map((path) => [path, this.#digestOf(files.get(path) ?? "")]));
    const programKey = keyOf([settings, roots, digests]);
    // Only the compiler knows which packages the program loads, and in which order it holds the files.
    const program = await this.memo.awaitedResult(
      () => programKey,
      () => this.ask({ ...request, questions: [] }),
    );

    const answers = new Map<TypeQuestion, TypeAnswer>();
    const unanswered: Group[] = [];
    for (const group of groupsOf(request, program.order, digests, keyOf(settings))) {
      const known = this.memo.recall<TypeAnswer[]>(group.key) ?? this.memo.recall<TypeAnswer[]>(group.key + programKey);
      if (!known) unanswered.push(group);
      else for (const [index, question] of group.questions.entries()) answers.set(question, known[index]!);
    }

    const open = questions.filter((question) => !answers.has(question));
    const reply = open.length > 0 ? await this.ask({ ...request, questions: open }) : undefined;
    for (const [index, question] of open.entries()) answers.set(question, reply!.answers[index]!);
    for (const group of unanswered) {
      const own = group.questions.map((question) => answers.get(question)!);
      this.memo.keep(namesUnreached(own, group) ? group.key + programKey : group.key, own);
    }
    return { ...program, answers: questions.map((question) => answers.get(question)!) };
  }

  #digestOf(text: string): string {
    if (!this.#digests.has(text)) this.#digests.set(text, digestOf(text));
    return this.#digests.get(text)!;
  }
}

function reachedFrom(paths: string[], imports: TypesRequest["imports"]): Set<string> {
  const reached = new Set(paths);
  // A Set's loop sees what is added to it.
  for (const path of reached) for (const other of imports.get(path) ?? []) reached.add(other);
  return reached;
}

/**
 * A file's answers depend on the files that it leads to, and on those that may declare globals: the other roots, and
 * all from the disk. Their order counts too, since the compiler prints members and unions by it.
 */
function groupsOf(
  { questions, roots, imports }: TypesRequest,
  order: string[],
  digests: Map<string, string>,
  settingsKey: string,
): Group[] {
  const byPath = new Map<string, TypeQuestion[]>();
  for (const question of questions) append(byPath, question.path, question);
  const shared = [...roots.filter((path) => !byPath.has(path)), ...order.filter((path) => !digests.has(path))];
  const stamps = order.map((path) => digestOf(`${path}\n${digests.get(path)}`));
  return Array.from(byPath, ([path, own]) => {
    const reached = reachedFrom([path, ...shared], imports);
    const inOrder = stamps.filter((_, index) => reached.has(order[index]!));
    return { path, questions: own, reached, key: digestOf(settingsKey + JSON.stringify(own) + inOrder.join("")) };
  });
}

/** The compiler may name a type through any file of the program that passes it on. */
function namesUnreached(answers: TypeAnswer[], { path, reached }: Group): boolean {
  const texts = answers.flatMap((answer) => ("type" in answer && answer.type.includes("import") ? answer.type : []));
  const specifiers = [...new Set(texts)].flatMap((text) => ts.preProcessFile(text).importedFiles);
  const local = specifiers.filter(({ fileName }) => fileName.startsWith("."));
  if (local.length === 0) return false;
  const stems = new Set(Array.from(reached, withoutExtension));
  return local.some(({ fileName }) => !stems.has(withoutExtension(joinPath(posix.dirname(path), fileName))));
}
