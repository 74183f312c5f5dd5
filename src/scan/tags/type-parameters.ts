// The type parameters that `@template` tags declare.
import { type Doclet, type Tag, tagsNamed } from "../../doclet/index.js";
import { flatMap } from "../../model/lists.js";
import { isTypeName } from "../../model/names.js";
import type { Slot, TypeNode, TypeParameter } from "../../model/types.js";
import { parseTypeParameters } from "../../types/index.js";
import { slotOf, type TagContext } from "./tag-types.js";

export function typeParametersOf(context: TagContext, doclet: Doclet | undefined): TypeParameter[] {
  const all = flatMap(tagsNamed(doclet, "template"), (tag) => readTemplate(context, tag));
  return all.filter(({ name }, index) => isTypeName(name) && all.findIndex((each) => each.name === name) === index);
}

const MODIFIERS = String.raw`(?:(?:const|in|out)\s+)*`;
const PLAIN_NAMES = new RegExp(
  String.raw`^${MODIFIERS}[\p{ID_Continue}$]+(?:\s*,\s*${MODIFIERS}[\p{ID_Continue}$]+)*`,
  "u",
);
const ONE_NAME = /^[\p{ID_Continue}$]+$/u;

/** `{Constraint} K, V`, `[T=Default]`, `const T`, `T extends Constraint = Default` */
function readTemplate(context: TagContext, tag: Tag): TypeParameter[] {
  const parameters = declaredParameters(tag.text.trim());
  const at = { file: context.file, offset: tag.offset };
  const slot = (type: TypeNode | undefined): Slot | undefined =>
    type && { kind: "slot", type, at, length: tag.text.length + 80, origin: "written" };
  return parameters.map((each, index) => ({
    ...each,
    constraint: (index === 0 && slotOf(context, tag)) || slot(each.constraint),
    default: slot(each.default),
  }));
}

function declaredParameters(text: string): TypeParameter[] {
  if (ONE_NAME.test(text)) return [{ name: text }];
  const bracketed = /^((?:(?:const|in|out)\s+)*)\[/.exec(text);
  const names = PLAIN_NAMES.exec(text)?.[0] ?? "";
  const hasTypes = bracketed || /^\s*(extends\s|=|,)/.test(text.slice(names.length));
  if (!hasTypes) return parseTypeParameters(names) ?? [];
  // A description may follow, so take the longest start that parses.
  const ends = [...text.slice(0, 2000).matchAll(/(?<=\S)(\s|$)/g)].map((match) => match.index).slice(0, 60);
  for (const end of ends.reverse()) {
    const parameters = parseTypeParameters(withoutBrackets(text.slice(0, end)));
    if (parameters?.length) return parameters;
  }
  return parseTypeParameters(names || (/[\p{ID_Continue}$]+/u.exec(text)?.[0] ?? "")) ?? [];
}

/** `A, [B=string]` gives `A, B=string`. */
function withoutBrackets(text: string): string {
  const open = /(^|,\s*|\b(?:const|in|out)\s+)\[(?=\s*[\p{ID_Continue}$ ]+(=|\]))/u;
  return open.test(text)
    ? text
        .replace(/\]\s*,\s*\[(?=\s*[\p{ID_Continue}$]+\s*=)/gu, ", ")
        .replace(open, "$1")
        .replace(/\]$/, "")
    : text;
}
