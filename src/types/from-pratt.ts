// Classic JSDoc and Closure types, read by jsdoc-type-pratt-parser.
import { type NonRootResult, parse, type RootResult, stringify } from "jsdoc-type-pratt-parser";
import { anyType, arrayOf, keyword, literal, pathOf, unionOf } from "../model/build-types.js";
import type { Member, TypeNode } from "../model/types.js";
import { closureFunction, type MarkedType, nullable, referenceTo, unmarked } from "./closure.js";
import { parseNamePath } from "./namepath.js";

/** Thrown for a form that TypeScript's parser reads better. */
class NotClassic extends Error {}

/** The Pratt parser recurses once for each member of a union, and slows down on long texts. TypeScript's reads those. */
const LONGEST = 2000;

export function parseClassic(text: string): MarkedType | undefined {
  if (text.length > LONGEST) return undefined;
  // Namepaths exist only in the `jsdoc` grammar, and `typeof` and records only in the other.
  for (const mode of /[#~]|\b(module|external|event):/.test(text)
    ? (["jsdoc"] as const)
    : (["closure", "jsdoc"] as const)) {
    try {
      return marked(parse(text, mode));
    } catch (error) {
      if (error instanceof NotClassic) return undefined;
    }
  }
  return undefined;
}

function marked(node: RootResult): MarkedType {
  if (node.type === "JsdocTypeOptional") return { ...marked(node.element), optional: true };
  if (node.type === "JsdocTypeVariadic")
    return { type: node.element ? marked(node.element).type : anyType(), rest: true };
  return { type: convert(node) };
}

function convert(node: RootResult): TypeNode {
  switch (node.type) {
    case "JsdocTypeAny":
    case "JsdocTypeUnknown":
      return anyType();
    case "JsdocTypeNull":
      return keyword("null");
    case "JsdocTypeUndefined":
      return keyword("undefined");
    case "JsdocTypeStringValue":
    case "JsdocTypeNumber":
      return literal(node.value);
    case "JsdocTypeName":
      return referenceTo(pathOf(node.value));
    case "JsdocTypeNamePath":
    case "JsdocTypeSpecialNamePath":
      return referenceTo(parseNamePath(stringify(node)));
    case "JsdocTypeGeneric": {
      const args = node.elements.map(convert);
      if (node.meta.brackets === "square") return arrayOf(args[0]!);
      const target = convert(node.left);
      return target.kind === "name" ? { ...target, args } : referenceTo(pathOf(stringify(node.left)), args);
    }
    case "JsdocTypeUnion":
      return unionOf(node.elements.map(convert));
    case "JsdocTypeNullable":
      return nullable(convert(node.element));
    case "JsdocTypeNotNullable":
    case "JsdocTypeParenthesis":
      return convert(node.element);
    case "JsdocTypeOptional":
    case "JsdocTypeVariadic":
      return unmarked(marked(node));
    case "JsdocTypeFunction": {
      const parameters = node.parameters.map((each) =>
        each.type === "JsdocTypeKeyValue" ? { name: each.key, ...markedOrAny(each.right) } : marked(each),
      );
      return closureFunction(node.parenthesis ? parameters : undefined, node.returnType && convert(node.returnType));
    }
    case "JsdocTypeObject":
      return { kind: "object", members: node.elements.map(member) };
    default:
      throw new NotClassic();
  }
}

const markedOrAny = (node: RootResult | undefined): MarkedType => (node ? marked(node) : { type: anyType() });

function member(node: NonRootResult): Member {
  if (node.type !== "JsdocTypeObjectField" || typeof node.key !== "string") throw new NotClassic();
  const { type, optional } = markedOrAny(node.right);
  return { kind: "property", name: node.key, type, optional: node.optional || optional, readonly: node.readonly };
}
