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
import { NameIndex } from "../model/declarations.js";
import type { Member, ObjectType, Signature, TypeNode } from "../model/types.js";
import { replace, substitute } from "../model/walk.js";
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

const refitArguments = becomes((node, { messages }) => {
  if (!("args" in node)) return undefined;
  const [least = 0, most = least] = (/requires (?:between )?(\d+)(?: and (\d+))?/.exec(messages[0]!) ?? [])
    .slice(1)
    .filter(Boolean)
    .map(Number);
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
  if (isClass && /constraint '(abstract )?new /.test(fault.messages[0]!))
    return becomes(() => ({ ...node, args: [], query: true }))(node, fault);
  const constraint = constraintOf(node, fault);
  if (!constraint) return undefined;
  replace(node, (old) => intersectionOf([old, constraint]));
  return { outcome: "the type argument is narrowed to what the generic accepts" };
};

/** What an argument must be narrowed to. Only a type parameter can be: anything else that misses would become `never`. */
function constraintOf(node: TypeNode, { types, messages }: Fault): TypeNode | undefined {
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
  const names = /constraint '(.*)'/.exec(messages[0]!)?.[1]?.replace("WeakKey", "object").split(" | ");
  return names?.every((name) => /^(string|number|symbol|object|boolean|bigint)$/.test(name))
    ? unionOf(names.map(keyword))
    : undefined;
}

/** `Owner["member"]` where the member is private or left out: the type that the member has. */
const inlineMember: Mender = (node, { types }) => {
  const access = types.find((type) => type.kind === "indexed" && bare(type.index) === node);
  if (access?.kind !== "indexed") return undefined;
  const object = bare(access.object);
  const owner = object.kind === "declared" && !object.below?.length ? object : undefined;
  const name = node.kind === "literal" ? String(node.value) : "";
  const heir = owner && { ...owner.declaration, base: inferredSlot(owner.declaration.at, owner) };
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

/** By the compiler's error code. */
const MENDERS = new Map<number, Mender>([
  [2314, refitArguments],
  [2707, refitArguments],
  [2315, becomes((node) => ("args" in node ? { ...node, args: [] } : undefined), "its type arguments are left out")],
  [2749, becomes((node) => ("args" in node && !node.query ? { ...node, query: true } : undefined))],
  [2709, becomes((node) => ("args" in node && !node.query ? { ...node, query: true } : undefined))],
  [2344, meetConstraint],
  [2526, becomes((_node, { declaration }) => declaration && meaningOfThis(declaration))],
  [1354, becomes((node) => (node.kind === "operator" ? platformType("Readonly", node.type) : undefined))],
  [
    2574,
    becomes((node) =>
      node.kind === "tuple"
        ? {
            ...node,
            elements: node.elements.map((each) =>
              each.rest && bare(each.type).kind !== "array" ? { ...each, type: arrayOf(each.type) } : each,
            ),
          }
        : arrayOf(node),
    ),
  ],
  ...[1268, 1337, 2411, 2413].map((code) => [code, splitIndexSignatures] as const),
  ...[2339, 2536, 2537, 2538, 4105].map((code) => [code, inlineMember] as const),
  ...[1225, 1228, 1229, 2677].map((code) => [code, plainResult] as const),
]);

const REST_MUST_BE_ARRAY = 2370;
const SYMBOL_CANNOT_BE_UNIQUE = new Set([1330, 1331, 1332, 1333, 1334, 1335]);

export function mendType(fault: Fault): Mended | undefined {
  const nodes = fault.types.filter(({ kind }) => kind !== "slot");
  const [node] = nodes;
  const annotation = fault.annotation && bare(fault.annotation);
  if (fault.code === REST_MUST_BE_ARRAY && annotation) return becomes(arrayOf)(annotation, fault);
  const symbol = [node, annotation].find((each) => each && isKeyword(each, "unique symbol"));
  if (symbol && SYMBOL_CANNOT_BE_UNIQUE.has(fault.code)) return becomes(() => keyword("symbol"))(symbol, fault);
  const mended = node && MENDERS.get(fault.code)?.(node, fault);
  if (mended) return mended;

  // An error at the name of a parameter or of a member is that one's alone.
  const isAtName = !node || node.kind === "object" || node.kind === "function";
  const isOwnName = !node && fault.word === fault.declaration?.name && !fault.declaration?.type;
  const part = isAtName && !isOwnName && annotation && !isKeyword(annotation, "any") ? annotation : undefined;
  if (!part && node?.kind === "object" && dropMember(node, fault.word ?? ""))
    return { outcome: "that member is left out" };
  // If the part is `any` already, it is what holds it that must go.
  const culprit = part ?? nodes.find((each) => !isKeyword(each, "any"));
  if (!culprit) return undefined;
  replace(culprit, lostType);
  const isWhole = nodes.length === 0 || culprit === nodes.at(-1);
  return { outcome: isWhole ? "it is declared as any" : "that part of the type is declared as any" };
}

function dropMember(object: ObjectType, word: string): boolean {
  const isBlamed = (member: Member): boolean =>
    "computed" in member && member.computed
      ? word.startsWith("[") && word.includes(member.name.replace(/^.*\.|\W/g, ""))
      : "name" in member && [member.name, JSON.stringify(member.name)].includes(word);
  const member = object.members.findLast(isBlamed);
  object.members = object.members.filter((each) => each !== member);
  return member !== undefined;
}
