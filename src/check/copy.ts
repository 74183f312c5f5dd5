// A copy of a source that TypeScript 7 can read: every comment restated in its syntax, every import led to a facade.
import { posix } from "node:path";
import { namesBelowRoot, specifierBetween } from "../emit/file-spelling.js";
import { TypePrinter } from "../emit/print-type.js";
import { quote } from "../emit/quoting.js";
import { scopeOf, type TypeScope } from "../link/type-scope.js";
import { bare, selfType, typeOfDeclared } from "../model/build-types.js";
import { rootOf } from "../model/declarations.js";
import type { FunctionOutline } from "../model/modules.js";
import type { Source } from "../model/project.js";
import type { Position, Problem, Range } from "../model/source.js";
import type { DeclaredType, Hole, Signature, TypeNode, TypeParameter } from "../model/types.js";
import { typesOfSignature, visitType } from "../model/walk.js";
import { type Annotation, readAnnotation } from "../scan/annotations.js";
import type { TypeReader } from "../types/index.js";
import { copyPath, type Drafts } from "./drafts.js";
import { Edits } from "./edits.js";
import { extentsOf } from "./holes.js";
import { IdleBodies } from "./idle-bodies.js";
import { baseParameter, type MixinFunction, saysLittle } from "./mixin-functions.js";
import { prototypeCalls } from "./open-objects.js";

export interface Copy {
  path: string;
  text: string;
  /** The drafts and facades that it names. */
  uses: Set<string>;
  /** Where an offset of the source is in the copy. */
  moved(offset: number): number;
  /** The offset of a name that has the widened type of the expression at `range`. */
  probeOf(range: Range): number;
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
const BINDING = /\b(?:class|function|const|let|var)\s+([\p{ID_Continue}$]+)/gu;

const probeName = ({ start, end }: Range): string => `$p${start}_${end}`;

class CopyWriter {
  readonly #edits = new Edits();
  readonly #uses = new Set<string>();
  readonly #problems: Problem[] = [];
  readonly #trusted: Copy["trusted"] = [];
  #bound?: Set<string>;
  #commentsByEnd?: Map<number, number>;
  readonly #path: string;
  readonly #printer: TypePrinter;
  /** Every type parameter in the file. Telling their scopes apart is the compiler's job. */
  #typeParameters: TypeScope = scopeOf([]);

  constructor(
    readonly source: Source,
    readonly drafts: Drafts,
    readonly types: TypeReader,
  ) {
    this.#path = copyPath(source);
    this.#printer = new TypePrinter({
      declared: (type) => this.#declared(type),
      library: ({ name: { specifier, path }, query }) =>
        specifier === undefined
          ? [...(query || this.#mayBeLocal(path[0]!) ? [] : ["globalThis"]), ...path]
          : [`import(${quote(specifier)})`, ...path],
      module: (file) => this.#specifier(drafts.arrangement.outputOf(file)),
      mark: (text) => text,
      showsDocs: false,
    });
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
    this.#typeParameters = scopeOf([...annotations, ...signatures].flatMap((each) => each?.typeParameters ?? []));

    // A property's type is its value's, widened just as a member's would be.
    const values = holes.flatMap((hole) => (hole.kind === "values" ? hole.ranges : []));
    for (const range of new Map(values.map((each) => [probeName(each), each])).values())
      edits.wrap(range, `({ ${probeName(range)}: `, ` }).${probeName(range)}`);
    for (const range of outline.bareCasts) edits.wrap(range, "(", ")");
    for (const range of outline.constValues) edits.wrap(range, "/** @type {const} */ (", ")");
    for (const range of outline.signatureComments)
      edits.replace(range, original.slice(range.start, range.end).includes("\n") ? "\n" : "");
    for (const [index, range] of outline.comments.entries()) {
      // The compiler gives a comment to the code before it on its line, unless a value or a parameter follows.
      const endsStatement = /[{};,]\s*$/.test(original.slice(Math.max(0, range.start - 40), range.start));
      edits.replace(range, (endsStatement ? "\n" : "") + this.#annotation(annotations[index]));
    }
    for (const code of outline.functions.filter((each) => !idle.holds(each)))
      edits.wrap(code, `${code.isExpression ? "" : "\n"}${this.#function(code)} `, "");
    for (const { offset, target } of outline.importParameters) {
      edits.wrap(
        { start: offset, end: offset + 1 },
        `/** @type {${this.#type({ kind: "name", path: target, args: [], query: true })}} */ `,
        "",
      );
    }
    for (const range of prototypeCalls(this.source))
      edits.replace(range, "/** @type {<T>(prototype: T) => NonNullable<T>} */ (Object.create)");
    this.#replaceClassicNames();
    this.#redirectImports(idle);

    const text = edits.apply(original);
    const probes = new Map([...text.matchAll(/\(\{ (\$p\d+_\d+): /g)].map((match) => [match[1]!, match.index + 3]));
    return {
      path: this.#path,
      text,
      uses: this.#uses,
      problems: this.#problems,
      trusted: this.#trusted,
      moved: (offset) => edits.moved(offset),
      probeOf: (range) => probes.get(probeName(range)) ?? 0,
    };
  }

  /** Makes it generic in its base, in place of a comment that says less. */
  #annotateMixin({ start, end, index, names, variable }: MixinFunction, annotations: (Annotation | undefined)[]): void {
    const { text } = this.source;
    const own = Math.max(this.#commentAbove(start), this.#commentAbove(variable?.statement ?? start));
    const { signature, type } = annotations[own] ?? {};
    if (type || (signature && !saysLittle(signature, index))) return;
    if (own >= 0) annotations[own] = undefined;
    const base = baseParameter((name) => text.includes(name));
    const tags = [...this.#templates([base]), `@param {${base.name}} ${names[index]}`];
    this.#edits.wrap({ start, end }, `${comment(tags)} `, "");
  }

  /** The code keeps its place under another name, and the name gets the type that we declared. */
  #replaceClassicNames(): void {
    for (const { statement, nameEnd, declaration } of this.source.module.outline.classicNames) {
      if (!declaration.home || declaration.kind === "alias") continue;
      const name = /(?<![\p{ID_Continue}$])[\p{ID_Continue}$]+$/u.exec(
        this.source.text.slice(statement, nameEnd).slice(-200),
      )![0];
      const declared = `/** @type {${this.#type(typeOfDeclared(declaration))}} */ var ${name};\n`;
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
      else this.#edits.wrap({ start, end: at.offset }, `\n${comment(this.#templates(typeParameters))} `, "");
    }
  }

  #redirectImports(idle: IdleBodies): void {
    const { file, module, resolutions } = this.source;
    for (const use of module.specifiers.filter((each) => !idle.holds(each))) {
      const resolution = resolutions.get(use.text);
      if (use.text.startsWith(".") && use.text.endsWith(".json"))
        this.#edits.replace(use, quote(posix.join(posix.dirname(file), use.text)));
      else if (resolution?.kind === "file")
        this.#edits.replace(use, quote(this.#specifier(this.drafts.arrangement.outputOf(resolution.file))));
      else
        this.#edits.replace(use, quote(resolution?.kind === "package" ? resolution.specifier : "doclet-dts:missing"));
    }
  }

  /** A comment inside a function may name a class or a variable of that function, which the model does not hold. */
  #mayBeLocal(name: string): boolean {
    this.#bound ??= new Set(Array.from(this.source.text.matchAll(BINDING), (match) => match[1]!));
    return this.#bound.has(name) && !this.drafts.linked.linker.references.answers.get(name)?.isType;
  }

  #specifier(output: string): string {
    this.#uses.add(output);
    return specifierBetween(this.#path, output);
  }

  #declared(type: DeclaredType): string[] {
    const root = rootOf(type.declaration);
    // A class of the file's own is the copy's, so that `this`, `new` and the comments agree on it.
    if (
      root === type.declaration &&
      root.isModern &&
      root.home?.file === this.source.file &&
      !root.nested &&
      !root.anonymous &&
      !type.below?.length
    )
      return [root.name];
    const address = this.drafts.arrangement.addressOf(root);
    const specifier = this.#specifier(address.output);
    const head =
      "global" in address
        ? [address.global]
        : [`import(${quote(specifier)})`, ...(address.name === null ? [] : [address.name])];
    return [...head, ...namesBelowRoot(type)];
  }

  #type(type: TypeNode): string {
    const { linker } = this.drafts.linked;
    const linked = linker.type(type, this.#typeParameters, linker.quietSite({ file: this.source.file, offset: 0 }));
    visitType(linked, (each) => {
      if (each.kind === "slot" && each.problems) this.#problems.push(...each.problems);
      const name =
        each.kind === "library" && !each.query && each.name.specifier === undefined ? each.name.path[0]! : undefined;
      if (
        name !== undefined &&
        linked.kind === "slot" &&
        !linker.references.answers.has(name) &&
        !this.#mayBeLocal(name)
      )
        this.#trusted.push({ name, at: linker.siteOf(linked).locate(name) });
    });
    return this.#printer.type(linked).replaceAll("\n", " ").replaceAll("*/", "*\\/");
  }

  #templates(parameters: TypeParameter[]): string[] {
    return parameters.map(({ name, modifier, constraint, default: given }) => {
      const named = `${modifier === "const" ? "const " : ""}${name}`;
      return `@template ${constraint ? `{${this.#type(constraint)}} ` : ""}${given ? `[${named}=${this.#type(given)}]` : named}`;
    });
  }

  /** The tags of a signature. What nobody wrote is left for the compiler to infer. */
  #signature(signature: Signature, names: string[]): string[] {
    const isKnown = (type: TypeNode | undefined): type is TypeNode =>
      type !== undefined && (type.kind !== "slot" || type.origin === "written");
    this.drafts.linked.linker.signature(signature, this.#typeParameters);
    const tags = isKnown(signature.receiver) ? [`@this {${this.#type(signature.receiver)}}`] : [];
    for (const [index, { name, type, optional, rest }] of signature.parameters.entries()) {
      const inner = bare(type);
      const text = isKnown(type)
        ? rest && inner.kind === "array"
          ? `...${`(${this.#type(inner.element)})`}`
          : this.#type(type)
        : undefined;
      const bound = names[index] ?? name;
      // A pattern has no name, so its tag binds by position, and those before it must be there.
      tags.push(`@param ${text ? `{${text}} ` : ""}${optional ? `[${bound}]` : bound}`);
    }
    return isKnown(signature.returns) ? [...tags, `@returns {${this.#type(signature.returns)}}`] : tags;
  }

  #function({ signatures, names, instanceOf, isConstructor }: FunctionOutline): string {
    const own = signatures.at(-1)!;
    const generic = instanceOf?.home && instanceOf.kind === "class" ? instanceOf : undefined;
    const overloads = signatures
      .slice(0, -1)
      .filter((each) => typesOfSignature(each).every((type) => type.kind !== "slot" || !type.hole));
    const comments = overloads.map((each) => [
      ...this.#templates(each.typeParameters),
      "@overload",
      ...this.#signature(each, []),
    ]);
    const tags = [
      ...this.#templates([...(generic?.typeParameters ?? []), ...(isConstructor ? [] : own.typeParameters)]),
      ...this.#signature(own, names),
    ];
    if (generic && !own.receiver) tags.push(`@this {${this.#type(selfType(generic))}}`);
    return [...comments, tags].map(comment).join("\n");
  }

  #annotation(annotation: Annotation | undefined): string {
    if (!annotation) return "";
    const { isConst, type, satisfies, base, typeParameters, signature } = annotation;
    const tags = this.#templates(typeParameters);
    if (isConst || type) tags.push(`@type {${type ? this.#type(type) : "const"}}`);
    if (satisfies) tags.push(`@satisfies {${this.#type(satisfies)}}`);
    const baseType = base && bare(base);
    // Only the arguments count here, and the name must be the one in the code.
    if (baseType?.kind === "name" && baseType.args.length) {
      tags.push(
        `@extends {${baseType.path.steps.at(-1)?.name}<${baseType.args.map((each) => this.#type(each)).join(", ")}>}`,
      );
    }
    return comment(signature ? [...tags, ...this.#signature(signature, [])] : tags);
  }
}

function comment(tags: string[]): string {
  return tags.length ? `/** ${tags.join(" ")} */` : "";
}
