// Results and properties under a vague word, and results that are an argument.
import {
  anyType,
  arrayOf,
  bare,
  inferredSlot,
  isKeyword,
  isPlatformType,
  keyword,
  platformType,
  typeOfDeclared,
  unionMembers,
} from "../../model/build-types.js";
import { type Declaration, isValue } from "../../model/declarations.js";
import { uniqueName } from "../../model/names.js";
import type { LibraryType, Signature, Slot, TypeNode } from "../../model/types.js";
import { subclassOf } from "../classes/made-classes.js";
import type { Names } from "../names/names.js";
import { holeFor } from "./values.js";

/** Lets the compiler say what the code gives. The written word stands unless the answer is of its kind, and says more. */
export function typeGivenSlot({ entities }: Names, declaration: Declaration, slot: Slot): void {
  const { flow } = slot;
  if (flow?.kind !== "given" || slot.hole || !isStillVague(slot)) return;
  if (flow.values.every(({ type, form }) => type || form === "nothing")) return;
  if (slot === declaration.type && declaration.kind === "variable") {
    // The comment stands above one value, and the code may give others.
    const { values } = entities.sourceOf(slot.at).module.code;
    if (declaration.statics.length > 0 || values.filter(({ name }) => name === declaration.name).length > 1) return;
  }
  const hole = holeFor(flow.values, flow.orUndefined);
  slot.hole = { ...hole, sources: flow.sources, flow: { ...hole.flow, word: flow.word } };
}

/** The compiler does not infer a promise's type from the calls of `resolve`. */
export function typeResolvedSlot(slot: Slot): void {
  const { flow } = slot;
  if (flow?.kind !== "resolved" || slot.hole?.kind !== "result") return;
  if (flow.values.length === 0) {
    Object.assign(slot, { type: platformType("Promise", keyword("void")), hole: undefined });
    return;
  }
  const hole = holeFor(flow.values, flow.orUndefined);
  Object.assign(slot, {
    type: platformType("Promise", anyType()),
    hole: { ...hole, flow: { ...hole.flow, isResolved: true } },
  });
}

/** The project may have a type of that name, and an earlier step may have found a better one. */
function isStillVague(slot: Slot): boolean {
  const type = isPlatformType(slot, "Promise") ? (bare(slot) as LibraryType).args[0]! : slot;
  return unionMembers(type).every((each) => each.kind !== "declared" && !isKeyword(each, "this"));
}

/** `@returns {Model}` means `typeof Model`, where the code returns a constructor. */
export function typeReturnedClass({ home }: Declaration, { code }: Signature, result: Slot): void {
  const type = bare(result);
  if (type.kind !== "declared" || type.query || type.declaration.kind !== "class" || !isValue(type.declaration)) return;
  const isStaticChain = home.side === "statics" && home.owner === type.declaration && code?.returnsThis?.length === 0;
  const { flow } = result;
  if (flow?.kind === "class" && flow.isSubclass) result.type = subclassOf(typeOfDeclared(type.declaration));
  else if (flow?.kind === "class" || isStaticChain) result.type = typeOfDeclared(type.declaration);
}

/** `<T>(value: T): T` */
export function withGenericResult(declaration: Declaration, signature: Signature): Signature {
  const { returns, parameters, typeParameters } = signature;
  if (returns?.kind !== "slot" || returns.flow?.kind !== "argument" || declaration.kind !== "function")
    return signature;
  // `parse(response) { return response; }` is there for a subclass to replace with one that returns something else.
  if (returns.flow.doesNothingElse && declaration.home.side === "instance") return signature;
  const returned = parameters[returns.flow.position];
  if (returned?.type.kind !== "slot" || returned.optional) return signature;
  const taken = [...typeParameters, ...(declaration.home.owner?.typeParameters ?? [])];
  const name = uniqueName("T", (each) => taken.some((other) => other.name === each));
  const generic = genericFor(returned.type, { kind: "parameter", name });
  const withType = (slot: Slot): Slot => ({ ...inferredSlot(slot.at, { ...generic.type }), problems: slot.problems });
  return {
    ...signature,
    typeParameters: [...typeParameters, { name, constraint: generic.constraint }],
    parameters: parameters.map((each) => (each === returned ? { ...each, type: withType(each.type as Slot) } : each)),
    returns: withType(returns),
  };
}

/** What the parameter takes already becomes the constraint. */
function genericFor({ type }: Slot, parameter: TypeNode): { type: TypeNode; constraint?: TypeNode } {
  if (isKeyword(type, "any")) return { type: parameter };
  const isAnyList = type.kind === "array" && isKeyword(type.element, "any");
  return isAnyList ? { type: arrayOf(parameter) } : { type: parameter, constraint: type };
}
