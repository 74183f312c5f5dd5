// The hooks that see all doclets at once. The scan reads one file at a time, so they need every file read beforehand.
import { ts } from "ts-morph";
import type { Doclet } from "../../doclet/index.js";
import type { ExplainedDoclet } from "../../model/explained-doclet.js";
import type { Comment } from "../../syntax/comments.js";
import { memberNamed } from "../doclets/longnames.js";
import { plainCopy } from "../doclets/plain-copy.js";
import { namingOf, restoreFields, settleName } from "./changed-doclet.js";
import { Plugins } from "./plugins.js";
import type { PlacedDoclet } from "./reader.js";
import { type Parts, rename, retag } from "./retag.js";

interface Noted {
  placed: PlacedDoclet;
  parts(): Parts;
  /** It describes no code, so its tags are all that names it. */
  standsAlone: boolean;
}

interface Reading {
  comments: Comment[];
  parts: Map<Comment, Doclet[]>;
}

export class EarlyReading {
  readonly texts = new Map<string, string>();
  readonly #readings = new Map<string, Reading>();
  readonly #noted: Noted[] = [];

  note(placed: PlacedDoclet, parts: () => Parts, standsAlone: boolean): void {
    this.#noted.push({ placed, parts, standsAlone });
  }

  keep({ fileName, text }: ts.SourceFile, reading: Reading): void {
    this.texts.set(fileName, text);
    this.#readings.set(fileName, reading);
  }

  /** What was read of a file, for the comments of a later parse of the same text. */
  readingFor({ fileName }: ts.SourceFile, fresh: Comment[]): Reading | undefined {
    const reading = this.#readings.get(fileName);
    if (!reading) return undefined;
    const byStart = new Map(fresh.map((comment) => [comment.start, comment]));
    const pairs = reading.comments.map(
      (old) => [(old.end > old.start && byStart.get(old.start)) || old, reading.parts.get(old) ?? []] as const,
    );
    return { comments: pairs.map(([comment]) => comment).sort((a, b) => a.start - b.start), parts: new Map(pairs) };
  }

  /** Runs the hooks, and carries what they change, remove and add back into the tags. */
  complete(plugins: Plugins, sourcefiles: string[]): void {
    const noted = this.#noted.filter(({ placed }) => !placed.isDropped);
    const befores = noted.map(({ placed }) => plainCopy(placed.doclet));
    const event = { sourcefiles: [...sourcefiles], doclets: noted.map(({ placed }) => placed.doclet) };
    plugins.emit("parseComplete", event);
    plugins.emit("processingComplete", event);

    const left = new Set(Array.isArray(event.doclets) ? event.doclets : noted.map(({ placed }) => placed.doclet));
    for (const [index, { placed, parts, standsAlone }] of noted.entries()) {
      const [before, { doclet }] = [befores[index]!, placed];
      if (!left.delete(doclet)) doclet.ignore = placed.isDropped = true;
      restoreFields(doclet, before);
      settleName(doclet, before);
      retag(before, doclet, parts());
      if (doclet.longname === before.longname) continue;
      placed.former ??= namingOf(before);
      if (standsAlone && ["function", "member", "constant", "event"].includes(doclet.kind))
        rename(parts().whole(), doclet);
    }
    for (const doclet of left) this.#add(doclet);
  }

  /** A doclet of a plugin's own becomes a comment at the end of the file that it names, or else of its owner's. */
  #add(doclet: ExplainedDoclet): void {
    const { kind, name, memberof, scope, meta } = Object(doclet) as ExplainedDoclet;
    const owner = this.#noted.find(({ placed }) => placed.doclet.longname === memberof)?.placed.file;
    const file = [`${meta?.path}/${meta?.filename}`, owner, ...this.texts.keys()].find(
      (each) => each && this.texts.has(each),
    );
    if (!file || typeof kind !== "string" || typeof (doclet.longname ?? name) !== "string") return;
    const end = this.texts.get(file)!.length;
    const part: Doclet = { start: end, end, description: "", tags: [] };
    const longname = doclet.longname ?? (memberof ? memberNamed(memberof, name, scope).longname : name);
    retag({ comment: "", meta, name: "", longname: "", kind: "" }, doclet, {
      all: [part],
      whole: () => part,
      call: () => part,
      isClass: false,
    });
    rename(part, { ...doclet, longname });
    const comment = { start: end, end, anchor: Infinity, within: [] };
    this.#readings.get(file)!.comments.push(comment);
    this.#readings.get(file)!.parts.set(comment, [part]);
  }
}
