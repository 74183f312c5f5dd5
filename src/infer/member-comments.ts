// The comments on the members of an object or a class that a function makes, which the compiler's text does not carry.
import { type Doclet, docOf, findTag, hoverOf, parameterHover, readDoclets, resultHover } from "../doclet/index.js";
import { append } from "../model/lists.js";
import type { Source } from "../model/project.js";
import type { Range } from "../model/source.js";
import type { Member, ObjectType } from "../model/types.js";

export class MemberComments {
  readonly #byName = new Map<string, Range[]>();

  constructor(
    readonly source: Source,
    readonly showsPrivate: boolean,
  ) {
    for (const comment of source.module.outline.comments)
      if (comment.subjectName) append(this.#byName, comment.subjectName, comment);
  }

  /** The members with their comments from `code`, and without the private ones that are not `kept`. */
  described({ members }: ObjectType, code: Range[], kept: string[]): Member[] {
    return members.flatMap((member): Member[] => {
      if (!("name" in member) || member.kind === "index" || kept.includes(member.name)) return [member];
      // A class that has no name is written as an object type, with its `#private` members too.
      if (member.isPrivateName) return [];
      const doclet = this.#docletOf(member.name, code);
      if (!doclet) return [member];
      if (!this.showsPrivate && findTag(doclet, "private", "ignore")) return [];
      const hover = hoverOf(doclet);
      const parameters = doclet.tags.flatMap((tag) =>
        tag.name === "param" && tag.subject ? parameterHover(tag.subject, tag) : [],
      );
      return [
        { ...member, doc: docOf(hover?.text ?? "", [...parameters, ...resultHover(doclet), ...(hover?.tags ?? [])]) },
      ];
    });
  }

  /** Whether the comment above one of the statements at `starts` keeps it out of the declarations. */
  hides(starts: number[]): boolean {
    if (this.showsPrivate) return false;
    const { text, module } = this.source;
    return module.outline.comments
      .filter(({ subjectStart }) => subjectStart !== undefined && starts.includes(subjectStart))
      .flatMap(({ start, end }) => readDoclets(text.slice(start, end), start))
      .some((doclet) => findTag(doclet, "private", "ignore"));
  }

  /** With two comments for one name, we cannot tell which is meant. */
  #docletOf(name: string, code: Range[]): Doclet | undefined {
    const [comment, ...others] = (this.#byName.get(name) ?? []).filter((each) =>
      code.some(({ start, end }) => start <= each.start && each.end <= end),
    );
    if (!comment || others.length) return undefined;
    return readDoclets(this.source.text.slice(comment.start, comment.end), comment.start).at(-1);
  }
}
