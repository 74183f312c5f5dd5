// A copy of a source that TypeScript 7 can read: every comment restated in its syntax, every import led to a facade.
import { posix } from "node:path";
import { quote } from "../model/quoting.js";
import { scopeOf } from "../link/index.js";
import { typeOfDeclared } from "../model/build-types.js";
import type { Source } from "../model/project.js";
import type { Position, Problem, Range } from "../model/source.js";
import type { Hole } from "../model/types.js";
import { type Annotation, readAnnotation } from "../scan/index.js";
import type { TypeReader } from "../types/index.js";
import { comment, CopyComments } from "./copy-comments.js";
import type { Draft, Drafts } from "./drafts.js";
import { Edits } from "./edits.js";
import { extentsOf } from "./holes.js";
import { IdleBodies } from "./idle-bodies.js";
import { baseParameter, type MixinFunction, saysLittle } from "./mixin-functions.js";
import { prototypeCalls } from "./open-objects.js";

/** A hole, by its places in the copy: the names whose types are wanted, or the function whose result is. */
export type Question = ({ names: number[] } | { resultOf: Range }) & {
  /** Names are printed as the module's top-level code would write them, which may be inside a wrapper. */
  scope?: Range;
};

export interface Copy extends Draft {
  path: string;
  questionAbout(hole: Hole): Question;
  /** Faults in the comments that only inference reads. */
  problems: Problem[];
  /** The names in those comments that are not the project's, and that nobody has asked the platform about. */
  trusted: { name: string; at: Position }[];
}

/** `holes` are all that may be asked of it. */
export function makeCopy(
  source: Source,
  holes: Hole[],
  mixins: MixinFunction[],
  drafts: Drafts,
  types: TypeReader,
): Copy {
  return new CopyWriter(source, drafts, types).write(holes, mixins);
}

const CLASS_HEAD = /(?:\bexport\s+(?:default\s+)?)?\bclass\s+$/;

const keyOf = ({ start, end }: Range): string => `${start} ${end}`;

class CopyWriter {
  readonly #edits = new Edits();
  #commentsByEnd?: Map<number, number>;
  readonly #comments: CopyComments;

  constructor(
    readonly source: Source,
    readonly drafts: Drafts,
    readonly types: TypeReader,
  ) {
    this.#comments = new CopyComments(source, drafts);
  }

  write(holes: Hole[], mixins: MixinFunction[]): Copy {
    const { text: original, module } = this.source;
    const { outline } = module;
    const edits = this.#edits;
    const idle = new IdleBodies(this.source, holes.flatMap(extentsOf));
    for (const range of idle.ranges) edits.drop(range);
    const annotations = outline.comments.map((range) =>
      idle.holds(range)
        ? undefined
        : readAnnotation(
            { file: this.source.file, types: this.types },
            original.slice(range.start, range.end),
            range.start,
          ),
    );
    for (const mixin of mixins) this.#annotateMixin(mixin, annotations);
    this.#annotateGenericClasses(annotations);
    const signatures = outline.functions.flatMap((each) => each.signatures);
    this.#comments.typeParameters = scopeOf(
      [...annotations, ...signatures].flatMap((each) => each?.typeParameters ?? []),
    );

    // A property's type is its value's, widened just as a member's would be.
    const values = holes.flatMap((hole) => (hole.kind === "values" ? hole.ranges : []));
    const probed = [...new Map(values.map((each) => [keyOf(each), each])).values()];
    for (const [index, range] of probed.entries()) edits.wrap(range, `({ $probe${index}: `, ` }).$probe${index}`);
    for (const range of outline.bareCasts) edits.wrap(range, "(", ")");
    for (const range of outline.constValues) edits.wrap(range, "/** @type {const} */ (", ")");
    for (const range of outline.signatureComments)
      edits.replace(range, original.slice(range.start, range.end).includes("\n") ? "\n" : "");
    for (const [index, range] of outline.comments.entries()) {
      // The compiler gives a comment to the code before it on its line, unless a value or a parameter follows.
      const endsStatement = /[{};,]\s*$/.test(original.slice(Math.max(0, range.start - 40), range.start));
      edits.replace(range, (endsStatement ? "\n" : "") + this.#comments.annotation(annotations[index]));
    }
    for (const code of outline.functions.filter((each) => !idle.holds(each)))
      edits.wrap(code, `${code.isExpression ? "" : "\n"}${this.#comments.function(code)} `, "");
    for (const { offset, target } of outline.importParameters) {
      edits.wrap(
        { start: offset, end: offset + 1 },
        `/** @type {${this.#comments.type({ kind: "name", path: target, args: [], query: true })}} */ `,
        "",
      );
    }
    for (const range of prototypeCalls(this.source))
      edits.replace(range, "/** @type {<T>(prototype: T) => NonNullable<T>} */ (Object.create)");
    this.#replaceClassicNames();
    this.#redirectImports(idle);

    const text = edits.apply(original);
    const probes = new Map<string, number>();
    for (const { 1: index, index: offset } of text.matchAll(/\(\{ \$probe(\d+): /g))
      if (probed[Number(index)]) probes.set(keyOf(probed[Number(index)]!), offset + 3);
    return {
      path: this.#comments.path,
      text,
      uses: this.#comments.uses,
      problems: this.#comments.problems,
      trusted: this.#comments.trusted,
      questionAbout: (hole) => this.#questionAbout(hole, probes),
    };
  }

  /** `probes` has the offset of the name that has the type of each value. */
  #questionAbout(hole: Hole, probes: Map<string, number>): Question {
    const edits = this.#edits;
    const moved = ({ start, end }: Range): Range => ({ start: edits.moved(start), end: edits.moved(end - 1) + 1 });
    const { start } = extentsOf(hole)[0]!;
    const wrapper = this.source.module.outline.scopes.findLast((each) => each.start < start && start < each.end);
    const scope = wrapper && moved(wrapper);
    if (hole.kind === "result") return { resultOf: moved(hole.extent), scope };
    if (hole.kind === "symbol") return { names: [edits.moved(hole.offset)], scope };
    return { names: hole.ranges.map((range) => probes.get(keyOf(range)) ?? 0), scope };
  }

  /** Makes it generic in its base, in place of a comment that says less. */
  #annotateMixin({ start, end, index, names, variable }: MixinFunction, annotations: (Annotation | undefined)[]): void {
    const { text } = this.source;
    const own = Math.max(this.#commentAbove(start), this.#commentAbove(variable?.statement ?? start));
    const { signature, type } = annotations[own] ?? {};
    if (type || (signature && !saysLittle(signature, index))) return;
    if (own >= 0) annotations[own] = undefined;
    const base = baseParameter((name) => text.includes(name));
    const tags = [...this.#comments.templates([base]), `@param {${base.name}} ${names[index]}`];
    this.#edits.wrap({ start, end }, `${comment(tags)} `, "");
  }

  /** The code keeps its place under another name, and the name gets the type that we declared. */
  #replaceClassicNames(): void {
    for (const { statement, nameEnd, declaration } of this.source.module.outline.classicNames) {
      if (!declaration.home || declaration.kind === "alias") continue;
      const name = /(?<![\p{ID_Continue}$])[\p{ID_Continue}$]+$/u.exec(
        this.source.text.slice(statement, nameEnd).slice(-200),
      )![0];
      const declared = `/** @type {${this.#comments.type(typeOfDeclared(declaration))}} */ var ${name};\n`;
      // Before the statement's comments, which must stay with the statement.
      const start = this.source.module.outline.comments[this.#commentAbove(statement)]?.start ?? statement;
      this.#edits.wrap({ start, end: this.source.text.length }, `\n${declared}`, "");
      this.#edits.wrap({ start: nameEnd - 1, end: nameEnd }, "", "$code");
    }
  }

  /** The index of the comment that ends just before an offset, or -1. */
  #commentAbove(offset: number): number {
    const { text, module } = this.source;
    this.#commentsByEnd ??= new Map(module.outline.comments.map(({ end }, index) => [end, index]));
    let end = offset;
    while (end > 0 && /\s/.test(text[end - 1]!)) end--;
    return this.#commentsByEnd.get(end) ?? -1;
  }

  /** The compiler takes a class's type parameters only from the class's own comment, not from its constructor's. */
  #annotateGenericClasses(annotations: (Annotation | undefined)[]): void {
    const { text, module } = this.source;
    for (const { isModern, typeParameters, at } of module.declarations) {
      const head =
        isModern && typeParameters.length > 0 && CLASS_HEAD.exec(text.slice(Math.max(0, at.offset - 40), at.offset));
      if (!head) continue;
      const start = at.offset - head[0].length;
      const own = this.#commentAbove(start);
      if (own >= 0) annotations[own] = { isConst: false, ...annotations[own], typeParameters };
      else this.#edits.wrap({ start, end: at.offset }, `\n${comment(this.#comments.templates(typeParameters))} `, "");
    }
  }

  #redirectImports(idle: IdleBodies): void {
    const { file, module, resolutions } = this.source;
    for (const use of module.specifiers.filter((each) => !idle.holds(each))) {
      const resolution = resolutions.get(use.text);
      if (use.text.startsWith(".") && use.text.endsWith(".json"))
        this.#edits.replace(use, quote(posix.join(posix.dirname(file), use.text)));
      else if (resolution?.kind === "file")
        this.#edits.replace(use, quote(this.#comments.specifier(this.drafts.arrangement.outputOf(resolution.file))));
      else
        this.#edits.replace(use, quote(resolution?.kind === "package" ? resolution.specifier : "doclet-dts:missing"));
    }
  }
}
