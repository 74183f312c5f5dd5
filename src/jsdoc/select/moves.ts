// Gives declarations the names and owners that plugins gave their doclets. The scan lets the code decide those, so this
// comes after linking, when every use of an old name already leads to its declaration.
import { attachMember, hoistUnnestable, setHome } from "../../model/homes.js";
import type { Linked } from "../../link/index.js";
import { typeOfDeclared } from "../../model/build-types.js";
import { addLongname, createDeclaration, type Declaration, isValue, rootOf, update } from "../../model/declarations.js";
import { becomeObject } from "../../model/kinds.js";
import type { Position } from "../../model/source.js";
import type { ExportTarget } from "../../model/types.js";
import { parseNamePath } from "../../types/index.js";
import type { DocletIndex } from "./doclet-index.js";
import { splitLongname } from "../doclets/longnames.js";
import type { PlacedDoclet } from "../plugins/reader.js";

const plainName = (longname: string): string | undefined => parseNamePath(longname).steps.at(-1)?.name;

/** Before linking: a comment may use a new name too, and a bare `@namespace` that is given values must hold them. */
export function declareNewNames(index: DocletIndex): void {
  const pairs = index.pairs();
  const owners = new Set<string | undefined>();
  for (const [declaration, { doclet, former }] of pairs) {
    if (former) addLongname(declaration, parseNamePath(doclet.longname));
  }
  for (const { file, text } of index.project.values()) {
    for (const { doclet, former } of index.reader.docletsOf(file, text))
      if (former && doclet.kind !== "typedef" && doclet.kind !== "interface") owners.add(doclet.memberof);
  }
  for (const [declaration, { doclet }] of pairs)
    if (declaration.kind === "namespace" && owners.has(doclet.longname)) becomeObject(declaration);
}

/** Returns whether anything had to change. */
export function applyMoves(linked: Linked, index: DocletIndex): boolean {
  const pairs = index.pairs().filter(([{ kind, home }]) => kind !== "alias" || home.owner);
  const moved = pairs.filter(([, { former }]) => former);
  if (moved.length === 0) return false;
  const mover = new Mover(linked, pairs);
  for (const [declaration, placed] of moved) mover.move(declaration, placed);
  for (const source of linked.project.values()) hoistUnnestable(source);
  return true;
}

class Mover {
  readonly #byLongname = new Map<string, Declaration>();

  constructor(
    readonly linked: Linked,
    pairs: [Declaration, PlacedDoclet][],
  ) {
    for (const [declaration, { doclet, former }] of pairs) {
      if (!["class", "object", "namespace", "interface", "function", "enum"].includes(declaration.kind)) continue;
      if (former && !this.#byLongname.has(former.longname)) this.#byLongname.set(former.longname, declaration);
      this.#byLongname.set(doclet.longname, declaration);
    }
  }

  move(declaration: Declaration, { doclet, former }: PlacedDoclet): void {
    const name = plainName(doclet.longname);
    if (name && name !== plainName(former!.longname)) this.#rename(declaration, name);
    if (doclet.memberof === former!.memberof && doclet.scope === former!.scope) return;

    const owner = this.#ownerNamed(doclet.memberof, declaration.at);
    const holdsInstances = owner?.kind === "interface" || (owner?.kind === "class" && doclet.scope === "instance");
    const side = holdsInstances && isValue(declaration) ? "instance" : "statics";
    const { home } = declaration;
    const isThere = owner ? home.owner === owner && home.side === side : !home.owner;
    if (isThere || isAround(declaration, owner)) return;
    this.#detach(declaration);
    if (!owner) return this.#addToTop(declaration);
    if (owner.kind === "namespace" && isValue(declaration)) becomeObject(owner);
    attachMember(owner, side, declaration);
  }

  #rename(declaration: Declaration, name: string): void {
    for (const { exports } of this.linked.surfaces.values()) {
      for (const each of exports)
        if (leadsTo(each.target, declaration) && each.name === declaration.name) each.name = name;
    }
    update(declaration, { name, naming: { anonymous: false } });
  }

  /** An owner that nothing declares is a namespace of the plugin's making. */
  #ownerNamed(longname: string | undefined, at: Position): Declaration | undefined {
    let owner = longname === undefined ? undefined : this.#byLongname.get(longname);
    const name = longname && plainName(longname);
    if (owner || !name || longname.includes("<anonymous>")) return owner;
    owner = createDeclaration("namespace", name, at);
    this.#byLongname.set(longname, owner);
    const outer = this.#ownerNamed(splitLongname(longname).memberof, at);
    if (outer?.kind === "namespace") becomeObject(outer);
    if (outer) attachMember(outer, "statics", owner);
    else this.#addToTop(owner);
    return owner;
  }

  #addToTop(declaration: Declaration): void {
    const { name, at } = declaration;
    const { module } = this.linked.project.get(at.file)!;
    module.declarations.push(declaration);
    setHome(declaration, at.file);
    const target = typeOfDeclared(declaration);
    this.linked.surfaces.get(at.file)!.exports.push({ name, at, target, through: [declaration] });
  }

  #detach(declaration: Declaration): void {
    const { owner, side } = declaration.home;
    const { module } = this.linked.project.get(rootOf(declaration).home.file)!;
    if (owner) owner[side!] = owner[side!].filter((each) => each !== declaration);
    else module.declarations = module.declarations.filter((each) => each !== declaration);
    for (const surface of this.linked.surfaces.values()) {
      surface.exports = surface.exports.filter(({ target }) => !leadsTo(target, declaration));
      if (surface.assigned && leadsTo(surface.assigned.target, declaration)) surface.assigned = undefined;
    }
  }
}

const leadsTo = (target: ExportTarget, declaration: Declaration): boolean =>
  target.kind === "declared" && target.declaration === declaration;

function isAround(declaration: Declaration, inner: Declaration | undefined): boolean {
  return inner !== undefined && (inner === declaration || isAround(declaration, inner.home.owner));
}
