// Reads the doclets of a project's files, and passes each through the plugins.
import { readFileSync } from "node:fs";
import { ts } from "ts-morph";
import type { Settings } from "../../model/settings.js";
import type { Doclet } from "../../doclet/index.js";
import { type Comment, findDocComments } from "../../syntax/comments.js";
import { parseSource } from "../../types/index.js";
import { readComment } from "./comment-reader.js";
import type { JsdocOpts } from "../config/conf-file.js";
import type { ExplainedDoclet } from "../../model/explained-doclet.js";
import { describesClass, type Entry, FileDoclets } from "../doclets/file-doclets.js";
import { memberNamed, type Naming, PUNCTUATION, splitLongname } from "../doclets/longnames.js";
import type { Plugins } from "./plugins.js";
import { type Parts, rename, retag } from "./retag.js";
import type { CodeSymbol } from "../doclets/symbols.js";

/** A doclet, with the places by which its declaration is found. It holds no syntax, so a file's tree can be freed. */
export interface PlacedDoclet {
  doclet: ExplainedDoclet;
  file: string;
  /** Where its code, its name and its value start, and the tags that may name it. */
  offsets: number[];
  /** Its tags as written and by their main spelling, in lower case. */
  titles: string[];
  /** The name that it had before a plugin changed it. */
  former?: Naming;
  /** A plugin kept it out of the results. */
  isDropped?: boolean;
}

export interface FileReading {
  comments: Comment[];
  parts: Map<Comment, Doclet[]>;
}

export const isJavaScript = (file: string): boolean => !/\.[cm]?tsx?$/.test(file);

export class DocletReader {
  readonly #placed = new Map<string, PlacedDoclet[]>();
  readonly #methods: object;

  constructor(
    readonly settings: Settings,
    readonly plugins: Plugins,
  ) {
    this.#methods = plugins.dictionary.docletMethods();
  }

  /** A file's text in the config's encoding, as the plugins leave it. */
  textOf(filename: string, text: string): string {
    const encoding = (this.settings.jsdocConfig?.opts as JsdocOpts | undefined)?.encoding ?? "utf8";
    const source = /^utf-?8$/i.test(encoding) ? text : readFileSync(filename, encoding as BufferEncoding);
    const event = { filename, source: source.replace(/^\uFEFF/, "").replace(/\r\n?/g, "\n") };
    const at = { file: filename, offset: 0 };
    this.plugins.emit("fileBegin", { filename }, at);
    this.plugins.emit("beforeParse", event, at);
    return String(event.source ?? "");
  }

  /** The doclets of a file, which is parsed if the scan has not brought it here. */
  docletsOf(file: string, text: string): PlacedDoclet[] {
    if (!this.#placed.has(file) && isJavaScript(file)) this.read(parseSource(file, text, ts.ScriptKind.JSX));
    return this.#placed.get(file) ?? [];
  }

  read(source: ts.SourceFile): FileReading {
    const comments = findDocComments(source);
    const reading: FileReading = { comments: [...comments], parts: new Map() };
    const placed: PlacedDoclet[] = [];
    this.#placed.set(source.fileName, placed);
    const read = (comment: Comment): Doclet[] => {
      if (!reading.parts.has(comment)) reading.parts.set(comment, this.#readComment(comment, source));
      return reading.parts.get(comment)!;
    };
    const onEntry = (entry: Entry): void => {
      const titles = entry.parts.flatMap(({ tags }) => tags.flatMap((tag) => [tag.name, tag.written.toLowerCase()]));
      const offsets = offsetsOf(entry, source);
      const changes = this.plugins.isEmpty || isLocal(entry) ? {} : this.#runPlugins(entry, source, reading);
      if (entry.doclet.name && !isLocal(entry))
        placed.push({ doclet: entry.doclet, file: source.fileName, offsets, titles, ...changes });
    };
    const wantsBareCode = this.plugins.listensTo("newDoclet");
    new FileDoclets({ source, comments, wantsBareCode, rootDir: this.settings.rootDir, read, onEntry }).walk();
    this.plugins.emit("fileComplete", { filename: source.fileName, source: source.text });
    reading.comments.sort((a, b) => a.start - b.start);
    return reading;
  }

  #readComment(comment: Comment, source: ts.SourceFile): Doclet[] {
    const { start, end } = comment;
    const event = { comment: source.text.slice(start, end), filename: source.fileName, range: [start, end] };
    if (this.plugins.listensTo("jsdocCommentFound")) {
      const { line, character } = source.getLineAndCharacterOfPosition(start);
      Object.assign(event, { lineno: line + 1, columnno: character });
      this.plugins.emit("jsdocCommentFound", event, { file: source.fileName, offset: start });
    }
    const text = String(event.comment ?? "");
    return text.startsWith("/**")
      ? readComment(text, comment, (title) => this.plugins.dictionary.synonymOf(title))
      : [];
  }

  #runPlugins(entry: Entry, source: ts.SourceFile, reading: FileReading): Partial<PlacedDoclet> {
    const { doclet, parts, symbol } = entry;
    const { dictionary } = this.plugins;
    const ownTags = parts.flatMap(({ tags }) => tags.filter((tag) => dictionary.definitionOf(tag)));
    if (ownTags.length === 0 && !this.plugins.listensTo("newDoclet")) return {};

    const before = structuredClone(doclet);
    Object.setPrototypeOf(doclet, this.#methods);
    // A tag that is defined has the fields that its definition gives it, and no place in `tags`.
    doclet.tags = doclet.tags?.filter(({ originalTitle }) => !ownTags.some(({ written }) => written === originalTitle));
    if (!doclet.tags?.length) delete doclet.tags;
    for (const tag of ownTags) this.plugins.tag(doclet, tag, source.fileName);
    restoreFields(doclet, before);
    settleName(doclet, before);

    const event = { doclet, defaultPrevented: false, preventDefault: () => void (event.defaultPrevented = true) };
    const tagged = { ...namingOf(doclet), alias: doclet.alias };
    if (doclet.name) this.plugins.emit("newDoclet", event, { file: source.fileName, offset: before.meta.range[0] });
    Object.assign(doclet, event.doclet, event.defaultPrevented && { ignore: true });
    Object.setPrototypeOf(doclet, Object.prototype);
    restoreFields(doclet, before);
    settleName(doclet, tagged);

    retag(before, doclet, partsOf(entry, source, reading));
    const isRenamed = doclet.name !== "" && doclet.longname !== before.longname;
    // Types and classes are found by their old names too, so those are renamed after linking.
    const isByTags = !symbol && (!before.name || ["function", "member", "constant", "event"].includes(doclet.kind));
    if (isRenamed && isByTags) rename(parts[0]!, doclet);
    return { isDropped: event.defaultPrevented, ...(isRenamed && { former: namingOf(before) }) };
  }
}

/** A variable in a function's body that has no comment. */
function isLocal({ doclet, symbol }: Entry): boolean {
  const isInFunction = doclet.memberof !== undefined && !/^module:[^#~]*$/.test(doclet.memberof);
  return doclet.undocumented === true && symbol?.form === "local" && isInFunction;
}

function offsetsOf({ parts, symbol }: Entry, source: ts.SourceFile): number[] {
  const tags = parts.flatMap((part) => part.tags.filter(({ name }) => name !== "param" && name !== "property"));
  return [
    ...[symbol?.key, symbol?.node, symbol?.value].flatMap((node) => node?.getStart(source) ?? []),
    ...tags.flatMap(({ offset, subjectOffset }) => [offset, subjectOffset ?? offset]),
    ...parts.map(({ start }) => start),
  ];
}

const namingOf = ({ name, longname, memberof, scope }: Naming): Naming => ({ name, longname, memberof, scope });

/** A field that the later stages count on goes back to what it was, if a plugin has given it another type. */
function restoreFields(doclet: ExplainedDoclet, before: ExplainedDoclet): void {
  for (const field of ["name", "longname", "kind", "comment", "meta"])
    if (typeof doclet[field] !== typeof before[field] || doclet[field] === null) doclet[field] = before[field];
  if (typeof doclet.memberof !== "string" || !doclet.memberof) delete doclet.memberof;
  if (doclet.scope && !Object.hasOwn(PUNCTUATION, doclet.scope)) doclet.scope = before.scope;
  doclet.meta.code ??= before.meta.code;
}

/** A plugin may change one of the fields that name a doclet and leave the others behind. */
function settleName(doclet: ExplainedDoclet, before: Naming & { alias?: unknown }): void {
  const { name, longname, memberof, scope, alias } = doclet;
  if (!name || doclet.kind === "module" || doclet.kind === "file") return;
  let naming: Naming;
  if (name !== before.name || memberof !== before.memberof || scope !== before.scope) {
    const isMadeGlobal = scope === "global" && before.scope !== "global";
    const isOwned = memberof && !isMadeGlobal && !name.startsWith(`${memberof}.`);
    naming = isOwned ? memberNamed(memberof, name, scope === "global" ? "static" : scope) : splitLongname(name);
  } else if (longname && longname !== before.longname) naming = splitLongname(longname);
  else if (typeof alias === "string" && alias !== before.alias) naming = splitLongname(alias);
  else return;
  delete doclet.memberof;
  Object.assign(doclet, naming);
  doclet.kind ||= "member";
}

function partsOf({ parts, symbol }: Entry, source: ts.SourceFile, reading: FileReading): Parts {
  const isClass = symbol?.value !== undefined && ts.isClassLike(symbol.value);
  const all = [...parts];
  const whole = (): Doclet => {
    if (!all[0] || (isClass && !describesClass(all[0], symbol))) all.unshift(addComment(symbol!, source, reading));
    return all[0]!;
  };
  return { all, isClass, whole, call: () => all.at(-1) ?? whole() };
}

/** An empty comment right before bare code. */
function addComment({ hosts: [host] }: CodeSymbol, source: ts.SourceFile, { comments, parts }: FileReading): Doclet {
  const start = host!.getStart(source);
  const comment = { start, end: start, anchor: host!.pos, within: [] };
  const part = { start, end: start, description: "", tags: [] };
  comments.push(comment);
  parts.set(comment, [part]);
  return part;
}
