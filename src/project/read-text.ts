import { readFileSync } from "node:fs";
import { digestOf } from "./digest.js";
import { observe } from "./observations.js";

/** The one place where a user's file becomes text: no byte-order mark, and `\n` for line ends. */
export function readText(file: string, encoding?: string): string {
  return toText(readBytes(file), encoding);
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

/** Bytes that do not decode become U+FFFD, or throw if `fatal`. */
export function toText(bytes: Buffer, encoding?: string, fatal = false): string {
  const decoder = new TextDecoder(encodingOf(bytes, encoding), { fatal });
  // Without `stream`, some versions of Node decode Windows-1252 as Latin-1, which has no € and no curly quotes.
  const text = decoder.decode(bytes, { stream: decoder.encoding === "windows-1252" });
  // `\r\r\n` is a CRLF that was converted twice.
  return text.includes("\r") ? text.replace(/\r\r\n|\r\n?/g, "\n") : text;
}

const BYTE_ORDER_MARKS = Object.entries({ efbbbf: "utf-8", fffe: "utf-16le", feff: "utf-16be" });

/** As on the web, a byte-order mark wins over the encoding that is named. */
export function encodingOf(bytes: Buffer, named = "utf-8"): string {
  const start = bytes.toString("hex", 0, 3);
  return BYTE_ORDER_MARKS.find(([mark]) => start.startsWith(mark))?.[1] ?? named;
}
