// Gives a JSON text a new value, in the manner in which it was written. jsonc-parser's own edits reformat their
// neighbours, and cannot move a key.
import type { Node } from "jsonc-parser";
import { isRecord } from "../model/json.js";
import { jsonc } from "../project/text-file.js";

/** What is unchanged keeps its very text. */
export function rewriteJson(text: string, value: unknown): string {
  const root = jsonc().parseTree(text)!;
  const lineEnd = /\r\n|\r|\n/.exec(text)?.[0] ?? "\n";
  const unit = /[\r\n]([ \t]+)"/.exec(text)?.[1] ?? "  ";
  const first = root.children?.[0]?.children;
  const colon = first?.[1] ? text.slice(end(first[0]!), first[1].offset) : ": ";
  const space = colon.endsWith(" ") ? " " : "";

  /** `margin` is the indentation of the line that it starts on; there is none inside a container of one line. */
  function print(wanted: unknown, node: Node | undefined, margin: string | undefined): string {
    const written = node && text.slice(node.offset, end(node));
    if (written && JSON.stringify(jsonc().getNodeValue(node)) === JSON.stringify(wanted)) return written;
    const isList = Array.isArray(wanted);
    if (!isList && !isRecord(wanted)) return JSON.stringify(wanted);

    const children = node?.type === (isList ? "array" : "object") ? node.children! : [];
    const gaps = children.map((child, index) =>
      text.slice(index ? end(children[index - 1]!) : node!.offset + 1, child.offset),
    );
    const isFlat = margin === undefined || (isList && wanted.every((item) => typeof item === "string"));
    const lead = gaps[0] ?? (isFlat ? (isList ? "" : space) : lineEnd + margin + unit);
    const inner = /[\r\n]([ \t]*)$/.exec(lead)?.[1];
    const separator = `,${inner === undefined ? space : lineEnd + inner}`;
    const tail = children.length ? text.slice(end(children.at(-1)!), end(node!) - 1) : isFlat ? lead : lineEnd + margin;

    const members = Object.entries(wanted).map(([key, part], position) => {
      const index = isList ? position : children.findIndex((child) => child.children![0]!.value === key);
      const old = isList ? children[index] : children[index]?.children![1];
      const label = isList ? "" : old ? text.slice(children[index]!.offset, old.offset) : JSON.stringify(key) + colon;
      return (position === 0 ? lead : index > 0 && old ? gaps[index]! : separator) + label + print(part, old, inner);
    });
    const [open, close] = isList ? "[]" : "{}";
    return `${open}${members.join("")}${members.length ? tail : ""}${close}`;
  }

  return text.slice(0, root.offset) + print(value, root, "") + text.slice(end(root));
}

function end({ offset, length }: Node): number {
  return offset + length;
}
