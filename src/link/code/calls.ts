// Widens a function's signature to the calls that its code accepts, and gives each way to call it its own result.
import { bare, inferredSlot, isAnyObject, isKeyword, keyword, unionMembers, unionOf } from "../../model/build-types.js";
import type { AbsenceTest, CallFacts } from "../../model/call-facts.js";
import { type Declaration, hasHome } from "../../model/declarations.js";
import { isSameType } from "../../model/same-type.js";
import type { Parameter, Signature, TypeNode } from "../../model/types.js";
import { Names } from "../names/names.js";
import { isPromise } from "../names/type-linker.js";
import { orUndefined } from "../names/well-formed.js";
import { partialCalls } from "./curried.js";
import { withCallbacks, withPassedTypes } from "./parameter-types.js";
import { Callees } from "./passed-on.js";
import { splitResult } from "./results.js";
import { withParameters } from "./signatures.js";

/** More functions than an argument is passed through. */
const LONGEST_CHAIN = 24;

export function applyCallFacts(names: Names, declarations: Declaration[]): void {
  const settled = new Set<Declaration>();
  let depth = 0;
  const callees = new Callees(names, settle);
  function settle(declaration: Declaration): void {
    if (settled.has(declaration) || !hasHome(declaration) || depth >= LONGEST_CHAIN) return;
    settled.add(declaration);
    depth++;
    applyTo(declaration, callees);
    depth--;
  }
  for (const each of declarations) if (each.signatures[0]?.code) settle(each);
}

function applyTo(declaration: Declaration, callees: Callees): void {
  const [written, ...overloads] = declaration.signatures;
  const facts = written?.code;
  if (!facts || overloads.length > 0) return;
  const { isClassic, hasExactOptionals } = callees.names.entities.sourceOf(declaration.at);
  if (isClassic)
    for (const [at, keys] of facts.unneededKeys.entries())
      makeOptional(written.parameters[at]!.type, keys, hasExactOptionals);
  const destinations = (isClassic ? facts.passedOn : []).map((all) =>
    all.map((each) => callees.parameterOf(declaration, each)),
  );
  const typed = withPassedTypes(withCallbacks(written.parameters, facts), facts, destinations);
  const parameters = isClassic ? withOptional(typed, facts, destinations) : written.parameters;
  const isSame = parameters.every((each, at) => each === written.parameters[at]);
  const general = isSame ? written : { ...written, parameters };
  // The narrower ones go first, or a callback could be taken for an `any` and lose the types of its parameters.
  const shorter = facts.isCurried
    ? partialCalls(general)
    : facts.shifts.flatMap((positions) => shifted(general, positions) ?? []);
  const split = declaration.kind === "function" ? splitByResult(declaration, general, facts) : [];
  declaration.signatures = [
    ...shorter.map((each): Signature => ({ ...each, derivedFrom: "shift" })),
    ...split.map((each): Signature => ({ ...each, derivedFrom: "result" })),
    split.length ? { ...general, returns: eitherResult(general.returns!, split) } : general,
  ];
}

function makeOptional(type: TypeNode, keys: string[], hasExactOptionals: boolean): void {
  for (const shape of keys.length ? unionMembers(type) : [])
    for (const member of shape.kind === "object" ? shape.members : []) {
      if (member.kind !== "property" || member.optional || !keys.includes(member.name)) continue;
      member.optional = true;
      if (!hasExactOptionals) member.type = orUndefined(member.type);
    }
}

/** By position, the parameters that an argument is passed on to. */
type Destinations = (Parameter | undefined)[][];

/** From the last parameter back, as far as the code handles the absence of each. */
function withOptional(given: Parameter[], { absence, shifts }: CallFacts, destinations: Destinations): Parameter[] {
  const parameters = [...given];
  let first = parameters.length;
  for (let at = parameters.length - 1; at >= 0; at--) {
    const { optional, rest, type } = parameters[at]!;
    // What makes up for a moved argument is the overload without it.
    const isShifted = shifts.some((positions) => positions.length === at && positions.includes(at));
    const passedTo = destinations[at] ?? [];
    if (!optional && !passedTo.every((each) => each?.optional)) break;
    if ((isHandled(absence[at], type) || passedTo.length > 0) && !(isShifted && parameters[at - 1]?.optional))
      first = at;
    else if (!optional && !rest && !(at in absence && isUnwritten(type))) break;
  }
  return parameters.map((each, at) => (at < first || each.optional || each.rest ? each : { ...each, optional: true }));
}

function isHandled(test: AbsenceTest | undefined, type: TypeNode): boolean {
  if (test === "copy") return unionMembers(type).some(asksForNoKey);
  return test === "truth" ? !mayBeFalsy(type) : test !== undefined;
}

function asksForNoKey(type: TypeNode): boolean {
  return type.kind === "object"
    ? type.members.every((each) => "optional" in each && each.optional)
    : isKeyword(type, "any", "object");
}

const isUnwritten = (type: TypeNode): boolean => type.kind === "slot" && type.origin === "unwritten";

/** `if (x)` then asks about a value that the comment allows, and says nothing of a call without it. */
function mayBeFalsy(type: TypeNode): boolean {
  if (type.kind !== "slot" || type.origin !== "written") return false;
  const kinds = ["boolean", "number", "null", "undefined", "any", "unknown"];
  return unionMembers(type).some(
    (each) => each.kind === "parameter" || (isKeyword(each, ...kinds) && !isAnyObject(each)),
  );
}

function shifted(general: Signature, positions: number[]): Signature | undefined {
  const firstMoved = positions.findIndex((position, at) => position !== at);
  const parameters = positions.map((position, at) => {
    const parameter = general.parameters[position]!;
    return at <= firstMoved ? required(parameter, at < firstMoved) : parameter;
  });
  const addsNothing = positions.every((position, at) =>
    isSameType(general.parameters[at]!.type, general.parameters[position]!.type),
  );
  const fitsGeneral = general.parameters.slice(positions.length).every(({ optional, rest }) => optional || rest);
  if ((addsNothing && fitsGeneral) || parameters.some(({ rest }) => rest)) return undefined;
  // An untyped parameter would let every call through, whatever the other signature says. `Object` says enough.
  const moved = parameters[firstMoved]!;
  const type = bare(moved.type);
  if (!addsNothing && fitsGeneral && type.kind === "keyword" && type.name === "any") {
    if (!type.isObject) return undefined;
    parameters[firstMoved] = { ...moved, type: keyword("object") };
  }
  return withParameters(general, parameters);
}

function required(parameter: Parameter, admitsUndefined: boolean): Parameter {
  if (!parameter.optional) return parameter;
  const type = admitsUndefined ? unionOf([parameter.type, keyword("undefined")]) : parameter.type;
  return { ...parameter, optional: false, type };
}

function splitByResult(declaration: Declaration, general: Signature, facts: CallFacts): Signature[] {
  const { parameters, returns } = general;
  const split = facts.split ?? callbackOrPromise(general, facts);
  const deciding = split && parameters[split.position];
  const mayBeLeftOut = deciding && parameters.slice(split.position).every(({ optional, rest }) => optional || rest);
  const results = mayBeLeftOut && returns?.kind === "slot" && splitResult(declaration, returns, split);
  if (!results) return [];
  const before = parameters.slice(0, split.position);
  const given = { ...required(deciding, false), type: withoutNullish(deciding.type) };
  const all = [...before.map((each) => required(each, true)), given, ...parameters.slice(split.position + 1)];
  return [
    { ...withParameters(general, before), returns: results.absent },
    { ...withParameters(general, all), returns: results.given },
  ];
}

/** The compiler would spell out what the code returns as `this`. */
function eitherResult(whole: TypeNode, split: Signature[]): TypeNode {
  const results = split.map(({ returns }) => returns!);
  const isSpelledOut = whole.kind === "slot" && whole.hole && results.some((each) => isKeyword(each, "this"));
  return isSpelledOut ? inferredSlot(whole.at, unionOf(results)) : whole;
}

/** `@returns {Promise|undefined}` on a function that asks for its callback, however its code gets to the result. */
function callbackOrPromise({ parameters, returns }: Signature, { absence }: CallFacts): CallFacts["split"] {
  const position = parameters.length - 1;
  if (!absence[position] || !returns) return undefined;
  const isCallback = (type: TypeNode): boolean =>
    type.kind === "function" || (type.kind === "declared" && type.declaration.type?.type.kind === "function");
  const others = unionMembers(returns).filter((each) => !isKeyword(each, "undefined", "void"));
  const isPromiseOrNothing = others.length === 1 && isPromise(others[0]!) && unionMembers(returns).length > 1;
  if (!isPromiseOrNothing || !unionMembers(parameters[position]!.type).some(isCallback)) return undefined;
  const none = { values: [], orUndefined: false };
  return { position, absent: { kind: "promise", ...none }, given: { kind: "nothing", ...none } };
}

function withoutNullish(type: TypeNode): TypeNode {
  const members = unionMembers(type);
  const others = members.filter((each) => !isKeyword(each, "null", "undefined"));
  return others.length > 0 && others.length < members.length ? unionOf(others) : type;
}
