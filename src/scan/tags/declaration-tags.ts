// What each tag does to a declaration of any kind.
import type { Tag } from "../../doclet/index.js";
import { type Declaration, type Fields, update } from "../../model/declarations.js";
import { parseNamePath } from "../../types/index.js";

type TagEffect = (declaration: Declaration, tag: Tag) => void;

function sets(fields: Fields): TagEffect {
  return (declaration) => update(declaration, fields);
}

/** `@private`, `@access private`, `@api private`. Any other level leaves the declaration public. */
function setsAccess(levelOf: (tag: Tag) => string | undefined): TagEffect {
  return (declaration, tag) => {
    const level = levelOf(tag);
    if (level === "private" || level === "protected") update(declaration, { privacy: { access: level } });
    else update(declaration, { comment: { saysPublic: true } });
  };
}

/** `@borrows source as name`, `@borrows source as this.name` */
function borrows(declaration: Declaration, { text, offset }: Tag): void {
  const [, source, target] = /^\s*(\S+)(?:\s+as\s+(\S+))?/.exec(text) ?? [];
  const last = source && parseNamePath(target ?? source).steps.at(-1);
  if (!last) return;
  const side = target?.startsWith("this.") || last.via === "#" ? "instance" : "statics";
  const at = { file: declaration.at.file, offset };
  const borrowed = { from: parseNamePath(source), as: last.name, side, at } as const;
  update(declaration, { heritage: { borrows: [...(declaration.heritage.borrows ?? []), borrowed] } });
}

/** By a tag's main spelling. How its text is laid out is in `TAG_RULES`. */
export const DECLARATION_TAGS: ReadonlyMap<string, TagEffect> = new Map(
  Object.entries<TagEffect>({
    access: setsAccess((tag) => tag.subject),
    api: setsAccess((tag) => tag.text.trim()),
    borrows,
    constant: sets({ readonly: true }),
    hideconstructor: sets({ asClass: { hidesConstructor: true } }),
    ignore: sets({ privacy: { ignored: true } }),
    inheritdoc: sets({ comment: { inherits: true } }),
    internal: sets({ privacy: { internal: true } }),
    override: sets({ comment: { inherits: true } }),
    private: setsAccess((tag) => tag.name),
    protected: setsAccess((tag) => tag.name),
    public: setsAccess((tag) => tag.name),
    readonly: sets({ readonly: true }),
  }),
);
