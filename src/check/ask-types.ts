// Asks the compiler for the types of one copy's holes, as text.
import type { Node } from "typescript/ast";
import { type Checker, type Program, SignatureKind, type Type, TypeFormatFlags } from "typescript/async";
import type { Range } from "../model/source.js";
import type { Hole } from "../model/types.js";
import type { Copy } from "./copy.js";
import { extentsOf } from "./holes.js";
import { CompilerFailure } from "./process.js";

/** As in declaration emit: in full, and by structure where a name cannot be reached. */
const FORMAT =
  TypeFormatFlags.NoTruncation |
  TypeFormatFlags.UseStructuralFallback |
  TypeFormatFlags.WriteClassExpressionAsTypeLiteral |
  TypeFormatFlags.UseTypeOfFunction;

/** A hole's type is the union of these. A string says why there is none. */
export type Inferred = string[] | string;

export async function askTypes(program: Program, copy: Copy, holes: Hole[], scopes: Range[]): Promise<Inferred[]> {
  const { checker } = program.getProject();
  const file = await program.getSourceFile(copy.path);
  if (!file) return holes.map(() => "the compiler did not load its file");

  const ask = async (hole: Hole): Promise<string[]> => {
    const { start } = extentsOf(hole)[0]!;
    // Names are printed as the module's top-level code would write them, which may be inside a wrapper.
    const wrapper = scopes.findLast((scope) => scope.start < start && start < scope.end);
    const scope = (wrapper && nodeEndingAt(file, copy.moved(wrapper.end - 1) + 1, copy.moved(wrapper.start))) ?? file;
    const print = (type: Type): Promise<string> => checker.typeToString(type, scope, FORMAT);
    if (hole.kind !== "result") {
      const offsets = hole.kind === "symbol" ? [copy.moved(hole.offset)] : hole.ranges.map(copy.probeOf);
      return Promise.all(offsets.map(async (offset) => print(await typeOfName(checker, copy.path, offset))));
    }
    const node = nodeEndingAt(file, copy.moved(hole.extent.end - 1) + 1, copy.moved(hole.extent.start));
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
    holes.map((hole) =>
      ask(hole).catch((error: Error) => {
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
function nodeEndingAt(file: Node, end: number, start: number): Node | undefined {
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
