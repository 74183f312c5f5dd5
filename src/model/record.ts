// What a build notes of each file, so that the next one can leave out the files that a change does not touch.
import type { Diagnostic, OutputFile, UntypedSlot } from "./result.js";
import type { Declaration } from "./declarations.js";
import type { Source } from "./project.js";
import type { CompilerError } from "../compiler/index.js";

/** The ways in which a file depends on another. */
export enum Tie {
  Imports = 1,
  /** It takes the other module as one value, and so sees each export that comes or goes. */
  TakesAll = 2,
  /** It needs the other's outline: what each name there is. */
  Names = 4,
  /** Its own outline needs that. */
  Outline = 8,
  /** It reads more of a declaration than its outline has. */
  Inside = 16,
  /** It cannot be built without the other. */
  Needs = 32,
  /** The other cannot be built without it. */
  Feeds = 64,
  /** It changes the other's outline. */
  Changes = 128,
  /** Its diagnostics or its coverage point into the other. */
  Places = 256,

  /** It reads the other's linked types, as a subclass does. */
  BuildsOn = Names | Inside | Needs,
  /** The two are built together, as when one holds a hole that the other's code fills. */
  Mutual = Names | Needs | Feeds,
  /** It adds to the other's declarations. */
  Alters = BuildsOn | Mutual | Outline | Changes,
}

/** A file as the compiler has it from one round on. */
export interface Version {
  round: number;
  text: string;
  uses: Set<string>;
  packages: Set<string>;
}

/** A hole's type is the union of these. A string says why there is none. */
export type Inferred = string[] | string;

/** A hole that got another type. */
export interface Filling {
  name: string;
  file: string;
  offset: number;
  /** The top-level declaration that holds it, if it is a member. */
  root?: string;
  /** The class that extends it, if it is a variable that no code names. */
  heir?: string;
  answer: string;
}

/** The names by which code may use the hole. */
export const namesOfFilling = ({ name, heir }: Filling): string[] => (heir === undefined ? [name] : [name, heir]);

/** One file's part in a round of inference. */
export interface InferenceRound {
  /** By question. */
  answers: Map<string, Inferred>;
  /** The names of the holes that it waits for, by their file. */
  awaited: Map<string, Set<string>>;
  fillings: Filling[];
}

/** A declaration file in the rounds of repair. */
export interface Examined {
  path: string;
  versions: Version[];
  /** By round. */
  faults: (CompilerError[] | undefined)[];
}

/** What other files call a top-level declaration. */
export interface RootNames {
  draft?: string;
  imported?: string | null;
  isPublic?: boolean;
}

/** One file's part of what a build reports. */
export interface Share {
  diagnostics: Diagnostic[];
  slots: number;
  untyped: UntypedSlot[];
  /** The compiler's code for each fault that was mended. */
  repairs: number[];
}

export class FileRecord {
  ties = new Map<string, Tie>();
  /** The keys that it looked for in the one global scope, and the keys that it has there. */
  sought = new Set<string>();
  listed: { key: string; isType: boolean; face: string }[] = [];
  /** For each of its names, all that a file learns by naming it. */
  faces = new Map<string, string>();
  /** The names for which it was offered a likelier one. */
  misspelt = new Set<string>();
  /** The keys of its questions about libraries. */
  questions = new Set<string>();
  roots = new Map<string, RootNames>();
  /** What it brings into other files' output that would not be there otherwise. */
  pulls = new Map<string, string>();
  /** The names of the holes that are asked about only if another waits for them. */
  idleHoles = new Set<string>();
  hasVagueHoles = false;
  inference: (InferenceRound | undefined)[] = [];
  /** By path: its draft, facade and copy. */
  drafts = new Map<string, Version[]>();
  /** One for each format. */
  examined: Examined[] = [];
  isRepaired = false;
  isScript = false;
  /** Hand-written, with globals or a `declare module`. It may bear on files that do not name it. */
  isAmbient = false;
  /** It has effects that no tie can describe, so the next build must be whole. */
  isTangled = false;
  /** The files that it passes on with `export *`. */
  stars: string[] = [];
  /** In CommonJS, its default export is the whole module. */
  assignsDefault = false;
  /** A list for each format. */
  files: OutputFile[][] = [];
  share: Share = { diagnostics: [], slots: 0, untyped: [], repairs: [] };
}

export function tie({ record, file }: Source, to: string, kind: Tie): void {
  if (record && to !== file) record.ties.set(to, (record.ties.get(to) ?? 0) | kind);
}

export function tieTo(from: Source, { home, at }: Declaration, kind: Tie): void {
  tie(from, home?.file ?? at.file, kind);
}

export function tangle({ record }: Source): void {
  if (record) record.isTangled = true;
}

export function versionAt(versions: Version[] | undefined, round: number): Version | undefined {
  return versions?.findLast((each) => each.round <= round);
}

/** Keys that stay the same when the file is edited elsewhere. */
export function keyedRoots({ module }: Source): Map<Declaration, string> {
  const counts = new Map<string, number>();
  return new Map(
    module.declarations.map((root) => {
      counts.set(root.name, (counts.get(root.name) ?? 0) + 1);
      return [root, `${root.name} ${counts.get(root.name)}`];
    }),
  );
}

/** The names that the last build gave to the declarations of a file that is only outlined now. */
export function pastNames(source: Source): Map<Declaration, RootNames> {
  return new Map(Array.from(keyedRoots(source), ([root, key]) => [root, source.past!.roots.get(key) ?? {}]));
}

export function roundOf({ record }: Source, round: number): InferenceRound | undefined {
  return record && (record.inference[round] ??= { answers: new Map(), awaited: new Map(), fillings: [] });
}
