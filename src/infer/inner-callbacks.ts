// Lets the functions in an inferred type take inline callbacks, as those do whose signatures we make ourselves.
import { anyCallback } from "../link/index.js";
import { anyValue, arrayOf, isKeyword, isPlatformType, unionMembers, unionOf } from "../model/build-types.js";
import type { InnerCallbacks } from "../model/flow.js";
import type { CodeOutline } from "../model/modules.js";
import type { Member, Parameter, Signature, TypeNode } from "../model/types.js";
import { mapChildren } from "../model/walk.js";

/** Of the inner functions, and of those that we read, whose untyped parameters the compiler is not told about. */
export function callbacksIn({ innerCallbacks, functions }: CodeOutline): InnerCallbacks[] {
  const read = functions.flatMap(({ signatures }) => {
    const { parameters } = signatures.at(-1)!;
    const positions = parameters.flatMap((each, at) => (mayBeFunction(each) ? at : []));
    const names = parameters.filter(({ rest }) => !rest).map(({ name }) => name);
    return positions.length > 0 ? { names, positions } : [];
  });
  return [...innerCallbacks, ...read];
}

/** Linking may have left the outline's parameter as it was, and given the declaration another. */
const mayBeFunction = ({ type }: Parameter): boolean =>
  (type.kind === "slot" && type.functionUse?.isShown) || unionMembers(type).some(({ kind }) => kind === "function");

/** `type` is one that consumers call. A function that they write themselves must be free to use its arguments. */
export function withCallbacksAdmitted(type: TypeNode, known: InnerCallbacks[]): TypeNode {
  const admitted = (each: TypeNode): TypeNode => withCallbacksAdmitted(each, known);
  const ofSignature = (signature: Signature): Signature => ({
    ...signature,
    parameters: parametersOf(signature, known),
    returns: signature.returns && admitted(signature.returns),
  });
  const ofMember = (member: Member): Member =>
    "signature" in member
      ? { ...member, signature: ofSignature(member.signature) }
      : { ...member, type: admitted(member.type) };
  if (type.kind === "function") return { ...type, signature: ofSignature(type.signature) };
  if (type.kind === "object") return { ...type, members: type.members.map(ofMember) };
  const hasParts = type.kind === "union" || type.kind === "intersection" || isPlatformType(type, "Promise");
  return hasParts ? mapChildren(type, admitted) : type;
}

/**
 * The compiler's text has no places, so a function is known by the names of its parameters. A pattern has none, and
 * `bind` takes the first ones away.
 */
function parametersOf({ parameters }: Signature, known: InnerCallbacks[]): Parameter[] {
  const named = parameters.filter(({ rest }) => !rest);
  const positions = known.flatMap(({ names, positions: own }) => {
    const bound = names.length - named.length;
    if (bound < 0 || (bound > 0 && named.length === 0)) return [];
    const isOwn = names.slice(bound).every((name, at) => name === "" || name === named[at]!.name);
    return isOwn ? own.map((position) => position - bound) : [];
  });
  return parameters.map((each, at) => ({ ...each, type: typeOf(each, positions.includes(at)) }));
}

function typeOf({ type, rest }: Parameter, mayBeFunction: boolean): TypeNode {
  if (mayBeFunction && isKeyword(type, "any") && !rest) return anyValue();
  if (mayBeFunction && rest && type.kind === "array" && isKeyword(type.element, "any")) return arrayOf(anyValue());
  const choices = unionMembers(type);
  const isVague = choices.some(isAnyFunction) && !choices.some(({ kind }) => kind === "function");
  return isVague ? unionOf(choices.map((each) => (isAnyFunction(each) ? anyCallback() : each))) : type;
}

const isAnyFunction = (type: TypeNode): boolean => isPlatformType(type, "Function");
