import { readFileSync } from "node:fs";

/** The one place where a user's file becomes text: any common encoding, no byte-order mark, and `\n` for line ends. */
export function readText(file: string): string {
  const text = decode(readFileSync(file));
  return text.includes("\r") ? text.replace(/\r\n?/g, "\n") : text;
}

function decode(bytes: Buffer): string {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return new TextDecoder("utf-16le").decode(bytes);
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return new TextDecoder("utf-16be").decode(bytes);
  return new TextDecoder("utf-8").decode(bytes);
}
