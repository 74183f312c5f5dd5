// Interfaces: the written ones, and the object typedefs that consumers are meant to augment.
import { type InterfaceDeclarationStructure, StructureKind } from "ts-morph";
import { bare } from "../../model/build-types.js";
import { type Declaration, rootOf } from "../../model/declarations.js";
import { toBindable } from "../../model/names.js";
import type { Member, TypeNode } from "../../model/types.js";
import { supertype } from "./class-structure.js";
import type { Parts } from "./parts.js";

/** Past this many, a typedef stays an alias, so that a long chain of them takes linear time. */
const MOST_SUPERTYPES = 50;

export interface InterfaceBody {
  supertypes: TypeNode[];
  members: Member[];
}

/** An interface, or the part of a class that only an interface can add: further supertypes. */
export function interfaceStructure(
  parts: Parts,
  declaration: Declaration,
  { supertypes, members }: InterfaceBody,
): InterfaceDeclarationStructure {
  const structure: InterfaceDeclarationStructure = {
    kind: StructureKind.Interface,
    name: "",
    typeParameters: parts.typeParameters(declaration, "type"),
    extends: supertypes.map((each) => supertype(parts, each)),
  };
  for (const member of members) addMember(parts, structure, member);
  return structure;
}

function addMember(parts: Parts, structure: InterfaceDeclarationStructure, member: Member): void {
  const doc = parts.comment(member.doc);
  switch (member.kind) {
    case "index":
      return void (structure.indexSignatures ??= []).push({
        ...doc,
        isReadonly: member.readonly,
        keyName: toBindable(member.name),
        keyType: parts.type(member.key),
        returnType: parts.annotation(member.type),
      });
    case "call":
      return void (structure.callSignatures ??= []).push({ ...doc, ...parts.signature(member.signature) });
    case "construct":
      return void (structure.constructSignatures ??= []).push({ ...doc, ...parts.signature(member.signature) });
    case "property":
      return void (structure.properties ??= []).push({
        ...doc,
        name: parts.printer.memberKey(member),
        hasQuestionToken: member.optional,
        isReadonly: member.readonly,
        type: parts.annotation(member.type),
      });
    default:
      // ts-morph would give an interface's accessor a body, so it is written as a method whose name starts with the keyword.
      (structure.methods ??= []).push({
        ...doc,
        name: `${member.kind === "method" ? "" : `${member.kind} `}${parts.printer.memberKey(member)}`,
        hasQuestionToken: member.kind === "method" && member.optional,
        ...parts.signature(member.signature),
      });
  }
}

/**
 * A typedef as an interface, if it can be one: an object, or an intersection of objects that share no member. Named
 * objects count if `isLocal`, since a file's text must not depend on what another file says.
 */
export function interfaceBodyOf(
  typedef: Declaration,
  isLocal: (root: Declaration) => boolean,
): InterfaceBody | undefined {
  const operands = operandsOf(typedef.type!);
  const names = operands.length > 1 && memberNames(operands, isLocal, new Set([typedef]));
  const isSound = names
    ? new Set(names).size === names.length
    : operands.length === 1 && bare(operands[0]!).kind === "object";
  if (!isSound) return undefined;
  return {
    supertypes: operands.filter((each) => bare(each).kind !== "object"),
    members: operands.map(bare).flatMap((each) => (each.kind === "object" ? each.members : [])),
  };
}

function operandsOf(type: TypeNode): TypeNode[] {
  const inner = bare(type);
  return inner.kind === "intersection" ? inner.types.flatMap(operandsOf) : [type];
}

/** Nothing if some operand is not known to be an object of named members. */
function memberNames(
  operands: TypeNode[],
  isLocal: (root: Declaration) => boolean,
  seen: Set<Declaration>,
): string[] | undefined {
  const lists = operands.map(bare).map((type): (string | undefined)[] => {
    if (type.kind === "object")
      return type.members.map((each) => ("name" in each && each.kind !== "index" ? each.name : undefined));
    const named = type.kind === "declared" && !type.query && !type.below?.length ? type.declaration : undefined;
    if (named?.kind !== "typedef" || seen.has(named) || seen.size > MOST_SUPERTYPES || !isLocal(rootOf(named)))
      return [undefined];
    return memberNames(operandsOf(named.type!), isLocal, seen.add(named)) ?? [undefined];
  });
  const names = lists.flat();
  return names.every((name) => name !== undefined) ? names : undefined;
}
