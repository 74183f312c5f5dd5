// What to make of the compiler's answer for a type that flows. Such a slot has a type already, so the answer is taken only
// where it says more and refuses no right program.
import { anyCallback, baseOf, libraryAncestor, mayBeShape, promised } from "../link/index.js";
import {
  anyType,
  arrayOf,
  bare,
  isKeyword,
  isPlatformType,
  keyword,
  tableOf,
  unionMembers,
  unionOf,
} from "../model/build-types.js";
import type { Declaration } from "../model/declarations.js";
import type { VagueWord } from "../model/flow.js";
import { isSameType } from "../model/same-type.js";
import type { LibraryType, Member, ObjectType, Signature, TypeNode } from "../model/types.js";
import { mapChildren, someType } from "../model/walk.js";
import type { OpenSlot } from "./holes.js";

export const isNothing = (type: TypeNode): boolean => isKeyword(type, "null", "undefined", "void");

/** `parts` has the type of each value. Returns nothing where the slot's own type stands. */
export function flowedType(parts: TypeNode[], { hole, resultOf, fallback }: OpenSlot): TypeNode | undefined {
  const { word, isWhole = false, mayShift, hasOtherUses } = hole.flow!;
  const isAsync = resultOf?.async === true || hole.flow!.isResolved === true;
  const given = parts.flatMap(unionMembers).flatMap((each) => (isAsync ? awaited(each) : each));
  if (given.some((each) => isKeyword(each, "any", "unknown", "never")) || given.every(isNothing)) return undefined;
  if (isAsync && given.some(mayBeThenable)) return undefined;
  if (hole.kind === "expected")
    return hasOtherUses && given.some(mayBeShape) ? undefined : expectedType(given, mayShift === true);

  // `Error` would refuse the `code` that the code has set on one.
  if (hole.addedKeys?.length && given.some(({ kind }) => kind === "library" || kind === "array")) return undefined;

  const kinds = distinct(
    given.filter((each) => !isNothing(each)).map((each) => withUntypedOptional(opened(each, isWhole))),
  );
  const values = kinds.length > 1 && kinds.every(isPlainShape) ? [sharedShape(kinds)] : kinds;
  const written = word ? unionMembers(isAsync ? awaited(fallback)[0]! : fallback) : [];
  const absent = [...given, ...written, ...(hole.kind === "values" && hole.orUndefined ? [keyword("undefined")] : [])];
  // Of several kinds of object, a consumer could read only what they all have.
  const isOneKind = values.length === 1 || (!word && values.every(isPrimitive));
  if (!isOneKind || (word && !FITS[word](values[0]!))) return undefined;
  const type = unionOf([...values, ...absent.filter(isNothing)]);
  return isAsync ? promised(type) : type;
}

const isPlainShape = (type: TypeNode): type is ObjectType =>
  type.kind === "object" && type.members.every(({ kind }) => kind !== "call" && kind !== "construct");

/** The keys that several objects all have. Any other may be read too. */
function sharedShape(objects: ObjectType[]): TypeNode {
  const typesOf = (name: string): TypeNode[] =>
    objects.flatMap(({ members }) =>
      members.flatMap((each) => (each.kind === "property" && each.name === name && !each.optional ? each.type : [])),
    );
  const members = objects[0]!.members.flatMap((member): Member[] => {
    const types = member.kind === "property" ? typesOf(member.name) : [];
    if (member.kind !== "property" || types.length < objects.length) return [];
    const choices = distinct(types.flatMap(unionMembers));
    return [{ ...member, type: choices.some((each) => isKeyword(each, "any")) ? anyType() : unionOf(choices) }];
  });
  return openedObject({ kind: "object", members }, false);
}

export const awaited = (type: TypeNode): TypeNode[] =>
  isPlatformType(type, "Promise") ? (bare(type) as LibraryType).args : [type];

/** A promise never resolves to such a value, but to what its `then` gives. */
function mayBeThenable(type: TypeNode): boolean {
  if (type.kind === "intersection") return type.types.some(mayBeThenable);
  if (type.kind === "object") return type.members.some((each) => "name" in each && each.name === "then");
  // A dependency's promise is generic, whatever its name.
  if (type.kind === "library")
    return (
      isPlatformType(type, "Promise", "PromiseLike") || (type.name.specifier !== undefined && type.args.length > 0)
    );
  if (type.kind !== "declared" || type.query) return false;
  const { declaration } = type;
  for (let each: Declaration | undefined = declaration; each; each = baseOf(each))
    if (each.instance.some(({ name }) => name === "then")) return true;
  const body = declaration.kind === "typedef" ? declaration.type : libraryAncestor(declaration);
  return body !== undefined && unionMembers(body).some((each) => each.kind !== "declared" && mayBeThenable(each));
}

const distinct = (types: TypeNode[]): TypeNode[] =>
  types.filter((type, index) => types.findIndex((each) => isSameType(each, type)) === index);

const isPrimitive = (type: TypeNode): boolean =>
  type.kind === "literal" || isKeyword(type, "string", "number", "boolean");

/** Whether a type is of the kind that a word stands for, and says more than the word. */
const FITS: Record<VagueWord, (type: TypeNode) => boolean> = {
  object: (type) =>
    type.kind !== "keyword" &&
    type.kind !== "literal" &&
    !isPlatformType(type, "Object", "Function") &&
    !isAnyTable(type),
  array: (type) => type.kind === "tuple" || (type.kind === "array" && !isKeyword(type.element, "any")),
  function: (type) =>
    type.kind === "function" ||
    (type.kind === "declared" &&
      (type.query ? !type.declaration.naming.nested : type.declaration.kind === "typedef")) ||
    (type.kind === "object" && type.members.some(({ kind }) => kind === "call" || kind === "construct")),
};

const isAnyTable = (type: TypeNode): boolean => isSameType(type, tableOf(anyType()));

/** The compiler knows only the keys and values that an object starts with. */
function opened(type: TypeNode, isWhole: boolean): TypeNode {
  switch (type.kind) {
    case "keyword":
      return isKeyword(type, "unknown", "never", "object") ? anyType() : type;
    case "object":
      return openedObject(type, isWhole);
    case "function":
      return { ...type, signature: openedSignature(type.signature) };
    case "array":
      return arrayOf(openedPart(type.element));
    case "union":
    case "library":
      return mapChildren(type, (child) => opened(child, false));
    default:
      return type;
  }
}

/** An element or a member that starts as `null`, or that holds several kinds of value, is anything. */
function openedPart(type: TypeNode): TypeNode {
  const values = unionMembers(type).filter((each) => !isNothing(each));
  return values.length === 1 || (values.length > 0 && values.every(isPrimitive)) ? opened(type, false) : anyType();
}

function openedObject(object: ObjectType, isWhole: boolean): TypeNode {
  if (object.members.length === 0) return tableOf(anyType());
  const members = object.members.map((member): Member => {
    if ("signature" in member)
      return member.kind === "set" ? member : { ...member, signature: openedSignature(member.signature) };
    return { ...member, type: openedPart(member.type) };
  });
  if (!isWhole && !members.some(({ kind }) => kind === "index"))
    members.push({ kind: "index", name: "key", key: keyword("string"), type: anyType() });
  return { ...object, members };
}

/** Nothing shows that a function which is handed over needs an untyped last parameter. */
function withUntypedOptional(type: TypeNode): TypeNode {
  if (type.kind !== "function") return type;
  const { parameters } = type.signature;
  const needed = parameters.findLastIndex((each) => !each.optional && !each.rest && !isKeyword(each.type, "any"));
  const loosened = parameters.map((each, at) => (at > needed && !each.rest ? { ...each, optional: true } : each));
  return { ...type, signature: { ...type.signature, parameters: loosened } };
}

function openedSignature(signature: Signature): Signature {
  const { returns } = signature;
  // `(function next(error) { … })()` gives `error` the type of the argument that this one call lacks.
  const parameters = signature.parameters.map((each) =>
    isKeyword(each.type, "undefined") ? { ...each, type: anyType() } : each,
  );
  return { ...signature, parameters, returns: returns && opened(returns, false) };
}

/** The type of a place that an argument is passed to. */
function expectedType(choices: TypeNode[], mayShift: boolean): TypeNode | undefined {
  // A callee that can do without the argument may take the next one in its place.
  if (mayShift && !choices.every(isPrimitive)) return undefined;
  if (choices.some((each) => each.kind === "object" && each.members.length === 0)) return undefined;
  const namesCallee = (type: TypeNode): boolean => isKeyword(type, "this") || type.kind === "parameter";
  if (choices.some((choice) => someType(choice, namesCallee))) return undefined;
  const hasSignature = choices.some(({ kind }) => kind === "function");
  return unionOf(choices.map((each) => (isPlatformType(each, "Function") && !hasSignature ? anyCallback() : each)));
}
