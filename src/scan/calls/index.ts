// Reads which calls a function's code accepts, and what it returns for each.
import { ts } from "ts-morph";
import { summaryOf } from "../../code/summary.js";
import { type CallFacts, noCallFacts } from "../../model/call-facts.js";
import type { Module } from "../../model/modules.js";
import type { Signature } from "../../model/types.js";
import type { FunctionCode } from "../../syntax/nodes.js";
import { absentArguments, affirmation, refusal } from "./absence.js";
import { callbacks } from "./callbacks.js";
import { forwarding } from "./forwarding.js";
import { optionObjects } from "./keys.js";
import { sortedKinds } from "./kinds.js";
import { oneOrMany } from "./one-or-many.js";
import { returnsThis } from "./returns-this.js";
import { shifts, shiftsOfUnnamed } from "./shifts.js";
import { shortCalls } from "./short-calls.js";
import type { CallContext, Subject } from "./subject.js";

export type { CallContext };

/** A rule asks a function's summary, and gives the facts that it finds, or nothing. It sees those of earlier rules. */
type Rule = (subject: Subject, earlier: CallFacts) => Partial<CallFacts> | undefined;

const RULES: Rule[] = [
  optionObjects,
  callbacks,
  shifts,
  returnsThis,
  refusal,
  affirmation,
  absentArguments,
  shortCalls,
  sortedKinds,
  oneOrMany,
  forwarding,
];

export function readCallFacts(
  context: CallContext & { module: Module },
  code: FunctionCode,
  signature: Signature,
): CallFacts | undefined {
  if (!code.body || ts.isAccessor(code)) return undefined;
  const subject = { summary: summaryOf(code), signature, isChecked: context.module.isChecked, context };
  const facts = noCallFacts();
  let isAnyFound = false;
  for (const rule of RULES) {
    const found = rule(subject, facts);
    Object.assign(facts, found);
    isAnyFound ||= found !== undefined;
  }
  return isAnyFound ? facts : undefined;
}

/** A function that a call makes has code that we cannot see. */
export function factsOfMade({ parameters }: Signature, isCurried: boolean): CallFacts {
  return { ...noCallFacts(), shifts: shiftsOfUnnamed(parameters, 0), isMade: true, isCurried };
}
