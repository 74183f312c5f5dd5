// A file as text that can be edited and turned back without loss, also where its bytes do not decode.

export interface RawText {
  /** A character for each byte, or for each unit of UTF-16. The byte-order mark is left out. */
  text: string;
  isUtf16: boolean;
  /** What a stretch of `text` means. */
  decode(raw: string): string;
  encode(meaning: string): string;
  /** The file that has this in place of `text`. */
  toBytes(raw: string): Buffer;
}

export function rawTextOf(bytes: Buffer): RawText {
  const opening = bytes.subarray(0, 3).toString("hex");
  const isBigEndian = opening.startsWith("feff");
  if (isBigEndian || opening.startsWith("fffe")) {
    const ordered = (units: Buffer): Buffer => (isBigEndian ? Buffer.from(units).swap16() : units);
    const whole = bytes.length - (bytes.length % 2);
    return {
      text: ordered(bytes.subarray(2, whole)).toString("utf16le"),
      isUtf16: true,
      decode: (raw) => raw,
      encode: (meaning) => meaning,
      toBytes: (raw) => Buffer.concat([ordered(Buffer.from(`\ufeff${raw}`, "utf16le")), bytes.subarray(whole)]),
    };
  }
  const mark = bytes.subarray(0, opening === "efbbbf" ? 3 : 0);
  return {
    text: bytes.toString("latin1", mark.length),
    isUtf16: false,
    decode: (raw) => Buffer.from(raw, "latin1").toString(),
    encode: (meaning) => Buffer.from(meaning).toString("latin1"),
    toBytes: (raw) => Buffer.concat([mark, Buffer.from(raw, "latin1")]),
  };
}
