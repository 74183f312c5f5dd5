// Keeps private keys out of inferred types. The compiler sees them, since public code may read them, and spells them
// out wherever their object goes. It tells where each was declared, and that place says whether it is private.
import type { MemberOrigin } from "../compiler/index.js";
import { findTag, readDoclets } from "../doclet/index.js";
import { isHidden, matchesPattern, publicPart } from "../link/index.js";
import type { CommentPlace } from "../model/code-index.js";
import type { Declaration } from "../model/declarations.js";
import { append } from "../model/lists.js";
import type { Source } from "../model/project.js";
import type { Settings } from "../model/settings.js";
import type { Member, ObjectType, TypeNode } from "../model/types.js";
import { mapChildren, visitDeclaration } from "../model/walk.js";
import type { Copy } from "./copy.js";
import { type Drafts, exportsPathForImport } from "./drafts.js";

export type Hiding = Pick<Settings, "private" | "stripInternal" | "hide">;

/** Where a hidden member's code or name starts, by that name. */
type Places = { name: string; offset: number }[];

/** A key that was taken out of an inferred type, with all the keys of its object. */
export type RemovedKey = Pick<MemberOrigin, "name" | "siblings">;

export class HiddenMembers {
  /** The private keys that each source's draft shows in its inferred types. */
  readonly #inDrafts = new Map<string, RemovedKey[]>();
  readonly #places = new Map<Source, Places>();
  #names?: string[];

  constructor(
    readonly drafts: Drafts,
    readonly hiding: Hiding,
  ) {}

  /** Every name that is hidden somewhere in the project. */
  get names(): string[] {
    const sources = this.drafts.linked.project.values();
    const namesIn = (source: Source): string[] => [
      ...this.#placesIn(source).map(({ name }) => name),
      ...this.#hiddenExports(source),
    ];
    return (this.#names ??= [...new Set([...sources].flatMap(namesIn))]);
  }

  /** `copies` are those that the compiler was shown. `removed` gets what is taken out. */
  removedFrom(type: TypeNode, origins: MemberOrigin[], copies: Map<Source, Copy>, removed: RemovedKey[]): TypeNode {
    if (this.hiding.private || origins.length + this.hiding.hide.length === 0) return type;
    const isShown = (member: Member, object: ObjectType): boolean => {
      if (member.kind === "index" || !("name" in member)) return true;
      if (this.hiding.hide.some((pattern) => matchesPattern(pattern, member.name))) return false;
      const own = origins.filter(({ name, siblings }) => name === member.name && hasOnly(object, siblings));
      const closest = Math.min(...own.map(({ siblings }) => siblings.length));
      const isHere = own.some((origin) => origin.siblings.length === closest && this.#isHidden(origin, copies));
      const siblings = object.members.flatMap((each) => (each.kind === "property" ? each.name : []));
      if (isHere) removed.push({ name: member.name, siblings });
      return !isHere;
    };
    const without = (node: TypeNode): TypeNode => {
      const members = node.kind === "object" && node.members.filter((member) => isShown(member, node));
      return mapChildren(members ? { ...node, members } : node, without);
    };
    return without(type);
  }

  /** Says that the draft of a file shows these keys, so that they are taken out of what is inferred from it. */
  noteInDraft(file: string, keys: RemovedKey[]): void {
    for (const key of keys) append(this.#inDrafts, file, key);
  }

  #isHidden(origin: MemberOrigin, copies: Map<Source, Copy>): boolean {
    const { source, isDraft } = this.drafts.ownerOf(origin.path) ?? {};
    if (!source) return false;
    if (isDraft) return this.#isHiddenInDraft(origin, source);
    // A module's namespace, once it is spread, is spelled out too.
    if ([source.output, exportsPathForImport(source)].includes(origin.path))
      return this.#hiddenExports(source).includes(origin.name);
    const copy = copies.get(source);
    if (copy?.path !== origin.path) return false;
    const isAtOrigin = (offset: number): boolean => origin.start <= offset && offset < origin.end;
    return this.#placesIn(source).some(({ name, offset }) => name === origin.name && isAtOrigin(copy.moved(offset)));
  }

  #hiddenExports(source: Source): string[] {
    const surface = this.drafts.linked.surfaces.get(source.file);
    if (!surface || surface.assigned || source.module.handwritten) return [];
    const shown = new Set(publicPart(source, surface, this.hiding).exports.map(({ name }) => name));
    return surface.exports.map(({ name }) => name).filter((name) => !shown.has(name));
  }

  #isHiddenInDraft({ name, owners: [root = "", ...owners], siblings }: MemberOrigin, source: Source): boolean {
    const isSameKey = (key: RemovedKey): boolean =>
      key.name === name && key.siblings.every((each) => siblings.includes(each));
    if (this.#inDrafts.get(source.file)?.some(isSameKey)) return true;
    let found = [this.drafts.declarationNamed(source, root) ?? []].flat();
    for (const step of [...owners, name]) found = found.flatMap(membersOf).filter((each) => each.name === step);
    return found.some((each) => isHidden(each, this.hiding));
  }

  /** The model holds what top-level code declares. What a function makes is known only by its comments. */
  #placesIn(source: Source): Places {
    if (this.#places.has(source)) return this.#places.get(source)!;
    const places: Places = [];
    this.#places.set(source, places);
    if (this.hiding.private) return places;
    for (const root of source.module.declarations)
      visitDeclaration(root, (each, owner) => {
        if (owner && isHidden(each, this.hiding)) places.push({ name: each.name, offset: each.at.offset });
      });
    for (const comment of source.module.outline.comments)
      if (comment.subjectName && this.#hides(comment, source))
        places.push({ name: comment.subjectName, offset: comment.subjectStart! });
    return places;
  }

  #hides({ start, end }: CommentPlace, { text }: Source): boolean {
    const comment = text.slice(start, end);
    // Few comments are worth parsing again.
    if (!/private|ignore|internal/i.test(comment)) return false;
    const doclet = readDoclets(comment, start).at(-1);
    const tags = this.hiding.stripInternal ? ["private", "ignore", "internal"] : ["private", "ignore"];
    const level = findTag(doclet, "access", "api");
    return findTag(doclet, ...tags) !== undefined || (level?.subject ?? level?.text.trim()) === "private";
  }
}

const membersOf = ({ statics, instance }: Declaration): Declaration[] => [...statics, ...instance];

/** Whether each plain name in the object type is one of these. */
function hasOnly({ members }: ObjectType, names: string[]): boolean {
  return members.every(
    (each) =>
      each.kind === "index" || !("name" in each) || each.computed || each.isPrivateName || names.includes(each.name),
  );
}
