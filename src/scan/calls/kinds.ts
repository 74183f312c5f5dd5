// `if (typeof size === "string") size = parse(size)`: the kinds of argument that the code has a way of its own for.
import { ts } from "ts-morph";
import { standsAsCondition } from "../../code/conditions.js";
import { guardsOf } from "../../code/guards.js";
import { kindAskedBy, kindNamed, kindsConvertedBy, mayHaveMember } from "../../code/kinds.js";
import { holds, within } from "../../code/lists.js";
import { isOwnCall } from "../../code/own-calls.js";
import { bindingOf, isGlobal } from "../../code/scopes.js";
import type { Summary } from "../../code/summary.js";
import type { Trace } from "../../code/trace-values.js";
import { traceCall } from "../../code/trace.js";
import { assignmentOf, type Use, type UseAs, useOf, usesOf, withParentheses } from "../../code/uses.js";
import { simpleName, unionMembers } from "../../model/build-types.js";
import type { CallFacts, KindFacts, Omission, ValueKind } from "../../model/call-facts.js";
import type { Parameter, TypeNode } from "../../model/types.js";
import { requiredKeys } from "./keys.js";
import { calleeOf, passingOf } from "./omissions.js";
import type { Subject } from "./subject.js";

export function sortedKinds(subject: Subject, earlier: CallFacts): Pick<CallFacts, "kinds"> | undefined {
  if (subject.isChecked) return undefined;
  const { summary, signature } = subject;
  const kinds: KindFacts[] = [];
  for (const [position, parameter] of signature.parameters.entries()) {
    const asked = parameter.rest ? [] : kindsMeantBy(summary.usesOfParameter(position));
    if (asked.length === 0 || isMoved(earlier, position)) continue;
    const written = kindsWritten(parameter);
    const isLast = position === signature.parameters.length - 1;
    // A last argument is left out, and needs no `null` to hold its place.
    const further = asked.filter((kind) => !isWritten(kind, written) && !(kind === "null" && isLast));
    const isTyped = !written.includes("any");
    for (const kind of new Set(readsOnlyCount(summary) ? further : [])) {
      // An untyped parameter takes every kind. Its ways matter only to the functions that forward to it.
      if (isTyped || !isOneValue(kind)) kinds.push(...wayFor(subject, position, kind, false));
    }
    if (!mayEndCall(subject, earlier, position, asked)) continue;
    for (const kind of new Set([...asked, ...written])) {
      if (kind !== "any" && kind !== "null") kinds.push(...wayFor(subject, position, kind, true));
    }
  }
  return kinds.length > 0 ? { kinds } : undefined;
}

/** `if (!(x instanceof Date)) x = new Date(x)` means what `Date` takes. A conversion with no test may be mere caution. */
function kindsMeantBy(uses: Use[]): ValueKind[] {
  const sortings = uses.filter(
    (use) => use.role === "tested" && (use.test.asks === "kind" || use.test.asks === "instance"),
  );
  const isAfterSorting = ({ node }: Use): boolean =>
    guardsOf(node).some(({ condition }) => sortings.some((each) => holds(condition, each.node)));
  const converted = sortings.length > 0 ? uses.filter(isAfterSorting).flatMap(kindsConvertedBy) : [];
  return [...uses.flatMap(kindsAskedBy), ...converted];
}

function kindsAskedBy(use: Use): ValueKind[] {
  if (use.role !== "tested" || use.test.asks === "truth") return [];
  const { parent } = withParentheses(withParentheses(use.node).parent);
  const labels = ts.isSwitchStatement(parent) ? parent.caseBlock.clauses.filter(ts.isCaseClause) : undefined;
  if (!labels) return [kindAskedBy(use.test) ?? []].flat();
  return labels.flatMap(({ expression }) => (ts.isStringLiteralLike(expression) && kindNamed(expression.text)) || []);
}

/** As far as the spelling shows. Linking knows what other names stand for. */
export function kindsWritten({ type }: Parameter): (ValueKind | "any")[] {
  const kindOf = (each: TypeNode): ValueKind | "any" | undefined => {
    if (each.kind !== "keyword") return kindNamed(simpleName(each) ?? each.kind);
    return each.name === "any" || each.name === "null" ? each.name : kindNamed(each.name);
  };
  return unionMembers(type).flatMap((each) => kindOf(each) ?? []);
}

const isOneValue = (kind: ValueKind): boolean => kind === "null" || kind === "true" || kind === "false";

const isWritten = (kind: ValueKind, written: string[]): boolean =>
  written.includes(kind === "true" || kind === "false" ? "boolean" : kind);

/** The test then asks whether the argument is meant for a later parameter. */
const isMoved = ({ shifts }: CallFacts, position: number): boolean =>
  shifts.some(({ positions }) => positions.length > position && positions[position] !== position);

/** Code that takes its arguments from `arguments` too may do anything with them. */
export const readsOnlyCount = ({ argumentsObject }: Summary): boolean =>
  usesOf(argumentsObject).every((use) => use.role === "member" && use.name === "length");

/** Whether the kind of this argument may decide that the later ones are not needed. */
function mayEndCall({ summary, signature }: Subject, facts: CallFacts, position: number, asked: ValueKind[]): boolean {
  const isNeeded = ({ optional, rest }: Parameter, at: number): boolean =>
    at > position && !optional && !rest && summary.usesOfParameter(at).length > 0 && !isIdle(facts.omissions[at]);
  return asked.some((kind) => kind !== "null") && signature.parameters.some(isNeeded);
}

const isIdle = (omission: Omission | undefined): boolean =>
  omission !== undefined && !omission.mayRefuse && omission.uses.length + omission.passedOn.length === 0;

/** Nothing unless the code does its job with such an argument. With `endsCall`, it gets no later one. */
function wayFor(subject: Subject, position: number, kind: ValueKind, endsCall: boolean): KindFacts[] {
  const { summary, signature } = subject;
  const wholeCount = signature.parameters.length;
  const absent = endsCall ? [...signature.parameters.keys()].slice(position + 1) : [];
  const call = { given: position, absent, counts: [endsCall ? position + 1 : wholeCount], wholeCount };
  const trace = traceCall(summary, { ...call, ofKind: kind });
  const usesAbsent = trace.lacks.some(
    ({ uses, passedOn }) => uses.size > 0 || passedOn.some(({ call }) => !standsAsCondition(call)),
  );
  // The default of absent options lacks the keys that their comment requires.
  const lacksKeys = trace.lacks.some(
    ({ position: at, handedTo, isNeeded }) =>
      isNeeded || (handedTo.length > 0 && absent.includes(at) && requiredKeys(signature.parameters[at]!).length > 0),
  );
  const uses = usesSeenBy(trace);
  if (trace.fails || trace.refuses || usesAbsent || lacksKeys || uses.some((use) => failsFor(use, kind))) return [];

  // What the code does for other kinds too was written for those.
  const usual = traceCall(summary, { given: position, counts: [wholeCount], wholeCount, notOfKind: kind });
  const isShared = (use: Use): boolean => usual.mentions.has(use.node) && !kindsConvertedBy(use).includes(kind);
  const shared = usual.fails ? [] : uses.filter(isShared);
  const doesJob = trace.doesWork && (isOneValue(kind) || endsCall || uses.length > shared.length);
  if (!doesJob || (endsCall && uses.length === 0)) return [];
  const passed = shared.filter((use): use is UseAs<"argument"> => use.role === "argument" && !suits(use, kind));
  const ownReturns = [...trace.returns].filter((value) => value && !usual.returns.has(value));
  return [
    {
      position,
      kind,
      endsCall,
      isByCount: trace.asksForCount,
      isTakenForAnother: shared.some((use) => use.role !== "argument" && !suits(use, kind)),
      passedOn: passed.map((use) => passingOf(subject, use.call, use.position)),
      answers: trace.answers.flatMap(({ expression }) => calleeOf(subject, expression) ?? []),
      emptyResults: [...trace.emptyResults],
      hasOwnResult: ownReturns.some((value) => !givesUsualResult(summary, value!)),
      isConverted: uses.some(({ node }) => isConversion(summary.usesOfParameter(position), node)),
      isListOfUsual: kind === "array" && callsItself(summary),
    },
  ];
}

/** What becomes of the argument itself, apart from tests and new names, which the trace follows. */
function usesSeenBy({ mentions }: Trace): Use[] {
  return [...mentions].flatMap((node) => {
    let use = useOf(node);
    while (passesValueOn(use)) use = useOf(withParentheses(use.node).parent as ts.Expression);
    const isRenamed =
      use.role === "stored" && bindingOf(use.target)?.scope.kind !== "file" && ts.isIdentifier(use.target);
    const isIdleUse = isRenamed || use.role === "tested" || use.role === "statement" || assignmentOf(use);
    return isIdleUse ? [] : { ...use, node };
  });
}

/** `x || y`, `a ? x : y`, `a && x` */
function passesValueOn({ role, node }: Use): boolean {
  const { parent } = withParentheses(node);
  return (
    role === "defaulted" || (role === "other" && (ts.isConditionalExpression(parent) || ts.isBinaryExpression(parent)))
  );
}

/** The second `x` of `x = parse(x)`. */
const isConversion = (uses: Use[], mention: ts.Node): boolean =>
  uses.some((use) => use.role === "assigned" && holds(use.assignment.right, mention));

function failsFor(use: Use, kind: ValueKind): boolean {
  if (use.role === "called") return kind !== "function";
  if (use.role !== "member") return false;
  return (
    kind === "null" || (use.name !== undefined && !mayHaveMember(kind, use.name) && useOf(use.access).role === "called")
  );
}

/** Whether a use that serves other kinds means the same for this one. */
function suits(use: Use, kind: ValueKind): boolean {
  if (use.role === "argument") return isGlobal(use.call.expression, "String");
  return use.role === "member" && use.name !== undefined && kind !== "object" && mayHaveMember(kind, use.name);
}

/** `return this`, `return itself(String(x))` */
const givesUsualResult = (summary: Summary, value: ts.Expression): boolean =>
  value.kind === ts.SyntaxKind.ThisKeyword || (ts.isCallExpression(value) && isOwnCall(summary, value));

const callsItself = (summary: Summary): boolean =>
  within(summary.lists.calls, summary.code).some((call) => isOwnCall(summary, call));
