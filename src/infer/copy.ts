// A copy of a source that TypeScript 7 can read: every comment restated in its syntax, every import led to an exports
// file (see drafts.ts).
import { posix } from "node:path";
import type { TypeQuestion } from "../compiler/index.js";
import { typeOfDeclared } from "../model/build-types.js";
import type { MixinFunction } from "../model/code-index.js";
import { uniqueName } from "../model/names.js";
import { quote } from "../model/quoting.js";
import { hasHome, isDeclaration } from "../model/declarations.js";
import type { SpecifierUse } from "../model/modules.js";
import type { Source } from "../model/project.js";
import type { Problem, Range } from "../model/source.js";
import type { Hole, TypeParameter } from "../model/types.js";
import { joinPath } from "../project/paths.js";
import { type Annotation, readAnnotation } from "../scan/index.js";
import type { TypeReader } from "../types/index.js";
import { nameBefore } from "./code-names.js";
import { comment, CopyComments, type UncheckedGlobal } from "./copy-comments.js";
import { type Draft, type Drafts, exportsPathForImport } from "./drafts.js";
import { type Edit, Edits } from "./edits.js";
import { extentsOf } from "./holes.js";
import { UnneededBodies } from "./unneeded-bodies.js";
import { baseParameter, hasOnlyVagueTypes } from "./mixin-functions.js";
import { prototypeCalls } from "./open-objects.js";
import { useStandIns } from "./stand-ins.js";

export interface Copy extends Draft {
  path: string;
  /** A hole's type is the union of the answers to these. Those about its `sources` come last. */
  questionsAbout(hole: Hole): TypeQuestion[];
  /** Where an offset of the source is in the copy. */
  moved(offset: number): number;
  /** Faults in the comments that only inference reads. */
  problems: Problem[];
  /** The names in those comments that are not the project's, and that nobody has asked the platform about. */
  uncheckedGlobals: UncheckedGlobal[];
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

const PROBE_OPENING = "({ ";

const keyOf = ({ start, end }: Range): string => `${start} ${end}`;

const probedRanges = (hole: Hole): Range[] => [
  ...(hole.kind === "values" ? hole.ranges : []),
  ...(hole.sources?.ranges ?? []),
];

class CopyWriter {
  readonly #edits = new Edits();
  /** The index of each comment, by where the code that it describes starts. */
  readonly #commentsBySubject: Map<number | undefined, number>;
  readonly #comments: CopyComments;

  constructor(
    readonly source: Source,
    readonly drafts: Drafts,
    readonly types: TypeReader,
  ) {
    this.#comments = new CopyComments(source, drafts);
    this.#commentsBySubject = new Map(source.module.outline.comments.map((each, index) => [each.subjectStart, index]));
  }

  write(holes: Hole[], mixins: MixinFunction[]): Copy {
    const { text: original, module } = this.source;
    const { outline } = module;
    const edits = this.#edits;
    const unneeded = new UnneededBodies(this.source, holes.flatMap(extentsOf));
    for (const range of unneeded.ranges) edits.drop(range);
    const annotations = outline.comments.map((range) =>
      unneeded.holds(range)
        ? undefined
        : readAnnotation(
            { file: this.source.file, types: this.types },
            original.slice(range.start, range.end),
            range.start,
          ),
    );
    for (const mixin of mixins) this.#annotateMixin(mixin, annotations);
    this.#annotateGenericClasses(annotations);
    this.#comments.declareTypeParameters(this.#typeParameters(annotations));

    // First, so that a probe of the value stays inside the cast and still sees the `null`.
    for (const range of outline.temporaryValues) edits.wrap(range, "/** @type {any} */ (", ")");
    for (const range of outline.emptyLocals) edits.wrap(range, "", " = /** @type {any} */ (undefined)");
    // A property's type is its value's, widened just as a member's would be.
    const values = holes.flatMap(probedRanges);
    const probed = [...new Map(values.map((each) => [keyOf(each), each])).values()];
    for (const range of probed)
      if (range.isShorthand) edits.wrap(range, `${original.slice(range.start, range.end)}: `, "");
    const probes = new Map(
      probed.map((range, index) => [
        keyOf(range),
        edits.wrap(this.#withCast(range), `${PROBE_OPENING}$probe${index}: `, ` }).$probe${index}`),
      ]),
    );
    this.#openGrowingLists(probes);
    useStandIns(this.source, this.drafts.linked.project, edits);
    for (const { target, ...range } of outline.closureImports)
      edits.wrap(range, `/** @type {${this.#comments.closureImport(target)}} */ (`, ")");
    for (const range of outline.copiedInstances) edits.wrap(range, "{ ...", " }");
    for (const range of outline.copiedMethods) edits.wrap(range, "({ value: ", " }).value");
    for (const { keys, ...range } of outline.grownLiterals) {
      const added = keys.map((key) => `${key}: any`).join(", ");
      edits.wrap(range, "{ ...", `, .../** @type {{ ${added} }} */ ({}) }`);
    }
    for (const range of outline.bareCasts) edits.wrap(range, "(", ")");
    for (const { type, ...range } of outline.satisfied)
      if (type) edits.wrap(range, `/** @satisfies {${this.#comments.type(type)}} */ (`, ")");
    for (const range of outline.constValues) edits.wrap(range, "/** @type {const} */ (", ")");
    for (const range of outline.signatureComments)
      edits.replace(range, original.slice(range.start, range.end).includes("\n") ? "\n" : "");
    for (const [index, range] of outline.comments.entries()) {
      // The compiler gives a comment to the code before it on its line, unless a value or a parameter follows.
      edits.replace(range, (range.followsSeparator ? "\n" : "") + this.#comments.annotation(annotations[index]));
    }
    for (const code of outline.functions.filter((each) => !unneeded.holds(each)))
      edits.wrap(code, `${code.isExpression ? "" : "\n"}${this.#comments.function(code)} `, "");
    for (const { offset, target } of outline.importParameters) {
      edits.wrap(
        { start: offset, end: offset + 1 },
        `/** @type {${this.#comments.type({ kind: "name", path: target, args: [], query: true })}} */ `,
        "",
      );
    }
    for (const range of prototypeCalls(this.source).filter((each) => !unneeded.holds(each)))
      edits.replace(range, "/** @type {<T>(prototype: T) => NonNullable<T>} */ (Object.create)");
    // The compiler takes `this.constructor` for any function.
    for (const range of module.code.ownConstructions) if (!unneeded.holds(range)) edits.wrap(range, "(", ", this)");
    for (const name of this.source.isClassic ? outline.sparedParameters : [])
      if (!unneeded.holds(name))
        edits.wrap(name, name.isBare ? "(" : "", ` = /** @type {any} */ (undefined)${name.isBare ? ")" : ""}`);
    // TypeScript 7 does not see that a function which reads `arguments` takes any number of them.
    const names = new Set(module.code.openParameters.size ? module.code.names.texts : []);
    const restName = uniqueName("args", (name) => names.has(name));
    for (const [end, hasOthers] of module.code.openParameters)
      edits.wrap({ start: end, end }, `${hasOthers ? ", " : ""}...${restName}`, "");
    this.#redirectExportReads(unneeded);
    this.#replaceClassicNames();
    this.#redirectImports(unneeded);

    const text = edits.apply(original);
    return {
      path: this.#comments.path,
      text,
      uses: this.#comments.uses,
      problems: this.#comments.problems,
      uncheckedGlobals: this.#comments.uncheckedGlobals,
      moved: (offset) => edits.moved(offset),
      questionsAbout: (hole) => this.#questionsAbout(hole, probes),
    };
  }

  /** A variable that starts as `[]` has the compiler follow each `push`. Any other list may hold anything. */
  #openGrowingLists(probes: Map<string, Edit>): void {
    for (const { variable, ...range } of this.source.module.outline.growingLists) {
      if (variable === undefined || probes.has(keyOf(range))) this.#edits.wrap(range, "/** @type {any[]} */ (", ")");
      else this.#edits.wrap(range, `[], $items${range.start} = ${variable}.push(...`, ")");
    }
  }

  /** A value in parentheses, with the comment that casts it. */
  #withCast(range: Range): Range {
    const cast =
      this.source.text[range.start] === "("
        ? this.source.module.outline.comments[this.#commentAbove(range.start)]
        : undefined;
    return { start: cast?.start ?? range.start, end: range.end };
  }

  /** `probes` has the edit that puts each value into a property. */
  #questionsAbout(hole: Hole, probes: Map<string, Edit>): TypeQuestion[] {
    const edits = this.#edits;
    const moved = ({ start, end }: Range): Range => ({ start: edits.moved(start), end: edits.moved(end - 1) + 1 });
    const { start } = extentsOf(hole)[0]!;
    const wrapper = this.source.module.outline.scopes.findLast((each) => each.start < start && start < each.end);
    const place = { path: this.#comments.path, scope: wrapper && moved(wrapper) };
    const probed = probedRanges(hole).map((range): TypeQuestion => {
      const { offset } = probes.get(keyOf(range))!;
      return { ...place, kind: "name", start: offset === undefined ? 0 : offset + PROBE_OPENING.length };
    });
    if (hole.kind === "result") return [{ ...place, kind: "result", ...moved(hole.extent) }, ...probed];
    if (hole.kind === "expected")
      return [{ ...place, kind: "expected", ...moved(hole.extent), position: hole.position }];
    if (hole.kind === "symbol") return [{ ...place, kind: "name", start: edits.moved(hole.offset) }];
    return probed;
  }

  /** Every type parameter that the file's comments declare. */
  #typeParameters(annotations: (Annotation | undefined)[]): TypeParameter[] {
    const signatures = this.source.module.outline.functions.flatMap((each) => each.signatures);
    return [...annotations, ...signatures].flatMap((each) => each?.typeParameters ?? []);
  }

  /** Makes a mixin function generic in its base, in place of a comment that says less. */
  #annotateMixin({ start, end, index, names, variable }: MixinFunction, annotations: (Annotation | undefined)[]): void {
    const own = Math.max(this.#commentAbove(start), this.#commentAbove(variable?.statement ?? start));
    const { signature, type } = annotations[own] ?? {};
    if (type || (signature && !hasOnlyVagueTypes(signature, index))) return;
    if (own >= 0) annotations[own] = undefined;
    const taken = this.#typeParameters(annotations);
    const base = baseParameter(
      (name) => this.source.module.code.declaredNames.has(name) || taken.some((each) => each.name === name),
    );
    const tags = [...this.#comments.templates([base]), `@param {${base.name}} ${names[index]}`];
    this.#edits.wrap({ start, end }, `${comment(tags)} `, "");
  }

  /** The code keeps its place under another name, and the name gets the type that we declared. */
  #replaceClassicNames(): void {
    for (const { statement, nameEnd, declaration: named } of this.source.module.outline.classicNames) {
      // A variable that may hold several imports stands for what linking has made of them.
      const declaration =
        named.value.otherImports && named.target && isDeclaration(named.target) ? named.target : named;
      if (!hasHome(declaration) || declaration.kind === "alias") continue;
      const name = nameBefore(this.source, nameEnd);
      const declared = `/** @type {${this.#comments.type(typeOfDeclared(declaration))}} */ var ${name};\n`;
      // Before the statement's comments, which must stay with the statement.
      const start = this.source.module.outline.comments[this.#commentAbove(statement)]?.start ?? statement;
      this.#edits.wrap({ start, end: this.source.text.length }, `\n${declared}`, "");
      this.#edits.wrap({ start: nameEnd - 1, end: nameEnd }, "", "$code");
    }
  }

  /** The index of the comment on the code that starts at an offset, or -1. */
  #commentAbove(offset: number): number {
    return this.#commentsBySubject.get(offset) ?? -1;
  }

  /** The compiler takes a class's type parameters only from the class's own comment, not from its constructor's. */
  #annotateGenericClasses(annotations: (Annotation | undefined)[]): void {
    const { declarations, code } = this.source.module;
    for (const { asClass, typeParameters, at } of declarations) {
      const start =
        asClass.form === "modern" && typeParameters.length > 0 ? code.classStarts.get(at.offset) : undefined;
      if (start === undefined) continue;
      const own = this.#commentAbove(start);
      if (own >= 0) annotations[own] = { isConst: false, ...annotations[own], typeParameters };
      else this.#edits.wrap({ start, end: at.offset }, `\n${comment(this.#comments.templates(typeParameters))} `, "");
    }
  }

  /** After `module.exports = …` the compiler knows none of the members that are added to it. Our declarations do. */
  #redirectExportReads(unneeded: UnneededBodies): void {
    const { file, module, text } = this.source;
    const reads = module.assigned ? module.code.exportReads.filter((each) => !unneeded.holds(each)) : [];
    if (reads.length === 0) return;
    for (const range of reads) this.#edits.replace(range, "$exports");
    const type = this.#comments.type({ kind: "module", file });
    this.#edits.wrap({ start: text.length, end: text.length }, `\n/** @type {${type}} */ var $exports;`, "");
  }

  #exportsPathFor({ isDynamic }: SpecifierUse, file: string): string {
    const target = this.drafts.linked.project.get(file)!;
    return isDynamic || this.source.isEsm ? exportsPathForImport(target) : target.output;
  }

  #redirectImports(unneeded: UnneededBodies): void {
    const { file, module, resolutions } = this.source;
    for (const use of module.specifiers.filter((each) => !unneeded.holds(each))) {
      const resolution = resolutions.get(use.text);
      if (use.text.startsWith(".") && use.text.endsWith(".json"))
        this.#edits.replace(use, quote(joinPath(posix.dirname(file), use.text)));
      else if (resolution?.kind === "data") this.#edits.replace(use, quote(resolution.file));
      else if (resolution?.kind === "file")
        this.#edits.replace(use, quote(this.#comments.specifier(this.#exportsPathFor(use, resolution.file))));
      else if (resolution?.kind === "package") this.#edits.replace(use, quote(resolution.specifier));
      // An asset keeps its name, for which a bundler's types may have a pattern such as `*.svg`.
      else this.#edits.replace(use, quote(`doclet-dts:missing/${posix.basename(use.text)}`));
    }
  }
}
