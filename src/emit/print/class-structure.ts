// A class as a ts-morph structure.
import { type ClassDeclarationStructure, Scope, StructureKind } from "ts-morph";
import { bare } from "../../model/build-types.js";
import { type Declaration, isValue } from "../../model/declarations.js";
import type { TypeNode } from "../../model/types.js";
import { importableStyle } from "./file-spelling.js";
import type { Parts } from "./parts.js";
import { docOf } from "./shapes.js";

type Members = Required<Pick<ClassDeclarationStructure, "properties" | "methods" | "getAccessors" | "setAccessors">>;

export function classStructure(parts: Parts, declaration: Declaration): ClassDeclarationStructure {
  const members: Members = { properties: [], methods: [], getAccessors: [], setAccessors: [] };
  const { shapes } = parts;
  // As at run time, an object that only looks like an instance is refused.
  if (declaration.asClass.hasPrivateNames && declaration.asClass.form !== "bridge")
    members.properties.push({ name: "#private" });
  for (const member of declaration.statics)
    if (!(shapes.isKept(member) && shapes.needsNamespace(member))) addMember(parts, members, member, true);
  for (const member of declaration.instance) addMember(parts, members, member, false);
  return {
    kind: StructureKind.Class,
    isAbstract: declaration.asClass.isAbstract,
    typeParameters: parts.typeParameters(declaration, "class"),
    extends: declaration.heritage.base && supertype(parts, declaration.heritage.base),
    implements: declaration.heritage.implements.map((each) => supertype(parts, each)),
    ctors: constructors(parts, declaration),
    ...members,
  };
}

function constructors(parts: Parts, declaration: Declaration): ClassDeclarationStructure["ctors"] {
  const access = parts.showsPrivate
    ? undefined
    : (declaration.asClass.constructorAccess ?? (declaration.asClass.hidesConstructor ? "private" : undefined));
  if (access === "private" || (access && declaration.signatures.length === 0))
    return [{ scope: access === "private" ? Scope.Private : Scope.Protected }];
  // ts-morph writes the keyword, so the marks that tie a constructor to its class stand on either side.
  const mark = parts.text.markName("", declaration);
  return declaration.signatures.map((signature) => ({
    leadingTrivia: (parts.comment(signature.doc).leadingTrivia ?? "") + mark,
    trailingTrivia: mark || undefined,
    scope: access && Scope.Protected,
    parameters: parts.signature({ ...signature, receiver: undefined }).parameters,
  }));
}

function addMember(parts: Parts, members: Members, member: Declaration, isStatic: boolean): void {
  const { shapes, printer } = parts;
  const isKept = shapes.isKept(member);
  const isUnnamable = member.name === (isStatic ? "prototype" : "constructor") || (member.computed && !isKept);
  if (
    !isValue(member) ||
    isUnnamable ||
    (!isKept && (member.privacy.access !== "private" || member.privacy.ignored || member.privacy.internal))
  )
    return;
  // Written plainly, the member would be the class's constructor, even after `static`.
  const name =
    member.name === "constructor"
      ? parts.text.markName('["constructor"]', member)
      : printer.key({ name: member.name, computed: member.computed, source: member });
  // A private member stays without its type, so that subclasses cannot reuse the name.
  if (!isKept) return void members.properties.push({ name, isStatic, scope: Scope.Private });

  const scope = member.privacy.access === "protected" ? Scope.Protected : undefined;
  if (shapes.isMethod(member)) {
    for (const signature of member.signatures) {
      const { leadingTrivia } = parts.comment(signature.doc ?? member.doc);
      const { typeParameters, parameters, returnType } = parts.signature(signature);
      members.methods.push({
        leadingTrivia,
        name,
        isStatic,
        scope,
        hasQuestionToken: member.optional,
        typeParameters,
        parameters,
        returnType,
      });
    }
    return;
  }
  const { leadingTrivia } = parts.comment(docOf(member));
  if (member.kind === "accessor") {
    const { type, setter } = member;
    if (type) members.getAccessors.push({ leadingTrivia, name, isStatic, scope, returnType: parts.type(type) });
    if (setter && !(type && member.readonly)) {
      const parameters = [{ name: "value", type: parts.type(setter) }];
      const { setterDoc, isSetterProtected } = member.asMember;
      members.setAccessors.push({
        leadingTrivia: type ? parts.comment(setterDoc).leadingTrivia : leadingTrivia,
        name,
        isStatic,
        scope: isSetterProtected ? Scope.Protected : scope,
        parameters,
      });
    }
  } else {
    const type = parts.annotation(shapes.valueType(member));
    const { readonly: isReadonly, optional: hasQuestionToken } = member;
    members.properties.push({ leadingTrivia, name, isStatic, scope, isReadonly, hasQuestionToken, type });
  }
}

export function supertype(parts: Parts, slot: TypeNode): string {
  const type = bare(slot);
  const named =
    type.kind === "declared"
      ? { ...type, inline: false }
      : type.kind === "library"
        ? { ...type, name: { ...type.name, style: importableStyle(type) } }
        : type;
  return parts.text.verbatim(parts.text.mark(parts.printer.type(named), { type: slot }));
}
