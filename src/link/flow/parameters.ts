// Parameters, from what the code does with them.
import {
  anyCall,
  anySignature,
  anyType,
  anyValue,
  arrayOf,
  bare,
  declaredType,
  isKeyword,
  isPlatformType,
  keyword,
  tableOf,
  unionMembers,
  unionOf,
} from "../../model/build-types.js";
import type { Passing } from "../../model/call-facts.js";
import type { Declaration } from "../../model/declarations.js";
import type { Destination, Flow, OptionsPassing } from "../../model/flow.js";
import type { Parameter, Slot, TypeNode } from "../../model/types.js";
import { someType } from "../../model/walk.js";
import { Callees } from "../code/callees.js";
import type { Names } from "../names/names.js";
import { isMarkedHidden, withoutText } from "./hidden.js";
import { hasNamesake } from "./namesakes.js";
import { isFunctionType, mayHoldFunction, onlyShapeOf, type TakenKey, typeOptions } from "./options.js";
import { receivingSignature, typeOfThis } from "./values.js";

/** More functions than an argument is passed through. */
const LONGEST_CHAIN = 24;

export class ParameterTyper {
  /** Overloads and mixins share their slots. */
  readonly #done = new Set<Slot>();
  #depth = 0;
  #calledKeys?: Set<string>;

  readonly #callees: Callees;

  constructor(readonly names: Names) {
    this.#callees = new Callees(names, (callee) => this.apply(callee));
  }

  apply(declaration: Declaration): void {
    const parameters = declaration.signatures.flatMap((each) => each.parameters);
    for (const each of parameters) {
      // A key is typed as a parameter is.
      const shape = bare(each.type);
      if (shape.kind === "object")
        for (const member of shape.members) if (member.kind === "property") this.#type(declaration, member);
      this.#type(declaration, each);
    }
    if (declaration.signatures.length === 1) admitShiftedCallback(parameters);
    for (const each of parameters) if (isKeyword(each.type, "object")) admitMethods(each, parameters);
  }

  #type(holder: Declaration, parameter: Parameter): void {
    const slot = parameter.type;
    if (slot.kind !== "slot" || !(slot.flow ?? slot.functionUse)) return;
    if (this.#done.has(slot) || this.#depth >= LONGEST_CHAIN) return;
    this.#done.add(slot);
    const { flow } = slot;
    // The names in the code are those of its own file, wherever the function is declared.
    const declaration = holder.at.file === slot.at.file ? holder : { ...holder, at: slot.at };
    this.#depth++;
    if (flow?.kind === "called") this.#typeCallback(holder, slot, flow);
    else if (flow?.kind === "options") this.#typeOptions(declaration, slot, flow);
    else if (flow?.kind === "handed on") this.#typeHandedOn(declaration, slot, flow.passings);
    else if (flow?.kind === "sent" && isKeyword(slot, "any")) this.#typeSent(declaration, parameter, flow);
    this.#admitCallbacks(declaration, slot);
    this.#depth--;
  }

  /** What is still `any`, and may be or hold a function, must give an inline callback its types. */
  #admitCallbacks(declaration: Declaration, slot: Slot): void {
    const { functionUse, type } = slot;
    const isList = type.kind === "array";
    const any = unionMembers(isList ? type.element : type).find((each) => isKeyword(each, "any"));
    if (!functionUse || any?.kind !== "keyword") return;
    const takesFunction = (passing: Passing): boolean => {
      const callee = passing.callee && this.#callees.find(declaration, passing.callee);
      if (callee) this.apply(callee);
      const places = callee?.signatures.flatMap(({ parameters }) => parameters[passing.position]?.type ?? []) ?? [];
      return places.length > 0 ? places.some(mayHoldFunction) : functionUse.isLikely === true;
    };
    const isShown = functionUse.isShown || functionUse.keys?.some((key) => this.#isCalledKey(key));
    if (!isShown && (isList || !functionUse.passedOn.some(takesFunction))) return;
    slot.type = isList ? arrayOf(anyValue(any)) : anyValue(any);
  }

  /** Whether the project calls what some object has under a key. Lists and strings have methods of many names. */
  #isCalledKey(key: string): boolean {
    if (key in Array.prototype || key in String.prototype) return false;
    this.#calledKeys ??= new Set([...this.names.project.values()].flatMap(({ module }) => [...module.code.calledKeys]));
    return this.#calledKeys.has(key);
  }

  #typeOptions(declaration: Declaration, slot: Slot, flow: Flow & { kind: "options" }): void {
    const taken = flow.passedOn.flatMap((each) => this.#keysTaken(declaration, each));
    // A shorter overload takes the callback that stands in the object's place.
    const isShifted = declaration.signatures.some(({ derivedFrom }) => derivedFrom === "shift");
    const keys = flow.keys.map((key) => (this.#isCalledKey(key.name) ? { ...key, mayBeFunction: true } : key));
    typeOptions(slot, { ...flow, keys, mayBeFunction: flow.mayBeFunction && !isShifted }, taken);
  }

  /** The keys of the parameter that an options object is passed for. */
  #keysTaken(caller: Declaration, passing: OptionsPassing): TakenKey[] {
    const place = this.#parameterFor(caller, passing)?.type;
    const shape = place && onlyShapeOf(place);
    if (!shape) return [];
    return shape.members.flatMap((member) =>
      member.kind === "property" && !member.computed && !member.name.startsWith("_")
        ? { member, isTyped: passing.isCertain && isPortable(member.type) }
        : [],
    );
  }

  /** A written `Function` goes on taking any value of that type. */
  #typeCallback(declaration: Declaration, slot: Slot, { calls, usesResult }: Flow & { kind: "called" }): void {
    const choices = unionMembers(slot);
    if (!choices.some(({ kind }) => kind === "function")) return;
    const giver = { at: slot.at, text: this.names.entities.sourceOf(slot.at).text, self: typeOfThis(declaration) };
    const signature = receivingSignature(calls, giver, usesResult ? anyType() : keyword("void"));
    // A callback that is given nothing may still be written as others are, with a parameter for an error.
    if (signature.parameters.length === 0) signature.parameters = anySignature().parameters;
    const typed: TypeNode = { kind: "function", signature };
    const kept = choices.filter((each) => slot.origin === "written" || !isPlatformType(each, "Function"));
    slot.type = unionOf(kept.map((each) => (each.kind === "function" ? typed : each)));
  }

  /** Each place is reached in every call, so the first that has a type decides. The compiler knows those of other packages. */
  #typeSent(
    declaration: Declaration,
    { type, optional }: Parameter,
    { destinations, hasOtherUses }: Flow & { kind: "sent" },
  ): void {
    const slot = type as Slot;
    for (const destination of destinations) {
      const place = this.#placeOf(declaration, destination);
      if (place === "unknown") {
        if (destination.kind !== "argument") continue;
        const { call, position, mayShift } = destination;
        slot.hole ??= { kind: "expected", extent: call, position, flow: { mayShift, hasOtherUses } };
      } else if (place && isPortable(place.type) && !(hasOtherUses && mayBeShape(place.type))) {
        const absent = place.optional && !optional ? [keyword("undefined")] : [];
        Object.assign(slot, { type: unionOf([bare(place.type), ...absent]), hole: undefined, isFromUse: true });
        return;
      }
    }
  }

  /** The field or the parameter that a destination is. Nothing where the project declares it, but with no one type. */
  #placeOf(caller: Declaration, destination: Destination): Omit<Parameter, "name"> | "unknown" | undefined {
    if (destination.kind === "demand") return { type: destination.type };
    if (destination.kind === "instance") {
      const found = this.#callees.lookUp(caller, destination.callee);
      const isShown = found?.kind === "class" && !isMarkedHidden(found);
      return isShown ? { type: declaredType(found, found.typeParameters.map(anyType)) } : undefined;
    }
    if (destination.kind === "string method")
      return hasNamesake(this.names.project, destination.name) ? undefined : { type: keyword("string") };
    if (destination.kind === "field") {
      const field = this.#callees.lookUp(caller, { kind: "method", name: destination.name });
      const slot = field?.kind === "accessor" ? field.setter : field?.type;
      return slot?.origin === "written" && !slot.flow ? { type: slot, optional: field!.optional } : undefined;
    }
    if (!destination.callee || !this.#callees.find(caller, destination.callee)) return "unknown";
    const parameter = this.#parameterFor(caller, destination);
    return parameter?.type.kind === "slot" && parameter.type.flow?.kind === "inspected" ? undefined : parameter;
  }

  /** Nothing where the callee may take the argument for another, or where its types mean nothing to the caller. */
  #parameterFor(caller: Declaration, passing: Passing): Parameter | undefined {
    const { callee, signature, parameter } = this.#callees.destinationOf(caller, passing) ?? {};
    if (!callee || callee.signatures.length > 1) return undefined;
    const isGeneric = [signature, callee, callee.home.owner].some((each) => each?.typeParameters.length);
    if (isGeneric && someType(parameter!.type, (each) => each.kind === "slot" && each.hole)) return undefined;
    return isMarkedHidden(callee) ? { ...parameter!, type: withoutText(parameter!.type) } : parameter;
  }

  #typeHandedOn(declaration: Declaration, slot: Slot, passings: Passing[]): void {
    const places = passings.map((each) => this.#parameterFor(declaration, each)?.type);
    const converts = (place: TypeNode | undefined): boolean =>
      place?.kind === "slot" && place.flow?.kind === "maybe function" && place.flow.converts;
    // A place that only looks at the argument takes whatever the converting one does.
    const takesAnything = (place: TypeNode | undefined): boolean => place !== undefined && isKeyword(place, "any");
    if (places.some(converts) && places.every((place) => converts(place) || takesAnything(place))) {
      slot.type = anyValue();
      return;
    }
    const [first, ...others] = places;
    if (!first || others.some((each) => each !== first) || !isPortable(first)) return;
    const [typed, other] = unionMembers(first).filter(isFunctionType);
    if (typed && !other)
      slot.type = unionOf(unionMembers(slot).map((each) => (each.kind === "function" ? typed : each)));
  }
}

/** `get(url, options, done)` is called as `get(url, done)` too, whoever sorts that out. */
function admitShiftedCallback(parameters: Parameter[]): void {
  const slot = parameters.at(-2)?.type;
  if (slot?.kind !== "slot" || !slot.functionUse?.mayShift || !isKeyword(slot, "any")) return;
  const last = parameters.at(-1)!;
  if (last.optional && unionMembers(last.type).some(isFunctionType)) slot.type = anyValue();
}

/** `object` gives no types to the callbacks inside a literal. The parameter of an overload has no slot of its own. */
function admitMethods(parameter: Parameter, all: Parameter[]): void {
  const holdsFunctions = ({ name, type }: Parameter): boolean =>
    name === parameter.name && type.kind === "slot" && type.functionUse?.isInside === true;
  if (!all.some(holdsFunctions)) return;
  const type = unionOf([keyword("object"), tableOf(anyCall())]);
  if (parameter.type.kind === "slot") parameter.type.type = type;
  else parameter.type = type;
}

/** Whether a type says something, and means the same in another signature. */
function isPortable(type: TypeNode): boolean {
  const isLocal = (each: TypeNode): unknown =>
    each.kind === "parameter" ||
    isKeyword(each, "this") ||
    (each.kind === "slot" && each.hole && (each === type || !each.hole.flow));
  const saysNothing = (each: TypeNode): boolean =>
    isKeyword(each, "any", "unknown") || (each.kind === "object" && each.members.length === 0);
  return !unionMembers(type).some(saysNothing) && !someType(type, isLocal);
}

/** An object type refuses a literal with further keys, which another use of the argument may read. */
export function mayBeShape(type: TypeNode): boolean {
  return unionMembers(type).some((each) => {
    if (each.kind === "declared") return each.declaration.kind !== "class" && each.declaration.kind !== "enum";
    if (each.kind === "library")
      return each.name.specifier !== undefined || /(Init|Options)$/.test(each.name.path.at(-1) ?? "");
    return each.kind === "object" || each.kind === "intersection";
  });
}
