// Structures in, text out.
import {
  IndentationText,
  NewLineKind,
  Project,
  type StatementStructures,
  StructureKind,
  type WriterFunction,
} from "ts-morph";

/** A ts-morph structure, or a line of text. It is plain data: it holds no writer functions. */
export type Statement = StatementStructures | string;

export const BLANK_LINE: Statement = "";

export interface StructurePrinter {
  /** The text depends on the statements alone. */
  print(statements: Statement[]): string;
}

export class TsMorphPrinter implements StructurePrinter {
  readonly #project = new Project({
    useInMemoryFileSystem: true,
    skipLoadingLibFiles: true,
    manipulationSettings: { indentationText: IndentationText.TwoSpaces, newLineKind: NewLineKind.LineFeed },
  });

  /** Files that only pass names on differ in their placeholders' texts, and seldom in their statements. */
  readonly #forwarding = new Map<string, string>();

  print(statements: Statement[]): string {
    if (!statements.every(declaresNothing)) return this.#printAfresh(statements);
    const key = JSON.stringify(statements);
    if (!this.#forwarding.has(key)) this.#forwarding.set(key, this.#printAfresh(statements));
    return this.#forwarding.get(key)!;
  }

  #printAfresh(statements: Statement[]): string {
    try {
      this.#project.createSourceFile("file.d.ts", { statements: [...statements.map(withBlankLines), stopWithText] });
    } catch (thrown) {
      if (typeof thrown === "string") return `${thrown.trimEnd()}\n`;
      throw thrown;
    }
    throw new Error("ts-morph did not write the last statement.");
  }
}

const FORWARDING = new Set([
  StructureKind.ImportDeclaration,
  StructureKind.ExportDeclaration,
  StructureKind.ExportAssignment,
]);

const declaresNothing = (statement: Statement): boolean =>
  typeof statement === "string" || FORWARDING.has(statement.kind);

/** ts-morph would go on to make a file and a tree of what it has printed, which costs half as much again. */
const stopWithText: WriterFunction = (writer) => {
  throw writer.toString();
};

/** ts-morph has no structure for a blank line. It adds one around some statements, which must not be doubled. */
function withBlankLines(statement: Statement): Statement | WriterFunction {
  if (statement === BLANK_LINE) return (writer) => writer.blankLineIfLastNot();
  if (typeof statement === "string" || statement.kind !== StructureKind.Module) return statement;
  return { ...statement, statements: (statement.statements as Statement[]).map(withBlankLines) };
}
