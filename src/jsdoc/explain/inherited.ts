// The doclets that JSDoc copies from one owner to another, so that a class's page lists all that it has.
import type { ExplainedDoclet } from "../../model/explained-doclet.js";
import { memberNamed, type Scope, splitLongname } from "../doclets/longnames.js";
import { plainCopy } from "../doclets/plain-copy.js";

type Relation = "mixes" | "implements" | "augments";

/** `doclets` with the copies at their end. Code without a comment takes the one that it overrides or implements. */
export function withInherited(doclets: ExplainedDoclet[]): ExplainedDoclet[] {
  const family = new Inheritance(doclets);
  for (const doclet of doclets) family.complete(doclet.longname);
  for (const doclet of doclets) family.borrow(doclet);
  return [...doclets, ...family.copies];
}

class Inheritance {
  readonly copies: ExplainedDoclet[] = [];
  readonly #byLongname = new Map<string, ExplainedDoclet[]>();
  readonly #byOwner = new Map<string, ExplainedDoclet[]>();
  /** Doclets that only say that they inherit. */
  readonly #replaced = new Set<ExplainedDoclet>();
  readonly #completed = new Set<string>();

  constructor(doclets: ExplainedDoclet[]) {
    for (const doclet of doclets) this.#index(doclet);
  }

  #index(doclet: ExplainedDoclet): void {
    listAt(this.#byLongname, doclet.longname).push(doclet);
    if (doclet.memberof) listAt(this.#byOwner, doclet.memberof).push(doclet);
  }

  complete(longname: string): void {
    if (this.#completed.has(longname)) return;
    this.#completed.add(longname);
    for (const relation of ["mixes", "implements", "augments"] as const) {
      for (const heir of listAt(this.#byLongname, longname).filter((each) => Array.isArray(each[relation]))) {
        for (const parent of heir[relation]!.map((written) => String(written).replace(/\.?<.*/s, ""))) {
          this.complete(parent);
          if (parent !== longname) this.#takeMembers(heir, parent, relation);
        }
      }
    }
  }

  #takeMembers(heir: ExplainedDoclet, parent: string, relation: Relation): void {
    const taken = new Set<string>();
    for (const member of listAt(this.#byOwner, parent)) {
      const isPassedOn = member.scope === "instance" || (relation === "mixes" && member.scope === "static");
      if (member.undocumented || this.#replaced.has(member) || !isPassedOn) continue;
      const scope = heir.kind === "class" ? "instance" : member.scope!;
      const copy = copyTo(member, heir.longname, splitLongname(member.longname).name, scope);
      const own = listAt(this.#byLongname, copy.longname);
      // The overloads of a member come together.
      const documented = taken.has(copy.longname)
        ? []
        : own.filter((each) => !each.undocumented && !this.#replaced.has(each));
      const isOverride = own.some((each) => !each.inherited && !each.mixed);
      if (relation === "implements" && own.length === 0) continue;
      const link = {
        mixes: {},
        implements: { implements: [member.longname] },
        augments: isOverride ? { overrides: member.longname } : {},
      }[relation];
      if (documented.some((each) => !onlyInherits(each))) {
        for (const each of documented) Object.assign(each, link);
        continue;
      }
      for (const each of documented) this.#replaced.add(Object.assign(each, { ignore: true }));
      if (isOverride) delete copy.virtual;
      if (relation === "mixes") Object.assign(copy, { mixes: [member.longname], mixed: true });
      if (relation === "augments")
        Object.assign(copy, { inherits: member.inherits ?? member.longname, inherited: true });
      taken.add(copy.longname);
      this.#add(Object.assign(copy, link));
    }
  }

  borrow(owner: ExplainedDoclet): void {
    for (const { from = "", as = from } of (owner.borrowed ?? []) as { from?: string; as?: string }[]) {
      const { name, scope } = splitLongname(as.replace(/^(this\.|prototype\.|#)/, "this#"));
      const side = scope === "instance" ? scope : "static";
      const originals = listAt(this.#byLongname, splitLongname(from).longname).slice();
      for (const original of originals) this.#add({ ...copyTo(original, owner.longname, name, side), name });
    }
    delete owner.borrowed;
  }

  #add(copy: ExplainedDoclet): void {
    this.copies.push(copy);
    this.#index(copy);
  }
}

/** `@inheritdoc`, or an `@override` that says no more. */
function onlyInherits({ inheritdoc, override, description, params, returns }: ExplainedDoclet): boolean {
  return inheritdoc !== undefined || (override === true && !description && !params?.length && !returns);
}

function copyTo(original: ExplainedDoclet, owner: string, name: string, scope: Scope): ExplainedDoclet {
  const { overrides: _, ...copy } = plainCopy(original);
  return { ...copy, ...memberNamed(owner, name, scope), name: original.name };
}

function listAt<T>(lists: Map<string, T[]>, key: string): T[] {
  if (!lists.has(key)) lists.set(key, []);
  return lists.get(key)!;
}
