// The types at places in a program, as the compiler prints them.
import type { Node } from "#typescript/ast";
import { type Checker, type Program, SignatureKind, type Type, TypeFlags, TypeFormatFlags } from "#typescript/async";
import type { Range } from "../model/source.js";
import { globalOrigin } from "./library.js";
import { CompilerFailure } from "./process.js";
import type { Programs } from "./programs.js";
import type { GlobalsReply, GlobalsRequest, TypeAnswer, TypeQuestion, TypesReply, TypesRequest } from "./requests.js";

/** As in declaration emit: in full, and by structure where a name cannot be reached. */
const FORMAT =
  TypeFormatFlags.NoTruncation |
  TypeFormatFlags.UseStructuralFallback |
  TypeFormatFlags.WriteClassExpressionAsTypeLiteral |
  TypeFormatFlags.UseTypeOfFunction;

/** No sound question takes this long. */
const STALL_SECONDS = 4;
/** Each costs a wait and a new compiler, so after this many the remaining questions go unanswered. */
const MOST_FAILURES = 6;

/** All at once. If the compiler stalls or dies, the rest go one by one, which shows the question to blame. */
export async function findTypes(programs: Programs, request: TypesRequest): Promise<TypesReply> {
  const answers = new Map<TypeQuestion, TypeAnswer>();
  const filesRead = new Set<string>();
  for (let failures = 0, left = request.questions; left.length > 0; left = left.filter((each) => !answers.has(each))) {
    let isAsking = false;
    try {
      const reply = await programs.run("infer", async (open, expectProgress) => {
        const answer = await answererFor(await open(request), left);
        const ask = async (question: TypeQuestion): Promise<void> => void answers.set(question, await answer(question));
        isAsking = true;
        expectProgress(STALL_SECONDS);
        if (failures === 0) await Promise.all(left.map(ask));
        else for (const question of left) await ask(question);
        return {};
      });
      for (const file of reply.filesRead) filesRead.add(file);
    } catch (error) {
      if (!isAsking || !(error instanceof CompilerFailure)) throw error;
      const open = left.filter((each) => !answers.has(each));
      const blamed = failures >= MOST_FAILURES ? open : failures > 0 || open.length === 1 ? open.slice(0, 1) : [];
      for (const question of blamed) answers.set(question, { failure: `the compiler ${error.message}` });
      failures++;
    }
  }
  return { answers: request.questions.map((each) => answers.get(each)!), filesRead: [...filesRead] };
}

async function answererFor(
  program: Program,
  questions: TypeQuestion[],
): Promise<(question: TypeQuestion) => Promise<TypeAnswer>> {
  const { checker } = program.getProject();
  const paths = [...new Set(questions.map(({ path }) => path))];
  // The first question of any kind has the compiler bind every file, which is no stall.
  const [loaded] = await Promise.all([
    Promise.all(paths.map((path) => program.getSourceFile(path))),
    checker.getAnyType(),
  ]);
  const files = new Map(paths.map((path, index) => [path, loaded[index]]));
  const reader = new TypeTexts(checker);
  return async (question) => {
    const file = files.get(question.path);
    if (!file) return { failure: "the compiler did not load its file" };
    try {
      return { type: await reader.textFor(question, file) };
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
  readonly #printed = new Map<Node, Map<Type, Promise<string>>>();

  constructor(readonly checker: Checker) {}

  async textFor(question: TypeQuestion, file: Node): Promise<string> {
    const scope = (question.scope && nodeAt(file, question.scope)) ?? file;
    if (question.kind === "result") return this.#resultOf(nodeAt(file, question), scope);
    return this.#print(await typeOfName(this.checker, question.path, question.start), scope);
  }

  async #resultOf(node: Node | undefined, scope: Node): Promise<string> {
    if (!node) return "any";
    const { checker } = this;
    const isFunction = "parameters" in node && node.parameters !== undefined;
    const signature = isFunction
      ? await checker.getSignatureFromDeclaration(node)
      : (await checker.getSignaturesOfType(await checker.getTypeAtLocation(node), SignatureKind.Call))[0];
    if (!signature) return "any";
    const result = await checker.getReturnTypeOfSignature(signature);
    const mayBePredicate = isFunction && (result.flags & TypeFlags.Boolean) !== 0;
    const predicate = mayBePredicate && (await checker.getTypePredicateOfSignature(signature));
    return predicate ? checker.typePredicateToString(predicate, scope, FORMAT) : this.#print(result, scope);
  }

  #print(type: Type, scope: Node): Promise<string> {
    const texts = this.#printed.get(scope) ?? new Map<Type, Promise<string>>();
    this.#printed.set(scope, texts);
    if (!texts.has(type)) texts.set(type, this.checker.typeToString(type, scope, FORMAT));
    return texts.get(type)!;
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
