import { bare } from "./build-types.js";
import type { Declaration } from "./declarations.js";
import type { Member, Signature, TypeNode, TypeParameter } from "./types.js";

type Mapper = (type: TypeNode) => TypeNode;

function mapTypeParameters(parameters: TypeParameter[], map: Mapper): TypeParameter[] {
  return parameters.map((each) => ({
    ...each,
    constraint: each.constraint && map(each.constraint),
    default: each.default && map(each.default),
  }));
}

export function mapSignature(signature: Signature, map: Mapper): Signature {
  return {
    ...signature,
    typeParameters: mapTypeParameters(signature.typeParameters, map),
    receiver: signature.receiver && map(signature.receiver),
    parameters: signature.parameters.map((parameter) => ({ ...parameter, type: map(parameter.type) })),
    returns: signature.returns && map(signature.returns),
  };
}

function mapMember(member: Member, map: Mapper): Member {
  if (member.kind === "index") return { ...member, key: map(member.key), type: map(member.type) };
  const key = "computed" in member && member.computed ? { computed: map(member.computed) } : undefined;
  if (member.kind === "property") return { ...member, ...key, type: map(member.type) };
  return { ...member, ...key, signature: mapSignature(member.signature, map) };
}

/** A copy of `type` in which `map` has replaced each direct child. */
export function mapChildren(type: TypeNode, map: Mapper): TypeNode {
  switch (type.kind) {
    case "keyword":
    case "literal":
    case "parameter":
    case "module":
      return { ...type };
    case "slot":
    case "operator":
      return { ...type, type: map(type.type) };
    case "name":
    case "declared":
    case "library":
      return { ...type, args: type.args.map((each) => map(each)) };
    case "array":
      return { ...type, element: map(type.element) };
    case "tuple":
      return { ...type, elements: type.elements.map((element) => ({ ...element, type: map(element.type) })) };
    case "union":
    case "intersection":
    case "template":
      return { ...type, types: type.types.map((each) => map(each)) };
    case "function":
      return { ...type, signature: mapSignature(type.signature, map) };
    case "object":
      return { ...type, members: type.members.map((member) => mapMember(member, map)) };
    case "indexed":
      return { ...type, object: map(type.object), index: map(type.index) };
    case "conditional":
      return { ...type, check: map(type.check), extends: map(type.extends), yes: map(type.yes), no: map(type.no) };
    case "infer":
      return { ...type, constraint: type.constraint && map(type.constraint) };
    case "mapped":
      return { ...type, keys: map(type.keys), as: type.as && map(type.as), type: map(type.type) };
    case "predicate":
      return { ...type, type: type.type && map(type.type) };
  }
}

/** Whether `test` holds for `type` or for anything in it. It is called on the outermost first. */
export function someType(type: TypeNode, test: (type: TypeNode) => unknown): boolean {
  if (test(type)) return true;
  // The commonest nodes are walked without being copied.
  switch (type.kind) {
    case "keyword":
    case "literal":
    case "parameter":
      return false;
    case "slot":
      return someType(type.type, test);
    case "array":
      return someType(type.element, test);
    case "name":
    case "declared":
    case "library":
      return someOf(type.args, test);
    case "union":
      return someOf(type.types, test);
    default:
      return someOf(childrenOf(type), test);
  }
}

function someOf(types: TypeNode[], test: (type: TypeNode) => unknown): boolean {
  for (let index = 0; index < types.length; index++) if (someType(types[index]!, test)) return true;
  return false;
}

function childrenOf(type: TypeNode): TypeNode[] {
  if (type.kind === "function") return typesOfSignature(type.signature);
  const children: TypeNode[] = [];
  if (type.kind === "object" && type.members.every((member) => member.kind === "property" && !member.computed))
    for (const member of type.members) children.push((member as Member & { kind: "property" }).type);
  else mapChildren(type, (child) => (children.push(child), child));
  return children;
}

/** Calls `visit` on `type` and on everything in it, outermost first. */
export function visitType(type: TypeNode, visit: (type: TypeNode) => void): void {
  someType(type, (each) => void visit(each));
}

/** A copy of `type` with arguments in place of type parameters. */
export function substitute(type: TypeNode, args: Map<string, TypeNode>): TypeNode {
  if (type.kind === "parameter") return args.get(type.name) ?? type;
  return mapChildren(type, (child) => substitute(child, args));
}

function addTypeParameters(types: TypeNode[], parameters: TypeParameter[]): void {
  for (const { constraint, default: fallback } of parameters) {
    if (constraint) types.push(constraint);
    if (fallback) types.push(fallback);
  }
}

export function typesOfSignature(signature: Signature): TypeNode[] {
  return addSignature([], signature);
}

function addSignature(types: TypeNode[], signature: Signature): TypeNode[] {
  addTypeParameters(types, signature.typeParameters);
  if (signature.receiver) types.push(signature.receiver);
  for (const { type } of signature.parameters) types.push(type);
  if (signature.returns) types.push(signature.returns);
  return types;
}

/** The types that a declaration holds itself, without its members'. */
export function ownTypes(declaration: Declaration): TypeNode[] {
  const types: TypeNode[] = [];
  if (declaration.type) types.push(declaration.type);
  if (declaration.setter) types.push(declaration.setter);
  if (declaration.heritage.base) types.push(declaration.heritage.base);
  if (declaration.computed) types.push(declaration.computed);
  addTypeParameters(types, declaration.typeParameters);
  for (const signature of declaration.signatures) addSignature(types, signature);
  for (const slot of declaration.heritage.implements) types.push(slot);
  for (const slot of declaration.heritage.mixes) types.push(slot);
  return types;
}

/** Calls `visit` on a declaration and on its members to any depth. */
export function visitDeclaration(
  declaration: Declaration,
  visit: (declaration: Declaration, owner?: Declaration) => void,
  owner?: Declaration,
): void {
  visit(declaration, owner);
  for (const member of declaration.statics) visitDeclaration(member, visit, declaration);
  for (const member of declaration.instance) visitDeclaration(member, visit, declaration);
}

/** Changes a node where it stands, since nothing records its parent. */
export function replace(node: TypeNode, replacement: (old: TypeNode) => TypeNode): void {
  const next = replacement({ ...node });
  for (const key of Object.keys(node)) Reflect.deleteProperty(node, key);
  Object.assign(node, next.kind === "slot" ? bare(next) : next);
}
