// What the stages may ask of the compiler. Requests and replies are plain data, and a reply depends only on its request
// and on the files on disk that it lists.
import type { LibraryAnswers, LibraryQuestion } from "../model/project.js";
import type { Range } from "../model/source.js";
import type { Directive } from "../model/types.js";

/** A method rejects only with a `CompilerFailure`. */
export interface Compiler {
  libraryNames(request: LibraryRequest): Promise<LibraryReply>;
  errors(request: ErrorsRequest): Promise<ErrorsReply>;
  typesAt(request: TypesRequest): Promise<TypesReply>;
  globals(request: GlobalsRequest): Promise<GlobalsReply>;
  refusals(request: RefusalsRequest): Promise<RefusalsReply>;
  subjects(request: SubjectsRequest): Promise<SubjectsReply>;
}

/** Texts by absolute path. They are laid over the disk. */
export type VirtualFiles = Map<string, string>;

/** Declarations of other packages that the compiler is to see in place of the disk's. */
export interface Unwritten {
  files: VirtualFiles;
  /** The symbolic links that lead to those packages, since one on the disk leads only to the disk. */
  links: Record<string, string>;
}

/** What every program of a build has around its own files. */
export interface Environment {
  /** Where the output goes. */
  folder: string;
  /** The packages of global types to load. */
  types: string[];
  /** From the project's `tsconfig.json`. */
  typeRoots?: string[];
  customConditions?: string[];
  lib?: string[];
  /** The DOM is loaded only to tell which of a worker's names every consumer has. Its other names do not exist. */
  hidesDom?: boolean;
  /** Packages are resolved as a bundler does it. */
  isBundled?: boolean;
  /** Declaration files that are always loaded. */
  files: VirtualFiles;
  /** Folders that lead to others, by path. */
  links: Record<string, string>;
}

export interface ProgramRequest {
  files: VirtualFiles;
  roots: string[];
  environment: Environment;
  /** Without `strict`, as code that nobody wrote for a checker needs. */
  isLenient?: boolean;
}

export interface Reply {
  /** The files that the compiler took from the disk. */
  filesRead: string[];
}

export interface LibraryRequest {
  questions: LibraryQuestion[];
  /** The folder from which the output will resolve its imports. */
  outDir: string;
  /** Hand-written files that declare modules by name. */
  ambient: VirtualFiles;
  environment: Environment;
  /** The globals that are worth looking for in all of `installedTypes`, if the environment lacks them. */
  soughtGlobals: string[];
  installedTypes: string[];
}

export interface LibraryReply extends Reply {
  answers: LibraryAnswers;
  /** The environment's `types`, and the packages in which sought globals were found. */
  types: string[];
}

export interface TypesRequest extends ProgramRequest {
  /** Each stands alone, so any of them can be left out or asked by itself. */
  questions: TypeQuestion[];
  /** The names of the members whose origins are wanted, where an answer spells them out. */
  traced: string[];
  /** Which of the `files` each of them names. No file that is asked about declares globals. */
  imports: Map<string, ReadonlySet<string>>;
}

/** The type of the name at `start`, the result of the function that spans a range, or what a call wants for an argument. */
export type TypeQuestion = (
  { kind: "name"; start: number } | ({ kind: "result" } & Range) | ({ kind: "expected"; position: number } & Range)
) & {
  path: string;
  /** The block whose code must be able to write the answer. By default, that is the file. */
  scope?: Range;
};

/** A type in TypeScript's syntax, or why there is none. */
export type TypeAnswer = { type: string; origins?: MemberOrigin[] } | { isTooLarge: true } | { failure: string };

/** A place that declares a member of an object type in an answer. The range holds its comments and its name. */
export interface MemberOrigin extends Range {
  name: string;
  /** All the names in that object type, which tell it from the others of the answer. */
  siblings: string[];
  path: string;
  /** The names of the declarations around it, from the outermost. */
  owners: string[];
}

export interface TypesReply extends Reply {
  /** One for each question. */
  answers: TypeAnswer[];
  /** All files of the program, in the order in which it holds them. */
  order: string[];
}

export interface GlobalsRequest extends ProgramRequest {
  names: string[];
}

export interface GlobalOrigin {
  /** What declares the global, if the libraries that every consumer has do not. */
  directive?: Directive;
}

export interface GlobalsReply extends Reply {
  /** One for each name, or nothing where the program has no such global. */
  origins: (GlobalOrigin | undefined)[];
}

export interface ErrorsRequest extends Omit<ProgramRequest, "roots"> {
  /** The files whose errors are wanted. */
  checked: string[];
  /** Those of them whose `/// <reference>` lines are to be checked too. */
  copied?: string[];
  /** Requests with the same number update one program, which saves time and changes no reply. */
  series: number;
}

export interface ErrorsReply extends Reply {
  /** Only errors of syntax, if there are any. */
  errors: CompilerError[];
}

export interface CompilerError extends Range {
  path: string;
  code: number;
  /** The first line of the message, and then its details. They are quoted and compared whole, and never taken apart. */
  messages: string[];
  /** The codes of the details, in their order. */
  details: number[];
  facts: ErrorFacts;
}

/** What an error is about, beyond its place. Each is known only for some codes. */
export interface ErrorFacts {
  /** The least and the most arguments that a generic type takes. */
  arity?: [number, number];
  /** What a type argument must be: a constructor, or one of some keywords. */
  constraint?: "constructor" | string[];
  /** The names that an `export *` brings and an earlier one brings too, or all that it would take from an `export =`. */
  names?: string[];
  /** The offset at which the supertype ends that a class or its member does not fit. */
  supertypeEnd?: number;
  /** The member that is missing, or that does not fit. */
  member?: string;
}

/** The errors in programs that use the declarations, short of those in their syntax. */
export type RefusalsRequest = Omit<ErrorsRequest, "series">;

export type Refusal = Pick<CompilerError, "path" | "start" | "end" | "code" | "messages">;

export interface RefusalsReply extends Reply {
  refusals: Refusal[];
}

/** Which declaration a name in such a program stands for, or which one is the type of an expression. */
export type SubjectQuestion = Range & { path: string; of: "name" | "type" };

export interface SubjectsRequest extends Omit<ProgramRequest, "roots"> {
  questions: SubjectQuestion[];
}

export interface SubjectsReply extends Reply {
  /** One for each question: the declaration's name and file. */
  subjects: ({ name: string; path: string } | undefined)[];
}
