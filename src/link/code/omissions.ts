// Whether a call may leave out an argument or a key. What the author wrote stands until the code shows that more is
// meant. Where nothing is written, a call is refused only if the code would fail on it.
import { bare, isAnyObject, isKeyword, unionMembers } from "../../model/build-types.js";
import type { Callee, KindFacts, Omission, Passing } from "../../model/call-facts.js";
import type { Declaration } from "../../model/declarations.js";
import type { Signature, TypeNode } from "../../model/types.js";
import { isPromise } from "../names/type-linker.js";
import type { Callees, Destination } from "./callees.js";

/** More functions than an absent value reaches. */
const MOST_CALLEES = 200;
/** More typedefs than a result is named through. It also ends a circle of them. */
const LONGEST_CHAIN = 8;

export const isUnwritten = (type: TypeNode): boolean => type.kind === "slot" && type.origin === "unwritten";

/** The rules for one signature of one function. */
export class OmissionRules {
  constructor(
    readonly callees: Callees,
    readonly declaration: Declaration,
    readonly signature: Signature,
    /** The callees that the question at hand has led to. One that fails ends it, so none is asked twice. */
    readonly asked?: Set<Omission>,
  ) {}

  mayOmitArgument(position: number): boolean {
    const { parameters, code } = this.signature;
    const omission = code?.omissions[position];
    const { type } = parameters[position]!;
    // What makes up for a moved argument is the overload without it.
    const isShifted = code?.shifts.some(({ positions, isByLength }) => isByLength && positions.length === position);
    if (isShifted || omission?.needsLater) return false;
    if (!omission) return this.#isSpareInList(position);
    if (omission.isCalledOptional) return this.works(withReturnedAsEmpty(omission), true);
    if (position === 0 && this.#merelySurvives(omission)) return false;
    // Options that ask for no key leave nothing to say, so a call that gives `{}` is no better than one without.
    const isPassedOptions = position > 0 && asksForNoKey(type) && omission.uses.length === 0;
    if (isPassedOptions) return this.works(omission, true);
    if (this.#isSpareObject(position, omission)) return true;
    if (!isUnwritten(type)) {
      const isFlag = omission.isExtraFlag === true && isKeyword(type, "boolean");
      const isExpected = isFlag || this.isMeant(omission, type) || asksForItsType(omission, type);
      return (isExpected || (position > 0 && standsForNone(omission, type))) && this.works(omission);
    }
    return this.#isSpareUntyped(position, omission);
  }

  #isSpareUntyped(position: number, omission: Omission): boolean {
    const { test, uses, passedOn } = omission;
    const { parameters, returns } = this.signature;
    // A first parameter is the function's subject, which it does not merely go through, or have a stranger convert.
    const isConverted = passedOn.some(
      (each) => each.position === 0 && each.needsResult && !each.wasAsked && !this.#destinationOf(each),
    );
    const isWorkedOn = isConverted || (uses.includes("listed") && this.declaration.kind !== "class");
    const isUsed = uses.length + passedOn.length > 0 || (omission.isSorted && omission.doesWork);
    const isSubject = position === 0 && (parameters.at(-1)!.rest || isWorkedOn || !isUsed);
    const isIdle = uses.every((use) => use === "kept" || use === "listed" || use === "fallback");
    if (test === undefined && (isSubject || !isIdle)) return false;
    if (!uses.includes("fallback")) return this.works(omission, true);
    // A result that is inferred from an untyped argument has `undefined` in it already.
    const isWritten = returns?.kind === "slot" && returns.origin === "written";
    const others = { ...omission, uses: uses.filter((use) => use !== "fallback") };
    return this.works(isWritten ? withReturnedAsEmpty(omission) : others, true);
  }

  /** `(...args) => other(...args)`, with a tag for each argument. */
  #isSpareInList(position: number): boolean {
    const { parameters, code } = this.signature;
    const { from, to, keepsCount } = code?.forwarding ?? {};
    if (!to || !keepsCount || position < from!) return false;
    const destination = this.#destinationOf({ ...to, position: to.position + position - from! });
    if (destination)
      return destination.parameter.optional === true && expectsAbsence(destination) && !failsWithDefault(destination);
    return position > 0 && position === parameters.length - 1 && isVagueObject(parameters[position]!.type);
  }

  /** `Object` is too vague to speak against code that only passes the argument on. */
  #isSpareObject(position: number, omission: Omission): boolean {
    const { parameters } = this.signature;
    const { uses, passedOn } = omission;
    if (!isVagueObject(parameters[position]!.type) || uses.length > 0 || passedOn.length === 0) return false;
    if (position > 0) return this.works(omission, position === parameters.length - 1);
    // The first is a function's subject. A constructor may do without one, if it goes no further than to be copied.
    const endsThere = (passing: Passing): boolean => {
      const destination = this.#destinationOf(passing);
      const next = destination?.signature.code?.omissions[destination.position];
      return (
        next !== undefined && next.passedOn.length === 0 && (next.test !== undefined || next.uses.includes("listed"))
      );
    };
    return this.declaration.kind === "class" && passedOn.every(endsThere) && this.works(omission);
  }

  /** `isBlank(text)`, which asks about its subject and has no other job. A constructor always has one. */
  #merelySurvives({ test, doesWork }: Omission): boolean {
    return (
      test !== undefined && test !== "default" && test !== "copy" && !doesWork && this.declaration.kind !== "class"
    );
  }

  /** Whether the code shows that it expects the absence of something that the comment requires. */
  isMeant({ test, uses, passedOn, isPractised }: Omission, type: TypeNode): boolean {
    if (isPractised) return true;
    if (test !== undefined && (test !== "truth" || !mayBeFalsy(type))) return true;
    const isOnlyPassed = uses.length === 0 && passedOn.length > 0;
    return isOnlyPassed && passedOn.every((each) => expectsAbsence(this.#destinationOf(each)));
  }

  /** Whether the call does its job, and gives the declared result. `trusts` says so of callees that we cannot see. */
  works(omission: Omission, trusts = false): boolean {
    if (omission.mayRefuse || !this.#doesNotFail(omission) || !this.#givesDeclaredResult(omission)) return false;
    return trusts || omission.passedOn.every((each) => each.wasAsked || this.#destinationOf(each));
  }

  /** Whether the code's answer to a kind of argument is no refusal, and gives the declared result. */
  answersWell({ answers, emptyResults }: KindFacts): boolean {
    return !this.#throws(answers) && this.#givesDeclaredResult({ emptyResults, uses: [] });
  }

  #throws(answers: Callee[]): boolean {
    return answers.some((each) => this.callees.find(this.declaration, each)?.signatures.at(-1)?.code?.neverReturns);
  }

  #doesNotFail(omission: Omission): boolean {
    const { answers, passedOn, ifNotReplaced, needsNo } = omission;
    if (this.#throws(answers) || !this.mayPassUndefined(passedOn)) return false;
    const saysYes = (each: Passing) => each.isTakenForNo && this.#destinationOf(each)?.signature.code?.affirmsAbsent;
    if (needsNo && passedOn.some(saysYes)) return false;
    if (!this.staysAbsent(omission)) return true;
    const later = ifNotReplaced?.passedOn.filter(({ replaces }) => !replaces) ?? [];
    return ifNotReplaced !== undefined && this.works({ ...ifNotReplaced, passedOn: later }, true);
  }

  /** Whether what is left out may still be missing after `x = settle(x)`. */
  staysAbsent({ passedOn }: Omission): boolean {
    return passedOn.some((each) => each.replaces && this.#mayStayAbsent(each));
  }

  /** `id = table.get(id)`: code that we cannot see may give nothing for nothing, also by way of a helper. */
  #mayStayAbsent(passing: Passing): boolean {
    const destination = this.#destinationOf(passing);
    if (!destination) return this.#isSubjectOfUnseen(this.declaration, passing);
    const { test, passedOn = [] } = destination.signature.code?.omissions[destination.position] ?? {};
    const leavesItToOthers = !test && passedOn.some((each) => this.#isSubjectOfUnseen(destination.callee, each));
    return leavesItToOthers || givesNothingBack(destination, passing);
  }

  /** Not a later argument, since `merge(defaults, options)` has the first to give. */
  #isSubjectOfUnseen(caller: Declaration, { callee, position, wasAsked }: Passing): boolean {
    return position === 0 && !wasAsked && !(callee && this.callees.lookUp(caller, callee));
  }

  mayPassUndefined(passedOn: Passing[]): boolean {
    return passedOn.every((each) => {
      const destination = this.#destinationOf(each);
      return this.takesUndefined(destination, each) && !(each.needsResult && givesNothingBack(destination, each));
    });
  }

  #destinationOf(passing: Passing): Destination | undefined {
    return this.callees.destinationOf(this.declaration, passing);
  }

  takesUndefined(destination: Destination | undefined, { hasLater }: Passing): boolean {
    if (!destination) return true;
    const { callee, signature, position, parameter } = destination;
    const omission = signature.code?.omissions[position];
    if (omission?.isByCount || (omission?.needsLater && !hasLater) || failsWithDefault(destination)) return false;
    if (parameter.optional || unionMembers(parameter.type).some((each) => isKeyword(each, "undefined", "unknown"))) {
      return true;
    }
    const isOpen = isUnwritten(parameter.type) || isKeyword(parameter.type, "any");
    if (!omission) return isOpen && signature.code?.isMade === true;
    if (lacksRequiredKey(omission, parameter.type)) return false;
    const asked = this.asked ?? new Set();
    if (asked.has(omission) || asked.size >= MOST_CALLEES) return true;
    const rules = new OmissionRules(this.callees, callee, signature, asked.add(omission));
    return isOpen
      ? !omission.mayRefuse && rules.#doesNotFail(omission)
      : omission.test !== undefined && rules.works(omission);
  }

  #givesDeclaredResult({ emptyResults, uses }: Pick<Omission, "emptyResults" | "uses">): boolean {
    const { returns } = this.signature;
    if (this.declaration.kind === "class" || returns?.kind !== "slot") return true;
    // An inferred result has every empty value but the absent argument, which the compiler takes to be there.
    if (returns.origin !== "written") return !uses.includes("returned") && !uses.includes("fallback");
    const result = bare(returns);
    const awaited = this.signature.async && isPromise(result) && "args" in result ? (result.args[0] ?? result) : result;
    return emptyResults.every((empty) => admits(awaited, empty));
  }
}

/** A missing argument that is returned gives `undefined`, also where the code never asks for it. */
const withReturnedAsEmpty = (omission: Omission): Omission =>
  omission.uses.includes("returned") || omission.uses.includes("fallback")
    ? { ...omission, emptyResults: [...omission.emptyResults, "undefined"] }
    : omission;

const failsWithDefault = ({ signature, position }: Destination): boolean =>
  signature.code?.objects[position]?.failsWithDefault === true;

/** `options = options || {}`, under a type that still requires a key. */
function lacksRequiredKey({ defaultKeys }: Omission, type: TypeNode): boolean {
  if (!defaultKeys) return false;
  const members = unionMembers(type).flatMap((each) => (each.kind === "object" ? each.members : []));
  return members.some((each) => each.kind === "property" && !each.optional && !defaultKeys.includes(each.name));
}

/** `if (!value) return value` */
function givesNothingBack(destination: Destination | undefined, { hasLater }: Passing): boolean {
  const omission = destination?.signature.code?.omissions[destination.position];
  if (!omission) return false;
  return omission.givesNothing || (!hasLater && omission.emptyResults.some((empty) => empty !== "false"));
}

/** `if (typeof mode === "number")` under `{number}` can only ask whether the argument is there. */
export function asksForItsType({ isSorted, uses, passedOn, doesWork, leavesEarly }: Omission, type: TypeNode): boolean {
  const goesOn = doesWork && !leavesEarly && uses.length + passedOn.length === 0;
  return isSorted && goesOn && isKeyword(type, "string", "number", "boolean");
}

/** `{?Function} done` with `if (done)`: the comment allows an empty value, and the code does without it. */
function standsForNone({ test, uses }: Omission, type: TypeNode): boolean {
  const choices = unionMembers(type);
  const isFlag = choices.some((each) => isKeyword(each, "boolean", "number"));
  const admitsNone = choices.some((each) => isKeyword(each, "undefined") || (isKeyword(each, "null") && !isFlag));
  return admitsNone && test !== undefined && uses.length === 0;
}

function isVagueObject(type: TypeNode): boolean {
  const choices = unionMembers(type).filter((each) => !isKeyword(each, "null", "undefined"));
  return choices.length === 1 && (isAnyObject(choices[0]!) || isKeyword(choices[0]!, "object"));
}

function asksForNoKey(type: TypeNode): boolean {
  const shape = bare(type);
  if (shape.kind !== "object" || !shape.members.some(({ kind }) => kind === "property")) return false;
  return shape.members.every((each) => each.kind === "index" || ("optional" in each && each.optional));
}

function expectsAbsence(destination: Destination | undefined): boolean {
  if (!destination) return false;
  const { parameter, signature, position } = destination;
  const omission = signature.code?.omissions[position];
  // An untyped parameter may be optional only because nothing fails without it.
  const isVacuous = isUnwritten(parameter.type) && omission && omission.test === undefined && !omission.isPractised;
  // A parameter before a required one cannot be optional, so its type or its default says so.
  const isBeforeRequired = !parameter.optional && position < signature.parameters.length - 1;
  if (isBeforeRequired)
    return omission?.test === "default" || unionMembers(parameter.type).some((each) => isKeyword(each, "undefined"));
  return parameter.optional === true && !isVacuous;
}

const ADMITTING_KEYWORDS = {
  undefined: ["any", "unknown", "undefined", "void"],
  null: ["any", "unknown", "null", "void"],
  false: ["any", "unknown", "boolean", "void"],
};

function admits(type: TypeNode, empty: Omission["emptyResults"][number], depth = 0): boolean {
  return unionMembers(type).some((each) => {
    if (each.kind === "literal") return empty === "false" && each.value === false;
    if (each.kind === "predicate") return empty === (each.asserts ? "undefined" : "false");
    const named = each.kind === "declared" && each.declaration.kind === "typedef" ? each.declaration.type : undefined;
    if (named) return depth < LONGEST_CHAIN && admits(named, empty, depth + 1);
    return isKeyword(each, ...ADMITTING_KEYWORDS[empty]);
  });
}

/** `if (x)` then asks about a value that the comment allows, and says nothing of a call without it. */
export function mayBeFalsy(type: TypeNode): boolean {
  if (type.kind !== "slot" || type.origin !== "written") return false;
  const kinds = ["boolean", "number", "null", "undefined", "any", "unknown"];
  return unionMembers(type).some(
    (each) => each.kind === "parameter" || (isKeyword(each, ...kinds) && !isAnyObject(each)),
  );
}
