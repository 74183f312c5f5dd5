// The names that classic JSDoc uses for TypeScript's own types.
import {
  anySignature,
  anyType,
  arrayOf,
  bare,
  isKeyword,
  keyword,
  platformType,
  unionOf,
} from "../../model/build-types.js";
import { isValue } from "../../model/declarations.js";
import type { TypeNode } from "../../model/types.js";

export interface Synonym {
  /** The most type arguments that it takes. */
  arity: number;
  meaning(args: TypeNode[]): TypeNode;
}

const primitive = (name: string): Synonym => ({ arity: 0, meaning: () => keyword(name) });
const generic = (name: string): Synonym => ({ arity: 1, meaning: ([item]) => platformType(name, item ?? anyType()) });
const array: Synonym = { arity: 1, meaning: ([element]) => arrayOf(element ?? anyType()) };
const constructs = (returns: TypeNode): TypeNode => ({
  kind: "function",
  construct: "new",
  signature: { ...anySignature(), returns },
});

const functionGiving = (name: string): Synonym => ({
  arity: 0,
  meaning: () => ({ kind: "function", signature: { ...anySignature(), returns: platformType(name, anyType()) } }),
});

/** `Object.<K, V>`. An index signature, unlike `Record`, may hold the type that is being defined. */
export function recordOf(key: TypeNode, type: TypeNode): TypeNode {
  if (!isKeyword(key, "string", "number", "symbol", "any")) return platformType("Record", key, type);
  return {
    kind: "object",
    members: [{ kind: "index", name: "key", key: isKeyword(key, "any") ? keyword("string") : key, type }],
  };
}

const record: Synonym = {
  arity: 2,
  meaning: ([first, second]) =>
    first
      ? second
        ? recordOf(first, second)
        : recordOf(keyword("string"), first)
      : { kind: "keyword", name: "any", isObject: true },
};

function classOf(instance: TypeNode = anyType()): TypeNode {
  const inner = bare(instance);
  return inner.kind === "declared" && inner.declaration.kind === "class" && isValue(inner.declaration)
    ? { ...inner, args: [], query: true }
    : constructs(instance);
}

const TYPED_ARRAYS = "Int8 Uint8 Uint8Clamped Int16 Uint16 Int32 Uint32 Float32 Float64".split(" ");

export const SYNONYMS: ReadonlyMap<string, Synonym> = new Map([
  ...["String", "DOMString"].map((name) => [name, primitive("string")] as const),
  ...["Number", "int", "integer", "Integer", "float", "Float", "double", "Double", "NaN", "Infinity"].map(
    (name) => [name, primitive("number")] as const,
  ),
  ...["Boolean", "bool", "Bool"].map((name) => [name, primitive("boolean")] as const),
  ...["mixed", "Mixed", "Any"].map((name) => [name, primitive("any")] as const),
  ["Null", primitive("null")],
  ["Undefined", primitive("undefined")],
  ["Void", primitive("void")],
  ["Symbol", primitive("symbol")],
  ["BigInt", primitive("bigint")],
  ...["Regexp", "regexp", "RegEx", "Regex", "regex"].map(
    (name) => [name, { arity: 0, meaning: () => platformType("RegExp") }] as const,
  ),
  ["Array", array],
  ["array", array],
  ["Object", record],
  ["object", record],
  ["IObject", record],
  ["promise", generic("Promise")],
  ["Thenable", generic("PromiseLike")],
  ["IThenable", generic("PromiseLike")],
  ["IteratorIterable", generic("IterableIterator")],
  ["IArrayLike", generic("ArrayLike")],
  ["IIterableResult", generic("IteratorResult")],
  ["Arguments", { arity: 0, meaning: () => platformType("IArguments") }],
  ["ITemplateArray", { arity: 0, meaning: () => platformType("TemplateStringsArray") }],
  ["function", { arity: 0, meaning: () => ({ kind: "function", signature: anySignature() }) }],
  // TypeScript's interfaces of the first two names fit no `function*` that is written out.
  ["GeneratorFunction", functionGiving("Generator")],
  ["AsyncGeneratorFunction", functionGiving("AsyncGenerator")],
  ["AsyncFunction", functionGiving("Promise")],
  ["constructor", { arity: 0, meaning: () => constructs(anyType()) }],
  ["Constructor", { arity: 1, meaning: ([instance]) => constructs(instance ?? anyType()) }],
  ["TypedArray", { arity: 0, meaning: () => unionOf(TYPED_ARRAYS.map((name) => platformType(`${name}Array`))) }],
  ["Class", { arity: 1, meaning: ([instance]) => classOf(instance) }],
]);
