// Gives a JSON file a new value, in the manner in which it was written. jsonc-parser's own edits reformat their
// neighbours, and cannot move a key.
import type { Node } from "jsonc-parser";
import { isRecord } from "../model/json.js";
import { jsonc } from "../project/text-file.js";
import { type RawText, rawTextOf } from "./raw-text.js";

/** A member of an object or an item of a list, as it is to be. `index` is its place among those that are written. */
interface Part {
  key: string;
  value: unknown;
  index?: number;
  /** A later member has the same key, as the comments of a package.json do. */
  isShadowed?: boolean;
}

/** What is unchanged keeps its very bytes. */
export function rewriteJson(bytes: Buffer, value: unknown): Buffer {
  const raw = rawTextOf(bytes);
  const { text } = raw;
  const root = jsonc().parseTree(text)!;
  const printed = new Rewriter(raw, root).print(value, root, "");
  return raw.toBytes(text.slice(0, root.offset) + printed + text.slice(end(root)));
}

/** The file's value as npm reads it, and as `rewriteJson` compares it. */
export function valueOfJson(bytes: Buffer): unknown {
  const raw = rawTextOf(bytes);
  return jsonc().parse(raw.decode(raw.text));
}

class Rewriter {
  readonly #lineEnd: string;
  readonly #indent: string;
  readonly #colon: string;
  readonly #space: string;

  constructor(
    readonly raw: RawText,
    root: Node,
  ) {
    const { text } = raw;
    const [key, value] = root.children?.[0]?.children ?? [];
    this.#lineEnd = /\r\n|\r|\n/.exec(text)?.[0] ?? "\n";
    this.#indent = /[\r\n]([ \t]+)"/.exec(text)?.[1] ?? "  ";
    this.#colon = key && value ? text.slice(end(key), value.offset) : ": ";
    this.#space = this.#colon.endsWith(" ") ? " " : "";
  }

  /** `margin` is the indentation of the line that it starts on; there is none inside a container of one line. */
  print(wanted: unknown, node: Node | undefined, margin: string | undefined): string {
    if (node && isSame(this.#valueOf(node), wanted)) return this.#textOf(node);
    if (typeof wanted === "string" && node?.type === "string") return this.#editedString(wanted, node);
    const isList = Array.isArray(wanted);
    if (!isList && !isRecord(wanted)) return this.raw.encode(JSON.stringify(wanted));

    const { text } = this.raw;
    const isSameKind = node?.type === (isList ? "array" : "object");
    const children = isSameKind ? node.children! : [];
    const gaps = children.map((child, index) =>
      text.slice(index ? end(children[index - 1]!) : node!.offset + 1, child.offset),
    );
    const isFlat = margin === undefined || (isList && wanted.every((item) => typeof item === "string"));
    const flatLead = isList ? "" : this.#space;
    const lead = gaps[0] ?? (isFlat ? flatLead : this.#lineEnd + margin + this.#indent);
    const inner = /[\r\n]([ \t]*)$/.exec(lead)?.[1];
    const separator = `,${inner === undefined ? this.#space : this.#lineEnd + inner}`;
    const newTail = isFlat ? lead : this.#lineEnd + margin;
    const tail = children.length ? text.slice(end(children.at(-1)!), end(node!) - 1) : newTail;

    const parts = isList ? this.#items(wanted, children) : this.#members(wanted, children);
    const printed = parts.map((part, position) => {
      const child = part.index === undefined ? undefined : children[part.index];
      const gap = position === 0 ? lead : (part.index && gaps[part.index]) || separator;
      if (part.isShadowed) return gap + this.#textOf(child!);
      if (isList) return gap + this.print(part.value, child, inner);
      const old = child?.children![1];
      const label = old ? text.slice(child.offset, old.offset) : this.print(part.key, undefined, inner) + this.#colon;
      // A value that is put inside a new object keeps its spelling.
      const moved = !isSameKind && node && isSame(this.#valueOf(node), part.value) ? node : undefined;
      return gap + label + this.print(part.value, old ?? moved, inner);
    });
    const [open, close] = isList ? "[]" : "{}";
    return `${open}${printed.join("")}${printed.length ? tail : ""}${close}`;
  }

  /** A list is either edited item by item, or gains items. */
  #items(wanted: unknown[], children: Node[]): Part[] {
    if (wanted.length === children.length) return wanted.map((value, index) => ({ key: "", value, index }));
    let next = 0;
    return wanted.map((value) => {
      const isWritten = next < children.length && isSame(this.#valueOf(children[next]!), value);
      return { key: "", value, index: isWritten ? next++ : undefined };
    });
  }

  #members(wanted: Record<string, unknown>, children: Node[]): Part[] {
    const written = children.map((child) => this.#valueOf(child.children![0]!) as string);
    const keys = Object.keys(wanted).filter((key) => wanted[key] !== undefined);
    const parts = written
      .map((key, index): Part => ({ key, value: wanted[key], index, isShadowed: written.lastIndexOf(key) > index }))
      .filter(({ key }) => keys.includes(key) || key === "__proto__");
    for (const part of parts) if (part.key === "__proto__") part.isShadowed = true;

    // An object puts its numeric keys first and has each key once, so only another object's order compares with it.
    const oldOrder = Object.keys(Object.fromEntries(written.map((key) => [key, 0])));
    const kept = keys.filter((key) => written.includes(key));
    const isReordered = !isSame(
      kept,
      oldOrder.filter((key) => keys.includes(key)),
    );
    if (isReordered) parts.sort((a, b) => keys.indexOf(a.key) - keys.indexOf(b.key));

    for (const [position, key] of keys.entries()) {
      if (written.includes(key)) continue;
      const isLast = !keys.slice(position).some((each) => written.includes(each));
      const at = isLast ? parts.length : parts.findLastIndex((part) => part.key === keys[position - 1]) + 1;
      parts.splice(at, 0, { key, value: wanted[key] });
    }
    return parts;
  }

  /** A script gains a command, and keeps its escapes, and the bytes that do not decode. */
  #editedString(wanted: string, node: Node): string {
    let rest = wanted;
    let printed = "";
    const encoded = (part: string): string => this.raw.encode(JSON.stringify(part).slice(1, -1));
    for (const [spelling] of this.#textOf(node).matchAll(/(?:\\u\w{4})+|\\.|[\u0080-\uffff]+/g)) {
      const meaning = jsonc().parse(`"${this.raw.decode(spelling)}"`) as string;
      const at = rest.indexOf(meaning);
      if (at < 0) continue;
      printed += encoded(rest.slice(0, at)) + spelling;
      rest = rest.slice(at + meaning.length);
    }
    return `"${printed}${encoded(rest)}"`;
  }

  #textOf(node: Node): string {
    return this.raw.text.slice(node.offset, end(node));
  }

  #valueOf(node: Node): unknown {
    return jsonc().parse(this.raw.decode(this.#textOf(node)));
  }
}

/** The order of keys counts. */
const isSame = (a: unknown, b: unknown): boolean => JSON.stringify(a) === JSON.stringify(b);

function end({ offset, length }: Node): number {
  return offset + length;
}
