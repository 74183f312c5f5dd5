// A trace, as the plain data that linking decides by.
import { ts } from "ts-morph";
import { changesOf } from "../../code/changes.js";
import type { Invocation } from "../../code/lists.js";
import { reliesOnResult } from "../../code/method-needs.js";
import { needsValue } from "../../code/needs.js";
import { asRequire } from "../../code/modules.js";
import { firstValueOf, functionNamedBy, originOf, pathOf } from "../../code/origins.js";
import { fewestArguments, memberNameOf, methodCalledBy } from "../../code/own-calls.js";
import { isTrustedByName } from "../../code/predicates.js";
import { positionReplacedBy } from "../../code/replacements.js";
import { bindingOf, scopeOf } from "../../code/scopes.js";
import { traceCall, type TracedCall } from "../../code/trace.js";
import type { Lack, Trace } from "../../code/trace-values.js";
import { useOf } from "../../code/uses.js";
import { pathOf as pathOfNames } from "../../model/build-types.js";
import type { Callee, Omission, Passing } from "../../model/call-facts.js";
import { asAccess, isEmptyLiteral, withoutParentheses } from "../../syntax/nodes.js";
import { readsOnlyCount } from "./kinds.js";
import { refusesOtherThings } from "./refusals.js";
import type { Subject } from "./subject.js";

/** Nothing if the call fails, or is always refused. */
export function omissionOf(subject: Subject, trace: Trace, position: number, key?: string): Omission | undefined {
  if (trace.fails || trace.refuses === "always") return undefined;
  const lacks = trace.lacks.filter((each) => each.position === position);
  const own = lacks.find((each) => each.key === key);
  if (own?.isNeeded) return undefined;
  // A test of the count is also about each argument that its answer leaves untouched.
  const isCounted = trace.countsNext || (trace.asksForCount && isUntouched(own) && readsOnlyCount(subject.summary));
  const counted = isCounted && key === undefined && own?.test !== "default" ? "count" : undefined;
  // `return new Itself(a, b)` leaves the question to the rest of the body.
  const { code, returnedBinding, parameters } = subject.summary;
  const passed = own?.passedOn.filter(({ call, position: to }) => {
    const isOwnMethod = to === position && methodCalledBy(call) === (memberNameOf(code) ?? "");
    return !isOwnMethod && functionNamedBy(bindingOf(call.expression)) !== code;
  });
  const isFallback = key === undefined && position > 0 && returnedBinding !== parameters[position];
  return {
    test: counted ?? own?.test,
    isSorted: own?.isSorted === true,
    isPractised: key === undefined && fewestArguments(subject.summary) <= position,
    mayRefuse: trace.refuses !== undefined && (key !== undefined || !refusesOtherThings(subject, trace, position)),
    answers: trace.answers.flatMap(({ expression }) => calleeOf(subject, expression) ?? []),
    emptyResults: [...trace.emptyResults],
    givesNothing: trace.givesNothing,
    doesWork: trace.doesWork,
    leavesEarly: trace.leavesEarly,
    uses: [...(own?.uses ?? [])].map((use) => (use === "returned" && isFallback ? "fallback" : use)),
    passedOn: passingsOf(subject, passed ?? []),
    handedTo: (own?.handedTo ?? []).map((each) => passingOf(subject, each.call, each.position)),
    defaultKeys: own?.defaultKeys,
    reliedKeys: lacks
      .filter((each) => each !== own && isReliedOn(each))
      .map((each) => ({
        key: each.key!,
        isNeeded: each.isNeeded === true,
        passedOn: passingsOf(subject, each.passedOn),
      })),
  };
}

/** Only linking knows whether `x` is missing after `x = settle(x)`, or satisfies `isDraft(x)`. Those ways are traced too. */
export function followDoubts(subject: Subject, omission: Omission, call: TracedCall, position: number): void {
  const otherwise = (doubt: Partial<TracedCall>): Omission | undefined =>
    omissionOf(subject, traceCall(subject.summary, { ...call, ...doubt }), position, call.absentKey?.key);
  const { passedOn } = omission;
  if (passedOn.some(({ replaces }) => replaces)) omission.ifNotReplaced = otherwise({ staysAbsent: true });
  if (passedOn.some(({ isTakenForNo, callee }) => isTakenForNo && callee)) {
    const doubted = otherwise({ doubtsNames: true });
    omission.needsNo = !doubted || (doubted.mayRefuse && !omission.mayRefuse);
  }
}

const isUntouched = (lack: Lack | undefined): boolean =>
  !lack || (lack.test === undefined && lack.uses.size + lack.passedOn.length + lack.handedTo.length === 0);

function passingsOf(subject: Subject, passed: Lack["passedOn"]): Passing[] {
  return passed.map(({ call, position, wasAsked }) => ({
    ...passingOf(subject, call, position),
    wasAsked: wasAsked || isCopyWithDefault(call),
    needsResult: ts.isCallExpression(call) && reliesOnResult(call, needsValue),
    replaces: positionReplacedBy(call) === position,
    isTakenForNo: position === 0 && isTrustedByName(call),
    hasLater: position < call.arguments!.length - 1,
  }));
}

/** `options = copy(options) || {}`, whose author expects the copy of nothing. */
function isCopyWithDefault(call: Invocation): boolean {
  const result = useOf(call);
  if (result.role !== "defaulted" || !result.value || !isEmptyLiteral(result.value)) return false;
  const stored = useOf(result.whole);
  const variable = stored.role === "stored" ? bindingOf(stored.target) : undefined;
  return variable !== undefined && call.arguments!.length === 1 && bindingOf(call.arguments![0]) === variable;
}

function isReliedOn({ key, isNeeded, passedOn }: Lack): boolean {
  return key !== undefined && (isNeeded === true || passedOn.length > 0);
}

export function passingOf(subject: Subject, call: Invocation, position: number): Passing {
  if (call.arguments!.slice(0, position).some(ts.isSpreadElement)) return { position };
  // `Base.call(this, x)`
  const method = asAccess(call.expression);
  if (method?.name === "call" && position > 0)
    return { callee: calleeOf(subject, method.holder), position: position - 1 };
  return { callee: calleeOf(subject, call.expression), position };
}

export function calleeOf(subject: Subject, expression: ts.Expression): Callee | undefined {
  const { summary, context } = subject;
  if (expression.kind === ts.SyntaxKind.SuperKeyword) return { kind: "base" };
  const ofInstance = methodOfInstance(subject, expression);
  if (ofInstance) return ofInstance;
  const written = pathOf(expression);
  if (!written) return undefined;
  const { root, path } = written;
  if (root.kind !== "this" && context.isTopLevel(root)) return { kind: "named", names: [root.name, ...path] };
  const start = firstValueOf(root);
  const loaded = start && asRequire(start);
  if (loaded) return { kind: "loaded", path: { ...loaded, steps: pathOfNames(...path).steps } };
  const origin = originOf(expression)!;
  const isOwnMethod = origin.root === scopeOf(summary.code).lookUp("this") && origin.path.length === 1;
  return isOwnMethod ? { kind: "method", name: origin.path[0]! } : undefined;
}

/** `new Parser().parse`, also by way of a local variable that keeps its one value. */
function methodOfInstance(subject: Subject, expression: ts.Expression): Callee | undefined {
  const method = asAccess(expression);
  if (!method) return undefined;
  const variable = bindingOf(method.holder);
  const isLocal = variable !== undefined && variable.kind !== "parameter" && !subject.context.isTopLevel(variable);
  const made = isLocal ? firstValueOf(variable) : withoutParentheses(method.holder);
  if (!made || !ts.isNewExpression(made) || (isLocal && changesOf(variable).length > 1)) return undefined;
  const maker = pathOf(made.expression);
  if (!maker || maker.root.kind === "global" || !subject.context.isTopLevel(maker.root)) return undefined;
  return { kind: "instance", names: [maker.root.name, ...maker.path], name: method.name };
}
