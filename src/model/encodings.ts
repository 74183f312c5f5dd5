/** A JSDoc config names its encoding as Node's `Buffer` does. */
const NODE_NAMES = new Map([
  ["utf16le", "utf-16le"],
  ["ucs2", "utf-16le"],
  ["binary", "latin1"],
]);

/** The standard name of an encoding. Nothing if the platform does not know the label. */
export function encodingNamed(label: string): string | undefined {
  try {
    return new TextDecoder(NODE_NAMES.get(label.toLowerCase()) ?? label).encoding;
  } catch {
    return undefined;
  }
}
