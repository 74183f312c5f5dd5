import type { Declaration } from "./declarations.js";
import type { Module } from "./modules.js";
import type { Doc, Position, Problem } from "./source.js";
import type { Directive, ImportStyle, LibraryType, ModuleType, ExportTarget } from "./types.js";

/** Where a specifier leads. `data` is JSON or an asset, which has no declarations to point at. */
export type Resolution =
  | { kind: "file"; file: string }
  | { kind: "package"; specifier: string }
  | { kind: "data"; file: string }
  | { kind: "missing" };

export interface Source {
  file: string;
  text: string;
  /** Some of its bytes did not decode. */
  hasBadBytes?: boolean;
  module: Module;
  /** Named by the inputs, rather than only imported by one. */
  isInput: boolean;
  /** Consumers may import it, so it is declared even if no other file's types need it. */
  isPublic: boolean;
  /** The symbolic link by which it was reached, if it lies outside the project. Its own path must not be published. */
  link?: string;
  /** Its names belong to the one global scope of classic JSDoc. */
  isInScope: boolean;
  /** It is not written for TypeScript's checker, so its words mean what they mean in classic JSDoc. */
  isClassic: boolean;
  /** It has `@ts-check`, or its project `checkJs`, so the checker has had its say on every word. */
  asksForChecker: boolean;
  /** Its project sets `exactOptionalPropertyTypes`, so an optional key admits `undefined` only where that is written. */
  hasExactOptionals: boolean;
  /** It is what consumers get when they import the package. */
  isEntry: boolean;
  /** It is that by the word of `package.json` or of the settings, and not only by its name or for being the one input. */
  isDeclaredEntry: boolean;
  /** `select` or `filter` says which of its names are exported. */
  isNarrowed?: boolean;
  /** The source whose `.override.d.ts` file this is. */
  overridden?: Source;
  resolutions: Map<string, Resolution>;
  /** The absolute path of its declaration file. */
  output: string;
  /** Of its declaration files in several formats or outputs, the one that holds its globals. */
  globalsIn?: string;
  /** Whether TypeScript reads that file as an ES module. */
  isEsm: boolean;
  /** An import of it gets its exports as they are, with no default that stands for the whole module. */
  isImportedAsEsm?: boolean;
}

/** The sources by file, inputs first, in a fixed order. */
export type Project = Map<string, Source>;

/** What we need to know of a name that the platform or a dependency may declare. */
export interface LibraryQuestion {
  path: string[];
  specifier?: string;
  style?: ImportStyle;
  isEsm?: boolean;
  /** A class extends it, so its members matter. */
  isBase?: boolean;
}

export interface LibraryAnswer {
  moduleExists: boolean;
  isType: boolean;
  isValue: boolean;
  /** The least and the most type arguments that it takes. */
  arity: [number, number];
  /** Those of a base's instances, or the exports of a whole module that is asked about as a base. */
  members?: string[];
  /** The module is `export =`. */
  isAssigned?: boolean;
  /** How many of its first type parameters default to nothing, or to a type with no members. */
  openArguments?: number;
  directive?: Directive;
}

export type LibraryAnswers = Map<string, LibraryAnswer>;

export function questionKey({ path, specifier, style, isEsm }: LibraryQuestion): string {
  return specifier === undefined ? path.join(".") : JSON.stringify([specifier, style, isEsm, path]);
}

export interface PublicExport {
  name: string;
  target: ExportTarget;
  at: Position;
  doc?: Doc;
  typeOnly?: boolean;
}

/** What one module offers, before anything is hidden. */
export interface Surface {
  exports: (PublicExport & { through: Declaration[] })[];
  assigned?: { target: ExportTarget; through: Declaration[] };
  stars: (ModuleType | LibraryType)[];
}

/** What goes into one declaration file. */
export interface FilePlan {
  source: Source;
  /** In source order. */
  declarations: Declaration[];
  /** The files that must be loaded with it, since they declare globals or add to other modules. */
  loads: string[];
  exports: PublicExport[];
  assigned?: ExportTarget;
  stars: (ModuleType | LibraryType)[];
}

/** What goes into the output. */
export interface Selection {
  files: Map<string, FilePlan>;
  /** Every declaration and member that is written with its type. */
  kept: Set<Declaration>;
  /** The name by which other files import a top-level declaration; `null` for the whole of an `export =`. */
  importNames: Map<Declaration, string | null>;
  /** The values that their file exports as types alone, since its code has no such export. */
  typeOnly: Set<Declaration>;
  /** Private members are written like public ones. */
  showsPrivate: boolean;
  /** For a bundle, the dependencies that it names. */
  specifiers?: Set<string>;
}

/** What came of one fault that the compiler found in the output. */
export interface Repair {
  source: Source;
  problems: Problem[];
  /** The compiler's code for it, if it was mended. */
  code?: number;
}

/** The specifiers that lead outside the project. */
export function packagesOf(sources: Iterable<Source>): Set<string> {
  const resolutions = [...sources].flatMap((source) => [...source.resolutions.values()]);
  return new Set(resolutions.flatMap((each) => (each.kind === "package" ? [each.specifier] : [])));
}
