// Reads the type and the name at the head of one tag.
import type { Body } from "./body.js";
import { closingBracket } from "./brackets.js";
import type { Tag } from "./doclet.js";
import { canonicalTag, TAG_RULES } from "./tags.js";

const TAG_NAME = /@([a-zA-Z][\w!-]*):?/y;
const PARAMETER_NAME = /(?:\.\.\.)?(?:"[^"\n]*"|'[^'\n]*'|[\p{ID_Continue}$"'*])(?:"[^"\n]*"|\[\]|[^\s,:=[{])*/uy;
const PATH = /(?:"[^"\n]*"|[^\s{@"-])(?:"[^"\n]*"|[^\s{])*/y;
const GENERIC_NAME = /[^\s<{@]+<(?:[^<>\n]|<[^<>\n]*>)+>/y;
const LOOSE_TYPE = /[^\s{@<][^\s<]*(?:<.*>\S*)?/y;

/** Tags whose name may stand on the next line, where the others have a description. */
const NAME_MAY_WRAP = new Set(["param", "property", "typedef", "callback"]);

/** Reads the tag at `start`, and returns it with the index at which its free text begins. */
export function readTagHead(body: Body, start: number, limit: number): { tag: Tag; end: number } {
  const reader = new HeadReader(body, start, limit);
  const written = reader.match(TAG_NAME)!.replace(/^@|:$/g, "");
  const tag: Tag = { name: canonicalTag(written), written, offset: body.offsetOf(start), text: "" };
  const rule = TAG_RULES.get(tag.name);
  if (rule?.type) reader.readType(tag, rule.type === "loose");
  if (rule?.subject) {
    reader.readSubject(tag, rule.subject);
    // `@param name {type}`
    if (rule.type && !tag.type && tag.subject) reader.readType(tag, false);
  }
  return { tag, end: reader.index };
}

class HeadReader {
  /** The body up to the limit. */
  readonly text: string;

  constructor(
    readonly body: Body,
    public index: number,
    limit: number,
  ) {
    this.text = body.text.slice(0, limit);
  }

  match(pattern: RegExp): string | undefined {
    pattern.lastIndex = this.index;
    const found = pattern.exec(this.text)?.[0];
    this.index += found?.length ?? 0;
    return found || undefined;
  }

  readType(tag: Tag, isLoose: boolean): void {
    const { text } = this;
    const before = this.index;
    this.match(tag.subject ? /[^\S\n]*/y : /\s*/y);
    const open = this.index;
    if (text[open] !== "{" || text[open + 1] === "@") {
      const word = isLoose && !text.slice(before, open).includes("\n") && this.match(LOOSE_TYPE);
      if (word) this.#setType(tag, open, this.index);
      else this.index = before;
      return;
    }
    const close = closingBracket(text, open);
    if (close >= 0) {
      this.#setType(tag, open + 1, close);
      this.index = close + 1;
      return;
    }
    // Unclosed: the type runs to the line's last brace, or else to the first space.
    const line = text.slice(open).split("\n", 1)[0]!;
    this.index = open + (line.lastIndexOf("}") + 1 || /^\S*/.exec(line)![0].length);
    this.#setType(tag, open + 1, this.index);
    if (tag.type) tag.type.unclosed = true;
  }

  #setType(tag: Tag, start: number, end: number): void {
    const text = this.text.slice(start, end).trim();
    const offset = this.body.offsetOf(start);
    if (text) tag.type = { text, offset, length: this.body.offsetOf(end) - offset };
  }

  readSubject(tag: Tag, form: "parameter" | "path"): void {
    const before = this.index;
    this.match(NAME_MAY_WRAP.has(tag.name) ? /\s*/y : /[^\S\n]*/y);
    tag.subjectOffset = this.body.offsetOf(this.index);
    const generic = tag.name === "typedef" || tag.name === "callback" ? this.match(GENERIC_NAME) : undefined;
    if (generic) {
      const open = generic.indexOf("<");
      [tag.subject, tag.typeParameters] = [generic.slice(0, open).replace(/\.$/, ""), generic.slice(open + 1, -1)];
    } else if (tag.name === "member" && this.text[this.index] === "[") this.#readOptionalName(tag);
    else if (form === "path") tag.subject = this.match(PATH)?.replace(/[;,]$/, "");
    else if (this.text[this.index] === "[") this.#readOptionalName(tag);
    else {
      tag.subject = this.match(PARAMETER_NAME);
      tag.defaultValue = tag.subject && this.match(/=\S+/y)?.slice(1);
      if (tag.subject?.endsWith("?")) [tag.subject, tag.optional] = [tag.subject.slice(0, -1), true];
    }
    if (!tag.subject) this.index = before;
  }

  /** `[name]`, `[name = [0, 100]]` */
  #readOptionalName(tag: Tag): void {
    const { text } = this;
    const open = this.index;
    const close = closingBracket(text, open);
    const inner = close < 0 ? this.match(/\S+/y)!.slice(1) : text.slice(open + 1, close);
    if (close >= 0) this.index = close + 1;
    const equals = inner.indexOf("=");
    tag.subject = (equals < 0 ? inner : inner.slice(0, equals)).trim();
    // `[options].name`
    if (text[this.index] === ".") tag.subject += this.match(/\.[\p{ID_Continue}$.]+/uy) ?? "";
    tag.defaultValue = equals < 0 ? undefined : inner.slice(equals + 1).trim() || undefined;
    tag.optional = true;
  }
}
