// Mends one type that the compiler rejects, with the least loss.
import {
  anyType,
  arrayOf,
  bare,
  intersectionOf,
  isKeyword,
  keyword,
  lostType,
  platformType,
  selfType,
  unionOf,
} from "../model/build-types.js";
import type { Member, ObjectType, TypeNode } from "../model/types.js";
import { substitute } from "../model/walk.js";
import type { Fault } from "./faults.js";

/** `outcome` completes "TypeScript rejects this, so …". It is absent where the author's meaning is whole. */
export interface Mended {
  outcome?: string;
}

/** Changes a node where it stands, since nothing records its parent. */
export function replace(node: TypeNode, replacement: (old: TypeNode) => TypeNode): void {
  const next = replacement({ ...node });
  for (const key of Object.keys(node)) Reflect.deleteProperty(node, key);
  Object.assign(node, next.kind === "slot" ? bare(next) : next);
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

const ownerInPlaceOfThis = becomes((_node, { declaration }) => {
  const owner = declaration?.kind === "class" ? declaration : declaration?.home?.owner;
  if (owner?.kind === "class") return { ...selfType(owner), args: owner.typeParameters.map(anyType) };
  return owner?.kind === "object" ? { kind: "declared", declaration: owner, args: [], query: true } : undefined;
});

const plainSymbol = becomes(() => keyword("symbol"));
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
  [2526, ownerInPlaceOfThis],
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
  ...[1330, 1331, 1332, 1333, 1334, 1335].map((code) => [code, plainSymbol] as const),
  ...[1225, 1228, 1229, 2677].map((code) => [code, plainResult] as const),
]);

export const REST_MUST_BE_ARRAY = 2370;

export function mendType(fault: Fault): Mended | undefined {
  if (fault.code === REST_MUST_BE_ARRAY && fault.firstWithin) {
    replace(bare(fault.firstWithin), arrayOf);
    return {};
  }
  const nodes = fault.types.filter(({ kind }) => kind !== "slot");
  const mended = nodes[0] && MENDERS.get(fault.code)?.(nodes[0], fault);
  if (mended) return mended;
  // If the part is `any` already, it is what holds it that must go.
  const culprit = nodes.find((node) => !isKeyword(node, "any"));
  if (!culprit) return undefined;
  replace(culprit, lostType);
  return { outcome: culprit === nodes.at(-1) ? "it is declared as any" : "that part of the type is declared as any" };
}
