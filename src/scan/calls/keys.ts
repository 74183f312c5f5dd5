// What a function does with an object of options: which keys it reads and needs, and where the whole object goes.
import { ts } from "ts-morph";
import { callsHelper } from "../../code/helpers.js";
import { asKeyTest, type KeyTest, OWN_KEY_CALLS } from "../../code/key-tests.js";
import { anyWithin } from "../../code/lists.js";
import { needsValue } from "../../code/needs.js";
import { type Binding, bindingOf } from "../../code/scopes.js";
import type { Summary } from "../../code/summary.js";
import { traceCall } from "../../code/trace.js";
import { assignmentOf, isCopied, type Use, type UseAs, useOf, usesOf, valueGivenBy } from "../../code/uses.js";
import { isKeyword, unionMembers } from "../../model/build-types.js";
import { type CallFacts, noObjectUse, type ObjectUse } from "../../model/call-facts.js";
import type { Parameter } from "../../model/types.js";
import { asAccess, calleeName, isEmptyLiteral, plainName } from "../../syntax/nodes.js";
import { mayAsk } from "./absence.js";
import { followDoubts, omissionOf, passingOf } from "./omissions.js";
import type { Subject } from "./subject.js";

/** Each key costs a trace of the body. */
const MOST_KEYS = 64;

export function optionObjects(subject: Subject): Pick<CallFacts, "objects"> | undefined {
  if (subject.isChecked) return undefined;
  const objects = subject.signature.parameters.map((parameter, position) =>
    mayBeOptions(parameter) || mayBeNamedOptions(subject, position)
      ? new ObjectReader(subject, position).read()
      : undefined,
  );
  return objects.some((each) => each) ? { objects } : undefined;
}

/** Any other written type says what the keys are. */
function mayBeOptions({ type, rest }: Parameter): boolean {
  const isVague = (each: Parameter["type"]): boolean =>
    isKeyword(each, "any", "object") ||
    (each.kind === "name" && each.path.steps[0]?.name === "Object" && !each.args.length);
  return !rest && unionMembers(type).some((each) => each.kind === "object" || isVague(each));
}

/** A name may be a typedef of options, which is of interest where the code takes `{}`, lists the keys, or only passes it on. */
function mayBeNamedOptions({ summary, signature }: Subject, position: number): boolean {
  const { type, rest } = signature.parameters[position]!;
  const initializer = summary.code.parameters[position]?.initializer;
  if (rest || !unionMembers(type).some(({ kind }) => kind === "name")) return false;
  if (initializer) return isEmptyLiteral(initializer);
  const uses = summary.usesOfParameter(position);
  return uses.some(givesEmpty) || uses.some(listsKeys) || (uses.length === 1 && uses[0]!.role === "argument");
}

const listsKeys = (use: Use): boolean =>
  use.role === "iterated"
    ? ts.isForInStatement(use.loop)
    : use.role === "argument" && KEY_LISTS.has(calleeName(use.call));

function givesEmpty(use: Use): boolean {
  const value = valueGivenBy(use);
  const choices = value && ts.isConditionalExpression(value) ? [value.whenTrue, value.whenFalse] : [value];
  return choices.some((each) => each !== undefined && isEmptyLiteral(each));
}

const KEY_LISTS = new Set<string | undefined>([
  "Object.getOwnPropertyNames",
  "Object.keys",
  "Object.entries",
  "Object.values",
]);
const READING_CALLS = new Set<string | undefined>([...OWN_KEY_CALLS, "Boolean"]);

class ObjectReader {
  readonly #use = noObjectUse();
  readonly #reads = new Set<string>();
  readonly #needed = new Set<string>();
  readonly #asked = new Set<string>();
  /** The keys that it does more with than to give them a default, or to store them in a member. */
  readonly #used = new Set<string>();
  /** The parameter, and the variables that hold it or a copy of it. */
  readonly #names = new Set<Binding | undefined>();

  constructor(
    readonly subject: Subject,
    readonly position: number,
  ) {}

  read(): ObjectUse | undefined {
    const code = this.subject.summary.code.parameters[this.position];
    if (!code) return undefined;
    this.#use.hasEmptyDefault = code.initializer !== undefined && isEmptyLiteral(code.initializer);
    this.#readTarget(code.name);
    for (const binding of this.#names) for (const use of usesOf(binding)) this.#readUse(use);
    const needs = [...this.#needed].filter((key) => !this.#asked.has(key));
    this.#use.isNamed = !mayBeOptions(this.subject.signature.parameters[this.position]!);
    const omissions = this.#omissions();
    const mayFail = needs.length > 0 || omissions.some(({ omission }) => !omission);
    if (mayFail && code.initializer && isEmptyLiteral(code.initializer))
      this.#use.failsWithDefault = this.#failsWithDefault();
    return { ...this.#use, reads: [...this.#reads], asks: [...this.#asked], needs, omissions };
  }

  #readUse(use: Use): void {
    const keyed = keyTestAt(use);
    if (keyed) this.#readKey(keyed.key, true, true);
    else if (use.role === "member") this.#readMember(use);
    else if (use.role === "stored") this.#readTarget(use.target);
    else if (use.role === "iterated") this.#use.listsKeys = true;
    else if (valueGivenBy(use)) this.#readDefault(use);
    else if (isCopied(use)) this.#readCopy(use as UseAs<"spread" | "argument">);
    else if (use.role === "argument") this.#readArgument(use);
    else if (use.role === "returned") this.#use.escapes = true;
    else if (use.role === "other") this.#readOther(use.node);
  }

  #readMember({ name, access }: UseAs<"member">): void {
    const use = useOf(access);
    if (name === undefined || name in Object.prototype || use.role === "assigned") return;
    this.#readKey(name, mayAsk(use), !isHarmless(this.subject.summary, use));
    if (!mayAsk(use) && needsValue(use)) this.#needed.add(name);
  }

  #readKey(key: string, isAsked: boolean, isUsed: boolean): void {
    this.#reads.add(key);
    if (isAsked) this.#asked.add(key);
    if (isUsed) this.#used.add(key);
  }

  /** What the object is given to: a variable, a pattern, or a member of something. */
  #readTarget(target: ts.Node): void {
    if (ts.isIdentifier(target)) this.#names.add(bindingOf(target));
    else if (!ts.isObjectBindingPattern(target)) this.#use.escapes = true;
    for (const element of ts.isObjectBindingPattern(target) ? target.elements : []) {
      const key = plainName(element.propertyName ?? element.name);
      if (element.dotDotDotToken) this.#readTarget(element.name);
      else if (key !== undefined) this.#readElement(key, element);
    }
  }

  #readElement(key: string, { name, initializer }: ts.BindingElement): void {
    const uses = usesOf(bindingOf(name));
    const isAsked = initializer !== undefined || uses.some(mayAsk);
    this.#readKey(key, isAsked, !initializer && !uses.every((use) => isHarmless(this.subject.summary, use)));
    if (!isAsked && (!ts.isIdentifier(name) || uses.some(needsValue))) this.#needed.add(key);
  }

  /** `options || {}`, `options = {}` */
  #readDefault(use: Use): void {
    this.#use.hasEmptyDefault ||= givesEmpty(use);
    if (use.role === "defaulted" && !assignmentOf(use)) this.#readUse(useOf(use.whole));
  }

  /** The copy goes on in the object's place. `Object.assign(target, options)` fills its target too. */
  #readCopy(use: UseAs<"spread" | "argument">): void {
    const copy = (use.role === "spread" ? use.into : use.call) as ts.Expression;
    const target = use.role === "argument" ? use.call.arguments![0]! : undefined;
    if (target && !ts.isObjectLiteralExpression(target) && target.kind !== ts.SyntaxKind.TrueKeyword)
      this.#readTarget(target);
    this.#readUse(useOf(copy));
  }

  #readArgument({ call, position }: UseAs<"argument">): void {
    const name = calleeName(call);
    if (KEY_LISTS.has(name)) this.#use.listsKeys = true;
    else if (callsHelper(call, "assign")) this.#readUse(useOf(call));
    else if (!READING_CALLS.has(name) && !callsHelper(call, "assert")) {
      this.#use.passedOn.push(passingOf(this.subject, call, position));
    }
  }

  /** A branch of `a ? b : c`, or the end of `a && b`, is the value of the whole. In a literal, the object escapes. */
  #readOther({ parent }: ts.Node): void {
    if (ts.isConditionalExpression(parent) || ts.isBinaryExpression(parent)) this.#readUse(useOf(parent));
    else if (!ts.isTemplateSpan(parent)) this.#use.escapes = true;
  }

  #failsWithDefault(): boolean {
    const { summary, signature } = this.subject;
    const wholeCount = signature.parameters.length;
    const trace = traceCall(summary, {
      absent: [this.position],
      followsDefault: true,
      counts: [wholeCount],
      wholeCount,
    });
    return trace.fails || trace.refuses === "always";
  }

  /** A caller's comment may require the keys that this one does not, so those are followed too where that may tell. */
  #omissions(): ObjectUse["omissions"] {
    const { subject, position } = this;
    const { parameters } = subject.signature;
    const call = { counts: [parameters.length], wholeCount: parameters.length };
    const required = requiredKeys(parameters[position]!);
    const mayBeSpared = (key: string): boolean => this.#use.hasEmptyDefault || this.#asked.has(key);
    const isListed = unionMembers(parameters[position]!.type).some(({ kind }) => kind === "object");
    const keys = isListed ? required : [...this.#used].filter(mayBeSpared);
    return keys.slice(0, MOST_KEYS).map((key) => {
      const lacking = { ...call, absentKey: { position, key } };
      const omission = omissionOf(subject, traceCall(subject.summary, lacking), position, key);
      if (omission) followDoubts(subject, omission, lacking, position);
      return { key, omission };
    });
  }
}

function keyTestAt(use: Use): KeyTest | undefined {
  const test = asKeyTest(use.role === "member" ? use.access.parent : use.node.parent);
  return test?.holder === use.node ? test : undefined;
}

/** Whether a use does no harm without a value. That is far cheaper to learn than what a trace tells. */
function isHarmless({ exits }: Summary, use: Use): boolean {
  if (use.role === "defaulted") return true;
  if (use.role === "stored") return asAccess(use.target) !== undefined;
  const statement = use.role === "tested" ? ts.findAncestor(use.node, ts.isStatement) : undefined;
  return statement !== undefined && ts.isIfStatement(statement) && !anyWithin(exits, statement);
}

export function requiredKeys({ type }: Parameter): string[] {
  const members = unionMembers(type).flatMap((each) => (each.kind === "object" ? each.members : []));
  return [...new Set(members.flatMap((key) => (key.kind === "property" && !key.optional ? key.name : [])))];
}
