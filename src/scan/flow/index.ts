// Notes on a function's slots what its code shows of their types. Linking decides whether that is used.
import { ts } from "ts-morph";
import { summaryOf } from "../../code/summary.js";
import type { Flow } from "../../model/flow.js";
import type { Signature, Slot } from "../../model/types.js";
import type { FunctionCode } from "../../syntax/nodes.js";
import type { Subject } from "../calls/subject.js";
import type { CodeContext } from "../tags/context.js";
import { callsOfCallback, handedOnCallback, testedAsFunction } from "./callbacks.js";
import { returnedClass } from "./constructors.js";
import { destinations, inspected } from "./destinations.js";
import { optionKeys } from "./options.js";
import { returnedArgument, returnedValues } from "./results.js";

export { noteGivenValue, noteReturnedValues } from "./results.js";
export { isAlwaysReached } from "./destinations.js";
export { setUpMethods } from "./set-up.js";

/** The first rule that finds something decides. */
const PARAMETER_RULES: ((subject: Subject, position: number, slot: Slot) => Flow | undefined)[] = [
  callsOfCallback,
  handedOnCallback,
  testedAsFunction,
  optionKeys,
  destinations,
  inspected,
];

export function noteFlow(context: CodeContext, code: FunctionCode, signature: Signature): void {
  const { isChecked } = context.module;
  if (isChecked || !code.body) return;
  const subject = { summary: summaryOf(code), signature, isChecked, context };
  const { returns, parameters } = signature;
  if (returns?.kind === "slot")
    setFlow(
      returns,
      returnedArgument(subject, returns) ?? returnedClass(subject, returns) ?? returnedValues(context, code, returns),
    );
  if (ts.isAccessor(code)) return;
  // `arguments` is another way to the parameters, whose uses then tell only a part.
  const rules = subject.summary.readsArguments ? [inspected] : PARAMETER_RULES;
  for (const [position, { type, rest }] of parameters.entries()) {
    if (rest || type.kind !== "slot" || type.origin === "inferred" || !code.parameters[position]) continue;
    for (const rule of rules) if (!type.flow) setFlow(type, rule(subject, position, type));
  }
}

function setFlow(slot: Slot, flow: Flow | undefined): void {
  if (flow) slot.flow = flow;
}
