// `const Gear = Part.extend({ … })` is a class if the body of that `extend` makes a subclass.
import {
  anySignature,
  anyType,
  bare,
  inferredSlot,
  intersectionOf,
  literal,
  platformType,
  simpleName,
  tableOf,
} from "../../model/build-types.js";
import { type Declaration, update } from "../../model/declarations.js";
import { leaveOpen } from "../../model/homes.js";
import { becomeVariable } from "../../model/kinds.js";
import type { Signature, TypeNode } from "../../model/types.js";
import { HELPER_NAMES } from "../../model/well-known.js";
import { best, declarationOf } from "../names/entities.js";
import type { Names } from "../names/names.js";

/** Returns the step that types the `extend` methods. It must wait for the doclets that describe them from afar. */
export function settleSubclasses(names: Names, all: Declaration[]): () => void {
  for (const each of all) settleSubclass(names, each);
  const makers = all.filter(({ value }) => value.makesSubclass);
  const classes = makers.length > 0 ? all.filter(({ kind }) => kind === "class") : [];
  const methods = classes.flatMap((owner) =>
    HELPER_NAMES.subclass
      .filter((name) => staticOf(names, owner, name)?.value.makesSubclass)
      .map((name) => ({ owner, name })),
  );
  return () => {
    const members = methods.flatMap(({ owner, name }) => names.entities.members.value(owner.statics, name) ?? []);
    for (const { kind, signatures } of [...makers, ...members]) {
      if (kind === "function") for (const signature of signatures) returnSubclass(signature);
    }
  };
}

/** Unless a comment says more than that the result is some function, it is a subclass of the receiver. */
function returnSubclass(signature: Signature): void {
  const { returns: result, receiver, typeParameters } = signature;
  if (result?.kind !== "slot" || receiver || typeParameters.length > 0) return;
  if (!result.hole && !VAGUE_CLASSES.has(simpleName(result))) return;
  const base: TypeNode = { kind: "parameter", name: "Base" };
  signature.typeParameters = [{ name: "Base", constraint: makerOf(anyType(), "abstract new") }];
  signature.receiver = inferredSlot(result.at, base);
  signature.returns = inferredSlot(result.at, subclassOf(base));
}

/** A class that `extend` makes of `base`. The members that it adds are unknown, so both sides are open. */
export function subclassOf(base: TypeNode): TypeNode {
  const instance = intersectionOf([platformType("InstanceType", base), tableOf(anyType())]);
  const statics = platformType("Omit", base, literal("prototype"));
  return intersectionOf([makerOf(instance, "new"), statics, tableOf(anyType())]);
}

const VAGUE_CLASSES = new Set<string | undefined>(["Function", "function", "Constructor", "constructor", "Class"]);

function makerOf(returns: TypeNode, construct: "new" | "abstract new"): TypeNode {
  return { kind: "function", construct, signature: { ...anySignature(), returns } };
}

function settleSubclass(names: Names, declaration: Declaration): void {
  const { madeBy } = declaration.value;
  if (!madeBy || declaration.kind !== "class") return;
  const kind = staticOf(names, madeBy.base, madeBy.method)?.value.makesSubclass;
  if (!kind) {
    becomeVariable(declaration, madeBy.otherwise);
    update(declaration, { signatures: [], instance: [], statics: [], heritage: { base: undefined } });
  }
  // Keys such as `statics` or `includes` then give members that we cannot name.
  if (kind === "custom")
    for (const side of ["statics", "instance"] as const) leaveOpen({ declaration, side }, declaration.at);
}

/** The static member of a class, or of its bases. */
function staticOf({ entities }: Names, start: Declaration, name: string): Declaration | undefined {
  const follow = (each: Declaration): Declaration | undefined => declarationOf(best(entities.follow(each), "value"));
  const seen = new Set<Declaration>();
  for (let owner = follow(start); owner && !seen.has(owner);) {
    seen.add(owner);
    const member = entities.members.value(owner.statics, name);
    if (member) return follow(member.value.givenFunction ?? member);
    const base = owner.heritage.base && bare(owner.heritage.base);
    owner = base?.kind === "declared" ? follow(base.declaration) : undefined;
  }
  return undefined;
}
