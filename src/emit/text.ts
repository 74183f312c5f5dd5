// The text of one file: laid out by ts-morph, with our types and comments spliced in, and a table of what went where.
import { IndentationText, NewLineKind, Project, type StatementStructures, type WriterFunction } from "ts-morph";
import type { Declaration } from "../model/declarations.js";
import type { PublicExport } from "../model/project.js";
import type { Range } from "../model/source.js";
import type { TypeNode } from "../model/types.js";

/** What a stretch of output stands for. A declaration's or an export's stretch is its name. */
export type Origin = { type: TypeNode } | { declaration: Declaration } | { export: PublicExport };

export type Mark = Range & Origin;

export type Statement = StatementStructures | string;

// Unicode reserves these for a program's own use. `quote` and `commentOf` keep them out of users' text.
const [HOLD, OPEN, CLOSE, END] = ["\ufdd0", "\ufdd1", "\ufdd2", "\ufdd3"];
const HELD = /\ufdd0(\d+)\ufdd3/g;
const MARKER = /\ufdd1(\d+)\ufdd3|\ufdd2/g;

export class FileText {
  readonly #held: string[] = [];
  readonly #origins: Origin[] = [];
  readonly #idsOfNames = new Map<Declaration, number>();

  /** The table costs time, so it is made only if `traces`. */
  constructor(
    readonly layout: Layout,
    readonly traces: boolean,
  ) {}

  /** A stand-in for text that ts-morph must not lay out: it would indent a type's later lines a level too deep. */
  hold(text: string): string {
    return text.includes("\n") ? `${HOLD}${this.#held.push(text) - 1}${END}` : text;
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

  finish(statements: Statement[]): { text: string; marks: Mark[] } {
    const skeleton = this.layout.print(statements);
    const spliced = skeleton.replace(HELD, (_token, index: string, at: number) => {
      const start = skeleton.lastIndexOf("\n", at) + 1;
      let end = start;
      while (skeleton[end] === " ") end++;
      const text = this.#held[Number(index)]!;
      return end > start ? text.replaceAll("\n", `\n${skeleton.slice(start, end)}`) : text;
    });
    return this.traces ? this.#takeMarks(spliced) : { text: spliced, marks: [] };
  }

  #takeMarks(marked: string): { text: string; marks: Mark[] } {
    const marks: Mark[] = [];
    const open: Mark[] = [];
    let removed = 0;
    const text = marked.replace(MARKER, (marker, id: string | undefined, at: number) => {
      if (id === undefined) open.pop()!.end = at - removed;
      else open.push(marks[marks.push({ ...this.#origins[Number(id)]!, start: at - removed, end: 0 }) - 1]!);
      removed += marker.length;
      return "";
    });
    return { text, marks };
  }
}

class Printed {
  constructor(readonly text: string) {}
}

/** Prints ts-morph structures. */
export class Layout {
  readonly #project = new Project({
    useInMemoryFileSystem: true,
    skipLoadingLibFiles: true,
    manipulationSettings: { indentationText: IndentationText.TwoSpaces, newLineKind: NewLineKind.LineFeed },
  });

  print(statements: Statement[]): string {
    // ts-morph prints only on its way to parsing the result, which we do not need. The last writer leaves with the text.
    const leave: WriterFunction = (writer) => {
      throw new Printed(writer.toString());
    };
    try {
      return this.#project.createSourceFile("file.d.ts", { statements: [...statements, leave] }).getFullText();
    } catch (thrown) {
      if (thrown instanceof Printed) return `${thrown.text.trimEnd()}\n`;
      throw thrown;
    }
  }
}
