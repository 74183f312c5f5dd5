// A function under `@type` keeps its nature: a method stays a method, and an `async` one returns a promise.
import { anyType, bare, isKeyword, platformType, writtenSlot } from "../../model/build-types.js";
import type { Declaration, NameIndex } from "../../model/declarations.js";
import { becomeFunction } from "../../model/kinds.js";
import type { DeclaredType, Signature, Slot, TypeNode } from "../../model/types.js";
import { mapSignature, someType, substitute } from "../../model/walk.js";
import { isPromise, promised } from "../names/type-linker.js";

/** More typedefs than any function's type is passed through. */
const LONGEST_CHAIN = 16;

export function settleTypedFunction(members: NameIndex, declaration: Declaration): void {
  const { isMethod, isAsync } = declaration.value.typedFunction!;
  const written = declaration.kind === "variable" ? declaration.type : undefined;
  if (!written) return;
  const unread = unreadCall(written, 0);
  const given = unread ? [signatureOfUnread(written)] : signaturesIn(members, written, 0);
  if (!given?.length) return;
  const lacksPromise = isAsync && !(unread ? unread.mayReturnPromise : given.every(admitsOnlyPromise));
  if (!lacksPromise && !isMethod) return;

  const inSlot = (type: TypeNode): Slot => writtenSlot(written.at, bare(type));
  const signatures = given.map((each) =>
    mapSignature(lacksPromise ? withPromise(each, unread !== undefined) : each, inSlot),
  );
  if (isMethod) {
    declaration.problems = [...(declaration.problems ?? []), ...(written.problems ?? [])];
    for (const signature of signatures) signature.doc = declaration.doc ?? signature.doc;
    becomeFunction(declaration, signatures);
  } else if (signatures.length === 1) written.type = { kind: "function", signature: signatures[0]! };
  else written.type = { kind: "object", members: signatures.map((signature) => ({ kind: "call", signature })) };
}

/** A result that says nothing is no contradiction, and the type keeps its name. */
function admitsOnlyPromise({ returns }: Signature): boolean {
  return !returns || isPromise(returns) || isKeyword(returns, "any", "unknown");
}

function withPromise(signature: Signature, isUnread: boolean): Signature {
  const { returns = anyType() } = signature;
  return {
    ...signature,
    returns: isUnread ? platformType("Promise", platformType("Awaited", returns)) : promised(returns),
  };
}

/** What is known of a function type that a hand-written file declares. */
function unreadCall(outer: TypeNode, depth: number): Declaration["value"]["plainCall"] {
  const type = bare(outer);
  if (type.kind !== "declared" || type.query || depth > LONGEST_CHAIN) return undefined;
  const { declaration } = type;
  return declaration.kind === "typedef" ? unreadCall(declaration.type!, depth + 1) : declaration.value.plainCall;
}

/** `(...args: Parameters<F>) => ReturnType<F>` */
function signatureOfUnread({ type }: Slot): Signature {
  const parameters = [{ name: "args", type: platformType("Parameters", type), rest: true }];
  return { typeParameters: [], parameters, returns: platformType("ReturnType", type) };
}

/** The calls that a type describes, if it describes nothing else and the project declares it. */
function signaturesIn(members: NameIndex, outer: TypeNode, depth: number): Signature[] | undefined {
  const type = bare(outer);
  if (depth > LONGEST_CHAIN) return undefined;
  if (type.kind === "function") return type.construct ? undefined : [type.signature];
  if (type.kind === "object") {
    const calls = type.members.flatMap((each) => (each.kind === "call" ? each.signature : []));
    return calls.length === type.members.length ? calls : undefined;
  }
  if (type.kind === "declared") {
    const isBody = type.query ? !type.below?.length : type.declaration.kind === "typedef";
    return isBody ? withArguments(type, signaturesOf(members, type.declaration, depth)) : undefined;
  }
  // `Owner["method"]`
  const owner = type.kind === "indexed" ? bare(type.object) : undefined;
  const key = type.kind === "indexed" ? bare(type.index) : undefined;
  if (owner?.kind !== "declared" || owner.query || key?.kind !== "literal") return undefined;
  return withArguments(owner, signaturesOfMember(members, owner.declaration, String(key.value), depth));
}

function signaturesOf(members: NameIndex, declaration: Declaration, depth: number): Signature[] | undefined {
  const { kind, type, signatures } = declaration;
  if (kind === "function") return signatures.some(awaitsInference) ? undefined : signatures;
  return type && (kind === "typedef" || kind === "variable") ? signaturesIn(members, type, depth + 1) : undefined;
}

function signaturesOfMember(
  members: NameIndex,
  owner: Declaration,
  name: string,
  depth: number,
): Signature[] | undefined {
  const declared = members.value(owner.instance, name);
  if (declared) return signaturesOf(members, declared, depth);
  const body = owner.kind === "typedef" ? bare(owner.type!) : undefined;
  return (body?.kind === "object" ? body.members : []).flatMap((member) => {
    if (member.kind === "method" && member.name === name) return member.signature;
    return (member.kind === "property" && member.name === name && signaturesIn(members, member.type, depth + 1)) || [];
  });
}

function awaitsInference(signature: Signature): boolean {
  return someType({ kind: "function", signature }, (each) => each.kind === "slot" && (each.hole ?? each.flow));
}

function withArguments(
  { declaration, args }: DeclaredType,
  signatures: Signature[] | undefined,
): Signature[] | undefined {
  const given = new Map<string, TypeNode>();
  for (const [index, { name, default: fallback }] of declaration.typeParameters.entries())
    given.set(name, args[index] ?? substitute(fallback ?? anyType(), given));
  return signatures?.map((signature) => mapSignature(signature, (type) => substitute(type, given)));
}
