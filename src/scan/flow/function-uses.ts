// Parameters that take anything, and may be given a function. As `any`, they would leave an inline callback without types.
import { ts } from "ts-morph";
import { asksForPresence } from "../../code/conditions.js";
import { pathOf } from "../../code/origins.js";
import { bindingOf, functionAround } from "../../code/scopes.js";
import { type Summary, summaryOf } from "../../code/summary.js";
import {
  isCopied,
  isLoopedOver,
  isOptionalUse,
  isPassedAsThis,
  type Use,
  type UseAs,
  useOf,
  usesOf,
} from "../../code/uses.js";
import { isKeyword, unionMembers } from "../../model/build-types.js";
import type { Passing } from "../../model/call-facts.js";
import type { FunctionUse } from "../../model/flow.js";
import type { ObjectType, Signature, Slot } from "../../model/types.js";
import { asAccess, isFunctionValue } from "../../syntax/nodes.js";
import { calleeOf, passingOf } from "../calls/omissions.js";
import type { Subject } from "../calls/subject.js";
import { isBuiltInValue } from "../tags/tag-types.js";
import { isPutUnderCalledKey, keyStoredUnder } from "./called-keys.js";
import { followed, objectUsesOf, takesForFunction, withLaterUses } from "./object-uses.js";
import { keyOfPattern, type Read, readsIn } from "./option-reads.js";
import { vagueWordOf } from "./words.js";

export function noteFunctionUses(subject: Subject): void {
  for (const [position, { type, rest }] of subject.signature.parameters.entries()) {
    if (rest || type.kind !== "slot") continue;
    if (type.type.kind === "object") noteFunctionKeys(subject, position, type.type);
    const functionUse = type.origin === "inferred" ? undefined : functionUseOf(subject, position, type);
    if (functionUse) type.functionUse = functionUse;
  }
  noteFunctionsInList(subject.summary, subject.signature);
}

const SHOWN: FunctionUse = { isShown: true, passedOn: [] };

function functionUseOf(subject: Subject, position: number, slot: Slot): FunctionUse | undefined {
  const { summary, signature } = subject;
  const word = vagueWordOf(slot);
  const isLast = position === signature.parameters.length - 1;
  if (word === "array") return summary.usesOfParameter(position).some(holdsFunction) ? SHOWN : undefined;
  if (word !== "object" && !isKeyword(slot, "any")) return isLast ? useOfNamed(subject, position, slot) : undefined;

  const { own, ofCopies } = objectUsesOf(summary, position);
  if (own.some(holdsFunction)) return { ...SHOWN, isInside: true };
  const reached = withLaterUses(summary, summary.usesOfParameter(position));
  if (isTakenForFunction(summary, reached) || isTakenFromList(summary, position)) return SHOWN;
  const isUnwritten = slot.origin === "unwritten";
  if (
    isUnwritten &&
    position > 0 &&
    own.every(suitsFunction) &&
    reached.some((use) => getsOutOfSight(summary, use, isLast))
  )
    return SHOWN;
  if ((isUnwritten || word) && readsHook(summary, reached)) return SHOWN;
  const passings = [...reached, ...ofCopies].flatMap((use) => passingsOf(subject, use));
  const last = summary.parameters.at(-1);
  const becomesLast = own.some((use) => use.role === "stored" && last && bindingOf(use.target) === last);
  const isCallback = isUnwritten && (becomesLast || (isLast && suitsCallback(subject, own, position)));
  const isLikely = word === "object" || isCallback;
  // An object of options goes to a function that has a name. Other calls mostly take data.
  const passedOn = passings.filter(({ callee }) => callee || (isLikely && !word));
  const keys = isUnwritten || word ? keysReachedBy(summary, [...reached, ...ofCopies]) : [];
  const mayShift =
    isUnwritten && position > 0 && position === signature.parameters.length - 2 && own.every(suitsFunction);
  const hasSigns = passedOn.length + keys.length > 0 || (mayShift && own.length > 0);
  return hasSigns ? { isShown: false, passedOn, isLikely, keys, mayShift } : undefined;
}

/** `var skip = options.skip || false; skip()`, `if (options.filter) options.filter()` */
function readsHook(summary: Summary, uses: Use[]): boolean {
  const called = new Set<string>();
  const tested = new Set<string>();
  const read: Use[] = [];
  for (const use of uses) {
    if (use.role !== "member" || use.name === undefined) continue;
    const member = useOf(use.access);
    if (member.role === "called" && isOptionalUse(member)) return true;
    if (member.role === "tested") tested.add(use.name);
    if (member.role === "called") called.add(use.name);
    else read.push(member);
  }
  return [...called].some((name) => tested.has(name)) || withLaterUses(summary, read).some(isCalledOrAsked);
}

const isCalledOrAsked = (use: Use): boolean =>
  (use.role === "called" || use.role === "tested") && takesForFunction(use);

/** The keys that a value is stored under, or a part of it: `this.name = options.name || unnamed`. */
function keysReachedBy(summary: Summary, uses: Use[]): string[] {
  const parts = uses.flatMap((use) => (use.role === "member" ? useOf(use.access) : []));
  return [...uses, ...withLaterUses(summary, parts)].flatMap((each) => keyStoredUnder(each) ?? []);
}

/** `tableFor(kind)[name] = x`, and for the last parameter `send({ done: x })`. Whoever finds it there may call it. */
function getsOutOfSight({ code }: Summary, use: Use, isLast: boolean): boolean {
  if (use.role === "stored")
    return ts.isElementAccessExpression(use.target) && ts.isCallExpression(use.target.expression);
  if (!isLast || use.role !== "other" || !isInLiteral(use.node)) return false;
  const { parent } = use.node;
  const literal = useOf((ts.isArrayLiteralExpression(parent) ? parent : parent.parent) as ts.Expression);
  if (literal.role === "argument") return !isOfPlatform(literal.call.expression) && !isAddedToList(literal);
  return literal.role === "returned" && functionAround(use.node) !== code;
}

/** The untyped keys of a pattern, or of dotted tags. */
function noteFunctionKeys(subject: Subject, position: number, { members }: ObjectType): void {
  let reads: KeyUses[] | undefined;
  for (const member of members) {
    if (member.kind !== "property" || member.type.kind !== "slot") continue;
    const takesAnything = isKeyword(member.type, "any") || vagueWordOf(member.type) === "object";
    if (!takesAnything || member.type.hole) continue;
    reads ??= keysReadFrom(subject.summary, position);
    const uses = withLaterUses(
      subject.summary,
      reads.flatMap((read) => (read.name === member.name ? read.uses : [])),
    );
    const isShown = isTakenForFunction(subject.summary, uses);
    const passedOn = uses.flatMap((use) => passingsOf(subject, use)).filter(({ callee }) => callee);
    if (isShown || passedOn.length > 0) member.type.functionUse = { isShown, passedOn };
  }
}

type KeyUses = Pick<Read, "name" | "uses">;

function keysReadFrom(summary: Summary, position: number): KeyUses[] {
  const pattern = summary.code.parameters[position]?.name;
  if (pattern && ts.isObjectBindingPattern(pattern)) return pattern.elements.flatMap(keyOfPattern);
  const { own, ofCopies } = objectUsesOf(summary, position);
  return [...own, ...ofCopies].flatMap(readsIn);
}

const isTakenForFunction = (summary: Summary, uses: Use[]): boolean =>
  uses.some((use) => followed(use).some(takesForFunction) || isPutUnderCalledKey(summary, use));

/** `@param {Callback} done`, for the case that nothing has that name. */
function useOfNamed(subject: Subject, position: number, slot: Slot): FunctionUse | undefined {
  if (!unionMembers(slot).some((each) => each.kind === "name" && !isBuiltInValue(each))) return undefined;
  const uses = subject.summary.usesOfParameter(position);
  if (uses.some(takesForFunction)) return SHOWN;
  const passedOn = suitsCallback(subject, uses, position) ? uses.flatMap((use) => passingsOf(subject, use)) : [];
  return passedOn.length > 0 ? { isShown: false, passedOn, isLikely: true } : undefined;
}

/** These methods only look at their argument, convert it or deliver it. */
const LOOKING_METHODS = new Set<string | undefined>(
  "test exec indexOf lastIndexOf includes has get delete hasOwnProperty join split slice concat emit".split(" "),
);

/** The platform's own functions seldom call what they are given, and a callback is given results. */
function passingsOf(subject: Subject, use: Use): Passing[] {
  if (use.role !== "argument" || isCopied(use) || isPassedAsThis(use)) return [];
  const { expression } = use.call;
  const passing = passingOf(subject, use.call, use.position);
  const name = asAccess(expression)?.name;
  if (passing.callee?.kind === "method") return name === "emit" ? [] : [passing];
  const isForData = isOfPlatform(expression) || bindingOf(expression)?.kind === "parameter";
  return isForData || LOOKING_METHODS.has(name) ? [] : [passing];
}

/** A callback that is only handed on is not taken apart, counted with or returned. */
function suitsFunction(use: Use): boolean {
  if (use.role === "tested") return asksForPresence(use.test);
  return ["argument", "defaulted", "assigned", "stored", "other"].includes(use.role);
}

/** After several others, the last parameter is where a callback stands, wherever it is passed. */
function suitsCallback(subject: Subject, uses: Use[], position: number): boolean {
  if (!uses.every(suitsFunction)) return false;
  const isPassed = (use: Use): boolean => (position > 1 ? use.role === "argument" : isInCallbackPosition(subject, use));
  return withLaterUses(subject.summary, uses).some(isPassed);
}

/** `connect(port, x)`, `server.close(x)`. The only argument of a module's function is what that works on. */
function isInCallbackPosition(subject: Subject, use: Use): boolean {
  if (use.role !== "argument" || use.position !== use.call.arguments!.length - 1) return false;
  return use.position > 0 || calleeOf(subject, use.call.expression)?.kind !== "named" || isAddedToList(use);
}

const isAddedToList = ({ call }: UseAs<"argument">): boolean =>
  ["push", "unshift", "add"].includes(asAccess(call.expression)?.name ?? "");

/** `table[key]()`, `for (const each of list) each()`, `list.forEach((each) => each())`, `typeof options.done === "function"` */
function holdsFunction(use: Use): boolean {
  if (use.role === "iterated") {
    const { initializer } = use.loop;
    const variable = ts.isVariableDeclarationList(initializer) ? initializer.declarations[0]?.name : initializer;
    return ts.isForOfStatement(use.loop) && usesOf(bindingOf(variable)).some(takesForFunction);
  }
  if (use.role === "argument") return use.position === 0 && callsFirstParameter(use.call.arguments![1]);
  if (use.role !== "member") return false;
  const member = useOf(use.access);
  if (use.name === undefined) return followed(member).some(takesForFunction);
  if (member.role === "called") return isLoopedOver(use) && callsFirstParameter(member.call.arguments?.[0]);
  return followed(member).some((each) => each.role !== "member" && takesForFunction(each));
}

function callsFirstParameter(visitor: ts.Expression | undefined): boolean {
  return (
    visitor !== undefined && isFunctionValue(visitor) && summaryOf(visitor).usesOfParameter(0).some(takesForFunction)
  );
}

/** After `slice.call(arguments, 1)`, the second parameter is an item like the later ones. */
function isTakenFromList(summary: Summary, position: number): boolean {
  const startsInTime = (use: Use): boolean => {
    const start = use.role === "argument" && isSliced(use) ? use.call.arguments![1] : undefined;
    return !start || !ts.isNumericLiteral(start) || Number(start.text) <= position;
  };
  const isListed = (use: Use): boolean =>
    use.role === "member" ? isCopiedByIndex(use) : mayYieldFunction(summary, use);
  return summary.readsArguments && usesOf(summary.argumentsObject).some((use) => isListed(use) && startsInTime(use));
}

/** `list[at] = arguments[at]` */
function isCopiedByIndex({ access }: UseAs<"member">): boolean {
  const item = useOf(access);
  return ts.isElementAccessExpression(access) && item.role === "stored" && ts.isElementAccessExpression(item.target);
}

/** A rest parameter with no type, which stands for the code's own or for `arguments`. */
export function noteFunctionsInList(summary: Summary, { parameters }: Signature): void {
  const { type, rest } = parameters.at(-1) ?? {};
  if (!rest || type?.kind !== "slot" || type.origin !== "unwritten") return;
  const isNamed = summary.code.parameters.at(-1)?.dotDotDotToken !== undefined;
  const list = isNamed ? summary.parameters.at(-1) : summary.argumentsObject;
  if (withLaterUses(summary, usesOf(list)).some((use) => mayYieldFunction(summary, use))) type.functionUse = SHOWN;
}

/** The code takes an item for a function, or hands the items to code that may. The platform's own seldom does. */
function mayYieldFunction(summary: Summary, use: Use): boolean {
  if (use.role === "spread") return ts.isCallOrNewExpression(use.into) && !isOfPlatform(use.into.expression);
  if (use.role === "member") {
    if (!ts.isElementAccessExpression(use.access)) return use.name === "pop";
    const reached = withLaterUses(summary, [useOf(use.access)]);
    const isPassedOn = reached.some((each) => getsOutOfSight(summary, each, true));
    return isCopiedByIndex(use) || isPassedOn || isTakenForFunction(summary, reached);
  }
  // `queue.push({ task, args })`
  if (use.role === "other") return isInLiteral(use.node);
  if (use.role !== "argument") return false;
  return isSliced(use) || !isOfPlatform(use.call.expression);
}

const isInLiteral = ({ parent }: ts.Node): boolean =>
  ts.isArrayLiteralExpression(parent) || ts.isObjectLiteralElement(parent);

const isSliced = (use: UseAs<"argument">): boolean =>
  isPassedAsThis(use) && asAccess(asAccess(use.call.expression)!.holder)?.name === "slice";

const isOfPlatform = (callee: ts.Expression): boolean => pathOf(callee)?.root.kind === "global";
