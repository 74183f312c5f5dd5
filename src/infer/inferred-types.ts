// Brings a type that the compiler printed into the model.
import { posix } from "node:path";
import { unlistedPackage } from "../diagnostics/unlisted.js";
import { best } from "../link/index.js";
import { anyType, arrayOf, bare, isKeyword, keyword, pathOf } from "../model/build-types.js";
import type { AddedKey, InnerCallbacks } from "../model/flow.js";
import type { Module } from "../model/modules.js";
import type { Source } from "../model/project.js";
import type { Range } from "../model/source.js";
import type { LibraryType, NameType, ObjectType, TypeNode } from "../model/types.js";
import { mapChildren, someType, visitType } from "../model/walk.js";
import { packageNameOf } from "../project/packages.js";
import { absolute } from "../project/paths.js";
import { withAddedKeys, withoutReplacedKeys } from "./added-keys.js";
import { forReaders } from "./any-values.js";
import { combinedType, isNever } from "./combined-types.js";
import type { HoleQueue } from "./hole-queue.js";
import { copyPath, type Drafts } from "./drafts.js";
import { holdsState, opensTable, withEmptyOpened, withNullsOpened, withPartsOpened } from "./first-values.js";
import { flowedType } from "./flowed-types.js";
import { extentsOf, type OpenSlot } from "./holes.js";
import { callbacksIn, withCallbacksAdmitted } from "./inner-callbacks.js";
import { MemberComments } from "./member-comments.js";
import { PortableNames } from "./portable-names.js";
import { withMixinConstructors } from "./mixin-functions.js";
import { widenConstants } from "./widen.js";

export class InferredTypes {
  readonly #comments = new Map<Source, MemberComments>();
  readonly #callbacks = new Map<Module, InnerCallbacks[]>();
  readonly #portable: PortableNames;

  constructor(
    readonly drafts: Drafts,
    readonly queue: HoleQueue,
    readonly showsPrivate: boolean,
  ) {
    this.#portable = new PortableNames(drafts.linked);
  }

  /** The type for a slot, from the types that the compiler gave for its hole. It keeps the `privateKeys`. */
  read(parsed: TypeNode[], open: OpenSlot, privateKeys: string[] = []): TypeNode {
    const type = this.#typeFrom(parsed, open, privateKeys);
    const { isClassic, module } = this.queue.sourceOf(open);
    const isAdmitting =
      isClassic && type !== open.fallback && isCalledByConsumers(open) && someType(type, hasSignature);
    return isAdmitting ? withCallbacksAdmitted(type, this.#callbacksIn(module)) : type;
  }

  #typeFrom(parsed: TypeNode[], open: OpenSlot, privateKeys: string[]): TypeNode {
    const { slot, hole, scope, declaration } = open;
    const { linker, project } = this.drafts.linked;
    const source = project.get(slot.at.file)!;
    const site = { ...linker.siteWithoutReports(slot.at), isInferred: true };
    let ranges: Range[] | undefined;
    const code = (): Range[] => (ranges ??= this.#codeOf(open, source));
    const isHidden = ({ starts = [] }: AddedKey): boolean => this.#commentsOf(source).hides(starts);
    // A function's call of itself adds nothing to its other results.
    const parts = (parsed.every(isNever) ? parsed : parsed.filter((each) => !isNever(each)))
      .map(forReaders)
      .map((each) => this.#relocate(each, source, declaration.readonly === true && hole.kind === "symbol"))
      .map((each) => (source.isClassic && opensTable(open) ? withEmptyOpened(each) : each))
      .map((each) => (source.isClassic && holdsState(open) ? withNullsOpened(each) : each))
      .map((each) => this.#forConsumers(each, source, open))
      .map((each) => widenConstants(linker.type(each, scope, site), open, code, source, linker.references.names))
      .map((each) => withAddedKeys(each, hole.addedKeys, linker.references.names, isHidden))
      .map((each) => (declaration.type === slot ? withoutReplacedKeys(each, declaration) : each));
    for (const part of parts)
      visitType(part, (each) => each.kind === "object" && this.#describe(each, code(), source, privateKeys));

    return hole.flow ? (flowedType(parts, open) ?? open.fallback) : combinedType(parts, open, source.isClassic);
  }

  #callbacksIn(module: Module): InnerCallbacks[] {
    if (!this.#callbacks.has(module)) this.#callbacks.set(module, callbacksIn(module.outline));
    return this.#callbacks.get(module)!;
  }

  #describe(object: ObjectType, code: Range[], source: Source, kept: string[]): void {
    object.members = this.#commentsOf(source).described(object, code, kept);
  }

  #commentsOf(source: Source): MemberComments {
    if (!this.#comments.has(source)) this.#comments.set(source, new MemberComments(source, this.showsPrivate));
    return this.#comments.get(source)!;
  }

  /** A hole's own code, and that of the functions of its file that it calls. */
  #codeOf(open: OpenSlot, source: Source): Range[] {
    const mentions = this.queue.mentionsIn(source);
    const called = [...mentions.namesOf(open)].flatMap((name) => mentions.named(name));
    const makers = [open, ...called.filter(({ declaration, resultOf }) => resultOf && !declaration.home.owner)];
    return makers.flatMap(({ hole }) => extentsOf(hole));
  }

  /** Leads the compiler's specifiers back to the sources, and undoes what is true only of a first value. */
  #relocate(type: TypeNode, source: Source, mayBeUnique: boolean): TypeNode {
    if (type.kind === "array" && isKeyword(type.element, "never")) return arrayOf(anyType());
    if (isKeyword(type, "unique symbol") && !mayBeUnique) return keyword("symbol");
    const mapped = mapChildren(type, (child) => this.#relocate(child, source, false));
    if (mapped.kind === "intersection") return withMixinConstructors(mapped.types);
    // The compiler spells a well-known symbol so where the code holds it in a variable.
    if (mapped.kind === "name" && mapped.query && mapped.path.steps[0]?.name === "SymbolConstructor")
      return { ...mapped, path: pathOf("Symbol", ...mapped.path.steps.slice(1).map(({ name }) => name)) };
    if (mapped.kind === "name" && mapped.path.from) return this.#imported(mapped, source);
    return source.isClassic ? withPartsOpened(mapped) : mapped;
  }

  #forConsumers(type: TypeNode, source: Source, open: OpenSlot): TypeNode {
    const mapped = mapChildren(type, (child) => this.#forConsumers(child, source, open));
    if (mapped.kind !== "name") return mapped;
    const { from } = mapped.path;
    if (!from) return this.#portable.global(mapped, source);
    if (/^[./#]|^\w:/.test(from.specifier) || source.resolutions.has(from.specifier)) return mapped;
    const named = this.#portable.inPackage(mapped, source);
    const name = packageNameOf(from.specifier);
    const isPassedOn = named?.kind === "name" && named !== mapped && named.path.from !== undefined;
    if (isPassedOn) open.slot.unlistedPackage = name;
    if (named) return named;
    if (!open.hole.flow) open.slot.problems = [unlistedPackage(open.slot.at, name)];
    return anyType();
  }

  #imported(type: NameType, source: Source): TypeNode {
    const { specifier } = type.path.from!;
    if (!/^[./]|^\w:/.test(specifier)) return this.#inOwnPackage(type, source);
    const path = absolute(posix.dirname(copyPath(source)), specifier);
    const owner = this.drafts.ownerOf(path);
    const from = (other: string): NameType => ({
      ...type,
      path: { ...type.path, from: { specifier: other, style: owner ? "import" : "inline" } },
    });
    // A file inside a dependency is best named by the package. Verifying tells whether it exports the name.
    const dependency = /^.*\/node_modules\/(?:@types\/)?((?:@[^/]+\/)?[^/]+)/.exec(path)?.[1];
    if (!owner) return dependency ? from(dependency.replace(/^(.+)__/, "@$1/")) : anyType();
    if (!owner.isDraft) return from(owner.source.file);

    const [first, ...rest] = type.path.steps;
    const root = first && this.drafts.declarationNamed(owner.source, first.name);
    if (!root) return anyType();
    const { linker } = this.drafts.linked;
    const { entities } = linker.references.names;
    const entity = best(entities.descend(entities.follow(root), rest), type.query ? "value" : "type")!;
    return linker.references.typeOf(entity, { ...from(""), args: [] }, type.args, linker.siteWithoutReports(root.at));
  }

  /** The compiler may name one of our files by the package's own name or by a `#` import, which the source resolves. */
  #inOwnPackage(type: NameType, source: Source): TypeNode {
    return type.path.from!.specifier.startsWith("#") && !source.resolutions.has(type.path.from!.specifier)
      ? anyType()
      : type;
  }
}

const hasSignature = (type: TypeNode): boolean =>
  type.kind === "function" || (type.kind === "object" && type.members.some((each) => "signature" in each));

/** An instance's field may be theirs to set, and a callback's arguments are compared with what they write. */
const isCalledByConsumers = ({ slot, declaration, resultOf }: OpenSlot): boolean =>
  resultOf !== undefined ||
  (declaration.type === slot && !(declaration.kind === "variable" && declaration.asMember.assigned));

/** The platform's names in a type, which must be checked to exist. */
export function globalsIn(type: TypeNode): LibraryType[] {
  const found: LibraryType[] = [];
  visitType(bare(type), (each) => void (each.kind === "library" && found.push(each)));
  return found;
}
