// Mends one type that the compiler rejects, with the least loss.
import {
  anyType,
  arrayOf,
  bare,
  inferredSlot,
  intersectionOf,
  isKeyword,
  keyword,
  lostType,
  platformType,
  unionOf,
} from "../model/build-types.js";
import { findInherited, meaningOfThis } from "../link/index.js";
import { copyWith, NameIndex } from "../model/declarations.js";
import type { Member, ObjectType, Signature, TypeNode } from "../model/types.js";
import { replace, substitute } from "../model/walk.js";
import { NOT_GENERIC, WRONG_ARGUMENT_COUNT } from "./codes.js";
import type { Fault } from "./faults.js";

/** `outcome` completes "TypeScript rejects this, so …". It is absent where the author's meaning is whole. */
export interface Mended {
  outcome?: string;
}

type Mender = (node: TypeNode, fault: Fault) => Mended | undefined;

const becomes =
  (replacement: (old: TypeNode, fault: Fault) => TypeNode | undefined, outcome?: string): Mender =>
  (node, fault) => {
    const next = replacement({ ...node }, fault);
    if (next) replace(node, () => next);
    return next && { outcome };
  };

const refitArguments = becomes((node, { facts }) => {
  if (!("args" in node) || !facts.arity) return undefined;
  const [least, most] = facts.arity;
  const args = [...node.args, ...Array.from({ length: least }, anyType)].slice(
    0,
    Math.min(Math.max(least, node.args.length), most),
  );
  return args.length === node.args.length ? undefined : { ...node, args };
});

/** `{ [key: Kind]: T; size: number }`: a record and an object, side by side. */
const splitIndexSignatures = becomes((node) => {
  if (node.kind !== "object" || !node.members.some(({ kind }) => kind === "index")) return undefined;
  const rest: ObjectType = { kind: "object", members: node.members.filter(({ kind }) => kind !== "index") };
  const records = node.members.flatMap((member: Member) =>
    member.kind === "index" ? [platformType("Record", member.key, member.type)] : [],
  );
  return intersectionOf(rest.members.length ? [rest, ...records] : records);
});

const meetConstraint: Mender = (node, fault) => {
  // `InstanceType<Shape>` means the class itself.
  const isClass = node.kind === "declared" && node.declaration.kind === "class" && !node.query;
  if (isClass && fault.facts.constraint === "constructor")
    return becomes(() => ({ ...node, args: [], query: true }))(node, fault);
  const constraint = constraintOf(node, fault);
  if (!constraint) return undefined;
  replace(node, (old) => intersectionOf([old, constraint]));
  return { outcome: "the type argument is narrowed to what the generic accepts" };
};

/** What an argument must be narrowed to. Only a type parameter can be: anything else that misses would become `never`. */
function constraintOf(node: TypeNode, { types, facts }: Fault): TypeNode | undefined {
  if (node.kind !== "parameter" && node.kind !== "indexed" && node.kind !== "operator") return undefined;
  const generic = types.find((type) => type.kind === "declared" && type.args.some((each) => bare(each) === node));
  if (generic?.kind === "declared") {
    const { typeParameters } = generic.declaration;
    const { constraint } = typeParameters[generic.args.findIndex((each) => bare(each) === node)] ?? {};
    if (constraint)
      return substitute(
        constraint,
        new Map(typeParameters.map(({ name }, index) => [name, generic.args[index] ?? anyType()])),
      );
  }
  return Array.isArray(facts.constraint) ? unionOf(facts.constraint.map(keyword)) : undefined;
}

/** `Owner["member"]` where the member is private or left out: the type that the member has. */
const inlineMember: Mender = (node, { types }) => {
  const access = types.find((type) => type.kind === "indexed" && bare(type.index) === node);
  if (access?.kind !== "indexed") return undefined;
  const object = bare(access.object);
  const owner = object.kind === "declared" && !object.below?.length ? object : undefined;
  const name = node.kind === "literal" ? String(node.value) : "";
  const heir = owner && copyWith(owner.declaration, { heritage: { base: inferredSlot(owner.declaration.at, owner) } });
  const found = heir && findInherited(new NameIndex(), heir, owner.query ? "statics" : "instance", name);
  const type = found?.member.kind === "function" ? callable(found.member.signatures) : found?.member.type;
  const isKnown = type && !(type.kind === "slot" && type.hole && isKeyword(type, "any"));
  replace(access, () => (isKnown ? substitute(type, found!.args) : lostType()));
  return isKnown ? {} : { outcome: "it is declared as any" };
};

const callable = (signatures: Signature[]): TypeNode =>
  signatures.length === 1
    ? { kind: "function", signature: signatures[0]! }
    : { kind: "object", members: signatures.map((signature) => ({ kind: "call", signature })) };

const plainResult: Mender = (_node, { types }) => {
  const predicate = types.find(({ kind }) => kind === "predicate");
  if (predicate?.kind !== "predicate") return undefined;
  const name = predicate.asserts ? "void" : "boolean";
  replace(predicate, () => keyword(name));
  return { outcome: `it is declared as ${name}` };
};

const dropArguments = becomes(
  (node) => ("args" in node ? { ...node, args: [] } : undefined),
  "its type arguments are left out",
);

/** A value's name where a type must stand means `typeof` it. */
const queryValue = becomes((node) => ("args" in node && !node.query ? { ...node, query: true } : undefined));

const spellOutThis = becomes((_node, { declaration }) => declaration && meaningOfThis(declaration));

/** `readonly` before what is no array. */
const wrapInReadonly = becomes((node) => (node.kind === "operator" ? platformType("Readonly", node.type) : undefined));

/** `[...T]` where `T` is no array means `[...T[]]`. */
const spreadArrays = becomes((node) => {
  if (node.kind !== "tuple") return arrayOf(node);
  const elements = node.elements.map((each) =>
    each.rest && bare(each.type).kind !== "array" ? { ...each, type: arrayOf(each.type) } : each,
  );
  return { ...node, elements };
});

/** Each mender, with the compiler's codes for the errors that it mends. */
const MENDERS: [number[], Mender][] = [
  [WRONG_ARGUMENT_COUNT, refitArguments],
  [[NOT_GENERIC], dropArguments],
  [[2709, 2749], queryValue],
  [[2344], meetConstraint],
  [[2526], spellOutThis],
  [[1354], wrapInReadonly],
  [[2574], spreadArrays],
  [[1268, 1337, 2411, 2413], splitIndexSignatures],
  [[2339, 2536, 2537, 2538, 4105], inlineMember],
  [[1225, 1228, 1229, 2677], plainResult],
];

const REST_MUST_BE_ARRAY = 2370;
const SYMBOL_CANNOT_BE_UNIQUE = new Set([1330, 1331, 1332, 1333, 1334, 1335]);

export function mendType(fault: Fault): Mended | undefined {
  const nodes = fault.types.filter(({ kind }) => kind !== "slot");
  const [node] = nodes;
  const annotation = fault.annotation && bare(fault.annotation);
  if (fault.code === REST_MUST_BE_ARRAY && annotation) return becomes(arrayOf)(annotation, fault);
  const symbol = [node, annotation].find((each) => each && isKeyword(each, "unique symbol"));
  if (symbol && SYMBOL_CANNOT_BE_UNIQUE.has(fault.code)) return becomes(() => keyword("symbol"))(symbol, fault);
  const [, mender] = MENDERS.find(([codes]) => codes.includes(fault.code)) ?? [];
  const mended = node && mender?.(node, fault);
  if (mended) return mended;

  // An error at the name of a parameter or of a member is that one's alone.
  const isAtName = !node || node.kind === "object" || node.kind === "function";
  const isOwnName = !node && fault.word === fault.declaration?.name && !fault.declaration?.type;
  const part = isAtName && !isOwnName && annotation && !isKeyword(annotation, "any") ? annotation : undefined;
  if (!part && node?.kind === "object" && dropMember(node, fault.member)) return { outcome: "that member is left out" };
  // If the part is `any` already, it is what holds it that must go.
  const culprit = part ?? nodes.find((each) => !isKeyword(each, "any"));
  if (!culprit) return undefined;
  replace(culprit, lostType);
  const isWhole = nodes.length === 0 || culprit === nodes.at(-1);
  return { outcome: isWhole ? "it is declared as any" : "that part of the type is declared as any" };
}

/** Of two members with one name, the later goes. */
function dropMember(object: ObjectType, blamed: Member | undefined): boolean {
  if (!blamed || !("name" in blamed)) return false;
  const member = object.members.findLast((each) => "name" in each && each.name === blamed.name);
  object.members = object.members.filter((each) => each !== member);
  return member !== undefined;
}
