// Types whose braces were forgotten, where nothing else can be meant.
import type { Tag } from "../../doclet/index.js";

const PRIMITIVE = "string|number|boolean|bigint|symbol|object|function|void|null|undefined";
const PARAMETER_TYPE = new RegExp(String.raw`^(?:${PRIMITIVE}|[A-Z][\w$]*)(?:\[\]|\|\S+)?$`);
/** The rest of `@param string | RegExp pattern` */
const CHOICES_AND_NAME = /^((?:\s*\|\s*[\w$]+(?:\[\])?)*)\s*(?<![\w$])([\p{ID_Continue}$]+)/u;
/** Followed by more words, it is prose: `@returns number of rows`. */
const RESULT_TYPE = /^\s*((?:string|number|boolean)(?:\[\])?)(?=[ \t]*(?:$|- ))/i;
const GENERIC_TYPE = /^\s*((?:Array|Map|Promise|Set)\.?<[\w$ ,.|[\]]+>)(?=\s|$)/;

/** `@param string name`, for a function whose parameters have these names. */
export function withParameterType(tag: Tag, names: (string | undefined)[]): Tag {
  const { subject = "", subjectOffset = tag.offset } = tag;
  if (tag.type || names.includes(subject) || !PARAMETER_TYPE.test(subject)) return tag;
  const [whole = "", choices = "", name] = CHOICES_AND_NAME.exec(tag.text) ?? [];
  if (name === undefined || !names.includes(name)) return tag;
  const text = choices ? `${subject} ${choices.trim()}` : subject;
  const type = { text, offset: subjectOffset, length: text.length, unbraced: true };
  return { ...tag, type, subject: name, text: tag.text.slice(whole.length) };
}

/** `@property number size`. With more words it may be prose about a property of that name. */
export function withPropertyType(tag: Tag): Tag {
  const name = /^\s*([a-z_$][\w$]*)(?=\s*(?:$|- |\p{Lu}))/u.exec(tag.text)?.[1];
  const isPrimitive = tag.name === "property" && /^(string|number|boolean)(\[\])?$/i.test(tag.subject ?? "");
  return isPrimitive && name ? withParameterType(tag, [name]) : tag;
}

/** `@returns number`, and `@returns T` for one of `typeParameters` */
export function withResultType(tag: Tag, typeParameters: string[]): Tag {
  const word = tag.text.trim();
  const generic = typeParameters.includes(word) ? [tag.text.trimEnd(), word] : undefined;
  const [whole = "", text] =
    (!tag.type && (RESULT_TYPE.exec(tag.text) ?? GENERIC_TYPE.exec(tag.text) ?? generic)) || [];
  if (!text) return tag;
  return {
    ...tag,
    type: {
      text,
      offset: tag.offset + tag.written.length + 1 + whole.length - text.length,
      length: text.length,
      unbraced: true,
    },
  };
}

/** `@param The name to greet` and `@param Date format` may be sentences. `@param Date date` and `Date when - …` are not. */
export function mayBeProse({ name, type, subject = "", text }: Tag): boolean {
  const word = type?.text ?? "";
  const isPlainWord = /^[A-Z][a-z]*$/.test(word) && !PRIMITIVE.split("|").includes(word.toLowerCase());
  return name === "param" && isPlainWord && word.toLowerCase() !== subject && !/^\s*- /.test(text);
}
