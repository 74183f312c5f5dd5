import { isUtf8 } from "node:buffer";
import { readFileSync } from "node:fs";
import { GENERATED_MARK } from "../model/mark.js";
import { digestOf } from "./digest.js";
import { observe } from "./observations.js";

/** The one place where a user's file becomes text: any common encoding, no byte-order mark, and `\n` for line ends. */
export function readText(file: string): string {
  return toText(readBytes(file));
}

export function readBytes(file: string): Buffer {
  try {
    const bytes = readFileSync(file);
    observe("bytes", file, () => digestOf(bytes));
    return bytes;
  } catch (error) {
    observe("bytes", file, () => String((error as NodeJS.ErrnoException).code));
    throw error;
  }
}

/** Whether a declaration file is one of ours. One that cannot be read is not, and is reported when it is loaded. */
export function isGenerated(file: string): boolean {
  let isMarked = false;
  try {
    isMarked = toText(readFileSync(file)).startsWith(GENERATED_MARK);
  } catch {
    // An unreadable file is not ours.
  }
  observe("generated", file, () => String(isMarked));
  return isMarked;
}

export function toText(bytes: Buffer): string {
  const text = decode(bytes);
  // `\r\r\n` is a CRLF that was converted twice.
  return text.includes("\r") ? text.replace(/\r\r\n|\r\n?/g, "\n") : text;
}

function decode(bytes: Buffer): string {
  const wide = utf16Order(bytes);
  if (wide) return new TextDecoder(wide).decode(bytes);
  const start = bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf ? 3 : 0;
  return isUtf8(bytes) ? bytes.toString("utf8", start) : decodeMixed(bytes.subarray(start));
}

/** By the byte-order mark, or else by the zero bytes that ASCII has in UTF-16 and that no other text holds. */
export function utf16Order(bytes: Buffer): "utf-16le" | "utf-16be" | undefined {
  const [first, second, third, fourth] = bytes;
  if ((first === 0xff && second === 0xfe) || (first && second === 0 && fourth === 0)) return "utf-16le";
  if ((first === 0xfe && second === 0xff) || (first === 0 && second && third === 0)) return "utf-16be";
  return undefined;
}

/** Windows-1252, but for the runs of bytes that are valid UTF-8: one pasted accent must not spoil the others. */
function decodeMixed(bytes: Buffer): string {
  const legacy = new TextDecoder("windows-1252");
  return bytes.toString("latin1").replace(/[\x80-\xff]+/g, (run) => {
    const part = Buffer.from(run, "latin1");
    // A letter before a closing quote, as in „groß“, is valid UTF-8 by chance.
    const isPasted = isUtf8(part) && (run.length > 3 || "\xc2\xc3\xe2".includes(run[0]!));
    // Without `stream`, some versions of Node decode it as Latin-1, which has no € and no curly quotes.
    return isPasted ? part.toString("utf8") : legacy.decode(part, { stream: true });
  });
}
