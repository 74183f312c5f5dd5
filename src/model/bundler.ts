// What a bundler tells the build that its plugin runs.
import type { Resolution } from "./project.js";
import type { OutputFile } from "./result.js";

/** A script that the bundler writes for one source. */
export interface Chunk {
  source: string;
  /** The declaration file beside it. */
  output: string;
  /** Absent if the bundler leaves the source's `module.exports` as it is. */
  exports?: string[];
  /** It is no entry, so it may export only what other chunks use. */
  isPartial: boolean;
  /** It is CommonJS, and its default export is the whole module. */
  assignsDefault: boolean;
}

/** A specifier in a source. */
export interface Import {
  specifier: string;
  importer: string;
  loader: "import" | "require";
  /** Otherwise only comments name it, which the bundler does not read. */
  isInCode: boolean;
}

/** The text of a module that the bundler makes of a file, as `./a.svg?raw` is a string. */
export interface StandIn {
  text: string;
  madeFrom: string;
}

/** Declarations that hold globals. A program may load several outputs, and must not get a global twice. */
export interface HeldGlobals {
  /** The file that holds each source's globals. */
  holders: Map<string, string>;
  /** Those files, with the rest of their outputs. */
  files: OutputFile[];
}

export interface Bundler {
  /** The folder that it writes to. */
  folder: string;
  chunks: Chunk[];
  /** Whether a CommonJS entry's `exports.default` becomes the default export. Otherwise all of `exports` does. */
  unwrapsDefault: boolean;
  /** `byOwnRules` says where a specifier or a path leads from the same importer, without the bundler. */
  resolve(question: Import, byOwnRules: (specifier: string) => Resolution): Promise<Resolution>;
  /** By the paths that `resolve` gave them. No such file is on the disk. */
  standIns: Map<string, StandIn>;
  /** The specifiers that lead to a module which is no source, such as a virtual one or a component. */
  opaque: Set<string>;
  /** The globals that other outputs declare. This one refers to them. */
  held: HeldGlobals;
}

/**
 * Whether a `.d.ts` is CommonJS whatever its package's `type`. Authors give such a folder a `package.json` of its own
 * after the build.
 */
export function isCommonJsByBundler(output: string, settings: { bundler?: Bundler; plainFormat?: string }): boolean {
  return settings.bundler !== undefined && settings.plainFormat === "cjs" && output.endsWith(".d.ts");
}
