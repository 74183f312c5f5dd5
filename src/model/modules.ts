import type { InnerCallbacks, KnownCall, Recursion } from "./flow.js";
import { type CodeIndex, type CommentPlace, emptyCodeIndex } from "./code-index.js";
import type { Declaration, EventDeclaration, Side } from "./declarations.js";
import type { HelperCall, MadeMembers } from "./made-members.js";
import type { Doc, Position, Problem, Range } from "./source.js";
import type { Directive, NamePath, Signature, Slot, TypeNode } from "./types.js";

export interface Export {
  name: string;
  /** A re-export is an alias whose target names the other module. */
  declaration: Declaration;
  doc?: Doc;
  typeOnly?: boolean;
}

/** `export * from "specifier"` */
export interface StarExport {
  isIgnored?: boolean;
  /** In CommonJS, the exports that were there before the copy, and give way to their namesakes. */
  replaces?: Declaration[];
  specifier: string;
  at: Position;
}

/** A member whose owner is known only by name, and may be in another file. */
export interface Addition {
  owner: NamePath;
  /** Absent when the comment does not say. */
  side?: Side;
  member: Declaration;
  /** The owner is a parameter of that name, so the member exists only if something applies the function to it. */
  viaParameter?: boolean;
  /** The owner's name is that of a parameter, so a call that shows what the parameter is goes before it. */
  isGuess?: boolean;
}

export interface SpecifierUse extends Range {
  text: string;
  /** It is the argument of an `import()` in code. */
  isDynamic?: boolean;
}

/** What is needed to turn a source into one that TypeScript 7 can read, to infer from it. */
export interface CodeOutline {
  /** Doc comments that no entry in `functions` replaces. */
  comments: CommentPlace[];
  /** Doc comments that an entry in `functions` replaces. */
  signatureComments: Range[];
  functions: FunctionOutline[];
  /** Names whose code the compiler would misread, such as constructor functions. */
  classicNames: { statement: number; nameEnd: number; declaration: Declaration }[];
  /** Parameters of a module's wrapper that stand for an import. */
  importParameters: { offset: number; target: NamePath }[];
  /** Values that follow a cast without its parentheses. */
  bareCasts: Range[];
  /** The first values of the fields and locals whose later values are of another kind: `null`, or text to convert. */
  temporaryValues: Range[];
  /** The names of such locals that start with no value. */
  emptyLocals: Range[];
  /** The list literals that may get an item of another kind, with the local variable that gets them all in plain sight. */
  growingLists: (Range & { variable?: string })[];
  /** The instances that `Object.assign` copies from. The compiler would take their methods too. */
  copiedInstances: Range[];
  /** The literals with methods that `Object.assign` is given. The compiler would not widen what those return. */
  copiedMethods: Range[];
  /** The literals that an inner function returns, with the keys that it adds to them. */
  grownLiterals: (Range & { keys: string[] })[];
  sparedParameters: SparedParameter[];
  innerCallbacks: InnerCallbacks[];
  knownCalls: KnownCall[];
  /** The methods of known calls for which the file has a function of its own. */
  namesakes: string[];
  /** Each `goog.require(…)`, which the compiler does not know. */
  closureImports: (Range & { target: NamePath })[];
  /** Values whose `@type {const}` stands on their variable. */
  constValues: Range[];
  /** Values whose `@satisfies` stands on their statement, where the compiler would not see it. */
  satisfied: (Range & { type?: Slot })[];
  /** The bodies of the functions that are read as top-level code. */
  scopes: Range[];
}

/** The name of a parameter that a call may leave out, in a function whose signature only the compiler finds. */
export interface SparedParameter extends Range {
  /** It stands without parentheses, as in `x => x`. */
  isBare: boolean;
  /** Where it and the later parameters go, as far as the scan cannot see. */
  handedOn: HandedArgument[];
}

export interface HandedArgument {
  /** The callee, by the names that the file's top-level code knows. */
  names: string[];
  position: number;
  /** The call has further arguments. */
  hasLater: boolean;
  /** The caller fails if the callee is true of a missing value. */
  needsNo?: boolean;
}

export interface FunctionOutline extends Range {
  /** Where its body starts, if that is a block. */
  body?: number;
  isExpression: boolean;
  isConstructor: boolean;
  /** The parameters' names in the code. */
  names: string[];
  signatures: Signature[];
  /** The class that `this` is an instance of, where the syntax does not say. */
  instanceOf?: Declaration;
  /** For an installer, what its calls hand it, by position. That is `any` where they differ. */
  handed?: TypeNode[];
  /** What it adds to the class that it is given. */
  mixinClass?: Declaration;
  recursions?: Recursion[];
}

export interface Override {
  declaration: Declaration;
  /** `whole` is the default export, or the `export =`. */
  role: "whole" | "export" | "local" | "global";
  /** The specifier in the `declare module` around it, which names the source that it is for. */
  specifier?: string;
}

export interface Handwritten {
  text: string;
  /** The names in `declare module "name"`. */
  ambientModules: string[];
  /** The modules that it adds to, where it is a module itself. */
  augmented: string[];
  /** It adds to another module, or to the global scope. */
  augments: boolean;
  /** The paths in `/// <reference path>`. */
  references: SpecifierUse[];
  /** The declarations and members that are marked `@internal`, with their comments. */
  internal: Range[];
  /** The names that it uses and does not declare. */
  freeNames: string[];
  /** What its copy must reference for those, since consumers do not have the project's tsconfig. */
  implied?: Directive[];
  /** What repair has replaced. */
  patches?: (Range & { text: string })[];
}

/** The result of scanning one file, without any other. */
export interface Module {
  file: string;
  /** A script has no import or export; its `exports` are its globals. */
  format: "esm" | "commonjs" | "script";
  /** From `@module` and `@exports`. */
  names: string[];
  /** It has a `goog.provide` or a `goog.module`. */
  isClosure?: boolean;
  declarations: Declaration[];
  exports: Export[];
  stars: StarExport[];
  /** `module.exports = X` */
  assigned?: Declaration;
  /** The modules that the branches of the code assign to `module.exports`. */
  alternatives?: StarExport[];
  /** All that those branches assign, and where the last of them does. */
  choices?: { values: Declaration[]; at: Position };
  /** Set by linking, where code gives it exports under names that only running it would tell. */
  openAt?: Position;
  umdName?: string;
  /** The name that `@namespace` or `@alias` gives to the object of its exports. */
  namespace?: { name: string; at: Position; doc?: Doc };
  additions: Addition[];
  madeMembers: MadeMembers[];
  helperCalls: HelperCall[];
  /** Values that a comment alone declares, with no owner. Only `documented` exports them. */
  unowned: Declaration[];
  events: { owner: NamePath; event: EventDeclaration }[];
  /** Every specifier that the code or a comment names. */
  dependencies: string[];
  /** The specifiers that are imported only for what they do, and the files of `/// <reference path>`. */
  loads: string[];
  directives: Directive[];
  /** The specifiers of `@import … with { "resolution-mode": "import" }`. */
  importedAsEsm: string[];
  /** Where the code names them. */
  specifiers: SpecifierUse[];
  /** It shows that it is written for TypeScript's checker: by `import()` in a comment, `@import` or `@ts-check`. */
  isChecked: boolean;
  /** `// @ts-check` */
  hasCheckComment?: boolean;
  outline: CodeOutline;
  code: CodeIndex;
  /** For an `.override.d.ts` file: what it declares, to replace or add to what its source has. */
  overrides?: Override[];
  /** What a source's override has in `declare global`. It is among the `declarations`. */
  globalScope?: Declaration;
  /** For a `.d.ts` or `.ts` file. `specifiers` then point into this text. */
  handwritten?: Handwritten;
  problems: Problem[];
}

export function createModule(file: string): Module {
  return {
    file,
    format: "script",
    names: [],
    declarations: [],
    exports: [],
    stars: [],
    additions: [],
    madeMembers: [],
    helperCalls: [],
    unowned: [],
    events: [],
    dependencies: [],
    loads: [],
    directives: [],
    importedAsEsm: [],
    specifiers: [],
    isChecked: false,
    code: emptyCodeIndex(),
    outline: {
      comments: [],
      signatureComments: [],
      functions: [],
      classicNames: [],
      importParameters: [],
      bareCasts: [],
      temporaryValues: [],
      emptyLocals: [],
      growingLists: [],
      copiedInstances: [],
      copiedMethods: [],
      grownLiterals: [],
      sparedParameters: [],
      innerCallbacks: [],
      knownCalls: [],
      namesakes: [],
      closureImports: [],
      constValues: [],
      satisfied: [],
      scopes: [],
    },
    problems: [],
  };
}

/**
 * A `types` directive comes back by itself where a type needs it, and so does a worker's `lib`, which clashes with the
 * DOM. Another `lib` cannot, since consumers' targets differ.
 */
export const keptDirectives = ({ directives }: Module): Directive[] =>
  directives.filter(({ kind, value }) => kind === "lib" && !/^webworker/i.test(value));
