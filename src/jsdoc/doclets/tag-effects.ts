// What each of JSDoc's own tags does to a doclet.
import { parseTag, type Tag } from "../../doclet/index.js";
import { namingTag } from "../../scan/index.js";
import type { ExplainedDoclet, ExplainedParameter, ExplainedTag } from "../../model/explained-doclet.js";
import { splitLongname, withKindPrefix, withPunctuation } from "./longnames.js";
import { typeFields } from "./type-names.js";

type Effect = (doclet: ExplainedDoclet, tag: Tag) => void;

/** All that follows a tag's title. */
function fullText({ type, subject, optional, defaultValue, text }: Tag): string {
  const name = optional ? `[${subject}${defaultValue === undefined ? "" : `=${defaultValue}`}]` : subject;
  return [type && `{${type.text}}`, name, text.trim()].filter(Boolean).join(" ");
}

export function explainedTag(tag: Tag): ExplainedTag {
  const text = fullText(tag);
  return { title: tag.written.toLowerCase(), originalTitle: tag.written, text, ...(text && { value: text }) };
}

export function parameterOf({ type, subject, optional, defaultValue, text }: Tag): ExplainedParameter {
  const description = (subject ? text.replace(/^[ \t]*-\s*/, "") : text).trim();
  return {
    ...(type && typeFields(type.text)),
    ...(optional && { optional }),
    ...(subject?.startsWith("...") && { variable: true }),
    ...(defaultValue !== undefined && { defaultvalue: literalValue(defaultValue) }),
    ...(description && { description }),
    ...(subject && { name: subject.replace(/^\.\.\./, "") }),
  };
}

function literalValue(text: string): unknown {
  return /^(true|false|null)$/.test(text) ? JSON.parse(text) : String(Number(text)) === text ? Number(text) : text;
}

const firstWord = (tag: Tag): string => tag.type?.text ?? tag.subject ?? tag.text.trim().split(/\s/, 1)[0]!;
const eventName = (tag: Tag): string => withKindPrefix(splitLongname(firstWord(tag)), "event").longname;
const moduleName = (tag: Tag): string =>
  /^(module:|\{@link)/.test(fullText(tag)) ? fullText(tag) : `module:${firstWord(tag)}`;
const exampleText = ({ text }: Tag): string => text.replace(/^\s+/, "");

const set =
  (field: string, value: (tag: Tag) => unknown): Effect =>
  (doclet, tag) =>
    void (doclet[field] = value(tag));
const add =
  (field: string, value: (tag: Tag) => unknown): Effect =>
  (doclet, tag) =>
    void ((doclet[field] ??= []) as unknown[]).push(value(tag));
const flag = (field: string, value: unknown = true): Effect => set(field, () => value);
const all =
  (...effects: Effect[]): Effect =>
  (doclet, tag) =>
    effects.forEach((effect) => effect(doclet, tag));

const typed: Effect = (doclet, { type }) => void Object.assign(doclet, type && typeFields(type.text));

const named: Effect = (doclet, tag) => {
  const isProse = /^(class|function|namespace|mixin)$/.test(tag.name) && !namingTag({ ...BLANK, tags: [tag] });
  if (tag.subject && !isProse) doclet.name = tag.subject;
  else if (tag.name === "class" && fullText(tag)) doclet.classdesc ??= fullText(tag);
};
const BLANK = { start: 0, end: 0, description: "" };

const declares = (kind: string): Effect => all(flag("kind", kind), typed, named);
const access = (level: string): Effect => all(flag("access", level), typed);
const nothing: Effect = () => {};

/** By a tag's main spelling. A tag that is not here goes into the doclet's `tags`. */
export const TAG_EFFECTS: ReadonlyMap<string, Effect> = new Map(
  Object.entries<Effect>({
    abstract: flag("virtual"),
    access: set("access", (tag) => firstWord(tag).toLowerCase()),
    alias: set("alias", (tag) => firstWord(tag).replace(/^\{(.*)\}$/, "$1")),
    async: flag("async"),
    augments: add("augments", firstWord),
    author: add("author", fullText),
    borrows: add("borrowed", ({ text }) => {
      const [from, , as] = text.trim().split(/\s+/);
      return { from, as };
    }),
    callback: all(declares("typedef"), (doclet) => void (doclet.type = { names: ["function"] })),
    class: declares("class"),
    classdesc: set("classdesc", fullText),
    constant: declares("constant"),
    constructs: all(flag("kind", "class"), (doclet, { subject }) => void (doclet.alias = subject ?? doclet.alias)),
    copyright: set("copyright", fullText),
    default: (doclet, tag) => void (doclet.defaultvalue = fullText(tag) || doclet.meta.code.value),
    deprecated: set("deprecated", (tag) => fullText(tag) || true),
    description: set("description", fullText),
    dict: nothing,
    enum: all(flag("isEnum"), typed, (doclet) => void (doclet.kind ||= "member")),
    event: declares("event"),
    example: add("examples", exampleText),
    export: typed,
    exports: all(flag("kind", "module"), set("name", firstWord)),
    external: all(declares("external"), (doclet, { type }) => void (doclet.name ||= type?.text ?? "")),
    file: all(flag("kind", "file"), (doclet, tag) => void (doclet.description = fullText(tag) || doclet.description)),
    final: flag("readonly"),
    fires: add("fires", eventName),
    function: declares("function"),
    generator: flag("generator"),
    global: flag("scope", "global"),
    hideconstructor: flag("hideconstructor"),
    ignore: flag("ignore"),
    implements: add("implements", firstWord),
    inheritdoc: flag("inheritdoc", ""),
    inner: flag("scope", "inner"),
    instance: flag("scope", "instance"),
    interface: declares("interface"),
    kind: set("kind", firstWord),
    lends: nothing,
    license: set("license", fullText),
    listens: add("listens", eventName),
    member: declares("member"),
    memberof: set("memberof", (tag) => withPunctuation(firstWord(tag))),
    mixes: add("mixes", firstWord),
    mixin: declares("mixin"),
    module: declares("module"),
    name: named,
    namespace: declares("namespace"),
    nocollapse: nothing,
    override: flag("override"),
    package: access("package"),
    param: add("params", parameterOf),
    private: access("private"),
    property: add("properties", parameterOf),
    protected: access("protected"),
    public: access("public"),
    readonly: all(flag("readonly"), typed),
    requires: add("requires", moduleName),
    returns: add("returns", parameterOf),
    see: add("see", fullText),
    since: set("since", fullText),
    static: flag("scope", "static"),
    struct: nothing,
    summary: set("summary", fullText),
    suppress: nothing,
    this: set("this", firstWord),
    throws: add("exceptions", parameterOf),
    todo: add("todo", fullText),
    tutorial: add("tutorials", fullText),
    type: typed,
    typedef: declares("typedef"),
    unrestricted: nothing,
    variation: set("variation", (tag) => firstWord(tag).replace(/^\((.*)\)$/, "$1")),
    version: set("version", fullText),
    yields: add("yields", parameterOf),
  }),
);

export function applyTag(doclet: ExplainedDoclet, tag: Tag): void {
  const effect = TAG_EFFECTS.get(tag.name);
  // The scan keeps the type of `@throws` in its text, for the hover.
  if (effect) effect(doclet, tag.name === "throws" ? { ...readTag("returns", tag.text), name: tag.name } : tag);
  else (doclet.tags ??= []).push(explainedTag(tag));
}

/** A tag that no comment holds. */
export function readTag(title: string, text: string): Tag {
  return parseTag(`@${title} ${text}`);
}
