// Notes on a function's slots what its code shows of their types. Linking decides whether that is used.
import { ts } from "ts-morph";
import { summaryOf } from "../../code/summary.js";
import { noCallFacts } from "../../model/call-facts.js";
import type { Flow } from "../../model/flow.js";
import type { FunctionOutline } from "../../model/modules.js";
import type { Hole, Slot } from "../../model/types.js";
import type { FunctionCode } from "../../syntax/nodes.js";
import type { Subject } from "../calls/subject.js";
import type { CodeContext } from "../tags/context.js";
import { keysAddedToResult } from "./added-keys.js";
import { callsOfCallback, handedOnCallback, testedAsFunction } from "./callbacks.js";
import { choiceOfResult } from "./choices.js";
import { returnedClass } from "./constructors.js";
import { demandedKind } from "./demands.js";
import { destinations, inspected } from "./destinations.js";
import { noteFunctionUses } from "./function-uses.js";
import { optionKeys } from "./options.js";
import { recursionsOf } from "./recursion.js";
import { sourcesOfResult } from "./result-sources.js";
import { resolvedValues, returnedArgument, returnedValues } from "./results.js";
import { sendingsOf } from "./sendings.js";
import { usedAsString } from "./string-parameters.js";

export { noteGivenValue, noteReturnedValues } from "./results.js";
export { isAlwaysReached } from "./destinations.js";
export { noteFunctionsInList } from "./function-uses.js";
export { noteConversion } from "./setters.js";
export { setUpMethods } from "./set-up.js";

/** The first rule that finds something decides. */
const PARAMETER_RULES: ((subject: Subject, position: number, slot: Slot) => Flow | undefined)[] = [
  callsOfCallback,
  handedOnCallback,
  demandedKind,
  testedAsFunction,
  optionKeys,
  usedAsString,
  destinations,
  inspected,
];

export function noteFlow(context: CodeContext, code: FunctionCode, outline: FunctionOutline): void {
  const [signature, overload] = outline.signatures;
  const { isChecked } = context.module;
  if (!code.body || !signature || overload) return;
  const subject = { summary: summaryOf(code), signature, isChecked, context };
  const sendings = sendingsOf(subject);
  if (sendings) (signature.code ??= noCallFacts()).sendings = sendings;
  if (isChecked) return;
  const { returns, parameters } = signature;
  if (returns?.kind === "slot") noteResult(subject, returns, outline);
  if (ts.isAccessor(code)) return;
  noteFunctionUses(subject);
  // `arguments` is another way to the parameters, whose uses then tell only a part.
  const rules = subject.summary.readsArguments ? [inspected] : PARAMETER_RULES;
  for (const [position, { type, rest }] of parameters.entries()) {
    if (rest || type.kind !== "slot" || type.origin === "inferred" || !code.parameters[position]) continue;
    for (const rule of rules) if (!type.flow) setFlow(type, rule(subject, position, type));
  }
}

function noteResult(subject: Subject, result: Slot, outline: FunctionOutline): void {
  setFlow(result, flowOfResult(subject, result));
  if (result.hole) noteHole(subject, result.hole);
  const recursions = result.hole || result.flow?.kind === "given" ? recursionsOf(subject) : [];
  if (recursions.length > 0) outline.recursions = recursions;
}

function flowOfResult(subject: Subject, result: Slot): Flow | undefined {
  const { context, summary } = subject;
  return (
    returnedArgument(subject, result) ??
    returnedClass(subject, result) ??
    resolvedValues(subject, result) ??
    returnedValues(context, summary.code, result)
  );
}

function noteHole(subject: Subject, hole: Hole): void {
  const { context, summary } = subject;
  const choice = choiceOfResult(subject);
  if (choice) hole.choice = choice;
  const sources = sourcesOfResult(context, summary);
  if (sources) hole.sources = sources;
  const keys = keysAddedToResult(summary);
  if (keys.length > 0) hole.addedKeys = keys;
}

function setFlow(slot: Slot, flow: Flow | undefined): void {
  if (flow) slot.flow = flow;
}
