// What inference needs to know of a file's code, read from the syntax tree once.
import type { SendingCounts } from "./flow.js";
import { countUpTo } from "./lists.js";
import type { Range } from "./source.js";

/** How a name stands in the code. */
export enum NameRole {
  /** `a` */
  Plain,
  /** The `b` of `a.b`, where `a` is the name before it in the list. */
  Continues,
  /** The `b` of `f().b`, `this.b` or `a["b"]`. */
  Member,
}

/** Every name in the code, in order. These are parallel lists, since a large project has a million names. */
export interface NameList {
  ends: number[];
  texts: string[];
  roles: NameRole[];
}

/** Code that gives a name its value, or a part of it: `a = …`, `a of …`, `a.push(…)`. The range is the value's. */
export interface GivenValue extends Range {
  name: string;
}

/** `(Base) => class extends Base {}` */
export interface MixinFunction extends Range {
  /** The parameter that is extended. */
  index: number;
  names: string[];
  /** The variable whose value it is, or is wrapped in. */
  variable?: Range & { statement: number };
}

export interface CodeIndex {
  names: NameList;
  /** In the order of their starts. */
  values: GivenValue[];
  /** What each `return` gives, and each arrow function's body that is an expression, by where the function ends. */
  results: Map<number, Range[]>;
  /** The names of its variables, functions and classes, at any depth. */
  declaredNames: Set<string>;
  /** Where `this.a = …`, `this.a;` and `this[a]` start, in order. In a `class`, these may declare a field. */
  fieldStarts: number[];
  /** The `exports` or `module.exports` of each `exports.a` that is read. */
  exportReads: Range[];
  /** Where each `import.meta.env` starts whose value, or a key of it, is stored or returned. */
  envReads: number[];
  /** Where each named class starts, by where its name does. */
  classStarts: Map<number, number>;
  /** Each `Object.create(base)` whose base has members of its own, or the `child = …` whose value that is. */
  prototypeCalls: (Range & { callee: Range })[];
  /** The `Object.create` of each `Object.create(Shape.prototype)` that makes an instance, and no prototype. */
  instanceCreations: Range[];
  /** Each `new this.constructor(…)`. */
  ownConstructions: Range[];
  mixinFunctions: MixinFunction[];
  /** For each function that reads `arguments` and has no rest parameter: where its parameters end, and if it has any. */
  openParameters: Map<number, boolean>;
  sendings: SendingCounts;
  /** The `b` of each `a.b(…)` and `a.b.call(…)`. */
  calledKeys: Set<string>;
}

export interface CommentPlace extends Range {
  /** Whether `{`, `}`, `;` or `,` comes before it. */
  followsSeparator: boolean;
  /** Where the code that it describes starts. */
  subjectStart?: number;
  /** The name of the member, function or variable that it describes. */
  subjectName?: string;
}

export function emptyCodeIndex(): CodeIndex {
  return {
    names: { ends: [], texts: [], roles: [] },
    values: [],
    results: new Map(),
    declaredNames: new Set(),
    fieldStarts: [],
    exportReads: [],
    envReads: [],
    classStarts: new Map(),
    prototypeCalls: [],
    instanceCreations: [],
    ownConstructions: [],
    mixinFunctions: [],
    openParameters: new Map(),
    sendings: { events: new Map(), constructions: new Map() },
    calledKeys: new Set(),
  };
}

/** How many names end at or before an offset. */
export const countNamesBefore = ({ ends }: NameList, offset: number): number => countUpTo(ends, offset, Number);

/** Whether `test` holds for one of the names between two offsets. */
export function hasName(names: NameList, start: number, end: number, test: (name: string) => boolean): boolean {
  const { ends, texts } = names;
  for (let at = countNamesBefore(names, start); at < ends.length && ends[at]! <= end; at++)
    if (test(texts[at]!)) return true;
  return false;
}
