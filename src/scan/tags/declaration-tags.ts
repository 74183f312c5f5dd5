// What each tag does to a declaration of any kind.
import type { Tag } from "../../doclet/index.js";
import type { Declaration } from "../../model/declarations.js";
import { parseNamePath } from "../../types/index.js";

type TagEffect = (declaration: Declaration, tag: Tag) => void;
type Flag = "hidesConstructor" | "ignored" | "inherits" | "internal" | "readonly";

function sets(flag: Flag): TagEffect {
  return (declaration) => void (declaration[flag] = true);
}

/** `@private`, `@access private`, `@api private`. Any other level leaves the declaration public. */
function setsAccess(levelOf: (tag: Tag) => string | undefined): TagEffect {
  return (declaration, tag) => {
    const level = levelOf(tag);
    if (level === "private" || level === "protected") declaration.access = level;
  };
}

/** `@borrows source as name`, `@borrows source as this.name` */
function borrows(declaration: Declaration, { text, offset }: Tag): void {
  const [, source, target] = /^\s*(\S+)(?:\s+as\s+(\S+))?/.exec(text) ?? [];
  const last = source && parseNamePath(target ?? source).steps.at(-1);
  if (!last) return;
  const side = target?.startsWith("this.") || last.via === "#" ? "instance" : "statics";
  const at = { file: declaration.at.file, offset };
  (declaration.borrows ??= []).push({ from: parseNamePath(source), as: last.name, side, at });
}

/** By a tag's main spelling. How its text is laid out is in `TAG_RULES`. */
export const DECLARATION_TAGS: ReadonlyMap<string, TagEffect> = new Map(
  Object.entries<TagEffect>({
    access: setsAccess((tag) => tag.subject),
    api: setsAccess((tag) => tag.text.trim()),
    borrows,
    constant: sets("readonly"),
    hideconstructor: sets("hidesConstructor"),
    ignore: sets("ignored"),
    inheritdoc: sets("inherits"),
    internal: sets("internal"),
    override: sets("inherits"),
    private: setsAccess((tag) => tag.name),
    protected: setsAccess((tag) => tag.name),
    readonly: sets("readonly"),
  }),
);
