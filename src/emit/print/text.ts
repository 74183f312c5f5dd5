// The text of one file: laid out by ts-morph, with our types and comments spliced in, and a table of what went where.
import { type StatementStructures, StructureKind } from "ts-morph";
import type { Declaration } from "../../model/declarations.js";
import { flatMap } from "../../model/lists.js";
import type { PublicExport } from "../../model/project.js";
import type { Position, Range } from "../../model/source.js";
import type { Member, TypeNode } from "../../model/types.js";
import { CLOSE, END, HOLD, MARKER, OPEN } from "./lines.js";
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

/** ts-morph reads every character that it writes, some of them twice, so it is given a stand-in for any longer text. */
const LONGEST_UNHELD = 7;

export class FileText {
  readonly #held: string[] = [];
  readonly #origins: Origin[] = [];
  readonly #idsOfNames = new Map<Declaration, number>();
  /** How many line breaks were asked for, by comments and by held texts. */
  #breaks = 0;

  /** The table costs time, so it is made only if `traces`. */
  constructor(
    readonly printer: StructurePrinter,
    readonly traces: boolean,
  ) {}

  /**
   * A stand-in for text that ts-morph must not lay out: it would indent a type's later lines a level too deep. A line
   * break at either end takes the place of the space that ts-morph writes there.
   */
  hold(text: string): string {
    if (text.includes("\n")) this.#breaks++;
    else if (text.length <= LONGEST_UNHELD) return text;
    return this.standIn(text);
  }

  /** The same for any text, however short. */
  standIn(text: string): string {
    return `${HOLD}${this.#held.push(text) - 1}${END}`;
  }

  /** Text that stands on lines of its own, above what follows it. */
  holdAbove(text: string): string {
    return this.hold(`${text}\n`);
  }

  mark(text: string, origin: Origin): string {
    return this.traces ? `${OPEN}${this.#origins.push(origin) - 1}${END}${text}${CLOSE}` : text;
  }

  /** The same text for each use, since ts-morph pairs a getter with its setter by name. */
  markName(name: string, declaration: Declaration): string {
    if (!this.traces) return name;
    if (!this.#idsOfNames.has(declaration)) this.#idsOfNames.set(declaration, this.#origins.push({ declaration }) - 1);
    return `${OPEN}${this.#idsOfNames.get(declaration)}${END}${name}${CLOSE}`;
  }

  /** The statements of each item, with a blank line around any item that takes more than one line. */
  paragraphs<T>(items: Iterable<T>, write: (item: T) => Statement[]): Statement[] {
    const all: Statement[] = [];
    let wasTall = false;
    for (const item of items) {
      const before = this.#breaks;
      const own = write(item);
      if (own.length === 0) continue;
      const first = own[0]!;
      const isTall = this.#breaks > before || own.length > 1 || (typeof first === "object" && isBlock(first));
      if (all.length > 0 && (isTall || wasTall)) all.push(BLANK_LINE);
      for (const statement of own) all.push(statement);
      wasTall = isTall;
    }
    return all;
  }

  finish(statements: Statement[]): { text: string; marks: Mark[] } {
    const spliced = this.#splice(this.printer.print(statements));
    return this.traces ? this.#takeMarks(spliced) : { text: spliced, marks: [] };
  }

  #splice(skeleton: string): string {
    let [text, cursor, lineEnd, margin] = ["", 0, -1, "\n"];
    for (let at = skeleton.indexOf(HOLD); at >= 0; at = skeleton.indexOf(HOLD, cursor)) {
      if (at > lineEnd) {
        const lineStart = skeleton.lastIndexOf("\n", at) + 1;
        let indented = lineStart;
        while (skeleton[indented] === " ") indented++;
        margin = `\n${skeleton.slice(lineStart, indented)}`;
        lineEnd = skeleton.indexOf("\n", at);
      }
      const end = skeleton.indexOf(END, at);
      const held = this.#held[Number(skeleton.slice(at + 1, end))]!;
      text += skeleton.slice(cursor, held.startsWith("\n") && skeleton[at - 1] === " " ? at - 1 : at);
      text += margin.length > 1 ? held.replace(/\n(?!\n)/g, margin) : held;
      cursor = end + (held.endsWith("\n") && skeleton[end + 1] === " " ? 2 : 1);
    }
    return text + skeleton.slice(cursor);
  }

  #takeMarks(marked: string): { text: string; marks: Mark[] } {
    const marks: Mark[] = [];
    const open: Mark[] = [];
    let removed = 0;
    const text = marked.replace(MARKER, (marker, id: string | undefined, at: number) => {
      if (id === undefined) open.pop()!.end = at - removed;
      else open.push(marks[marks.push({ start: at - removed, end: 0, ...this.#origins[Number(id)]! }) - 1]!);
      removed += marker.length;
      return "";
    });
    return { text, marks };
  }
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
