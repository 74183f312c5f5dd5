// Finds the doclets of declarations, by their place in the source.
import { posix } from "node:path";
import { type Declaration, isType, isValue } from "../../model/declarations.js";
import type { Project } from "../../model/project.js";
import type { Position } from "../../model/source.js";
import { visitDeclaration } from "../../model/walk.js";
import type { Candidate } from "./choice.js";
import type { DocletReader, PlacedDoclet } from "../plugins/reader.js";

const KINDS: Partial<Record<Declaration["kind"], string>> = {
  class: "class",
  function: "function",
  interface: "interface",
  namespace: "namespace",
  typedef: "typedef",
};

/** All that is known of a hand-written name. */
function kindByMeaning(declaration: Declaration): string {
  if (!isValue(declaration)) return "typedef";
  return isType(declaration) && declaration.kind !== "enum" ? "class" : "member";
}

/** A helper type or an event's method stands at the place of what it was made for, whose doclet is not its own. */
function isGenerated({ kind, at, naming }: Declaration, owner: Declaration | undefined): boolean {
  if (owner) return owner.at.file === at.file && owner.at.offset === at.offset;
  return naming.subclassName !== undefined || (kind === "typedef" && naming.anonymous === true);
}

export class DocletIndex {
  readonly #byFile = new Map<string, Map<number, PlacedDoclet>>();

  constructor(
    readonly project: Project,
    readonly reader: DocletReader,
  ) {}

  at({ file, offset }: Position): PlacedDoclet | undefined {
    if (!this.#byFile.has(file)) {
      const all = this.reader.docletsOf(file, this.project.get(file)!.text);
      // In `exports.a = b = function () {}` two doclets have the function, and the one with a comment comes first.
      const ranked = all.toSorted((a, b) => Number(!a.doclet.undocumented) - Number(!b.doclet.undocumented));
      this.#byFile.set(file, new Map(ranked.flatMap((each) => each.offsets.map((start) => [start, each] as const))));
    }
    return this.#byFile.get(file)!.get(offset);
  }

  /** Every declaration and member that has a doclet. */
  pairs(): [Declaration, PlacedDoclet][] {
    const pairs: [Declaration, PlacedDoclet][] = [];
    for (const { module } of this.project.values()) {
      for (const root of module.declarations) {
        visitDeclaration(root, (declaration, owner) => {
          const placed = isGenerated(declaration, owner) ? undefined : this.at(declaration.at);
          if (placed) pairs.push([declaration, placed]);
        });
      }
    }
    return pairs;
  }

  /** What a selection sees of something that is exported as `name`. Without a doclet it gets one that says little. */
  candidate(name: string, at: Position, declaration: Declaration | undefined): Candidate {
    const names = [name, ...(declaration && !declaration.naming.anonymous ? [declaration.name] : [])];
    const place = declaration?.at ?? at;
    const placed = this.at(place);
    // To a consumer it is a class or a function, whatever JSDoc calls a constructor without its tag, or a constant.
    const kind =
      declaration?.kind === "class" || declaration?.kind === "function" ? declaration.kind : placed?.doclet.kind;
    if (placed) return { doclet: { ...placed.doclet, kind: kind! }, titles: placed.titles, names };

    const before = this.project.get(place.file)!.text.slice(0, place.offset).split("\n");
    const meta = {
      filename: posix.basename(place.file),
      path: posix.dirname(place.file),
      lineno: before.length,
      columnno: before.at(-1)!.length,
      range: [place.offset, place.offset] as [number, number],
      code: {},
    };
    const guess = declaration && (KINDS[declaration.kind] ?? kindByMeaning(declaration));
    const doclet = { name, longname: name, kind: guess ?? "member", comment: "", undocumented: true, meta };
    return { doclet, titles: [], names };
  }
}
