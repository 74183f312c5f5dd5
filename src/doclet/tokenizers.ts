// comment-parser's tokenizers, each mended for the forms that real comments use and that it rejects or misreads.
import type { Line, Spec } from "comment-parser";
import descriptionTokenizer from "comment-parser/parser/tokenizers/description";
import nameTokenizer from "comment-parser/parser/tokenizers/name";
import tagTokenizer from "comment-parser/parser/tokenizers/tag";
import typeTokenizer from "comment-parser/parser/tokenizers/type";
import { seedSpec, seedTokens } from "comment-parser/util";
import { canonicalTag, TAG_RULES, type TagRule } from "./tags.js";

/** A tag as comment-parser has it, with the indexes of its parts in the tag's text. */
export interface TagSpec extends Spec {
  typeRange?: [start: number, end: number];
  /** The closing brace of the type is missing. */
  unclosed?: boolean;
  nameStart?: number;
  typeParameters?: string;
}

type Tokenizer = (spec: TagSpec) => TagSpec;

const library = {
  tag: tagTokenizer(),
  type: typeTokenizer("preserve"),
  name: nameTokenizer(),
  description: descriptionTokenizer("preserve"),
};

/** A tag's text goes to the tokenizers as one line, breaks and all, so that each part's index is known. */
export function asLines(text: string): Line[] {
  return [{ number: 0, source: text, tokens: seedTokens({ description: text }) }];
}

/** What one of the library's tokenizers finds at the start of `text`. */
function tokenize(kind: "tag" | "type" | "name", text: string): { found: Spec; length: number } {
  const found = library[kind](seedSpec({ source: asLines(text) }));
  return { found, length: found.source[0]!.tokens[kind].length };
}

const unread = (spec: Spec): string => spec.source[0]!.tokens.description;
const indexOf = (spec: Spec, rest: string): number => spec.source[0]!.source.length - rest.length;
const ruleOf = (spec: Spec): TagRule => TAG_RULES.get(canonicalTag(spec.tag)) ?? {};
const mask = (text: string): string => "_".repeat(text.length);

function leave(spec: TagSpec, rest: string): TagSpec {
  spec.source[0]!.tokens.description = rest;
  return spec;
}

/** The unread text from its next word on. Unless `mayWrap`, the word must be on the same line. */
function nextWord(spec: Spec, mayWrap: boolean): string {
  return mayWrap ? unread(spec).trimStart() : unread(spec).replace(/^[^\S\n]+/, "");
}

/** The library ends a title only at a space: `@param{T}`, `@returns: the size`. */
const title: Tokenizer = (spec) => {
  const text = unread(spec);
  const { found, length } = tokenize("tag", text.slice(0, text.search(/[^@\w!-]|(?!^)@|$/)));
  spec.tag = found.tag;
  return leave(spec, text.slice(text[length] === ":" ? length + 1 : length));
};

/** A string, or a `//` comment. The closing quote is optional, so that the search never goes back. */
const QUOTED = /(["'])(?:\\.|(?!\1)[^\\\n])*\1?|`[^`]*`?|\/\/.*/g;
const UNBRACED_TYPE = /^[^\s{@<][^\s<]*(?:<.*>\S*)?/;

/** The library counts the braces in strings and in comments too. */
function withoutQuoted(text: string): string {
  const lineEnd = text.indexOf("\n");
  return text.replace(QUOTED, (found: string, _quote: string, index: number) => {
    const isHidden = found.startsWith("//") ? lineEnd >= 0 && index > lineEnd : found.endsWith(found[0]!);
    return isHidden ? mask(found) : found;
  });
}

/** A type stands before the name, or after it as in `@param name {T}`. `{@link}` is no type. */
const type: Tokenizer = (spec) => {
  const layout = ruleOf(spec).type;
  if (!layout || spec.type) return spec;
  const text = nextWord(spec, !spec.name);
  if (text.startsWith("{") && !text.startsWith("{@")) return bracedType(spec, text);
  const word = layout === "loose" && UNBRACED_TYPE.exec(nextWord(spec, false))?.[0];
  return word ? leave(withType(spec, text, 0, word.length), text.slice(word.length)) : spec;
};

function bracedType(spec: TagSpec, text: string): TagSpec {
  // An apostrophe in prose may hide the closing brace, so the text is tried as it is too.
  const length = text.includes("}") && (tokenize("type", withoutQuoted(text)).length || tokenize("type", text).length);
  if (length) return leave(withType(spec, text, 1, length - 1), text.slice(length));
  // An unclosed type runs to the line's last brace, or else to the end of its first word.
  const end = text.split("\n", 1)[0]!.lastIndexOf("}") + 1 || /^\{[ \t]*\S*/.exec(text)![0].length;
  spec.unclosed = true;
  return leave(withType(spec, text, 1, end), text.slice(end));
}

function withType(spec: TagSpec, text: string, start: number, end: number): TagSpec {
  spec.type = text.slice(start, end).trim();
  spec.typeRange = [indexOf(spec, text) + start, indexOf(spec, text) + end];
  return spec;
}

type Name = Partial<Pick<TagSpec, "optional" | "default" | "typeParameters">> & { name: string; length: number };

const name: Tokenizer = (spec) => {
  const rule = ruleOf(spec);
  if (!rule.subject) return spec;
  const text = nextWord(spec, rule.subjectMayWrap === true);
  const read = readName(text, rule);
  spec.nameStart = indexOf(spec, text);
  spec.optional = read?.optional === true;
  if (!read?.name) return spec;
  spec.name = read.name;
  spec.default = read.default;
  spec.typeParameters = read.typeParameters;
  return leave(spec, text.slice(read.length));
};

function readName(text: string, rule: TagRule): Name | undefined {
  if (text.startsWith("[") && (rule.subject === "parameter" || rule.mayBeOptional)) return optionalName(text);
  if (rule.subject === "parameter") return parameterName(text);
  return (rule.mayBeGeneric && genericName(text, rule)) || optionalMember(text) || namepath(text);
}

/** The library rejects a default that holds `=`. This stands in for the sign, and is no character of any text. */
const HIDDEN_EQUALS = "\uFDD0";

/** `[name]`, `[name = [0, 100]]` */
export function optionalName(text: string): Name {
  const afterEquals = text.indexOf("=") + 1;
  const hidden = text.slice(0, afterEquals) + text.slice(afterEquals).replaceAll("=", HIDDEN_EQUALS);
  // `[name=]` has no default, and `[list][]` ends at its first pair.
  const mended = hidden.replace(/^(\[[^=\]]*)=(?=\s*\])/, "$1 ").replace(/^\[[^[\]"'`]*\]/, "$& ");
  let { found, length } = tokenize("name", mended);
  if (found.problems[0]?.code === "spec:name:unpaired-brackets") {
    length = text.search(/\s|$/);
    ({ found } = tokenize("name", `${mended.slice(0, length)}]`));
  } else if (length && !found.optional) {
    // Text touches the closing bracket: `[name="a"]:`.
    ({ found, length } = tokenize("name", mended.slice(0, mended.lastIndexOf("]", length - 1) + 1)));
  }
  // `[options].name`
  const member = /^\.[\p{ID_Continue}$.]+/u.exec(text.slice(length))?.[0] ?? "";
  return {
    name: found.name + member,
    default: found.default?.replaceAll(HIDDEN_EQUALS, "="),
    optional: true,
    length: length + member.length,
  };
}

/**
 * The word that opens `text`, up to any `stop`. The library would drop the quotes of `"a b"`, end `a."b c"` at its
 * space, and pair brackets, so those are masked.
 */
function firstWord(text: string, stop: RegExp): string {
  const masked = text.split("\n", 1)[0]!.replace(/"[^"]*"|^'[^']*'|\[\d*\]/g, mask);
  const { length } = tokenize("name", masked.slice(0, masked.search(stop)).replace(/["=[\]]/g, mask));
  return text.slice(0, length);
}

/** `name`, `...name`, `list[].name`, `name?`, `name=default`. A dash opens the description. */
function parameterName(text: string): Name | undefined {
  const [quoted, inner] = /^`([\p{ID_Continue}$.]+)`/u.exec(text) ?? [];
  if (quoted) return { name: inner!, length: quoted.length };
  const [asCode, bracketed] = /^`(\[[^`\n]+\])`/.exec(text) ?? [];
  if (asCode) return { ...optionalName(bracketed!), length: asCode.length };
  if (/^\.\.\.(?=\s|$)/.test(text)) return { name: "...", length: 3 };
  if (!/^(?:\.\.\.)?[\p{ID_Continue}$"'*]/u.test(text)) return undefined;
  const word = firstWord(text, /[,=[{]|:(?![\p{ID_Start}$_])|$/u);
  const assignment = /^=\S+/.exec(text.slice(word.length))?.[0] ?? "";
  return {
    name: word.replace(/\?$/, ""),
    optional: word.endsWith("?"),
    default: assignment.slice(1) || undefined,
    length: word.length + assignment.length,
  };
}

/** `module:"a b".Owner#member`. A dash, a link or another tag opens the description. */
function namepath(text: string): Name | undefined {
  if (!/^(?:[^@"-]|".*")/.test(text)) return undefined;
  const word = firstWord(text, /\{|$/);
  return { name: word.replace(/[;,]$/, ""), length: word.length };
}

/** `Owner#[name]` */
function optionalMember(text: string): Name | undefined {
  const [whole, owner, member] = /^([^\s[]+[#.~])\[([\p{ID_Continue}$]+)\]/u.exec(text) ?? [];
  // `Owner#[Symbol.iterator]` has a dot, and does not match.
  return whole ? { name: owner! + member!, optional: true, length: whole.length } : undefined;
}

/** `Table<K, V>`, which the library would end at the space. In `Table<K, V>#get`, they are the owner's. */
function genericName(text: string, rule: TagRule): Name | undefined {
  const [whole, written, typeParameters] = /^([^\s<{@]+)<((?:[^<>\n]|<[^<>\n]*>)+)>/.exec(text) ?? [];
  if (!whole) return undefined;
  const owner = written!.replace(/\.$/, "");
  const rest = text.slice(whole.length);
  const member = /^[#.~]\S/.test(rest) ? readName(owner + rest, rule) : undefined;
  if (member) return { ...member, length: member.length + whole.length - owner.length };
  return { name: owner, typeParameters, length: whole.length };
}

const typeAfterName: Tokenizer = (spec) => (spec.name ? type(spec) : spec);

/** In the order of a tag's parts. `TAG_RULES` says which of them a tag has. */
export const TOKENIZERS: Tokenizer[] = [title, type, name, typeAfterName, library.description];
