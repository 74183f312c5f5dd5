import { createColors } from "picocolors";

export type Colours = ReturnType<typeof createColors>;

export function coloursFor(stream: NodeJS.WriteStream): Colours {
  return createColors(stream.isTTY === true && !process.env.NO_COLOR && process.env.TERM !== "dumb");
}

/** Text from a source, without the characters that a terminal would act on. Each becomes one, so columns stay right. */
export function printable(text: string): string {
  return text.replace(/[\p{Cc}\u2028\u2029\u202a-\u202e\u2066-\u2069]/gu, (char) =>
    char === "\t" || char === "\n" ? " " : "\ufffd",
  );
}

/** `JSON.stringify` escapes only some control characters. */
export function printableJson(value: unknown, indentation: number): string {
  return JSON.stringify(value, undefined, indentation).replace(
    /[\u007f-\u009f\u2028\u2029\u202a-\u202e\u2066-\u2069]/g,
    (char) => `\\u${char.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}

export function print(stream: NodeJS.WriteStream, lines: string[]): void {
  if (lines.length) stream.write(`${lines.join("\n")}\n`);
}

export function diffLines(lines: string[], { red, green, dim }: Colours): string[] {
  return lines.map((line) => `  ${(line[0] === "-" ? red : line[0] === "+" ? green : dim)(printable(line))}`);
}

export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}
