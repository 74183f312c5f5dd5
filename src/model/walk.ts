import type { Declaration } from "./declarations.js";
import type { Member, Signature, TypeNode, TypeParameter } from "./types.js";

type Mapper = (type: TypeNode) => TypeNode;

export function mapTypeParameters(parameters: TypeParameter[], map: Mapper): TypeParameter[] {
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

/** Calls `visit` on `type` and on everything in it, outermost first. */
export function visitType(type: TypeNode, visit: (type: TypeNode) => void): void {
  const walk = (node: TypeNode): TypeNode => {
    visit(node);
    // The commonest nodes are walked without being copied.
    if (node.kind === "slot") walk(node.type);
    else if ("args" in node) node.args.forEach(walk);
    else if (node.kind === "union") node.types.forEach(walk);
    else if (node.kind !== "keyword" && node.kind !== "literal") mapChildren(node, walk);
    return node;
  };
  walk(type);
}

export function someType(type: TypeNode, test: (type: TypeNode) => boolean): boolean {
  let found = false;
  visitType(type, (node) => void (found ||= test(node)));
  return found;
}

/** A copy of `type` with arguments in place of type parameters. */
export function substitute(type: TypeNode, args: Map<string, TypeNode>): TypeNode {
  if (type.kind === "parameter") return args.get(type.name) ?? type;
  return mapChildren(type, (child) => substitute(child, args));
}

function typesOfTypeParameters(parameters: TypeParameter[]): (TypeNode | undefined)[] {
  return parameters.flatMap((each) => [each.constraint, each.default]);
}

export function typesOfSignature({ typeParameters, receiver, parameters, returns }: Signature): TypeNode[] {
  const types = [...typesOfTypeParameters(typeParameters), receiver, ...parameters.map(({ type }) => type), returns];
  return types.filter((type) => type !== undefined);
}

/** The types that a declaration holds itself, without its members'. */
export function ownTypes(declaration: Declaration): TypeNode[] {
  const { type, setter, base, computed, typeParameters, signatures, mixes } = declaration;
  const types = [type, setter, base, computed].filter((each) => each !== undefined);
  if (typeParameters.length) types.push(...typesOfTypeParameters(typeParameters).filter((each) => each !== undefined));
  for (const signature of signatures) types.push(...typesOfSignature(signature));
  types.push(...declaration.implements, ...mixes);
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
