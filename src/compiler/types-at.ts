// The types at places in a program, as the compiler prints them.
import type { Node } from "#typescript/ast";
import { type Checker, type Program, SignatureKind, type Type, TypeFlags } from "#typescript/async";
import { treesOf } from "./trees.js";
import type { Range } from "../model/source.js";
import { expectedType } from "./expected-type.js";
import { globalOrigin } from "./library.js";
import { mayHaveMember, memberOrigins } from "./member-origins.js";
import { CompilerFailure } from "./process.js";
import type { Programs } from "./programs.js";
import type { GlobalsReply, GlobalsRequest, TypeAnswer, TypeQuestion, TypesReply, TypesRequest } from "./requests.js";
import { IN_FULL, TypePrinter } from "./type-printer.js";

/** Few batches take this long, so one that does is asked again question by question. */
const STALL_SECONDS = 4;

/** All at once. If the compiler stalls or dies, the rest go one by one, which shows the question to blame. */
export async function findTypes(programs: Programs, request: TypesRequest): Promise<TypesReply> {
  const answers = new Map<TypeQuestion, TypeAnswer>();
  const unanswered = (): TypeQuestion[] => request.questions.filter((each) => !answers.has(each));
  let isAsking = false;
  const askTheRest = (isOneByOne: boolean): Promise<Omit<TypesReply, "answers">> =>
    programs.run("infer", async (open, expectProgress) => {
      const left = unanswered();
      const program = await open(request);
      const order = [...(await program.getSourceFileNames())];
      if (left.length === 0) return { order };
      const answer = await answererFor(program, left, new Set(request.traced));
      const ask = async (question: TypeQuestion): Promise<void> => void answers.set(question, await answer(question));
      isAsking = true;
      expectProgress(isOneByOne ? Infinity : STALL_SECONDS);
      if (isOneByOne) for (const question of left) await ask(question);
      else await Promise.all(left.map(ask));
      return { order };
    });
  const askAgain = async (failure: CompilerFailure): Promise<Omit<TypesReply, "answers">> => {
    if (!isAsking) throw failure;
    isAsking = false;
    return askTheRest(true).catch((last: CompilerFailure) => {
      if (isAsking) last.question = unanswered()[0];
      throw last;
    });
  };
  const reply = await askTheRest(false).catch(askAgain);
  return { ...reply, answers: request.questions.map((each) => answers.get(each)!) };
}

async function answererFor(
  program: Program,
  questions: TypeQuestion[],
  traced: Set<string>,
): Promise<(question: TypeQuestion) => Promise<TypeAnswer>> {
  const { checker } = program.getProject();
  const paths = [...new Set(questions.map(({ path }) => path))];
  // The first question of any kind has the compiler bind every file, which is no stall.
  const [, loaded] = await Promise.all([checker.getAnyType(), treesOf(program, paths)]);
  const files = new Map(paths.map((path, index) => [path, loaded[index]]));
  const reader = new TypeTexts(checker, traced);
  return async (question) => {
    const file = files.get(question.path);
    if (!file) return { failure: "the compiler did not load its file" };
    try {
      return await reader.answerTo(question, file);
    } catch (error) {
      if (error instanceof CompilerFailure) throw error;
      return { failure: `the compiler failed on it (${(error as Error).message.split("\n", 1)[0]})` };
    }
  };
}

export function findGlobals(programs: Programs, request: GlobalsRequest): Promise<GlobalsReply> {
  return programs.run("infer", async (open) => {
    const { checker } = (await open(request)).getProject();
    return {
      origins: await Promise.all(request.names.map((name) => globalOrigin(checker, name, request.environment))),
    };
  });
}

class TypeTexts {
  /** By the scope that the text is written for. */
  readonly #printers = new Map<Node, TypePrinter>();

  constructor(
    readonly checker: Checker,
    readonly traced: Set<string>,
  ) {}

  async answerTo(question: TypeQuestion, file: Node): Promise<TypeAnswer> {
    const scope = (question.scope && nodeAt(file, question.scope)) ?? file;
    if (question.kind === "result") return this.#resultOf(nodeAt(file, question), scope);
    if (question.kind === "expected") {
      const type = await expectedType(this.checker, nodeAt(file, question), question.position);
      return type ? this.#print(type, scope) : { type: "any" };
    }
    return this.#print(await typeOfName(this.checker, question.path, question.start), scope);
  }

  async #resultOf(node: Node | undefined, scope: Node): Promise<TypeAnswer> {
    if (!node) return { type: "any" };
    const { checker } = this;
    const isFunction = "parameters" in node && node.parameters !== undefined;
    const signature = isFunction
      ? await checker.getSignatureFromDeclaration(node)
      : (await checker.getSignaturesOfType(await checker.getTypeAtLocation(node), SignatureKind.Call))[0];
    if (!signature) return { type: "any" };
    const result = await checker.getReturnTypeOfSignature(signature);
    const mayBePredicate = isFunction && (result.flags & TypeFlags.Boolean) !== 0;
    const predicate = mayBePredicate && (await checker.getTypePredicateOfSignature(signature));
    if (!predicate) return this.#print(result, scope);
    return { type: await checker.typePredicateToString(predicate, scope, IN_FULL) };
  }

  async #print(type: Type, scope: Node): Promise<TypeAnswer> {
    if (!this.#printers.has(scope)) this.#printers.set(scope, new TypePrinter(this.checker, scope));
    const printer = this.#printers.get(scope)!;
    const text = await printer.print(type);
    if (text === undefined) return { isTooLarge: true };
    if (!mayHaveMember(text, this.traced)) return { type: text };
    return { type: text, origins: await memberOrigins(type, printer, this.traced) };
  }
}

async function typeOfName(checker: Checker, path: string, offset: number): Promise<Type> {
  const symbol = await checker.getSymbolAtPosition(path, offset);
  return symbol
    ? checker.getTypeOfSymbol(symbol)
    : ((await checker.getTypeAtPosition(path, offset)) ?? checker.getAnyType());
}

/** The innermost node that spans a range. */
export function nodeAt(file: Node, { start, end }: Range): Node | undefined {
  let found: Node | undefined;
  for (
    let node: Node | undefined = file;
    node;
    node = node.forEachChild((child) => (child.pos <= start && end <= child.end ? child : undefined))
  ) {
    if (node !== file) found = node;
  }
  return found;
}
