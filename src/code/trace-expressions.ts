// The expressions of a trace: their values, and what becomes of an absent one.
import { ts } from "ts-morph";
import {
  asAccess,
  type Assignment,
  type FunctionCode,
  isAssignment,
  isFallback,
  isFunctionCode,
  isGuard,
  isNegation,
  isNullish,
  isSequence,
  plainName,
  withoutParentheses,
} from "../syntax/nodes.js";
import { asTest } from "./conditions.js";
import { isAssertion, mayNameRefusal, refusesAtOnce } from "./errors.js";
import { callsHelper } from "./helpers.js";
import { keepsKind } from "./kinds.js";
import type { Invocation } from "./lists.js";
import { layersOf } from "./merges.js";
import { asIntegerConversion, needsValue, takesNull } from "./needs.js";
import { pathOf } from "./origins.js";
import { givesBack, positionReplacedBy } from "./replacements.js";
import { bindingOf } from "./scopes.js";
import { Branching } from "./trace-branches.js";
import { defaultGivenBy, giveDefault, noteHandedOn, ObjectTracer, plainValue, standIn } from "./trace-objects.js";
import type { TraceRecord } from "./trace-record.js";
import { constant, hasKnownKind, joinValues, mayBeNullish, objectWith, type Value, withValue } from "./trace-values.js";
import { isNeededNext, noteSkipped } from "./unset.js";
import { type Access, useOf } from "./uses.js";

/** Code that is nested deeper is taken to need its arguments. */
const DEEPEST = 100;

export abstract class ExpressionTracer {
  protected readonly branching: Branching;
  readonly #objects: ObjectTracer;
  #depth = 0;

  constructor(protected readonly record: TraceRecord) {
    this.branching = new Branching(record, this);
    this.#objects = new ObjectTracer(record, this);
  }

  abstract innerFunction(code: FunctionCode): void;
  protected abstract children(node: ts.Node): void;

  nested<T>(work: () => T): T | undefined {
    if (this.#depth >= DEEPEST) this.record.fail();
    if (!this.record.state) return undefined;
    this.#depth++;
    const result = work();
    this.#depth--;
    return result;
  }

  /** Follows an expression whose value the caller deals with. */
  value(expression: ts.Expression): Value | undefined {
    const { record } = this;
    const node = withoutParentheses(expression);
    if (ts.isToken(node)) return this.#named(node);
    if (record.cause || record.isAffected(node)) return this.nested(() => this.#compute(node));
    record.skip(node);
    return undefined;
  }

  #named(name: ts.Expression): Value | undefined {
    const value = this.record.state?.values.get(bindingOf(name)!);
    if (hasKnownKind(value)) this.record.noteMention(name, value);
    return value;
  }

  /** The same where a literal's value matters too, as a default's does. */
  valueOrLiteral(expression: ts.Expression): Value | undefined {
    return this.value(expression) ?? plainValue(expression);
  }

  /** Follows an expression whose value goes wherever its place in the code says. */
  consume(expression: ts.Expression): undefined {
    const value = this.value(expression);
    if (value?.kind === "object") return noteHandedOn(this.record, value, useOf(withoutParentheses(expression)));
    const isScalar = value?.kind === "constant" && !mayBeNullish(value);
    // After `size += 1`, a default is no longer known.
    if (isScalar && useOf(withoutParentheses(expression)).role === "changed") this.store(expression, undefined);
    if (!mayBeNullish(value) || !this.record.state) return;
    const use = useOf(withoutParentheses(expression));
    const need = needsValue(use);
    if (value?.kind === "constant" && value.value === null && takesNull(use)) return;
    if (need === "throws") return this.record.fail();
    if (value?.kind !== "missing" || use.role === "statement" || use.role === "tested") return;
    const { lack } = value;
    // A call without the whole object is no worse off than one without that key.
    if (need && lack.key !== undefined) lack.isNeeded = true;
    else if (need) this.record.fail();
    else if (use.role !== "argument") lack.uses.add(use.role === "operand" ? "compared" : "kept");
    else lack.passedOn.push({ call: use.call, position: use.position, wasAsked: this.record.state.asked.has(lack) });
  }

  #compute(node: ts.Expression): Value | undefined {
    if (ts.isPropertyAccessExpression(node) || ts.isElementAccessExpression(node)) return this.#member(node);
    if (isNegation(node) || asTest(node)) return this.#answer(node);
    if (ts.isCallOrNewExpression(node)) return this.#call(node);
    if (isAssignment(node)) return this.#assignment(node);
    const converted = asIntegerConversion(node);
    if (converted && this.peek(converted)?.kind === "missing") return this.#converted(node, converted);
    if (isFallback(node)) return this.#fallBack(node.left, node.right);
    if (isGuard(node)) return this.#guarded(node);
    if (ts.isConditionalExpression(node)) return this.#choice(node);
    if (ts.isObjectLiteralExpression(node)) return this.#objects.literal(node);
    if (isSequence(node)) return this.consume(node.left) ?? this.value(node.right);
    if (ts.isTypeOfExpression(node)) return this.#typeOf(node);
    if (ts.isAwaitExpression(node)) return this.value(node.expression);
    if (isFunctionCode(node)) this.innerFunction(node);
    else this.children(node);
    return undefined;
  }

  #member(access: Access): Value | undefined {
    const position = this.record.summary.positionInArguments(access);
    if (position !== undefined)
      return position >= Math.max(...this.record.counts) ? this.record.missing(position) : undefined;
    const holder = this.value(access.expression);
    if (mayBeNullish(holder)) return this.#readNullish(access, holder!);
    if (ts.isElementAccessExpression(access)) this.consume(access.argumentExpression);
    const name = asAccess(access)?.name;
    return holder?.kind === "object" && name !== undefined ? this.record.keyOf(holder, name) : undefined;
  }

  /** `~~x` and `x |= 0` make zero of nothing. */
  #converted(conversion: ts.Expression, operand: ts.Expression): Value {
    const isInPlace =
      ts.isBinaryExpression(conversion) && conversion.operatorToken.kind === ts.SyntaxKind.BarEqualsToken;
    if (isInPlace) this.store(operand, constant(0));
    return constant(0);
  }

  /** `const type = typeof x`, which later code asks about. */
  #typeOf({ expression }: ts.TypeOfExpression): Value | undefined {
    const value = this.value(expression);
    if (value?.kind !== "missing" || !value.isCertain) return undefined;
    value.lack.isSorted = true;
    return constant("undefined");
  }

  /** `x?.a` skips the rest of its chain, and `x.a` throws. */
  #readNullish(link: Access | Invocation, holder: Value): Value | undefined {
    const isSkipped = ts.isOptionalChain(link) && (link.questionDotToken || ts.isOptionalChain(link.expression));
    if (!isSkipped) return this.record.fail();
    this.record.hasAsked = true;
    if (holder.kind === "missing") this.record.noteTest(holder.lack, "absence");
    return holder;
  }

  /** A condition whose result is used as a value. */
  #answer(condition: ts.Expression): Value | undefined {
    const results = this.branching.branch(
      condition,
      () => constant(true),
      () => constant(false),
    );
    return results.length === 1 ? results[0] : undefined;
  }

  #call(call: Invocation): Value | undefined {
    const { record } = this;
    const [first, second] = call.arguments ?? [];
    if (first && isAssertion(call)) return this.branching.assert(call);
    if (first && second && callsHelper(call, "giveDefault")) return this.#fallBack(first, second);
    const callee = this.value(call.expression);
    if (mayBeNullish(callee)) return this.#readNullish(call, callee!);
    record.effects++;
    if (first && callsHelper(call, "assign")) return this.#objects.assigned(call);
    const layers = layersOf(call);
    if (layers) return this.#objects.layered(call, layers);
    for (const argument of call.arguments ?? []) this.consume(argument);
    if (record.cause && refusesAtOnce(call)) record.refuse(call);
    else if (record.cause && mayNameRefusal(call)) record.trace.answers.push(call);
    return this.#keptKind(call) ?? this.#keptValue(call);
  }

  /** What a variable still holds after `x = settle(x)`. */
  #keptValue(call: Invocation): Value | undefined {
    const position = positionReplacedBy(call);
    const value = position === undefined ? undefined : this.peek(call.arguments![position]!);
    if (value?.kind === "missing")
      return this.record.staysAbsent ? { ...value, isCertain: false } : defaultGivenBy(call, value.lack);
    return value?.kind === "object" && givesBack(call, position!) ? value : undefined;
  }

  /** `text.trim()` is as much a string as the argument was. */
  #keptKind({ expression }: Invocation): Value | undefined {
    const method = asAccess(expression);
    const holder = method && this.peek(method.holder);
    return hasKnownKind(holder) && keepsKind(holder.ofKind, method!.name) ? holder : undefined;
  }

  /** `a && b` */
  #guarded(guard: ts.BinaryExpression): Value | undefined {
    const { left, right } = guard;
    let isSkipped = true;
    const results = this.branching.branch(
      left,
      () => {
        isSkipped = false;
        return this.value(right);
      },
      (subject) => subject ?? (asTest(withoutParentheses(left)) ? constant(false) : undefined),
    );
    // `size && (shape = make(size));` is an `if`.
    if (isSkipped && useOf(guard).role === "statement") noteSkipped(this.record, right);
    return joinAll(results);
  }

  /** `value || other`, which gives a default. */
  #fallBack(value: ts.Expression, other: ts.Expression): Value | undefined {
    const results = this.branching.fallBack(value, (absent) => this.#default(absent, other));
    return joinAll(results);
  }

  #default(absent: Value | undefined, code: ts.Expression): Value | undefined {
    if (absent?.kind !== "missing") return this.value(code);
    const { lack } = absent;
    const useCount = lack.uses.size + lack.passedOn.length;
    const value = this.valueOrLiteral(code);
    // `list = [list]` makes something of the absent value, and is no default.
    return lack.uses.size + lack.passedOn.length > useCount ? value : giveDefault(this.record, lack, value);
  }

  /** `x === undefined ? 1 : x` gives a default too. */
  #choice({ condition, whenTrue, whenFalse }: ts.ConditionalExpression): Value | undefined {
    const leading = (taken: ts.Expression, other: ts.Expression) => (): Value | undefined => {
      const replaced = this.record.cause ? this.peek(other) : undefined;
      if (replaced?.kind === "missing") return this.#default(replaced, taken);
      const isEmpty = this.record.cause && isNullish(taken) && this.#isNeededNext(taken.parent as ts.Expression);
      return isEmpty ? plainValue(taken) : this.value(taken);
    };
    return joinAll(this.branching.branch(condition, leading(whenTrue, whenFalse), leading(whenFalse, whenTrue)));
  }

  /** `const shape = size ? make(size) : null; shape.draw()` */
  #isNeededNext(choice: ts.Expression): boolean {
    const use = useOf(choice);
    const variable = use.role === "stored" ? bindingOf(use.target) : undefined;
    return variable !== undefined && isNeededNext(this.record.summary, variable, choice);
  }

  /** What a name or a member holds, without taking that for a use of it. */
  peek(code: ts.Node): Value | undefined {
    const node = withoutParentheses(code as ts.Expression);
    if (ts.isElementAccessExpression(node) && this.record.summary.positionInArguments(node) !== undefined)
      return this.#member(node);
    const origin = pathOf(node);
    let value = origin && this.record.state?.values.get(origin.root);
    for (const name of origin?.path ?? [])
      value = value?.kind === "object" ? this.record.keyOf(value, name) : undefined;
    return value;
  }

  #assignment({ left, operatorToken, right }: Assignment): Value | undefined {
    this.record.effects++;
    if (operatorToken.kind === ts.SyntaxKind.EqualsToken) return this.assign(left, right);
    return joinAll(this.branching.fallBack(left, () => this.assign(left, right)));
  }

  /** `target = code`, where the target may be a name, a member or a pattern. */
  assign(target: ts.Node, code: ts.Expression): Value | undefined {
    if (ts.isArrayLiteralExpression(target)) return this.#assignEach(target, code);
    const isMember = ts.isPropertyAccessExpression(target) || ts.isElementAccessExpression(target);
    if (isMember) this.#reachHolder(target);
    // `if (!size) size = 1` gives a default, whatever the test was.
    const replaced = this.record.cause ? this.peek(target) : undefined;
    const value = replaced?.kind === "missing" ? this.#default(replaced, code) : this.#inPlaceOf(target, code);
    if (isMember && value?.kind === "missing") {
      value.lack.uses.add("kept");
      const old = this.peek(target);
      value.lack.isWrittenBack ||= old?.kind === "missing" && old.lack === value.lack;
    }
    this.bind(target, value);
    return value;
  }

  /** A literal in place of an absent argument, or of its default, lacks the keys that it does not show. */
  #inPlaceOf(target: ts.Node, code: ts.Expression): Value | undefined {
    const value = this.value(code);
    const replaced = ts.isIdentifier(target) ? this.peek(target) : undefined;
    const given = replaced && (value ?? plainValue(code));
    if (given?.kind !== "object" || given.others !== "none") return value;
    if (replaced!.kind === "missing") return standIn(replaced!.lack, given);
    const isDefault = replaced!.kind === "object" && typeof replaced!.others === "number";
    return isDefault ? objectWith(given.keys, replaced!.others) : value;
  }

  /** `[a, b] = [undefined, a]` */
  #assignEach({ elements }: ts.ArrayLiteralExpression, code: ts.Expression): undefined {
    const items = ts.isArrayLiteralExpression(code) ? code.elements : undefined;
    if (!items && mayBeNullish(this.value(code))) return this.record.fail();
    const values = items?.map((item) => this.value(item));
    for (const [at, target] of elements.entries()) this.store(target, values?.[at]);
  }

  #reachHolder(target: Access): void {
    this.consume(target.expression);
    if (ts.isElementAccessExpression(target)) this.consume(target.argumentExpression);
  }

  /** Gives a value to a name, a member or the names of a pattern. */
  bind(target: ts.Node, value: Value | undefined): void {
    const isPattern = ts.isObjectBindingPattern(target) || ts.isArrayBindingPattern(target);
    if (!isPattern && !ts.isObjectLiteralExpression(target)) return this.store(target, value);
    if (mayBeNullish(value)) return this.record.fail();
    if (!ts.isObjectBindingPattern(target) || value?.kind !== "object") return;
    for (const { name, propertyName, initializer, dotDotDotToken } of target.elements) {
      const key = dotDotDotToken ? undefined : plainName(propertyName ?? name);
      const part = key === undefined ? undefined : this.record.keyOf(value, key);
      this.bind(name, initializer && part?.kind === "missing" ? this.#default(part, initializer) : part);
    }
  }

  store(target: ts.Node, value: Value | undefined): void {
    const { record } = this;
    const written = pathOf(target);
    if (written && record.state) record.state = withValue(record.state, written.root, written.path, value);
  }
}

const joinAll = ([first, ...others]: (Value | undefined)[]): Value | undefined => others.reduce(joinValues, first);
