// Widens a function's signature to the calls that its code accepts, and gives each way to call it its own result.
import type { CallFacts, Shift } from "../../model/call-facts.js";
import { type Declaration, hasHome } from "../../model/declarations.js";
import type { Parameter, Signature } from "../../model/types.js";
import type { Names } from "../names/names.js";
import { acceptedBy } from "./accepted.js";
import { type Accepted, Callees, NOTHING_MORE } from "./callees.js";
import { partialCalls } from "./curried.js";
import { requireHandedArguments } from "./inner-functions.js";
import { callsEndedByKind, withKinds } from "./kinds.js";
import { OmissionRules } from "./omissions.js";
import { hasKeysForDefault, loosenOptions, takesFunctionForOptions, withPartialOptions } from "./options.js";
import { withCallbacks, withPassedTypes } from "./parameter-types.js";
import { shifted } from "./shifts.js";
import { shortCalls } from "./short-calls.js";
import { splitByResult } from "./splits.js";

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
  for (const source of names.project.values()) requireHandedArguments(callees, source);
}

function applyTo(declaration: Declaration, callees: Callees): void {
  const [written, ...overloads] = declaration.signatures;
  const facts = written?.code;
  if (!facts || overloads.length > 0) return;
  const { isClassic, hasExactOptionals } = callees.names.entities.sourceOf(declaration.at);
  const rules = new OmissionRules(callees, declaration, written);
  if (isClassic) for (const position of written.parameters.keys()) loosenOptions(rules, position, hasExactOptionals);
  const accepted = isClassic ? acceptedBy(rules, facts) : { ...NOTHING_MORE, shifts: facts.shifts };
  callees.accepted.set(declaration, accepted);
  const general = isClassic ? loosened(rules, facts, accepted) : withAskedForOptional(rules, facts);
  // The narrower ones go first, or a callback could be taken for an `any` and lose the types of its parameters.
  const shorter = facts.isCurried
    ? partialCalls(general)
    : accepted.shifts.flatMap(
        (shift) => shifted(withMovedAsWritten(general, written, accepted, shift.positions), shift) ?? [],
      );
  shorter.push(...callsEndedByKind(rules, general, accepted.kinds));
  if (isClassic && declaration.kind === "function") shorter.push(...shortCalls(rules, general, facts));
  declaration.signatures = [
    ...shorter.map((each): Signature => ({ ...each, derivedFrom: "shift" })),
    ...(declaration.kind === "function" ? splitByResult(declaration, general, written) : [general]),
  ];
}

/** The code tells a shift by the written type of what it moves, and not by the further kinds that it takes. */
function withMovedAsWritten(
  general: Signature,
  written: Signature,
  { kinds, oneOrMany }: Accepted,
  positions: number[],
): Signature {
  const moved = positions.find((position, at) => position !== at)!;
  const { type } = written.parameters[moved]!;
  const hasFurtherKinds = oneOrMany.includes(moved) || kinds.some(({ position }) => position === moved);
  if (!hasFurtherKinds || type.kind !== "slot" || type.origin !== "written") return general;
  const parameter = { ...general.parameters[moved]!, type };
  return { ...general, parameters: general.parameters.with(moved, parameter) };
}

function loosened(rules: OmissionRules, facts: CallFacts, { shifts, kinds, oneOrMany }: Accepted): Signature {
  const { callees, declaration, signature } = rules;
  const destinations = Array.from(facts.omissions, (omission) =>
    (omission?.passedOn ?? []).map((each) => callees.destinationOf(declaration, each)?.parameter),
  );
  const typed = withPassedTypes(withCallbacks(signature.parameters, facts), facts, destinations);
  const widened = withKinds({ ...signature, parameters: typed }, kinds, oneOrMany);
  const failing = facts.shifts.filter((shift) => !shifts.includes(shift));
  const parameters = withOptional(widened, rules, facts, failing).map((each, at) =>
    withPartialOptions(rules, each, at),
  );
  return withChanged(signature, parameters);
}

/** In a checked file, the code decides only where no type is written, and only by asking for the argument. */
function withAskedForOptional(rules: OmissionRules, { omissions }: CallFacts): Signature {
  const { signature } = rules;
  const parameters = withLastOptional(
    signature.parameters,
    (at) => omissions[at]?.test !== undefined && rules.mayOmitArgument(at),
  );
  return withChanged(signature, parameters);
}

const withChanged = (signature: Signature, parameters: Parameter[]): Signature =>
  parameters.every((each, at) => each === signature.parameters[at]) ? signature : { ...signature, parameters };

/** From the last parameter back, as far as a call can do without each, and could not be one of the `failing` shifts. */
function withOptional(
  parameters: Parameter[],
  rules: OmissionRules,
  { omissions }: CallFacts,
  failing: Shift[],
): Parameter[] {
  const admitsFailingShift = (count: number): boolean =>
    failing.some(({ positions }) => positions.length === count) && takesFunctionForOptions(parameters[count - 1]!.type);
  const canDoWithout = (at: number): boolean =>
    rules.mayOmitArgument(at) && hasKeysForDefault(rules, at, omissions[at]) && !admitsFailingShift(at);
  return withLastOptional(parameters, canDoWithout);
}

function withLastOptional(parameters: Parameter[], canDoWithout: (position: number) => boolean): Parameter[] {
  const mayBeLeftOut = ({ optional, rest }: Parameter, at: number): boolean => optional || rest || canDoWithout(at);
  const lastRequired = parameters.findLastIndex((each, at) => !mayBeLeftOut(each, at));
  return parameters.map((each, at) =>
    at <= lastRequired || each.optional || each.rest ? each : { ...each, optional: true },
  );
}
