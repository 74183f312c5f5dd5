// A manifest or a config file as text and as JSON, and places in it for messages.
import { createRequire } from "node:module";
import { posix } from "node:path";
import type * as Jsonc from "jsonc-parser";
import type { Location } from "../diagnostics/locate.js";
import { readText } from "./read-text.js";
import { UsageError } from "../model/options.js";
import type { JsonPath } from "../model/json.js";

/** jsonc-parser is loaded on demand, since only comments and faults need it. */
export const jsonc = (): typeof Jsonc => createRequire(import.meta.url)("jsonc-parser") as typeof Jsonc;

export class TextFile {
  /** Relative to the working folder. */
  readonly name: string;
  readonly text: string;

  constructor(
    readonly path: string,
    cwd: string,
  ) {
    this.name = posix.relative(cwd, path);
    try {
      this.text = readText(path);
    } catch (error) {
      const { code, message } = error as NodeJS.ErrnoException;
      const cause = code === "ENOENT" ? "does not exist" : `cannot be read: ${code ?? message}`;
      throw new UsageError(`${this.name || "."} ${cause}.`);
    }
  }

  /** Comments and trailing commas are allowed. */
  json(): unknown {
    try {
      return JSON.parse(this.text);
    } catch {
      const errors: Jsonc.ParseError[] = [];
      const tree = jsonc().parseTree(this.text, errors, { allowTrailingComma: true });
      if (tree && errors.length === 0) return jsonc().getNodeValue(tree);
      const { error, offset } = errors[0]!;
      const cause = jsonc()
        .printParseErrorCode(error)
        .replace(/\B[A-Z]/g, " $&");
      throw this.fault(this.placeAt(offset), `This is not valid JSON: ${cause.toLowerCase()}.`);
    }
  }

  /** The place of a key or an item; failing that, of the nearest one around it. */
  placeOf(path: JsonPath): Location {
    const tree = jsonc().parseTree(this.text);
    const node = tree && jsonc().findNodeAtLocation(tree, path);
    if (!node) return path.length ? this.placeOf(path.slice(0, -1)) : this.placeAt(0);
    return this.placeAt((node.parent?.type === "property" ? node.parent : node).offset);
  }

  placeAt(offset: number): Location {
    const lines = this.text.slice(0, offset).split("\n");
    return { file: this.name, line: lines.length, column: lines.at(-1)!.length + 1 };
  }

  fault({ line, column }: Omit<Location, "file">, message: string): UsageError {
    return new UsageError(`${this.name}:${line}:${column}: ${message}`);
  }
}
