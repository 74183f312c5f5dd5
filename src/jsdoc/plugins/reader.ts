// Reads the doclets of a project's files, and passes each through the plugins.
import { ts } from "ts-morph";
import type { Settings } from "../../model/settings.js";
import type { Doclet } from "../../doclet/index.js";
import { type Comment, findDocComments } from "../../syntax/comments.js";
import { parseSource } from "../../types/index.js";
import { namingOf, restoreFields, settleName } from "./changed-doclet.js";
import { readComment } from "./comment-reader.js";
import type { ExplainedDoclet } from "../../model/explained-doclet.js";
import { describesClass, type Entry, FileDoclets } from "../doclets/file-doclets.js";
import type { Naming } from "../doclets/longnames.js";
import { EarlyReading } from "./early-reading.js";
import type { Plugins } from "./plugins.js";
import { type Parts, rename, retag } from "./retag.js";
import { codeOf, type CodeSymbol } from "../doclets/symbols.js";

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
  /** Set if a plugin waits for all doclets. The files are then read once beforehand, and the scan takes them from here. */
  #early?: EarlyReading;

  constructor(
    readonly settings: Settings,
    readonly plugins: Plugins,
  ) {
    this.#methods = plugins.dictionary.docletMethods();
  }

  /** A file's text as the plugins leave it. */
  textOf(filename: string, text: string): string {
    const known = this.#early?.texts.get(filename);
    if (known !== undefined) return known;
    const event = { filename, source: text };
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

  /** `readAll` brings every file here. Then the plugins' `parseComplete` and `processingComplete` run. */
  readEarly(readAll: () => void): void {
    if (!this.plugins.listensTo("parseComplete") && !this.plugins.listensTo("processingComplete")) return;
    this.#early = new EarlyReading();
    readAll();
    this.#early.complete(this.plugins, this.settings.inputs);
  }

  read(source: ts.SourceFile): FileReading {
    const comments = findDocComments(source);
    const known = this.#early?.readingFor(source, comments);
    if (known) return known;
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
      if (!entry.doclet.name || isLocal(entry)) return;
      placed.push({ doclet: entry.doclet, file: source.fileName, offsets, titles, ...changes });
      this.#early?.note(placed.at(-1)!, () => partsOf(entry, source, reading), !entry.symbol);
    };
    const wantsBareCode = this.plugins.listensTo("newDoclet") || this.plugins.listensTo("symbolFound");
    const onSymbol = (symbol: CodeSymbol, parts: Doclet[]): Doclet[] =>
      this.#symbolFound(symbol, parts, source, reading);
    new FileDoclets({
      source,
      comments,
      wantsBareCode,
      rootDir: this.settings.rootDir,
      read,
      onEntry,
      onSymbol,
    }).walk();
    this.plugins.emit("fileComplete", { filename: source.fileName, source: source.text });
    reading.comments.sort((a, b) => a.start - b.start);
    this.#early?.keep(source, reading);
    return reading;
  }

  /** A plugin may give the symbol another comment. There is no ESTree to show it. */
  #symbolFound(symbol: CodeSymbol, parts: Doclet[], source: ts.SourceFile, reading: FileReading): Doclet[] {
    if (!this.plugins.listensTo("symbolFound")) return parts;
    const [offset, old] = [symbol.node.getStart(source), parts.at(-1)];
    const comment = old ? source.text.slice(old.start, old.end) : "@undocumented";
    const { line, character } = source.getLineAndCharacterOfPosition(offset);
    const place = {
      filename: source.fileName,
      lineno: line + 1,
      columnno: character,
      range: [offset, symbol.node.end],
    };
    const event = { ...place, comment, code: codeOf(symbol) };
    this.plugins.emit("symbolFound", event, { file: source.fileName, offset });
    if (event.comment === comment) return parts;

    const part = old ?? addComment(symbol, source, reading);
    const text = String(event.comment).startsWith("/**") ? event.comment : `/** ${event.comment} */`;
    const { description = "", tags = [] } =
      readComment(text, part, (title) => this.plugins.dictionary.synonymOf(title)).at(-1) ?? {};
    return [...parts.slice(0, -1), Object.assign(part, { description, tags })];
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
