// The text of one file: laid out by ts-morph, with our types and comments spliced in, and the marks that say what went where.
import { type StatementStructures, StructureKind } from "ts-morph";
import type { Declaration } from "../../model/declarations.js";
import { flatMap } from "../../model/lists.js";
import type { PublicExport } from "../../model/project.js";
import type { Position, Range } from "../../model/source.js";
import type { Member, TypeNode } from "../../model/types.js";
import { CLOSE, END, OPEN, PLACEHOLDER, withoutMarks } from "./markers.js";
import { BLANK_LINE, type StructurePrinter, type Statement } from "./structure-printer.js";

/** What a stretch of output stands for. A declaration's, an export's or a member's stretch is its name. */
export type Origin =
  | { type: TypeNode }
  | { declaration: Declaration }
  | { export: PublicExport }
  | { member: Member }
  /** Text from a hand-written file. The offset is in that file's declaration text. */
  | { copied: Position };

export type Mark = Range & Origin;

const ONE_LINE_KINDS = new Set([StructureKind.Function, StructureKind.TypeAlias, StructureKind.VariableStatement]);

/** ts-morph scans what it writes and then parses it, so a placeholder saves time on any longer text. */
const LONGEST_WITHOUT_PLACEHOLDER = 7;

export class FileText {
  readonly #verbatimTexts: string[] = [];
  readonly #origins: Origin[] = [];
  readonly #idsOfNames = new Map<Declaration, number>();
  /** How many line breaks were asked for, by comments and by verbatim texts. */
  #breaks = 0;

  /** Marks cost time, so they are made only if `traces`. */
  constructor(
    readonly printer: StructurePrinter,
    readonly traces: boolean,
  ) {}

  /**
   * Keeps text from ts-morph, which would indent a type's later lines a level too deep. A line break at either end
   * takes the place of the space that ts-morph writes there.
   */
  verbatim(text: string): string {
    if (text.includes("\n")) this.#breaks++;
    else if (text.length <= LONGEST_WITHOUT_PLACEHOLDER) return text;
    return this.placeholder(text);
  }

  /** `finish` puts the text back in its place. */
  placeholder(text: string): string {
    return `${PLACEHOLDER}${this.#verbatimTexts.push(text) - 1}${END}`;
  }

  /** Text that stands on lines of its own, above what follows it. */
  verbatimAbove(text: string): string {
    return this.verbatim(`${text}\n`);
  }

  mark(text: string, origin: Origin): string {
    const [open, close] = this.markers(origin);
    return open + text + close;
  }

  /** What goes before and after a stretch that stands for `origin`. */
  markers(origin: Origin): [open: string, close: string] {
    return this.traces ? [`${OPEN}${this.#origins.push(origin) - 1}${END}`, CLOSE] : ["", ""];
  }

  /** A name has the same mark at each use, since ts-morph pairs a getter with its setter by name. */
  markName(name: string, declaration: Declaration): string {
    if (!this.traces) return name;
    if (!this.#idsOfNames.has(declaration)) this.#idsOfNames.set(declaration, this.#origins.push({ declaration }) - 1);
    return `${OPEN}${this.#idsOfNames.get(declaration)}${END}${name}${CLOSE}`;
  }

  /** The statements of each item, with a blank line around any item that takes more than one line. */
  paragraphs<T>(items: Iterable<T>, write: (item: T) => Statement[]): Statement[] {
    const all: Statement[] = [];
    let wasMultiline = false;
    for (const item of items) {
      const before = this.#breaks;
      const own = write(item);
      if (own.length === 0) continue;
      const first = own[0]!;
      const isMultiline = this.#breaks > before || own.length > 1 || (typeof first === "object" && isBlock(first));
      if (all.length > 0 && (isMultiline || wasMultiline)) all.push(BLANK_LINE);
      for (const statement of own) all.push(statement);
      wasMultiline = isMultiline;
    }
    return all;
  }

  finish(statements: Statement[]): { text: string; marks: Mark[] } {
    const spliced = this.#splice(this.printer.print(statements));
    return this.traces ? this.#takeMarks(spliced) : { text: spliced, marks: [] };
  }

  #splice(printed: string): string {
    let [text, cursor, lineEnd, margin] = ["", 0, -1, ""];
    for (let at = printed.indexOf(PLACEHOLDER); at >= 0; at = printed.indexOf(PLACEHOLDER, cursor)) {
      if (at > lineEnd) {
        const lineStart = printed.lastIndexOf("\n", at) + 1;
        let indented = lineStart;
        while (printed[indented] === " ") indented++;
        margin = printed.slice(lineStart, indented);
        lineEnd = printed.indexOf("\n", at);
      }
      const end = printed.indexOf(END, at);
      const verbatim = this.#verbatimTexts[Number(printed.slice(at + 1, end))]!;
      text += printed.slice(cursor, verbatim.startsWith("\n") && printed[at - 1] === " " ? at - 1 : at);
      text += margin ? withMargin(verbatim, margin) : verbatim;
      cursor = end + (verbatim.endsWith("\n") && printed[end + 1] === " " ? 2 : 1);
    }
    return text + printed.slice(cursor);
  }

  #takeMarks(marked: string): { text: string; marks: Mark[] } {
    const marks: Mark[] = [];
    const open: Mark[] = [];
    const text = withoutMarks(marked, (offset, id) => {
      if (id === undefined) return void (open.pop()!.end = offset);
      const mark = { start: offset, end: offset, ...this.#origins[id]! };
      marks.push(mark);
      open.push(mark);
    });
    return { text, marks };
  }
}

/** Blank lines stay empty. The last line does not end here, so it is never blank. */
function withMargin(text: string, margin: string): string {
  if (!text.includes("\n")) return text;
  const lines = text.split("\n");
  const isBlank = (index: number): boolean => lines[index] === "" && index < lines.length - 1;
  return lines.map((line, index) => (index === 0 || isBlank(index) ? line : margin + line)).join("\n");
}

const isBlock = ({ kind }: StatementStructures): boolean =>
  !ONE_LINE_KINDS.has(kind) && kind !== StructureKind.ExportDeclaration;

/** The sections that are not empty, with a blank line between each two. */
export function sections(...all: Statement[][]): Statement[] {
  return flatMap(
    all.filter((each) => each.length > 0),
    (each, index) => (index > 0 ? [BLANK_LINE, ...each] : each),
  );
}
