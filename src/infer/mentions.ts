// Which holes may depend on which, judged by the names in their code. It errs towards a dependence, which only costs a
// question to the compiler.
import { type Declaration, rootOf } from "../model/declarations.js";
import { append, countUpTo } from "../model/lists.js";
import type { Source } from "../model/project.js";
import type { Range } from "../model/source.js";
import { extentsOf, type OpenSlot } from "./holes.js";

export const WORD = /[\p{ID_Continue}$]+/gu;
/** What gives a name its value: `a =`, `a ??=`, `a of`, `a.push(`, and the end of a pattern. */
const GIVES_VALUE =
  /\s*(?:(?:[|&?]{2})?=(?![=>])|\s(?:of|in)\s|\.(?:push|add|set)\()|(?:[\s,:]+[\w$]+){0,12}[\s,]*[}\]]\s*(?:=(?![=>])|of\s)/y;
const LONGEST_VALUE = 600;

/** The holes of one source. */
export class Mentions {
  readonly #named = new Map<string, OpenSlot[]>();
  readonly #words = new Map<OpenSlot, Set<string>>();
  readonly #assignments = new Map<Range, Map<string, Range[]>>();
  readonly #classic: Set<Declaration>;
  readonly #whole: Range;
  /** The outermost functions, in order. */
  readonly #functions: Range[] = [];
  #users?: Map<string, OpenSlot[]>;

  constructor(
    readonly source: Source,
    readonly holes: OpenSlot[],
  ) {
    const { classicNames, functions } = source.module.outline;
    this.#classic = new Set(classicNames.map(({ declaration }) => declaration));
    this.#whole = { start: 0, end: source.text.length };
    for (const open of holes) append(this.#named, open.declaration.name, open);
    for (const each of functions.toSorted((a, b) => a.start - b.start))
      if (each.start >= (this.#functions.at(-1)?.end ?? 0)) this.#functions.push(each);
  }

  named(name: string): OpenSlot[] {
    return this.#named.get(name) ?? [];
  }

  /** The compiler reads a copy's own variables, functions and classes from the code, not from the draft. */
  isReadInPlace({ declaration }: OpenSlot): boolean {
    const root = rootOf(declaration);
    return (
      root.home!.file === this.source.file && !this.#classic.has(root) && (!!root.isModern || root.kind !== "class")
    );
  }

  /** The names in a hole's code, and in the values of the local variables among them. */
  wordsOf(open: OpenSlot): Set<string> {
    let words = this.#words.get(open);
    if (words) return words;
    this.#words.set(open, (words = new Set()));
    const { hole, declaration } = open;
    const isField = hole.kind === "symbol" && declaration.home?.owner?.isModern;
    const ranges = new Set([...extentsOf(hole), ...(isField ? this.#valuesOf(declaration.name, this.#whole) : [])]);
    for (const { start, end } of ranges) {
      const around = this.#functions[countUpTo(this.#functions, start, (each) => each.start) - 1];
      const hasLocals = around && end < around.end;
      for (const { 0: word, index } of this.source.text.slice(start, end).matchAll(WORD)) {
        words.add(word);
        if (hasLocals && this.source.text[start + index - 1] !== ".")
          for (const value of this.#valuesOf(word, around)) ranges.add(value);
      }
    }
    return words;
  }

  #valuesOf(name: string, within: Range): Range[] {
    let values = this.#assignments.get(within);
    if (!values) {
      this.#assignments.set(within, (values = new Map()));
      const code = this.source.text.slice(within.start, within.end);
      for (const { 0: word, index } of code.matchAll(WORD)) {
        GIVES_VALUE.lastIndex = index + word.length;
        if (!GIVES_VALUE.test(code)) continue;
        const value = code.slice(GIVES_VALUE.lastIndex, GIVES_VALUE.lastIndex + LONGEST_VALUE).split(";", 1)[0]!;
        const start = within.start + GIVES_VALUE.lastIndex;
        append(values, word, { start, end: start + value.length });
      }
    }
    return values.get(name) ?? [];
  }

  /** The holes whose code mentions one of the names, itself or through code that is read in place. */
  affectedBy(names: Iterable<string>): Set<OpenSlot> {
    if (!this.#users) {
      this.#users = new Map();
      for (const open of this.holes) for (const word of this.wordsOf(open)) append(this.#users, word, open);
    }
    const affected = new Set<OpenSlot>();
    const changed = new Set(names);
    for (const name of changed) {
      for (const open of this.#users.get(name) ?? []) {
        affected.add(open);
        if (this.isReadInPlace(open)) changed.add(open.declaration.name);
      }
    }
    return affected;
  }
}
