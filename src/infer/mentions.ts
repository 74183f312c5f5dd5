// Which holes may depend on which, judged by the names in their code. It errs towards a dependence, which only costs a
// question to the compiler.
import { type GivenValue, NameRole } from "../model/code-index.js";
import { type Declaration, rootOf } from "../model/declarations.js";
import { append, countUpTo } from "../model/lists.js";
import type { Source } from "../model/project.js";
import type { Range } from "../model/source.js";
import { typesOfSignature, visitType } from "../model/walk.js";
import { readAnnotation } from "../scan/index.js";
import type { TypeReader } from "../types/index.js";
import { namesIn, startingIn } from "./code-names.js";
import { extentsOf, type OpenSlot } from "./holes.js";

const startOf = ({ start }: Range): number => start;

/** The holes of one source. */
export class Mentions {
  readonly #named = new Map<string, OpenSlot[]>();
  readonly #names = new Map<OpenSlot, Set<string>>();
  readonly #assignments = new Map<Range, Map<string, GivenValue[]>>();
  readonly #classic: Set<Declaration>;
  readonly #whole: Range;
  /** The outermost functions, in order. */
  readonly #functions: Range[] = [];
  #users?: Map<string, OpenSlot[]>;

  constructor(
    readonly source: Source,
    readonly holes: OpenSlot[],
    readonly types: TypeReader,
  ) {
    const { classicNames, functions } = source.module.outline;
    this.#classic = new Set(classicNames.map(({ declaration }) => declaration));
    this.#whole = { start: 0, end: source.text.length };
    for (const open of holes) append(this.#named, open.declaration.naming.factoryName ?? open.declaration.name, open);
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
      root.home.file === this.source.file &&
      !this.#classic.has(root) &&
      root.naming.factoryName === undefined &&
      (root.asClass.form === "modern" || root.kind !== "class")
    );
  }

  /** The names in a hole's code, and in the values of the local variables among them. */
  namesOf(open: OpenSlot): Set<string> {
    let names = this.#names.get(open);
    if (names) return names;
    this.#names.set(open, (names = new Set()));
    const { hole, declaration } = open;
    const isField = hole.kind === "symbol" && declaration.home.owner?.asClass.form === "modern";
    const ranges = new Set([...extentsOf(hole), ...(isField ? this.#valuesOf(declaration.name, this.#whole) : [])]);
    for (const range of ranges) {
      const around = this.#functions[countUpTo(this.#functions, range.start, startOf) - 1];
      const hasLocals = around && range.end < around.end;
      for (const { text, role } of namesIn(this.source, range)) {
        names.add(text);
        if (hasLocals && role === NameRole.Plain) for (const value of this.#valuesOf(text, around)) ranges.add(value);
      }
      for (const comment of startingIn(this.source.module.outline.comments, range, startOf))
        for (const name of this.#valuesNamedBy(comment)) names.add(name);
    }
    return names;
  }

  /** The `a` and `b` of each `typeof a.b` in a comment's types. */
  #valuesNamedBy({ start, end }: Range): string[] {
    const { file, text } = this.source;
    const { type, signature } = readAnnotation({ file, types: this.types }, text.slice(start, end), start) ?? {};
    const names: string[] = [];
    for (const root of [...(type ? [type] : []), ...(signature ? typesOfSignature(signature) : [])])
      visitType(root, (each) => {
        if (each.kind === "name" && each.query) names.push(...each.path.steps.map(({ name }) => name));
      });
    return names;
  }

  #valuesOf(name: string, within: Range): Range[] {
    let values = this.#assignments.get(within);
    if (!values) {
      this.#assignments.set(within, (values = new Map()));
      for (const value of startingIn(this.source.module.code.values, within, startOf))
        append(values, value.name, value);
    }
    return values.get(name) ?? [];
  }

  /** The holes whose code mentions one of the names, itself or through code that is read in place. */
  affectedBy(names: Iterable<string>): Set<OpenSlot> {
    if (!this.#users) {
      this.#users = new Map();
      for (const open of this.holes) for (const name of this.namesOf(open)) append(this.#users, name, open);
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
