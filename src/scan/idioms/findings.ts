// What an idiom is given, and what it may find. `evaluate/calls.ts` acts on each kind of finding.
import type { ts } from "ts-morph";
import type { HelperRole } from "../../model/well-known.js";
import type { Loop } from "./loops.js";

/** Says what a call means, from its syntax alone. It changes nothing. */
export type Idiom = (call: Call) => Finding | undefined;

export interface Call {
  callee: ts.Expression;
  args: readonly ts.Expression[];
  /** The `a` of `a.b(…)`. */
  receiver?: ts.Expression;
  /** The callee is a function of `Object` itself, and no library's namesake. */
  isStandard: boolean;
  /** Whether the callee has the name of a well-known helper for this job. */
  is(role: HelperRole): boolean;
}

export type Finding =
  /** The members of `sources` are put on `target`. */
  | {
      kind: "copy";
      target: ts.Expression;
      sources: ts.Expression[];
      isStandard?: boolean;
      givesTarget?: boolean;
      isDeep?: boolean;
    }
  /** `target` takes no more members. */
  | { kind: "lock"; target: ts.Expression; isFrozen: boolean }
  /** The class `target` extends the class `base`. */
  | { kind: "inherit"; target: ts.Expression; base: ts.Expression; passesStatics: boolean }
  | { kind: "set-prototype"; target: ts.Expression; parent: ts.Expression }
  /** The result is a new object whose prototype is `parent`. */
  | {
      kind: "create";
      parent: ts.Expression;
      descriptors?: ts.Expression;
      sources: ts.Expression[];
      isStandard: boolean;
    }
  /** The result is a class that extends `base`, if a comment or the callee's body says so. */
  | { kind: "subclass"; base: ts.Expression; members?: ts.Expression; statics?: ts.Expression }
  | { kind: "descriptor"; target: ts.Expression; key: ts.Expression; descriptor?: ts.Expression; isStandard: boolean }
  | { kind: "descriptors"; target: ts.Expression; descriptors: ts.Expression; isStandard: boolean }
  /** Each list holds descriptors that have their member's name under `key`. */
  | { kind: "member-lists"; target: ts.Expression; instance: ListedMember[]; statics: ListedMember[] }
  | { kind: "getter"; target: ts.Expression; key: ts.Expression; getter: ts.Expression; role: "get" | "set" }
  /** `export * from`. With no `target`, the members go to the file's exports. */
  | { kind: "export-all"; source: ts.Expression; target?: ts.Expression }
  /** The result stands for `module`. */
  | { kind: "interop"; module: ts.Expression }
  | { kind: "loop"; loop: Loop }
  /** A loop whose body is the function that `visitor` names. */
  | { kind: "named-visitor"; list: ts.Expression; visitor: ts.Identifier }
  /** Each of `members` is put on `target`, and leads to its namesake on the `field` of `target`. */
  | {
      kind: "delegate";
      target: ts.Expression;
      field: ts.Expression;
      members: { key: ts.Expression; isMethod: boolean; isReadonly: boolean }[];
    }
  /** `callee` is called. If that is a wrapper, its body is top-level code. */
  | { kind: "invocation"; callee: ts.Expression; self?: ts.Expression; args: readonly ts.Expression[] }
  /** The file is the Closure module `id`, or opens that namespace. */
  | { kind: "closure-declaration"; id: ts.StringLiteralLike; isModule: boolean }
  /** The file is an AMD module. A specifier that is computed at run time is absent. */
  | { kind: "amd"; specifiers: (string | undefined)[]; factory: ts.Expression };

export interface ListedMember {
  key: ts.Expression;
  descriptor: ts.ObjectLiteralExpression;
}

export type FindingOf<Kind extends Finding["kind"]> = Extract<Finding, { kind: Kind }>;
