// The defaults that code gives, and the objects that it merges them into.
import { ts } from "ts-morph";
import { isNullish, plainName, propertyValue, withoutParentheses } from "../syntax/nodes.js";
import { literalValue } from "./formulas.js";
import { firstValueOf } from "./origins.js";
import { bindingOf } from "./scopes.js";
import type { TraceRecord } from "./trace-record.js";
import { constant, type Lack, type ObjectValue, objectWith, type Value } from "./trace-values.js";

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
export function namedDefaults(name: ts.Node): ObjectValue | undefined {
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

/** An object literal as what takes the place of an absent argument. */
export function standIn(lack: Lack, value: ObjectValue): Value {
  if (lack.key !== undefined) return value;
  lack.defaultKeys = [...value.keys.keys()];
  return objectWith(value.keys, lack.position);
}

/** `{ ...earlier, ...later }` */
export function merged(record: TraceRecord, earlier: ObjectValue, later: Value | undefined): ObjectValue {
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
  if (!isCertain) return undefined;
  lack.defaultKeys ??= [...defaults.keys.keys()];
  return objectWith(new Map(), lack.position);
}
