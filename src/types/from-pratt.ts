// The tree of jsdoc-type-pratt-parser, as our tree.
import type * as Pratt from "jsdoc-type-pratt-parser";
import { anyType, arrayOf, keyword, literal, pathOf, unionOf } from "../model/build-types.js";
import { isIdentifier } from "../model/names.js";
import type { Member, NamePath, Parameter, Signature, Step, TupleElement, TypeNode } from "../model/types.js";
import {
  closureFunction,
  flatIntersection,
  looksLikeType,
  type MarkedType,
  nullable,
  referenceTo,
  restElement,
  signatureOf,
  unmarked,
} from "./forms.js";
import { withPrototypeAsInstance } from "./namepath.js";

type Entry = Pratt.RootResult | Pratt.KeyValueResult;
type SignatureResult = Pick<Pratt.FunctionResult, "parameters" | "returnType" | "typeParameters">;

/** Thrown for a tree that is no type, or not the written one: `Function(A)` as a symbol, `typeof (a[0])`. */
export class UnusableTree extends Error {}

export const fromPratt = (root: Pratt.RootResult): TypeNode => marked(root).type;

function marked(node: Pratt.RootResult | undefined): MarkedType {
  if (node?.type === "JsdocTypeOptional") return { ...marked(node.element), optional: true };
  if (node?.type === "JsdocTypeVariadic") return { type: marked(node.element).type, rest: true };
  return { type: node ? convert(node) : anyType() };
}

function convert(node: Pratt.RootResult): TypeNode {
  // The parser lets `<T>` stand before any type.
  if ("typeParameters" in node && !node.arrow) throw new UnusableTree();
  switch (node.type) {
    case "JsdocTypeAny":
    case "JsdocTypeUnknown":
      return anyType();
    case "JsdocTypeNull":
      return keyword("null");
    case "JsdocTypeUndefined":
      return keyword("undefined");
    case "JsdocTypeUniqueSymbol":
      return keyword("unique symbol");
    case "JsdocTypeBigInt":
      return keyword(`${node.value}n`);
    case "JsdocTypeStringValue":
    case "JsdocTypeNumber":
      return literal(node.value);
    case "JsdocTypeTemplateLiteral":
      return literal(node.literals.join(""));
    case "JsdocTypeName":
    case "JsdocTypeSpecialNamePath":
    case "JsdocTypeImport":
      return reference(node);
    case "JsdocTypeNamePath":
      if (node.pathType !== "property-brackets") return reference(node);
      return { kind: "indexed", object: convert(node.left), index: indexType(node.right) };
    case "JsdocTypeGeneric":
      if (node.meta.brackets === "square") return arrayOf(convert(node.elements[0]!));
      return reference(node.left, node.elements.map(convert));
    case "JsdocTypeTypeof":
      return typeQuery(node.element);
    case "JsdocTypeKeyof":
      return { kind: "operator", operator: "keyof", type: convert(node.element) };
    case "JsdocTypeReadonlyArray":
      return { kind: "operator", operator: "readonly", type: convert(node.element) };
    case "JsdocTypeUnion":
      return unionOf(node.elements.map(convert));
    case "JsdocTypeIntersection":
      return flatIntersection(node.elements.map(convert));
    case "JsdocTypeNullable":
      return nullable(convert(node.element));
    case "JsdocTypeNotNullable":
    case "JsdocTypeParenthesis":
      return convert(node.element);
    case "JsdocTypeOptional":
    case "JsdocTypeVariadic":
      return unmarked(marked(node));
    case "JsdocTypeTuple":
      return { kind: "tuple", elements: node.elements.map(tupleElement) };
    case "JsdocTypeFunction":
      return functionType(node);
    case "JsdocTypeObject":
      return mappedType(node) ?? { kind: "object", members: node.elements.map(member) };
    case "JsdocTypeConditional": {
      const [check, wanted, yes, no] = [node.checksType, node.extendsType, node.trueType, node.falseType].map(convert);
      return { kind: "conditional", check: check!, extends: wanted!, yes: yes!, no: no! };
    }
    case "JsdocTypeInfer":
      return { kind: "infer", name: node.element.value };
    case "JsdocTypePredicate":
    case "JsdocTypeAsserts": {
      const asserts = node.type === "JsdocTypeAsserts";
      return { kind: "predicate", asserts, name: node.left.value, type: convert(node.right) };
    }
    case "JsdocTypeAssertsPlain":
      return { kind: "predicate", asserts: true, name: node.element.value };
    case "JsdocTypeSymbol":
      throw new UnusableTree();
  }
}

function reference(name: Pratt.RootResult, args: TypeNode[] = []): TypeNode {
  const path = namePath(name);
  return referenceTo(path.from ? path : withPrototypeAsInstance(path), args);
}

const SEPARATORS = { property: ".", instance: "#", inner: "~" } satisfies Record<string, Step["via"]>;

function namePath(node: Pratt.RootResult): NamePath {
  if (node.type === "JsdocTypeName") return pathOf(node.value);
  if (node.type === "JsdocTypeImport") return { steps: [], from: { specifier: node.element.value, style: "inline" } };
  if (node.type === "JsdocTypeSpecialNamePath") {
    if (node.specialType === "module") return { steps: [], module: node.value };
    return node.specialType === "external" ? { ...pathOf(node.value), external: true } : pathOf(node.value);
  }
  const isStep = node.type === "JsdocTypeNamePath" && node.pathType !== "property-brackets";
  if (!isStep || !("value" in node.right)) throw new UnusableTree();
  const path = namePath(node.left);
  path.steps.push({ name: node.right.value, via: SEPARATORS[node.pathType as keyof typeof SEPARATORS] });
  return path;
}

function typeQuery(operand: Pratt.RootResult): TypeNode {
  const hasArguments = operand.type === "JsdocTypeGeneric" && operand.meta.brackets === "angle";
  const args = hasArguments ? operand.elements.map(convert) : [];
  return { kind: "name", path: namePath(hasArguments ? operand.left : operand), args, query: true };
}

/** The parser gives `A[B]`, `A[0]` and `A["b"]` alike as properties. */
function indexType(index: Pratt.NamePathResult["right"]): TypeNode {
  if (index.type === "JsdocTypeIndexedAccessIndex") return convert(index.right);
  if (index.meta.quote) return literal(index.value);
  return isIdentifier(index.value) ? referenceTo(pathOf(index.value)) : literal(Number(index.value));
}

function tupleElement(node: Entry): TupleElement {
  if (node.type === "JsdocTypeKeyValue") {
    const inner = tupleElement(node.right!);
    return { ...inner, name: node.key, optional: node.optional || inner.optional, rest: node.variadic || inner.rest };
  }
  if (node.type === "JsdocTypeVariadic") return restElement(marked(node).type);
  const isOptional = node.type === "JsdocTypeNullable" && node.meta.position === "suffix";
  return isOptional ? { type: convert(node.element), optional: true } : { type: convert(node) };
}

function functionType(node: Pratt.FunctionResult): TypeNode {
  if (node.arrow)
    return { kind: "function", ...(node.constructor && { construct: "new" }), signature: signature(node) };
  if (node.constructor) throw new UnusableTree();
  const parameters = node.parameters.map((each) => {
    if (each.type !== "JsdocTypeKeyValue") return marked(each);
    const type = marked(each.right);
    return { ...type, name: each.key, optional: each.optional || type.optional, isList: each.variadic };
  });
  return closureFunction(parameters, node.returnType && convert(node.returnType));
}

function signature(node: SignatureResult): Signature {
  const parameters = node.parameters.map((each, index): Parameter => {
    if (each.type === "JsdocTypeKeyValue") {
      const { type, optional, rest } = marked(each.right);
      return {
        name: each.key,
        type: unmarked({ type, rest }),
        optional: each.optional || optional,
        rest: each.variadic,
      };
    }
    if (each.type !== "JsdocTypeName") throw new UnusableTree();
    const isType = "arrow" in node && looksLikeType(each.value);
    return isType ? { name: `arg${index}`, type: convert(each) } : { name: each.value, type: anyType() };
  });
  const typeParameters = (node.typeParameters ?? []).map(({ name, constraint, defaultValue }) => ({
    name: name.value,
    constraint: constraint && convert(constraint),
    default: defaultValue && convert(defaultValue),
  }));
  return signatureOf(typeParameters, parameters, convert(node.returnType!));
}

/** `{ [K in Keys]: T }` */
function mappedType({ elements: [field, ...others] }: Pratt.ObjectResult): TypeNode | undefined {
  if (field?.type !== "JsdocTypeObjectField" || others.length > 0) return undefined;
  const { key, right, readonly, optional } = field;
  if (typeof key === "string" || key.type !== "JsdocTypeMappedType") return undefined;
  const modifiers = { readonly: readonly ? "readonly " : "", optional: optional ? "?" : "" };
  return { kind: "mapped", name: key.key, keys: convert(key.right), type: convert(right!), ...modifiers };
}

function member(node: Pratt.ObjectResult["elements"][number]): Member {
  if (node.type === "JsdocTypeCallSignature") return { kind: "call", signature: signature(node) };
  if (node.type === "JsdocTypeConstructorSignature") return { kind: "construct", signature: signature(node) };
  if (node.type === "JsdocTypeMethodSignature") return { kind: "method", name: node.name, signature: signature(node) };
  if (node.type !== "JsdocTypeObjectField") throw new UnusableTree();
  const { key, right, readonly } = node;
  if (typeof key === "string") {
    const { type, optional } = marked(right);
    const property = { kind: "property", name: key, type, optional: node.optional || optional, readonly } as const;
    return right?.type === "JsdocTypeParenthesis" ? { ...property, isInParentheses: true } : property;
  }
  // After a computed key, the parser reads the type with its grammar for keys.
  if (key.type !== "JsdocTypeIndexSignature") throw new UnusableTree();
  return { kind: "index", name: key.key, key: convert(key.right), type: convert(right!), readonly };
}
