// A copy's comments: what the model knows, as tags that TypeScript 7 reads.
import { problem } from "../diagnostics/catalogue.js";
import { namesBelowRoot, specifierBetween, TypePrinter } from "../emit/index.js";
import { quote } from "../model/quoting.js";
import { type Entity, scopeOf, type TypeScope } from "../link/index.js";
import { anyType, bare, pathOf, selfType } from "../model/build-types.js";
import { hasHome, rootOf } from "../model/declarations.js";
import type { FunctionOutline } from "../model/modules.js";
import type { Source } from "../model/project.js";
import type { Position, Problem } from "../model/source.js";
import type { DeclaredType, NamePath, Signature, TypeNode, TypeParameter } from "../model/types.js";
import { typesOfSignature, visitType } from "../model/walk.js";
import type { Annotation } from "../scan/index.js";
import { forReaders } from "./any-values.js";
import { copyPath, type Drafts } from "./drafts.js";

/** A global that the copy relies on. `ifMissing` says more than that no type has the name. */
export interface UncheckedGlobal {
  name: string;
  at: Position;
  ifMissing?: Problem;
}

export class CopyComments {
  readonly path: string;
  /** The drafts and exports files that the comments name. */
  readonly uses = new Set<string>();
  readonly problems: Problem[] = [];
  readonly uncheckedGlobals: UncheckedGlobal[];
  /** Every type parameter in the file. Telling their scopes apart is the compiler's job. */
  #typeParameters: TypeScope = scopeOf([]);
  /** Those that share a name with a declaration of the file, which they hide only inside their own function. */
  #hiding: TypeParameter[] = [];
  readonly #printer: TypePrinter;

  constructor(
    readonly source: Source,
    readonly drafts: Drafts,
  ) {
    this.path = copyPath(source);
    // Each bundler that has `import.meta.env` declares its type under this name.
    this.uncheckedGlobals = source.module.code.envReads.map((offset) => {
      const at = { file: source.file, offset };
      return { name: "ImportMetaEnv", at, ifMissing: problem("not-inferred", at, "nothing declares import.meta.env") };
    });
    this.#printer = new TypePrinter({
      declared: (type) => this.#declared(type),
      library: ({ name: { specifier, path }, query }) =>
        specifier === undefined
          ? [...(query || this.#mayBeLocal(path[0]!) ? [] : ["globalThis"]), ...path]
          : this.#imported(specifier, path),
      module: (file) => this.specifier(drafts.arrangement.outputOf(file)),
      mark: (text) => text,
      showsDocs: false,
    });
  }

  declareTypeParameters(all: TypeParameter[]): void {
    const declared = new Set(this.source.module.declarations.map(({ name }) => name));
    const ofFunctions = new Set(this.source.module.outline.functions.flatMap(typeParametersOf));
    this.#hiding = all.filter((each) => declared.has(each.name) && ofFunctions.has(each));
    this.#typeParameters = scopeOf(all.filter((each) => !this.#hiding.includes(each)));
  }

  #scopeOf(type: TypeNode): TypeScope {
    if (this.#hiding.length === 0 || type.kind !== "slot") return this.#typeParameters;
    const { offset } = type.at;
    const around = this.source.module.outline.functions.filter(({ start, end }) => start <= offset && offset < end);
    return scopeOf(around.flatMap(typeParametersOf), this.#typeParameters);
  }

  /** Only the code's own import finds the default of a module that is `export =`. An `import()` type does not. */
  #imported(specifier: string, path: string[]): string[] {
    const { entities } = this.drafts.linked.linker.references.names;
    const isDefault = (entity: Entity): boolean =>
      entity.kind === "library" && entity.name.specifier === specifier && entity.name.path.join() === "default";
    const imports =
      path[0] === "default"
        ? this.source.module.declarations.filter(({ kind, comment }) => kind === "alias" && !comment.virtual)
        : [];
    const local = imports.find((each) => !each.naming.nested && entities.follow(each).some(isDefault));
    return local ? [local.name, ...path.slice(1)] : [`import(${quote(specifier)})`, ...path];
  }

  /** A comment inside a function may name a class or a variable of that function, which the model does not hold. */
  #mayBeLocal(name: string): boolean {
    return (
      this.source.module.code.declaredNames.has(name) && !this.drafts.linked.linker.references.answers.get(name)?.isType
    );
  }

  specifier(output: string): string {
    this.uses.add(output);
    return specifierBetween(this.path, output);
  }

  #declared(type: DeclaredType): string[] {
    const root = rootOf(type.declaration);
    // A class of the file's own is the copy's, so that `this`, `new` and the comments agree on it.
    if (
      root === type.declaration &&
      root.asClass.form === "modern" &&
      hasHome(root) &&
      root.home.file === this.source.file &&
      !root.naming.nested &&
      !root.naming.anonymous &&
      !type.below?.length
    )
      return [root.name];
    const address = this.drafts.arrangement.addressOf(root);
    const specifier = this.specifier(address.output);
    const head =
      "global" in address
        ? [address.global]
        : [`import(${quote(specifier)})`, ...(address.name === null ? [] : [address.name])];
    return [...head, ...namesBelowRoot(type)];
  }

  type(type: TypeNode): string {
    const { linker } = this.drafts.linked;
    const linked = linker.type(
      type,
      this.#scopeOf(type),
      linker.siteWithoutReports({ file: this.source.file, offset: 0 }),
    );
    visitType(linked, (each) => {
      if (each.kind === "slot" && each.problems) this.problems.push(...each.problems);
      const name =
        each.kind === "library" && !each.query && each.name.specifier === undefined ? each.name.path[0]! : undefined;
      if (
        name !== undefined &&
        linked.kind === "slot" &&
        !linker.references.answers.has(name) &&
        !this.#mayBeLocal(name)
      )
        this.uncheckedGlobals.push({ name, at: linker.siteOf(linked).locate(name) });
    });
    return this.#printer.type(forReaders(linked)).replaceAll("\n", " ").replaceAll("*/", "*\\/");
  }

  /** The type of what `goog.require` gives: a module, or a namespace that a script provides. */
  closureImport(target: NamePath): string {
    const isModule = this.drafts.linked.linker.references.names.global.modulesCalled(target.module!).length > 0;
    return this.type({
      kind: "name",
      path: isModule ? target : pathOf(...target.module!.split(".")),
      args: [],
      query: true,
    });
  }

  templates(parameters: TypeParameter[]): string[] {
    return parameters.map(({ name, modifier, constraint, default: given }) => {
      const named = `${modifier === "const" ? "const " : ""}${name}`;
      return `@template ${constraint ? `{${this.type(constraint)}} ` : ""}${given ? `[${named}=${this.type(given)}]` : named}`;
    });
  }

  #parameterType(type: TypeNode, isRest: boolean): string {
    const inner = bare(type);
    return isRest && inner.kind === "array" ? `...(${this.type(inner.element)})` : this.type(type);
  }

  /** The tags of a signature. What nobody wrote is left for the compiler to infer. */
  #signature(signature: Signature, names: string[], handed: TypeNode[] = []): string[] {
    const isKnown = (type: TypeNode | undefined): type is TypeNode =>
      type !== undefined && (type.kind !== "slot" || (type.isFromUse ?? type.origin === "written"));
    this.drafts.linked.linker.signature(signature, this.#typeParameters);
    const tags = isKnown(signature.receiver) ? [`@this {${this.type(signature.receiver)}}`] : [];
    for (const [index, { name, type, optional, rest }] of signature.parameters.entries()) {
      // Left to itself, the compiler would take an options object for no more than its default.
      const isUntold = type.kind === "slot" && type.isFromUse === false;
      const told = isUntold ? anyType() : type;
      const given = isKnown(type) ? told : (handed[index] ?? told);
      const text = isKnown(given) ? this.#parameterType(given, rest === true) : undefined;
      const bound = names[index] ?? name;
      // A pattern has no name, so its tag binds by position, and those before it must be there.
      tags.push(`@param ${text ? `{${text}} ` : ""}${optional ? `[${bound}]` : bound}`);
    }
    return isKnown(signature.returns) ? [...tags, `@returns {${this.type(signature.returns)}}`] : tags;
  }

  function({ signatures, names, instanceOf, isConstructor, handed }: FunctionOutline): string {
    const own = signatures.at(-1)!;
    const generic = instanceOf?.kind === "class" && hasHome(instanceOf) ? instanceOf : undefined;
    const overloads = signatures
      .slice(0, -1)
      .filter((each) => typesOfSignature(each).every((type) => type.kind !== "slot" || !type.hole));
    for (const each of signatures) this.drafts.linked.linker.signature(each, this.#typeParameters);
    const comments = overloads.map((each) => [
      ...this.templates(each.typeParameters),
      "@overload",
      ...this.#signature(each, []),
    ]);
    const tags = [
      ...this.templates([...(generic?.typeParameters ?? []), ...(isConstructor ? [] : own.typeParameters)]),
      // Before the parameters, since the compiler loses a `@this` that follows one of type `object`.
      ...(generic && !own.receiver ? [`@this {${this.type(selfType(generic))}}`] : []),
      ...this.#signature(own, names, handed),
    ];
    return [...comments, tags].map(comment).join("\n");
  }

  annotation(annotation: Annotation | undefined): string {
    if (!annotation) return "";
    const { isConst, type, satisfies, base, typeParameters, signature } = annotation;
    const tags = this.templates(typeParameters);
    if (isConst || type) tags.push(`@type {${type ? this.type(type) : "const"}}`);
    if (satisfies) tags.push(`@satisfies {${this.type(satisfies)}}`);
    const baseType = base && bare(base);
    // Only the arguments count here, and the name must be the one in the code.
    if (baseType?.kind === "name" && baseType.args.length) {
      tags.push(
        `@extends {${baseType.path.steps.at(-1)?.name}<${baseType.args.map((each) => this.type(each)).join(", ")}>}`,
      );
    }
    return comment(signature ? [...tags, ...this.#signature(signature, [])] : tags);
  }
}

export const typeParametersOf = ({ signatures }: FunctionOutline): TypeParameter[] =>
  signatures.flatMap((each) => each.typeParameters);

export function comment(tags: string[]): string {
  return tags.length ? `/** ${tags.join(" ")} */` : "";
}
