// The kinds of argument that the code takes beyond the written ones, and those with which a call may end early.
import {
  anyType,
  arrayOf,
  bare,
  isAnyObject,
  isKeyword,
  isPlatformType,
  keyword,
  literal,
  platformType,
  unionMembers,
  unionOf,
} from "../../model/build-types.js";
import type { KindFacts, ValueKind } from "../../model/call-facts.js";
import type { Parameter, Signature, TypeNode } from "../../model/types.js";
import { anyCallback } from "./classic-words.js";
import { isUnwritten, type OmissionRules } from "./omissions.js";
import { required, withoutNullish, withParameters } from "./signatures.js";

/** More typedefs than a type is named through. It also ends a circle of them. */
const LONGEST_CHAIN = 8;

const KEYWORD_KINDS = new Set(["string", "number", "boolean", "null", "object"]);

/** The kinds of a type's values. "unknown" stands for a choice that may be of any. */
function kindsOf(type: TypeNode, depth = 0): (ValueKind | "unknown")[] {
  return unionMembers(type).flatMap((each) => {
    switch (each.kind) {
      case "keyword":
        if (each.isObject) return "object";
        if (KEYWORD_KINDS.has(each.name)) return each.name as ValueKind;
        return each.name === "any" || each.name === "unknown" ? "unknown" : [];
      case "literal":
        return typeof each.value as ValueKind;
      case "array":
      case "tuple":
        return "array";
      case "function":
        return "function";
      case "object":
        return each.members.length > 0 ? "object" : "unknown";
      case "library":
        return kindOfLibraryType(each);
      case "declared": {
        const { kind, type: named } = each.declaration;
        if (kind === "typedef" && named && depth < LONGEST_CHAIN) return kindsOf(named, depth + 1);
        return (kind === "class" || kind === "interface") && !each.query ? "object" : "unknown";
      }
      default:
        return "unknown";
    }
  });
}

function kindOfLibraryType(type: TypeNode): ValueKind | "unknown" {
  if (isPlatformType(type, "Function")) return "function";
  if (isPlatformType(type, "Array", "ReadonlyArray")) return "array";
  if (isPlatformType(type, "Record", "Map", "Set", "Error", "Promise", "Buffer", "Uint8Array", "URL")) return "object";
  return (["RegExp", "Date"] as const).find((name) => isPlatformType(type, name)) ?? "unknown";
}

function hasKind(type: TypeNode, kind: ValueKind): boolean {
  const kinds = kindsOf(type);
  const isObject = kind === "array" || kind === "RegExp" || kind === "Date" || kind === "function";
  if (isObject && unionMembers(type).some((each) => isKeyword(each, "object"))) return true;
  return kinds.includes(kind === "true" || kind === "false" ? "boolean" : kind);
}

export const mayHaveKind = (type: TypeNode, kind: ValueKind): boolean =>
  hasKind(type, kind) || kindsOf(type).includes("unknown") || unionMembers(type).some(isAnyObject);

/** Whether a value of a kind that the comment does not name gets through the code. */
export function takesUnwrittenKind({ callees, declaration }: OmissionRules, way: KindFacts): boolean {
  return (
    !way.isTakenForAnother &&
    way.passedOn.every((passing) => {
      const destination = callees.destinationOf(declaration, passing);
      if (!destination) return false;
      const { callee, parameter, position } = destination;
      const isTaken = (each: KindFacts): boolean =>
        each.position === position && each.kind === way.kind && !each.endsCall && !each.isTakenForAnother;
      return hasKind(parameter.type, way.kind) || callees.acceptedBy(callee).kinds.some(isTaken);
    })
  );
}

/** A written result says nothing of a `return` that only an unwritten kind leads to. */
const givesDeclaredResult = ({ returns }: Signature, { hasOwnResult }: KindFacts): boolean =>
  !hasOwnResult || returns?.kind !== "slot" || returns.origin !== "written" || isKeyword(returns, "any", "void");

function typeOfKind({ kind, isListOfUsual }: KindFacts, written: TypeNode): TypeNode {
  if (kind === "function") return anyCallback();
  if (kind === "array") return arrayOf(isListOfUsual ? withoutNullish(written) : anyType());
  if (kind === "true" || kind === "false") return literal(kind === "true");
  return kind === "RegExp" || kind === "Date" ? platformType(kind) : keyword(kind);
}

/** `string` gives `string[]`, and `string[]` gives `string`. */
function otherOfOneAndMany(type: TypeNode): TypeNode[] {
  const given = bare(withoutNullish(type));
  if (given.kind === "array") return mayHaveKind(given.element, "array") ? [] : [given.element];
  return mayHaveKind(type, "array") ? [] : [arrayOf(given)];
}

/** The parameters, each with the further kinds that the code has a way for. */
export function withKinds(signature: Signature, kinds: KindFacts[], oneOrMany: number[]): Parameter[] {
  return signature.parameters.map((parameter, at) => {
    const { type, rest } = parameter;
    if (rest || type.kind !== "slot" || type.origin !== "written") return parameter;
    const listed = oneOrMany.includes(at) ? otherOfOneAndMany(type) : [];
    const whole = unionOf([type.type, ...listed]);
    const ways = kinds.filter((way) => way.position === at && !way.endsCall && isFurther(signature, way, whole));
    const added = [...listed, ...ways.map((way) => typeOfKind(way, type))];
    if (added.length === 0) return parameter;
    // What flows through a vague word would take the place of the whole union.
    const flow = type.flow?.kind === "inspected" ? type.flow : undefined;
    return { ...parameter, type: { ...type, type: unionOf([type.type, ...added]), flow } };
  });
}

function isFurther(signature: Signature, way: KindFacts, written: TypeNode): boolean {
  const { kind, position, endsCall } = way;
  // `object` would admit all that the written type refuses, and say less.
  if (kind === "object" && kindsOf(written).some((each) => !PRIMITIVES.has(each))) return false;
  // A test for the kind of a later parameter most likely belongs to a shift.
  const isOfLater = signature.parameters.slice(position + 1).some(({ type }) => hasKind(type, kind));
  const mayBeShift = isOfLater && !endsCall && !way.isConverted && kind !== "null";
  return !mayBeShift && !mayHaveKind(written, kind) && givesDeclaredResult(signature, way);
}

const PRIMITIVES = new Set(["string", "number", "boolean", "null"]);

/** `set(entries)` beside `set(name, value)`: an overload for the kinds of an argument that need no later one. */
export function callsEndedByKind(rules: OmissionRules, general: Signature, kinds: KindFacts[]): Signature[] {
  const { parameters } = general;
  const lastRequired = parameters.findLastIndex(({ optional, rest }) => !optional && !rest);
  return parameters.slice(0, -1).flatMap((parameter, at) => {
    // The general signature takes a call of this length too, with the kinds that it has.
    const isNew = ({ kind }: KindFacts): boolean => at < lastRequired || !mayHaveKind(parameter.type, kind);
    const ways = kinds.filter((way) => way.position === at && way.endsCall && isNew(way));
    const choices = ways.flatMap((way) => choicesFor(rules, general, way));
    if (choices.length === 0) return [];
    const before = parameters.slice(0, at).map((each) => required(each, true));
    return withParameters(general, [...before, { ...parameter, optional: false, type: unionOf(choices) }]);
  });
}

function choicesFor(rules: OmissionRules, general: Signature, way: KindFacts): TypeNode[] {
  const { type } = general.parameters[way.position]!;
  if (isUnwritten(type) || (isKeyword(type, "any") && !isAnyObject(type))) return [typeOfKind(way, type)];
  const written = unionMembers(type).filter(
    (each) => kindsOf(each).every((kind) => kind === way.kind) && hasKind(each, way.kind),
  );
  if (written.length > 0) return written.map((each) => (isAnyObject(each) ? keyword("object") : each));
  return takesUnwrittenKind(rules, way) && isFurther(general, way, type) ? [typeOfKind(way, type)] : [];
}
