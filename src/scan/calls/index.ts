// Reads which calls a function's code accepts, and what it returns for each.
import { ts } from "ts-morph";
import { unionMembers } from "../../model/build-types.js";
import { type CallFacts, noCallFacts, type Results } from "../../model/call-facts.js";
import type { Module } from "../../model/modules.js";
import type { Parameter, Signature } from "../../model/types.js";
import { asAccess, dottedNames, type FunctionCode, withoutParentheses } from "../../syntax/nodes.js";
import type { BodyFacts } from "../bodies/facts.js";
import { Bodies } from "../bodies/index.js";
import type { Known } from "./known.js";
import { findCallbacks } from "./callbacks.js";
import { findUnneededKeys } from "./keys.js";
import { findShifts } from "./shifts.js";
import { type Call, type Trace, traceCall } from "./trace.js";

/** Each parameter costs a walk through the body, so only this many of the last are tried. */
const MOST_PARAMETERS = 8;

/** `signature` is what the comment and the parameter list give. A checked file's signatures are never loosened. */
export function readCallFacts(
  { bodies, module }: { bodies: Bodies; module: Module },
  code: FunctionCode,
  signature: Signature,
): CallFacts | undefined {
  if (!code.body || ts.isAccessor(code)) return undefined;
  const body = bodies.factsOf(code);
  const { parameters } = signature;
  const { isChecked } = module;
  const trace = (call: Call): Trace => traceCall(code, call, module.code.names);
  const names = parameters.map((_each, at) => code.parameters[at] && identifierOf(code.parameters[at].name));
  const readsArguments = body.arguments.has("read");
  const isTested = readsArguments || body.parameters.some((uses) => uses.has("tested"));
  const isPlain = !code.asteriskToken && !ts.isConstructorDeclaration(code);
  const takesAnyOrder = readsArguments || code.parameters.at(-1)?.dotDotDotToken !== undefined;
  const untyped = names.filter((name, at): name is string => !isChecked && !!name && isUntyped(parameters[at]!));
  const facts: CallFacts = {
    absence: [],
    passedOn: [],
    unneededKeys: names.map((name, at) =>
      !isChecked && name && hasRequiredKeys(parameters[at]!) ? findUnneededKeys(code, name, bodies.source) : [],
    ),
    callbacks: untyped.length ? findCallbacks(code, untyped).map((name) => names.indexOf(name)) : [],
    shifts: [
      ...(isTested ? findShifts(code, names, parameters) : []),
      ...(takesAnyOrder
        ? shiftsOfUnnamed(parameters, code.parameters.filter((each) => !each.dotDotDotToken).length)
        : []),
    ],
    returnsThis: isPlain && !ts.isArrowFunction(code) ? methodsBehindThis(bodies, body) : undefined,
  };

  const wholeCount = parameters.at(-1)?.rest ? parameters.length - 1 : parameters.length;
  const optional = new Set(names.filter((_name, at) => parameters[at]!.optional));
  const maySplit = isPlain && !signature.async && body.returns.length > 0;
  const isWholeBody =
    body.onlyReturns && !!body.returns[0] && ts.isCallOrNewExpression(bodies.nodeAt(body.returns[0].value));
  for (let position = wholeCount - 1; position >= Math.max(0, wholeCount - MOST_PARAMETERS); position--) {
    const parameter = parameters[position]!;
    const isAskedAbout = readsArguments || body.parameters[position]?.has("tested");
    if (parameter.optional && !(isAskedAbout && (maySplit || facts.callbacks.includes(position)))) continue;
    if (isChecked && !parameter.optional) break;
    const known = knownOf(names, code, position, wholeCount);
    const absent = trace({ known, counts: [position], wholeCount, optional });
    if (absent.fails && !parameter.optional && !readsArguments) break;
    if (absent.fails) continue;
    const name = names[position] ?? "";
    facts.absence[position] = absent.tests.get(name) ?? (absent.asksForCount ? "count" : undefined);
    facts.passedOn[position] = absent.passedOn.get(name)?.map((each) => ({ ...each, isWholeBody })) ?? [];
    if (maySplit && facts.absence[position])
      facts.split ??= splitAt(position, absent, trace(callWith(position, names)), bodies);
  }
  const { absence, unneededKeys, callbacks, shifts, returnsThis } = facts;
  return returnsThis || [absence, unneededKeys.flat(), callbacks, shifts].some(({ length }) => length > 0)
    ? facts
    : undefined;
}

/** A function that a call makes has code that we cannot see. */
export function factsOfMade({ parameters }: Signature, isCurried: boolean): CallFacts {
  return { ...noCallFacts(), shifts: shiftsOfUnnamed(parameters, 0), isCurried };
}

/** Code that takes them from `arguments` does not fix the places of the parameters that its tags put in brackets. */
function shiftsOfUnnamed(parameters: Parameter[], namedCount: number): number[][] {
  const lastRequired = parameters.findLastIndex(({ optional, rest }) => !optional && !rest);
  const isLeftOut = (at: number): boolean => at >= namedCount && at < lastRequired && !!parameters[at]!.optional;
  const positions = [...parameters.keys()].filter((at) => !isLeftOut(at));
  return positions.length < parameters.length ? [positions] : [];
}

const identifierOf = (name: ts.Node): string | undefined => (ts.isIdentifier(name) ? name.text : undefined);

const hasRequiredKeys = ({ type }: Parameter): boolean =>
  unionMembers(type).some(
    (each) => each.kind === "object" && each.members.some((key) => key.kind === "property" && !key.optional),
  );

const isUntyped = ({ type, rest }: Parameter): boolean => !rest && type.kind === "slot" && type.origin === "unwritten";

/** A call with only the arguments before `position`. A parameter with a default value is never absent. */
function knownOf(names: (string | undefined)[], code: FunctionCode, position: number, count: number): Known {
  const absent = names.filter((name, at) => name && at >= position && at < count && !code.parameters[at]!.initializer);
  return new Map(absent.map((name) => [name!, "absent"]));
}

/** A call that has the argument at `position`. */
function callWith(position: number, names: (string | undefined)[]): Call {
  const counts = names.map((_name, at) => at + 1).slice(position);
  return { known: new Map([[names[position] ?? "", "given"]]), counts, wholeCount: names.length };
}

function splitAt(position: number, absent: Trace, given: Trace, bodies: Bodies): CallFacts["split"] {
  const isApart = [...absent.returns].every((value) => !given.returns.has(value));
  if (given.fails || !isApart || absent.returns.size === 0 || given.returns.size === 0) return undefined;
  const split = { position, absent: resultsOf(absent, bodies), given: resultsOf(given, bodies) };
  return split.absent.kind === split.given.kind && split.given.kind !== "other" ? undefined : split;
}

function resultsOf({ returns }: Trace, bodies: Bodies): Results {
  const [first, ...others] = [...returns].map(kindOf);
  const [name, ...otherNames] = new Set([...returns].map((value) => value && identifierOf(value)));
  const values = [...returns].flatMap((value) => (value ? bodies.rangeOf(value) : []));
  return {
    kind: others.every((kind) => kind === first) ? first! : "other",
    values,
    name: otherNames.length === 0 ? name : undefined,
    orUndefined: returns.has(undefined),
  };
}

function kindOf(value: ts.Expression | undefined): Results["kind"] {
  if (!value) return "nothing";
  if (value.kind === ts.SyntaxKind.ThisKeyword) return "this";
  if (!ts.isCallExpression(value) && !ts.isNewExpression(value)) return "other";
  const isChained = ["then", "catch", "finally"].includes(asAccess(value.expression)?.name ?? "");
  return isChained || dottedNames(value.expression)?.[0] === "Promise" ? "promise" : "other";
}

/** The `a` and `b` of `return this.a().b()`. Nothing unless the body ends in a `return`, and each starts with `this`. */
function methodsBehindThis(bodies: Bodies, { returns, usesThis, hasBareReturn }: BodyFacts): string[] | undefined {
  if (!usesThis || hasBareReturn || !returns.at(-1)?.isLast) return undefined;
  const methods = new Set<string>();
  for (const { value } of returns) {
    let node = withoutParentheses(bodies.nodeAt(value));
    while (ts.isCallExpression(node) && ts.isPropertyAccessExpression(node.expression)) {
      methods.add(node.expression.name.text);
      node = node.expression.expression;
    }
    if (node.kind !== ts.SyntaxKind.ThisKeyword) return undefined;
  }
  return [...methods];
}
