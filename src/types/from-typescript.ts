// TypeScript's syntax tree for a type, JSDoc's operators included, as our tree.
import { SyntaxKind as Kind, ts } from "ts-morph";
import { anyType, arrayOf, keyword, literal, pathOf, simpleName, unionOf } from "../model/build-types.js";
import type { Member, NamePath, Parameter, Signature, TupleElement, TypeNode, TypeParameter } from "../model/types.js";
import {
  closureFunction,
  type ClosureParameter,
  type MarkedType,
  nullable,
  referenceTo,
  unmarked,
  flatIntersection,
  looksLikeType,
  restElement,
  signatureOf,
} from "./forms.js";
import { type Label, OPTIONAL_MARK, type StandIns } from "./respell.js";

/** Thrown for syntax that the parser lets through but that is no type. */
export class NotAType extends Error {}

const hasModifier = (node: { modifiers?: readonly ts.ModifierLike[] }, kind: ts.SyntaxKind): boolean =>
  node.modifiers?.some((modifier) => modifier.kind === kind) ?? false;

function namesOf(name: ts.Node): string[] {
  if (ts.isQualifiedName(name)) return [...namesOf(name.left), name.right.text];
  if (ts.isPropertyAccessExpression(name)) return [...namesOf(name.expression), name.name.text];
  if (ts.isIdentifier(name)) return [name.text];
  throw new NotAType();
}

const isOptionalMark = (node: ts.TypeNode): boolean =>
  ts.isTypeReferenceNode(node) && ts.isIdentifier(node.typeName) && node.typeName.text === OPTIONAL_MARK;

/** `+readonly`, `-?` and the like. */
function mappedModifier(token: ts.Node | undefined, word: string): string {
  return token ? (token.kind === Kind.MinusToken ? `-${word}` : word) : "";
}

export class TypeScriptReader {
  constructor(readonly standIns: StandIns) {}

  readonly type = (node: ts.TypeNode | undefined): TypeNode => {
    if (!node) return anyType();
    if (isOptionalMark(node)) return keyword("undefined");
    if (ts.isTypeReferenceNode(node)) return referenceTo(this.#path(node.typeName), this.#args(node));
    if (ts.isUnionTypeNode(node)) return unionOf(node.types.map(this.type));
    if (ts.isIntersectionTypeNode(node)) return flatIntersection(node.types.map(this.type));
    if (ts.isArrayTypeNode(node)) return arrayOf(this.type(node.elementType));
    if (ts.isParenthesizedTypeNode(node) || ts.isJSDocNonNullableType(node)) return this.type(node.type);
    if (ts.isLiteralTypeNode(node)) return this.#literal(node.literal);
    if (ts.isImportTypeNode(node)) return this.#import(node);
    if (ts.isTypeLiteralNode(node)) return { kind: "object", members: node.members.map(this.#member) };
    if (ts.isFunctionTypeNode(node)) return { kind: "function", signature: this.#signature(node) };
    if (ts.isTupleTypeNode(node)) return { kind: "tuple", elements: node.elements.map(this.#element) };
    if (ts.isTypeQueryNode(node))
      return { kind: "name", path: this.#path(node.exprName), args: this.#args(node), query: true };
    if (ts.isJSDocNullableType(node)) return nullable(this.type(node.type));
    if (ts.isJSDocOptionalType(node) || ts.isJSDocVariadicType(node)) return unmarked(this.#marked(node));
    if (ts.isJSDocFunctionType(node)) return this.#closureFunction(node);
    if (ts.isJSDocAllType(node) || ts.isJSDocUnknownType(node)) return anyType();
    if (ts.isThisTypeNode(node)) return keyword("this");
    return this.#typeLevelOperation(node);
  };

  #typeLevelOperation(node: ts.TypeNode): TypeNode {
    if (ts.isIndexedAccessTypeNode(node)) {
      return { kind: "indexed", object: this.type(node.objectType), index: this.type(node.indexType) };
    }
    if (ts.isTypeOperatorNode(node)) {
      if (node.operator === Kind.UniqueKeyword) return keyword("unique symbol");
      return {
        kind: "operator",
        operator: node.operator === Kind.KeyOfKeyword ? "keyof" : "readonly",
        type: this.type(node.type),
      };
    }
    if (ts.isConstructorTypeNode(node)) {
      const construct = hasModifier(node, Kind.AbstractKeyword) ? "abstract new" : "new";
      return { kind: "function", construct, signature: this.#signature(node) };
    }
    if (ts.isConditionalTypeNode(node)) {
      const [check, wanted, yes, no] = [node.checkType, node.extendsType, node.trueType, node.falseType].map(this.type);
      return { kind: "conditional", check: check!, extends: wanted!, yes: yes!, no: no! };
    }
    if (ts.isInferTypeNode(node)) {
      const { name, constraint } = this.typeParameter(node.typeParameter);
      return { kind: "infer", name, constraint };
    }
    if (ts.isMappedTypeNode(node)) return this.#mapped(node);
    if (ts.isTemplateLiteralTypeNode(node)) {
      const texts = [node.head.text, ...node.templateSpans.map((span) => span.literal.text)];
      return { kind: "template", texts, types: node.templateSpans.map((span) => this.type(span.type)) };
    }
    if (ts.isTypePredicateNode(node)) {
      const name = ts.isIdentifier(node.parameterName) ? node.parameterName.text : "this";
      return {
        kind: "predicate",
        asserts: node.assertsModifier !== undefined,
        name,
        type: node.type && this.type(node.type),
      };
    }
    const word = ts.tokenToString(node.kind);
    if (!word) throw new NotAType();
    return referenceTo(pathOf(word));
  }

  readonly typeParameter = (node: ts.TypeParameterDeclaration): TypeParameter => ({
    name: node.name.text,
    modifier: node.modifiers?.map(({ kind }) => ts.tokenToString(kind)).join(" "),
    constraint: node.constraint && this.type(node.constraint),
    default: node.default && this.type(node.default),
  });

  #path(name: ts.Node): NamePath {
    const names = namesOf(name);
    return this.standIns.paths.get(names[0]!) ?? pathOf(...names);
  }

  #args(node: ts.NodeWithTypeArguments): TypeNode[] {
    return node.typeArguments?.map(this.type) ?? [];
  }

  #literal(node: ts.Node): TypeNode {
    if (ts.isStringLiteralLike(node)) return literal(node.text);
    if (ts.isNumericLiteral(node)) return literal(Number(node.text));
    if (ts.isBigIntLiteral(node)) return keyword(node.text);
    if (ts.isPrefixUnaryExpression(node)) {
      const { text } = node.operand as ts.LiteralExpression;
      return ts.isBigIntLiteral(node.operand) ? keyword(`-${text}`) : literal(-Number(text));
    }
    return node.kind === Kind.NullKeyword ? keyword("null") : literal(node.kind === Kind.TrueKeyword);
  }

  #import(node: ts.ImportTypeNode): TypeNode {
    const { argument, qualifier } = node;
    if (!ts.isLiteralTypeNode(argument) || !ts.isStringLiteralLike(argument.literal)) throw new NotAType();
    const { steps } = pathOf(...(qualifier ? namesOf(qualifier) : []));
    const path: NamePath = { steps, from: { specifier: argument.literal.text, style: "inline" } };
    return { kind: "name", path, args: this.#args(node), query: node.isTypeOf };
  }

  #mapped(node: ts.MappedTypeNode): TypeNode {
    return {
      kind: "mapped",
      name: node.typeParameter.name.text,
      keys: this.type(node.typeParameter.constraint),
      as: node.nameType && this.type(node.nameType),
      type: this.type(node.type),
      readonly: mappedModifier(node.readonlyToken, "readonly "),
      optional: mappedModifier(node.questionToken, "?"),
    };
  }

  #marked(node: ts.TypeNode | undefined): MarkedType {
    if (node && ts.isJSDocOptionalType(node)) return { ...this.#marked(node.type), optional: true };
    if (node && ts.isJSDocVariadicType(node)) return { type: this.#marked(node.type).type, rest: true };
    if (node && ts.isUnionTypeNode(node) && isOptionalMark(node.types.at(-1)!))
      return { type: unionOf(node.types.slice(0, -1).map(this.type)), optional: true };
    if (node && ts.isJSDocNullableType(node)) {
      const inner = this.#marked(node.type);
      return { ...inner, type: nullable(inner.type) };
    }
    return { type: this.type(node) };
  }

  #closureFunction(node: ts.JSDocFunctionType): TypeNode {
    const parameters: ClosureParameter[] = [];
    let label: Label | undefined;
    for (const each of node.parameters) {
      const marked = this.#marked(each.type);
      const { form, name: written } = label ?? {};
      label = this.standIns.labels.get(simpleName(marked.type) ?? "");
      if (label) continue;
      // The parser leaves the name out for all but `this:` and `new:`.
      const name = written ?? (each.name as ts.Identifier | undefined)?.text;
      parameters.push({ ...marked, name, optional: marked.optional || form === "optional", isList: form === "rest" });
    }
    return closureFunction(parameters, node.type && this.type(node.type));
  }

  #signature(node: ts.SignatureDeclarationBase): Signature {
    const all = node.parameters.map((each, index): Parameter => {
      const name = ts.isIdentifier(each.name) ? each.name.text : undefined;
      const isType = name !== undefined && !each.type && ts.isFunctionTypeNode(node) && looksLikeType(name);
      const { type, optional } = isType ? { type: referenceTo(pathOf(name)) } : this.#marked(each.type);
      return {
        name: name === undefined || isType ? `arg${index}` : name,
        type: each.dotDotDotToken && !each.type ? arrayOf(type) : type,
        optional: optional || each.questionToken !== undefined || each.initializer !== undefined,
        rest: each.dotDotDotToken !== undefined,
      };
    });
    return signatureOf(node.typeParameters?.map(this.typeParameter) ?? [], all, this.type(node.type));
  }

  readonly #element = (node: ts.TypeNode): TupleElement => {
    if (ts.isNamedTupleMember(node)) {
      const inner = this.#element(node.type);
      return {
        ...inner,
        name: node.name.text,
        optional: !!node.questionToken || inner.optional,
        rest: !!node.dotDotDotToken || inner.rest,
      };
    }
    if (ts.isOptionalTypeNode(node)) return { type: this.type(node.type), optional: true };
    return ts.isRestTypeNode(node) ? restElement(this.type(node.type)) : { type: this.type(node) };
  };

  readonly #member = (node: ts.TypeElement): Member => {
    if (ts.isCallSignatureDeclaration(node)) return { kind: "call", signature: this.#signature(node) };
    if (ts.isConstructSignatureDeclaration(node)) return { kind: "construct", signature: this.#signature(node) };
    if (ts.isIndexSignatureDeclaration(node)) {
      const [key] = this.#signature(node).parameters;
      if (!key) throw new NotAType();
      // `{[string]: T}` names the key's type alone.
      const keyed = node.parameters[0]!.type
        ? { name: key.name, key: key.type }
        : { name: "key", key: referenceTo(pathOf(key.name)) };
      return { kind: "index", ...keyed, type: this.type(node.type), readonly: hasModifier(node, Kind.ReadonlyKeyword) };
    }
    const key = { ...this.#key(node.name!), optional: node.questionToken !== undefined };
    if (ts.isPropertySignature(node)) {
      const { type, optional = key.optional } = this.#marked(node.type);
      const readonly = hasModifier(node, Kind.ReadonlyKeyword);
      const keyType = key.computed?.kind === "name" ? referenceTo(key.computed.path) : undefined;
      if (keyType?.kind === "keyword") return { kind: "index", name: "key", key: keyType, type, readonly };
      return { kind: "property", ...key, optional, type, readonly };
    }
    const signature = this.#signature(node as ts.MethodSignature);
    if (ts.isAccessor(node)) signature.receiver = undefined;
    if (ts.isSetAccessor(node)) return { kind: "set", ...key, signature: { ...signature, returns: undefined } };
    return { kind: ts.isGetAccessor(node) ? "get" : "method", ...key, signature };
  };

  #key(name: ts.PropertyName): { name: string; computed?: TypeNode; isPrivateName?: true } {
    if (ts.isPrivateIdentifier(name)) return { name: name.text, isPrivateName: true };
    if (!ts.isComputedPropertyName(name)) return { name: name.text };
    if (ts.isLiteralExpression(name.expression)) return { name: name.expression.text };
    const negated = ts.isPrefixUnaryExpression(name.expression) && name.expression.operand;
    if (negated && ts.isNumericLiteral(negated)) return { name: `-${negated.text}` };
    const names = namesOf(name.expression);
    return { name: `[${names.join(".")}]`, computed: { kind: "name", path: pathOf(...names), args: [], query: true } };
  }
}
