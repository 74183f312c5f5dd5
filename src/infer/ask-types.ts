// Asks the compiler for the types of one copy's holes, as text.
import type { Node } from "typescript/ast";
import { type Checker, type Program, SignatureKind, type Type, TypeFormatFlags } from "typescript/async";
import type { Range } from "../model/source.js";
import type { Question } from "./copy.js";
import { CompilerFailure } from "../compiler/process.js";

/** A hole's type is the union of these. A string says why there is none. */
export type Inferred = string[] | string;

/** As in declaration emit: in full, and by structure where a name cannot be reached. */
const FORMAT =
  TypeFormatFlags.NoTruncation |
  TypeFormatFlags.UseStructuralFallback |
  TypeFormatFlags.WriteClassExpressionAsTypeLiteral |
  TypeFormatFlags.UseTypeOfFunction;

export async function askTypes(program: Program, path: string, questions: Question[]): Promise<Inferred[]> {
  const { checker } = program.getProject();
  const file = await program.getSourceFile(path);
  if (!file) return questions.map(() => "the compiler did not load its file");

  const texts = new Map<Node, Map<Type, Promise<string>>>();
  const ask = async (question: Question): Promise<string[]> => {
    const scope = (question.scope && nodeAt(file, question.scope)) ?? file;
    const printed = texts.get(scope) ?? texts.set(scope, new Map()).get(scope)!;
    const print = (type: Type): Promise<string> =>
      printed.get(type) ?? printed.set(type, checker.typeToString(type, scope, FORMAT)).get(type)!;
    if ("names" in question)
      return Promise.all(question.names.map(async (offset) => print(await typeOfName(checker, path, offset))));
    const node = nodeAt(file, question.resultOf);
    const isFunction = node !== undefined && "parameters" in node && node.parameters !== undefined;
    const signature = isFunction
      ? await checker.getSignatureFromDeclaration(node)
      : node && (await checker.getSignaturesOfType(await checker.getTypeAtLocation(node), SignatureKind.Call))[0];
    if (!signature) return ["any"];
    const text = await print(await checker.getReturnTypeOfSignature(signature));
    const predicate = text === "boolean" && isFunction && (await checker.getTypePredicateOfSignature(signature));
    return [predicate ? await checker.typePredicateToString(predicate, scope, FORMAT) : text];
  };
  return Promise.all(
    questions.map((question) =>
      ask(question).catch((error: Error) => {
        if (error instanceof CompilerFailure) throw error;
        return `the compiler failed on it (${error.message.split("\n", 1)[0]})`;
      }),
    ),
  );
}

async function typeOfName(checker: Checker, path: string, offset: number): Promise<Type> {
  const symbol = await checker.getSymbolAtPosition(path, offset);
  return symbol
    ? checker.getTypeOfSymbol(symbol)
    : ((await checker.getTypeAtPosition(path, offset)) ?? checker.getAnyType());
}

/** The innermost node that starts by `start` and ends at `end`. */
function nodeAt(file: Node, { start, end }: Range): Node | undefined {
  let found: Node | undefined;
  for (
    let node: Node | undefined = file;
    node;
    node = node.forEachChild((child) => (child.pos <= start && end <= child.end ? child : undefined))
  ) {
    if (node.end === end && node !== file) found = node;
  }
  return found;
}
