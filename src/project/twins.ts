// A declaration file beside a script: the author's word on it, or only what a generator once made of it.
import { posix } from "node:path";
import { parseMark } from "../model/mark.js";
import { statOf } from "./disk.js";
import { isGenerated } from "./generated.js";
import { GitIgnore } from "./git-ignore.js";
import { declarationName } from "./paths.js";
import { readText } from "./read-text.js";
import { isSystemError } from "./system-error.js";

/** What shows that a twin is a generator's output. */
export type OutputSign = "map" | "ignored" | "moved";

const MAP_COMMENT = /^\/\/[#@] sourceMappingURL=.*\s*$(?![^])/m;

export class Twins {
  readonly #git = new GitIgnore();
  /** The files that are passed over, since they are about to be replaced by overrides. */
  retired?: (file: string) => boolean;

  /** The declaration file that takes the place of a script. */
  handwrittenFor(script: string): string | undefined {
    const twin = twinOf(script);
    return twin && !this.retired?.(twin) && !this.#signOfOutput(twin, script) ? twin : undefined;
  }

  /** The declaration file beside a script that another build left there. */
  oldOutputFor(script: string): { file: string; sign: OutputSign } | undefined {
    const file = twinOf(script);
    const sign = file && this.#signOfOutput(file, script);
    return sign ? { file, sign } : undefined;
  }

  #signOfOutput(twin: string, script: string): OutputSign | undefined {
    const text = textOf(twin);
    const mark = parseMark(text);
    // A copy of the script's own declarations is the author's. Those of another file came along in a move.
    if (mark) return script.endsWith(`/${mark.source.replace(/^(\.\.\/)+/, "")}`) ? undefined : "moved";
    // If the script is compiled too, both come from TypeScript, and the declarations know more.
    if (MAP_COMMENT.test(text)) return MAP_COMMENT.test(textOf(script)) || isFromTypeScript(twin) ? undefined : "map";
    const folder = posix.dirname(script);
    return this.#git.ignores(twin, folder) && !this.#git.ignores(script, folder) ? "ignored" : undefined;
  }
}

function twinOf(script: string): string | undefined {
  const twin = declarationName(script);
  return /\.[cm]?jsx?$/.test(script) && statOf(twin)?.isFile() && !isGenerated(twin) ? twin : undefined;
}

/** The script that a declaration file stands beside. */
export function scriptBeside(file: string): string | undefined {
  const scripts = [file.replace(/\.d\.([cm]?)ts$/, ".$1js"), file.replace(/\.d\.ts$/, ".jsx")];
  return scripts.find((each) => each !== file && statOf(each)?.isFile());
}

/**
 * Whether a twin looks like what tsc made of an earlier version of the script. tsc writes no blank lines, and copies
 * each comment whole, with the types that an author would not repeat above a typed signature.
 */
export function isLikeOldOutput(twin: string, script: string): boolean {
  const declared = textOf(twin);
  if (declared.includes("\n\n")) return false;
  const [copied, current] = [typedComments(declared), typedComments(textOf(script))];
  return current.length > 0 && copied.some((comment) => !current.includes(comment));
}

/** Without their white space, which tsc changes. */
function typedComments(text: string): string[] {
  const comments = text
    .split("*/")
    .flatMap((part) => (part.includes("/**") ? part.slice(part.lastIndexOf("/**")) : []));
  return comments
    .filter((each) => /@(param|returns?|type)\s+\{(?!@)/.test(each))
    .map((each) => each.replace(/\s/g, ""));
}

function isFromTypeScript(twin: string): boolean {
  try {
    const { sources } = JSON.parse(textOf(`${twin}.map`)) as { sources: string[] };
    return sources.some((source) => /\.[cm]?tsx?$/.test(source));
  } catch {
    return false; // A map that is missing or damaged tells nothing.
  }
}

/** A file that cannot be read is reported when it is loaded. */
function textOf(file: string): string {
  try {
    return statOf(file) ? readText(file) : "";
  } catch (error) {
    if (isSystemError(error)) return "";
    throw error;
  }
}
