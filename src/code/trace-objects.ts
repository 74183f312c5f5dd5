// The defaults that code gives, and the objects that it merges them into.
import { ts } from "ts-morph";
import { type FunctionCode, isNullish, plainName, propertyValue, withoutParentheses } from "../syntax/nodes.js";
import { literalValue } from "./formulas.js";
import type { Invocation } from "./lists.js";
import { firstValueOf, pathOf } from "./origins.js";
import { givesBack } from "./replacements.js";
import { bindingOf } from "./scopes.js";
import type { TraceRecord } from "./trace-record.js";
import { constant, type Lack, mayBeNullish, type ObjectValue, objectWith, type Value } from "./trace-values.js";
import type { Use } from "./uses.js";

interface Evaluator {
  value(expression: ts.Expression): Value | undefined;
  valueOrLiteral(expression: ts.Expression): Value | undefined;
  consume(expression: ts.Expression): void;
  innerFunction(code: FunctionCode): void;
  peek(code: ts.Node): Value | undefined;
  store(target: ts.Node, value: Value | undefined): void;
}

/** Follows the code that makes an object, or merges several. */
export class ObjectTracer {
  constructor(
    readonly record: TraceRecord,
    readonly evaluator: Evaluator,
  ) {}

  /** `Object.assign(target, defaults, options)` */
  assigned({ arguments: given }: ts.CallExpression): Value | undefined {
    const [target, ...sources] = given.filter(({ kind }) => kind !== ts.SyntaxKind.TrueKeyword);
    const start = target && (this.evaluator.valueOrLiteral(target) ?? namedDefaults(target));
    if (mayBeNullish(start)) return this.record.fail();
    let result = start?.kind === "object" ? start : objectWith(new Map(), "unknown");
    for (const source of sources) result = merged(this.record, result, this.#source(source));
    const changed = pathOf(target);
    if (changed && this.record.state?.values.has(changed.root)) this.evaluator.store(target!, result);
    return result;
  }

  /** `defaults(options, …)` fills an object that it is given. */
  layered(call: Invocation, layers: ts.Expression[]): Value {
    let result = objectWith(new Map(), "none");
    for (const layer of layers) result = merged(this.record, result, this.#source(layer));
    const first = call.arguments![0]!;
    if (first === layers.at(-1) && this.evaluator.peek(first)?.kind === "object") this.evaluator.store(first, result);
    return result;
  }

  #source(source: ts.Expression): Value | undefined {
    return this.evaluator.valueOrLiteral(source) ?? namedDefaults(source);
  }

  literal({ properties }: ts.ObjectLiteralExpression): Value {
    let object = objectWith(new Map(), "none");
    // The literals in any other object do not depend on the call, and other code may replace them.
    const holdsDefaults = this.record.cause !== undefined || properties.some(ts.isSpreadAssignment);
    const valueOf = (code: ts.Expression): Value | undefined =>
      holdsDefaults ? this.evaluator.valueOrLiteral(code) : this.evaluator.value(code);
    for (const property of properties) {
      if (ts.isSpreadAssignment(property)) {
        object = merged(this.record, object, this.#source(property.expression));
        continue;
      }
      const name = plainName(property.name);
      const code = propertyValue(property);
      if (ts.isComputedPropertyName(property.name)) this.evaluator.consume(property.name.expression);
      if (!ts.isExpression(code)) this.evaluator.innerFunction(code as FunctionCode);
      const value = ts.isExpression(code) ? valueOf(code) : undefined;
      if (value?.kind === "missing") value.lack.uses.add("kept");
      object =
        name === undefined
          ? objectWith(object.keys, "unknown")
          : objectWith(new Map(object.keys).set(name, value), object.others);
    }
    return object;
  }
}

/** The value of a literal. An object's keys are known one level deep. */
export function plainValue(expression: ts.Node): Value | undefined {
  const node = withoutParentheses(expression as ts.Expression);
  if (!ts.isObjectLiteralExpression(node)) return plainConstant(node);
  const keys = new Map<string, Value | undefined>();
  for (const property of node.properties) {
    const name = plainName(property.name);
    if (name === undefined) return undefined;
    keys.set(name, plainConstant(propertyValue(property)));
  }
  return objectWith(keys, "none");
}

function plainConstant(node: ts.Node): Value | undefined {
  if (isNullish(node)) return constant(node.kind === ts.SyntaxKind.NullKeyword ? null : undefined);
  const value = literalValue(node);
  return value === undefined ? undefined : constant(value);
}

/** The object that a variable such as `DEFAULTS` starts as. Code may add to it, so it may have further keys. */
function namedDefaults(name: ts.Node): ObjectValue | undefined {
  const binding = bindingOf(name);
  const start = binding && firstValueOf(binding);
  const value = start && plainValue(start);
  return value?.kind === "object" ? value : undefined;
}

/** Notes that something absent is given `value`, and returns what it then holds. */
export function giveDefault(record: TraceRecord, lack: Lack, value: Value | undefined): Value | undefined {
  if (value?.kind === "missing") return value;
  record.noteTest(lack, "default");
  return value?.kind === "object" && value.others === "none" ? standIn(lack, value) : value;
}

/** The `{}` of `options = either(options, {})`, where the helper shows that it may return that as it is. */
export function defaultGivenBy(call: Invocation, lack: Lack): Value | undefined {
  const given = call.arguments!.find((each, at) => ts.isObjectLiteralExpression(each) && givesBack(call, at));
  const value = given && plainValue(given);
  return value?.kind === "object" ? standIn(lack, value) : undefined;
}

/** An object literal as what takes the place of an absent argument. */
export function standIn(lack: Lack, value: ObjectValue): Value {
  if (lack.key !== undefined) return value;
  lack.defaultKeys = [...value.keys.keys()];
  return objectWith(value.keys, lack.position);
}

/** `{ ...earlier, ...later }` */
function merged(record: TraceRecord, earlier: ObjectValue, later: Value | undefined): ObjectValue {
  const source = later?.kind === "missing" ? copiedFromMissing(record, later, earlier) : later;
  if (source?.kind === "constant") return earlier;
  if (source?.kind !== "object") return objectWith(new Map(), "unknown");
  const keys = new Map(source.others === "unknown" ? [] : earlier.keys);
  for (const [name, value] of source.keys) {
    const isLeftOut = value?.kind === "missing" && value.lack.key === name;
    if (isLeftOut && earlier.keys.has(name)) keys.set(name, giveDefault(record, value.lack, earlier.keys.get(name)));
    // Defaults that we cannot see may have the key.
    else keys.set(name, isLeftOut && earlier.others === "unknown" ? undefined : value);
  }
  const hasUnknownKeys = earlier.others === "unknown" || source.others === "unknown";
  if (hasUnknownKeys) return objectWith(keys, "unknown");
  return objectWith(keys, source.others === "none" ? earlier.others : source.others);
}

/** Copying from `undefined` copies nothing. */
function copiedFromMissing(
  record: TraceRecord,
  { lack, isCertain }: Value & { kind: "missing" },
  defaults: ObjectValue,
): Value | undefined {
  record.noteTest(lack, "copy");
  if (lack.key !== undefined) return undefined;
  // An earlier default was given on some ways only, or to another copy, so a key is sure only if both have it.
  lack.defaultKeys &&= lack.defaultKeys.filter((key) => defaults.keys.has(key));
  if (isCertain) lack.defaultKeys ??= [...defaults.keys.keys()];
  return objectWith(new Map(), lack.position);
}

export function noteHandedOn(record: TraceRecord, { keys, others }: ObjectValue, use: Use): undefined {
  if (use.role !== "argument") return;
  if (typeof others === "number") {
    const { lack } = record.missing(others);
    lack.handedTo.push(use);
    // Another object may have taken the place of the first default.
    lack.defaultKeys &&= lack.defaultKeys.filter((key) => keys.has(key) && keys.get(key)?.kind !== "sometimes set");
  }
  for (const [key, value] of keys) {
    if (value?.kind === "missing" && value.lack.key === key) value.lack.handedTo.push(use);
  }
}
