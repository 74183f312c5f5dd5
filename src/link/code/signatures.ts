import { isKeyword, keyword, unionMembers, unionOf } from "../../model/build-types.js";
import { indexOfWord } from "../../model/names.js";
import type { Doc } from "../../model/source.js";
import type { Parameter, Signature, TypeNode } from "../../model/types.js";

/** The same signature with only some of its parameters. The hover loses the tags of those that are gone. */
export function withParameters(signature: Signature, parameters: Parameter[]): Signature {
  const gone = signature.parameters.filter(({ name }) => !parameters.some((each) => each.name === name));
  const describesGone = (tag: Doc["tags"][number]): boolean =>
    tag.name === "param" && gone.some(({ name }) => indexOfWord(tag.text, name) === 0);
  const doc = signature.doc && { ...signature.doc, tags: signature.doc.tags.filter((tag) => !describesGone(tag)) };
  return { ...signature, parameters, doc, problems: undefined, code: undefined };
}

/** The parameter as one that a call must give. Before a further argument, `undefined` may hold its place. */
export function required(parameter: Parameter, admitsUndefined: boolean): Parameter {
  if (!parameter.optional) return parameter;
  const type = admitsUndefined ? unionOf([parameter.type, keyword("undefined")]) : parameter.type;
  return { ...parameter, optional: false, type };
}

/** A type that is only `null` or `undefined` stays as it is. */
export function withoutNullish(type: TypeNode): TypeNode {
  const members = unionMembers(type);
  const others = members.filter((each) => !isKeyword(each, "null", "undefined"));
  return others.length > 0 && others.length < members.length ? unionOf(others) : type;
}
