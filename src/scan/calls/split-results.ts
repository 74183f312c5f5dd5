// A result that is of one kind without an argument, and of another with it.
import { ts } from "ts-morph";
import type { Trace } from "../../code/trace-values.js";
import { traceCall, type TracedCall } from "../../code/trace.js";
import { isKeyword, unionMembers } from "../../model/build-types.js";
import type { CallFacts, Results } from "../../model/call-facts.js";
import type { TypeNode } from "../../model/types.js";
import { asAccess, dottedNames } from "../../syntax/nodes.js";
import type { Subject } from "./subject.js";

export function maySplit({ summary }: Subject): boolean {
  return summary.returns.length > 0 && summary.returnsDirectly && !ts.isConstructorDeclaration(summary.code);
}

/** `absent` is the trace of a call without the argument at `position`. */
export function splitFacts(
  subject: Subject,
  position: number,
  absent: Trace,
): Pick<CallFacts, "split" | "mayPromiseInstead"> {
  const { parameters } = subject.signature;
  const counts = parameters.map((_each, at) => at + 1).slice(position);
  const call = { given: position, counts, wholeCount: parameters.length };
  const given = traceCall(subject.summary, call);
  if (given.fails || absent.returns.size === 0 || given.returns.size === 0) return {};
  const isApart = [...absent.returns].every((value) => !given.returns.has(value));
  if (!isApart)
    return position === parameters.length - 1 ? { mayPromiseInstead: mayPromiseInstead(absent, given) } : {};
  const isByTruth = given.takesGivenAsTrue;
  const results = { absent: resultsOf(subject, absent), given: resultsOf(subject, given) };
  if (results.absent.kind === results.given.kind && results.given.kind !== "other") return {};
  const noFunction = traceOfNoFunction(subject, call);
  const further = [...(noFunction?.returns ?? [])].filter((value) => !given.returns.has(value));
  const hasOwnResults = further.length > 0 && further.length === noFunction!.returns.size;
  // What a function would lead to says too little of an argument that is written as data.
  if (further.length > 0 && !hasOwnResults && admitsData(parameters[position]!.type)) return {};
  const other = hasOwnResults ? resultsOf(subject, noFunction!) : undefined;
  return { split: { position, ...results, other, isByTruth, isByCount: isByCount(subject, position, absent) } };
}

/** `if (typeof url === "function") return …`, where another kind of argument gets past that `return`. */
function traceOfNoFunction(subject: Subject, call: TracedCall): Trace | undefined {
  const uses = subject.summary.usesOfParameter(call.given!);
  if (!uses.some((use) => use.role === "tested" && use.test.asks === "function")) return undefined;
  const other = traceCall(subject.summary, { ...call, isNoFunction: true });
  return other.fails ? undefined : other;
}

const admitsData = (type: TypeNode): boolean =>
  unionMembers(type).some((each) => each.kind === "array" || isKeyword(each, "string", "number", "boolean"));

function isByCount({ summary, signature }: Subject, position: number, absent: Trace): boolean {
  if (!summary.readsArguments) return false;
  const call = { absent: [position], counts: [position + 1], wholeCount: signature.parameters.length };
  return ![...traceCall(summary, call).returns].some((value) => absent.returns.has(value));
}

/** `let promise; if (!done) promise = …; return promise`, where one `return` serves both calls. */
function mayPromiseInstead(absent: Trace, given: Trace): boolean {
  return !absent.returns.has(undefined) && ![...given.returns].some((value) => kindOf(value) === "promise");
}

function resultsOf({ context }: Subject, { returns }: Trace): Results {
  const [first, ...others] = [...returns].map(kindOf);
  return {
    kind: others.every((kind) => kind === first) ? first! : "other",
    values: [...returns].flatMap((value) => (value ? context.range(value) : [])),
    orUndefined: returns.has(undefined),
  };
}

const PROMISE_METHODS = new Set<string | undefined>(["then", "catch", "finally"]);

function kindOf(value: ts.Expression | undefined): Results["kind"] {
  if (!value) return "nothing";
  if (value.kind === ts.SyntaxKind.ThisKeyword) return "this";
  if (!ts.isCallOrNewExpression(value)) return "other";
  const isChained = PROMISE_METHODS.has(asAccess(value.expression)?.name);
  return isChained || dottedNames(value.expression)?.[0] === "Promise" ? "promise" : "other";
}
