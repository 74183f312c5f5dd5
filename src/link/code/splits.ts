// The overloads that give a call without an argument, and one with it, each its own result.
import type { Doc } from "../../model/source.js";
import {
  inferredSlot,
  isKeyword,
  isPlatformType,
  literal,
  unionMembers,
  unionOf,
  unwrittenSlot,
} from "../../model/build-types.js";
import type { CallFacts, Split } from "../../model/call-facts.js";
import type { Declaration } from "../../model/declarations.js";
import type { Parameter, Signature, Slot, TypeNode } from "../../model/types.js";
import { isPromise } from "../names/type-linker.js";
import { anyCallback } from "./classic-words.js";
import { splitResult } from "./results.js";
import { required, withoutNullish, withParameters } from "./signatures.js";

/** Those overloads, and after them the general signature, which is the `written` one with what its code allows. */
export function splitByResult(declaration: Declaration, general: Signature, written: Signature): Signature[] {
  const facts = written.code!;
  const { parameters, returns } = general;
  const split = facts.split ?? callbackOrPromise(general, facts);
  if (!split || returns?.kind !== "slot") return [general];
  const [deciding, ...later] = parameters.slice(split.position);
  const mayBeLeftOut = deciding?.optional && later.every(({ optional, rest }) => optional || rest);
  const results = mayBeLeftOut && splitResult(declaration, returns, split);
  if (!results) return [general];

  const before = parameters.slice(0, split.position);
  const taking = (type: TypeNode): Parameter[] => [
    ...before.map((each) => required(each, true)),
    { ...deciding, optional: false, type },
    ...later,
  ];
  const overload = (taken: Parameter[], result: TypeNode): Signature => ({
    ...withParameters(general, taken),
    returns: result,
    derivedFrom: "result",
  });
  const given = withoutNullish(deciding.type);
  const reading = overload(before, results.absent);
  const overloads: Signature[] = [{ ...reading, doc: docOfReading(reading.doc, split) }];
  // `if (!value)` takes `0` and `false` for no argument. A string is seldom empty, so that one gets an overload.
  const isFalsyAdmitted = (...names: string[]): boolean =>
    split.isByTruth === true && unionMembers(given).some((each) => isKeyword(each, ...names));
  const kinds = split.other && byKind(given, returns);
  const forOthers = kinds && splitResult(declaration, returns, { ...split, absent: split.other! })?.absent;
  if (forOthers) {
    overloads.push(overload(taking(kinds.functions), results.given), overload(taking(kinds.others), forOthers));
  } else if (!isFalsyAdmitted("number", "boolean", "bigint")) {
    if (isFalsyAdmitted("string")) overloads.push(overload(taking(literal("")), results.absent));
    overloads.push(overload(taking(given), results.given));
  }
  const isNoneWritten = written.parameters[split.position]!.optional === true || given !== deciding.type;
  const isSpare = overloads.length > 1 && (isKeyword(given, "any") || (split.isByCount === true && !isNoneWritten));
  const all = [results.absent, results.given, ...(forOthers ? [forOthers] : [])];
  return [...overloads, { ...general, returns: eitherResult(returns, all), isSpare }];
}

/** The functions among a parameter's choices, and the rest. Nothing unless it takes both. */
function byKind(type: TypeNode, { at }: Slot): { functions: TypeNode; others: TypeNode } | undefined {
  // An argument of type `any` gets the overload that is `any` too, wherever that stands.
  if (isKeyword(type, "any")) return { functions: anyCallback(), others: unwrittenSlot(at) };
  const choices = unionMembers(type);
  const functions = choices.filter((each) => isCallback(each) || isPlatformType(each, "Function"));
  const others = choices.filter((each) => !functions.includes(each));
  if (functions.length === 0 || others.length === 0) return undefined;
  return { functions: unionOf(functions), others: unionOf(others) };
}

const SPEAKS_OF_READING = /\b(get|gets|getter|return|returns|read|reads|retrieves?)\b|^(?!sets?\b).*\bcurrent\b/is;

/** Where one function is a getter and a setter, its comment may describe the setter alone. */
function docOfReading(doc: Doc | undefined, { absent, given }: Split): Doc | undefined {
  const isAccessor = absent.kind === "other" && (given.kind === "this" || given.kind === "nothing");
  if (!doc || !isAccessor || SPEAKS_OF_READING.test(doc.text)) return doc;
  const describesSetter = ({ name }: Doc["tags"][number]): boolean => name === "returns" && given.kind === "this";
  return { text: "", tags: doc.tags.filter((tag) => !describesSetter(tag)) };
}

/** The compiler would spell out what the code returns as `this`. */
function eitherResult(whole: TypeNode, results: TypeNode[]): TypeNode {
  const isSpelledOut = whole.kind === "slot" && whole.hole && results.some((each) => isKeyword(each, "this"));
  return isSpelledOut ? inferredSlot(whole.at, unionOf(results)) : whole;
}

/** `@returns {Promise|undefined}` on a function that asks for its callback, and has one `return` for both calls. */
function callbackOrPromise({ parameters, returns }: Signature, { mayPromiseInstead }: CallFacts): Split | undefined {
  const position = parameters.length - 1;
  if (!mayPromiseInstead || !returns || !unionMembers(parameters[position]!.type).some(isCallback)) return undefined;
  const choices = unionMembers(returns);
  const [result, ...others] = choices.filter((each) => !isKeyword(each, "undefined", "void"));
  if (!result || others.length > 0 || choices.length === 1 || !isPromise(result)) return undefined;
  const none = { values: [], orUndefined: false };
  return { position, absent: { kind: "promise", ...none }, given: { kind: "nothing", ...none } };
}

const isCallback = (type: TypeNode): boolean =>
  type.kind === "function" || (type.kind === "declared" && type.declaration.type?.type.kind === "function");
