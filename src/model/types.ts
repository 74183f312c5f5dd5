import type { CallFacts } from "./call-facts.js";
import type { Declaration } from "./declarations.js";
import type { MemberFilter } from "./formula.js";
import type { AddedKey, Choice, Flow, FunctionUse, Sources, VagueWord } from "./flow.js";
import type { Doc, Position, Problem, Range } from "./source.js";

/** A name as its author wrote it: `a.B`, `Owner#member`, `module:a/b~C`, `external:D`, `import("e").F`. */
export interface NamePath {
  steps: Step[];
  /** The name after `module:`. */
  module?: string;
  external?: boolean;
  /** The specifier of an import, with the syntax that made it. */
  from?: { specifier: string; style: ImportStyle };
}

export type ImportStyle = "import" | "require" | "inline";

export interface Step {
  name: string;
  via: "." | "#" | "~";
}

/** A name that the platform declares, or with a `specifier`, a dependency. */
export interface LibraryName {
  path: string[];
  specifier?: string;
  style?: ImportStyle;
  /** What the author called the import. */
  local?: string;
  /** What a file must reference for the name to exist. */
  directive?: Directive;
}

/** `/// <reference types="node" />`, `/// <reference lib="webworker" />` */
export interface Directive {
  kind: "lib" | "types";
  value: string;
}

/** A type that only the compiler knows, and where in the source to ask for it. */
export type Hole = HolePlace & {
  /** The slot has a type already, which only an answer with no `any` in it replaces. */
  refines?: boolean;
  /** Where one of its values is `any`, so is the whole. Otherwise the others decide. */
  needsAll?: boolean;
  /** What the code sets on the value after it is made. The compiler sees none of these keys, or takes all for certain. */
  addedKeys?: AddedKey[];
  sources?: Sources;
  choice?: Choice;
  /** The slot has a type already, and this asks what flows through it. A failure is not worth a report. */
  flow?: {
    /** What is written, which the answer must agree with. */
    word?: VagueWord;
    /** The values are object literals, which have no keys but those that they show. */
    isWhole?: boolean;
    /** The values are what a promise is resolved with. */
    isResolved?: boolean;
    /** As in `Destination`. */
    mayShift?: boolean;
    /** The argument is used in other ways too. */
    hasOtherUses?: boolean;
  };
};

type HolePlace =
  /** The type of the name that starts at `offset`. `extent` is the code that decides it. */
  | { kind: "symbol"; offset: number; extent: Range }
  /** The result of the function that spans `extent`. */
  | { kind: "result"; extent: Range }
  /** What the call that spans `extent` wants for the argument at `position`. */
  | { kind: "expected"; extent: Range; position: number }
  /** The union of the widened types of some expressions, or a list or a table of that. */
  | { kind: "values"; ranges: Range[]; orUndefined?: boolean; heldIn?: "list" | "table" };

/** One place where a type stands. It holds the type's source position, and is what inference fills and repair mends. */
export interface Slot {
  kind: "slot";
  type: TypeNode;
  at: Position;
  origin: "written" | "inferred" | "unwritten";
  /** Its inferred type with the private keys too, where it has some. Only inference is shown this. */
  withPrivateKeys?: TypeNode;
  /** The package that its inferred type comes from, if the project does not list that. Another may export the name. */
  unlistedPackage?: string;
  /** The length of the written type in the source. */
  length?: number;
  hole?: Hole;
  /** Where the code gives the type, should the written one name nothing. */
  ifLost?: Hole;
  /** For the source of a copy, the members that are taken. */
  filter?: MemberFilter;
  /** What the code shows of the type, where nothing or only a vague word is written. */
  flow?: Flow;
  functionUse?: FunctionUse;
  /** Set where a parameter's uses gave it its type: whether inference is told that type, as if it were written. */
  isFromUse?: boolean;
  /** Reported only if the slot reaches the output. */
  problems?: Problem[];
}

export interface TypeParameter {
  name: string;
  modifier?: string;
  constraint?: TypeNode;
  default?: TypeNode;
}

export interface Parameter {
  name: string;
  type: TypeNode;
  optional?: boolean;
  rest?: boolean;
}

export interface Signature {
  typeParameters: TypeParameter[];
  receiver?: TypeNode;
  parameters: Parameter[];
  /** Absent on a constructor. */
  returns?: TypeNode;
  async?: boolean;
  /** An overload that is marked `@private` or `@ignore`, or `@internal`. */
  hidden?: "private" | "internal";
  doc?: Doc;
  problems?: Problem[];
  code?: CallFacts;
  /** An overload that the code gives, and that no comment states. */
  derivedFrom?: "shift" | "result";
  /** The derived overloads before it take every call that it is meant for. */
  isSpare?: boolean;
  /** It repeats a dependency's signature, so no comment could improve it. */
  isOfLibrary?: boolean;
}

interface Named {
  name: string;
  /** `#name` without quotes, which the compiler prints for a class that has no name. */
  isPrivateName?: true;
  /** For `[Symbol.iterator]`: the `typeof` query of the key. */
  computed?: TypeNode;
  optional?: boolean;
  /** Its type is in parentheses, as Closure asks of a union: `{ a: (T|undefined) }`. */
  isInParentheses?: true;
}

export type Member = { doc?: Doc; source?: Declaration } & (
  | ({ kind: "property"; type: TypeNode; readonly?: boolean } & Named)
  | ({ kind: "method" | "get" | "set"; signature: Signature } & Named)
  | { kind: "call" | "construct"; signature: Signature }
  /** With `takesCallbacks`, an inline callback under any key is to get types, which `any` does not give it. */
  | { kind: "index"; name: string; key: TypeNode; type: TypeNode; readonly?: boolean; takesCallbacks?: boolean }
);

export interface TupleElement {
  type: TypeNode;
  name?: string;
  optional?: boolean;
  rest?: boolean;
}

interface Reference {
  args: TypeNode[];
  /** `typeof name` */
  query?: boolean;
}

/** Scanning gives these; linking replaces each with what it names. */
export interface NameType extends Reference {
  kind: "name";
  path: NamePath;
}

export interface DeclaredType extends Reference {
  kind: "declared";
  declaration: Declaration;
  /** Further names below the declaration that the model does not hold. */
  below?: string[];
  /** The author wrote it as an `import()` type. */
  inline?: boolean;
}

export interface LibraryType extends Reference {
  kind: "library";
  name: LibraryName;
}

/** `typeof import("./file.js")` */
export interface ModuleType {
  kind: "module";
  file: string;
}

/** What an export or an alias can stand for. */
export type ExportTarget = DeclaredType | LibraryType | ModuleType;

export interface ObjectType {
  kind: "object";
  members: Member[];
}

export type TypeNode =
  | Slot
  | NameType
  | DeclaredType
  | LibraryType
  | ObjectType
  /** `lost` marks an `any` that stands for a written type, and `isObject` one that was written `Object`. */
  | { kind: "keyword"; name: string; lost?: boolean; isObject?: boolean }
  | { kind: "literal"; value: string | number | boolean }
  | { kind: "parameter"; name: string }
  | ModuleType
  | { kind: "array"; element: TypeNode }
  | { kind: "tuple"; elements: TupleElement[] }
  | { kind: "union" | "intersection"; types: TypeNode[] }
  | { kind: "function"; signature: Signature; construct?: "new" | "abstract new" }
  | { kind: "operator"; operator: "keyof" | "readonly"; type: TypeNode }
  | { kind: "indexed"; object: TypeNode; index: TypeNode }
  | { kind: "conditional"; check: TypeNode; extends: TypeNode; yes: TypeNode; no: TypeNode }
  | { kind: "infer"; name: string; constraint?: TypeNode }
  | { kind: "mapped"; name: string; keys: TypeNode; as?: TypeNode; type: TypeNode; readonly: string; optional: string }
  | { kind: "template"; texts: string[]; types: TypeNode[] }
  | { kind: "predicate"; asserts: boolean; name: string; type?: TypeNode };
