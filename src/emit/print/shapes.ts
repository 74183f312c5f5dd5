// Which of TypeScript's forms a declaration takes, and the type of one that has to be written as a type.
import { literalOf } from "../../model/formula.js";
import { anyType, bare, intersectionOf, keyword } from "../../model/build-types.js";
import { type Declaration, isValue } from "../../model/declarations.js";
import { isIdentifier } from "../../model/names.js";
import type { Member, Signature, TypeNode } from "../../model/types.js";

export class Shapes {
  constructor(readonly isKept: (declaration: Declaration) => boolean) {}

  statics(declaration: Declaration): Declaration[] {
    return declaration.statics.filter(this.isKept);
  }

  /** Whether a declaration is, or holds, a name that is both a value and a type. Only a namespace can declare one. */
  needsNamespace(declaration: Declaration): boolean {
    const { kind } = declaration;
    if (kind === "class" || kind === "enum" || kind === "alias") return true;
    return (
      (kind === "object" || kind === "function") && this.statics(declaration).some((each) => this.needsNamespace(each))
    );
  }

  /**
   * The literal type of a namespace's constant widens in a `let`, as that of a property does not. But a namespace has
   * no place for a key such as `404`. TypeScript's `enum` would admit a lookup by value, which the object lacks.
   */
  isNamespaceOfNumbers(declaration: Declaration): boolean {
    const isName = ({ name, computed }: Declaration): boolean => isIdentifier(name) && !computed;
    return this.#holdsOnlyNumbers(declaration) && this.statics(declaration).every(isName);
  }

  #holdsOnlyNumbers(declaration: Declaration): boolean {
    const members = declaration.statics.filter(({ asMember }) => asMember.enumerated);
    const written = declaration.type && bare(declaration.type);
    const isNumber = (member: Declaration): boolean => {
      const value = literalOf(member);
      if (value !== undefined) return typeof value === "number";
      return member.kind === "variable" && written?.kind === "keyword" && written.name === "number";
    };
    return members.length > 0 && members.every(isNumber);
  }

  /** The type of the value. */
  valueType(declaration: Declaration): TypeNode {
    const { kind, signatures } = declaration;
    const members = this.members(this.statics(declaration));
    if (kind === "function") {
      if (members.length === 0 && signatures.length === 1) return { kind: "function", signature: signatures[0]! };
      return {
        kind: "object",
        members: [
          ...signatures.map((signature): Member => ({ kind: "call", signature, doc: signature.doc })),
          ...members,
        ],
      };
    }
    if (kind === "class") {
      const returns: TypeNode = { kind: "object", members: this.members(declaration.instance.filter(this.isKept)) };
      const constructors: Signature[] = signatures.length ? signatures : [{ typeParameters: [], parameters: [] }];
      const { typeParameters } = declaration;
      return {
        kind: "object",
        members: [
          ...constructors.map((each): Member => ({
            kind: "construct",
            signature: { ...each, typeParameters, returns },
          })),
          ...members,
        ],
      };
    }
    if (kind === "object" || kind === "enum") return { kind: "object", members };
    const type = declaration.type ?? declaration.setter ?? anyType();
    return members.length ? intersectionOf([type, { kind: "object", members }]) : type;
  }

  /** Declarations as the members of an object type. */
  members(declarations: Declaration[]): Member[] {
    return declarations.filter(isValue).flatMap((source): Member[] => {
      const { name, computed, optional, type, setter } = source;
      const named = { name, computed, optional, source, doc: docOf(source) };
      if (this.isMethod(source))
        return source.signatures.map((signature) => ({
          ...named,
          kind: "method",
          signature,
          doc: signature.doc ?? source.doc,
        }));
      if (source.kind !== "accessor")
        return [{ ...named, kind: "property", type: this.valueType(source), readonly: source.readonly }];
      if (!type || !setter || type === setter)
        return [{ ...named, kind: "property", type: (type ?? setter)!, readonly: !setter || source.readonly }];
      return [
        { ...named, kind: "get", signature: { typeParameters: [], parameters: [], returns: type } },
        {
          ...named,
          kind: "set",
          signature: { typeParameters: [], parameters: [{ name: "value", type: setter }] },
          doc: source.asMember.setterDoc,
        },
      ];
    });
  }

  isMethod(declaration: Declaration): boolean {
    return (
      declaration.kind === "function" &&
      !declaration.asMember.isProperty &&
      !declaration.readonly &&
      !this.statics(declaration).some(isValue)
    );
  }

  /** What an enum admits: its members' values, or any number, since numbers combine with `|`. */
  enumType(declaration: Declaration): TypeNode {
    if (this.#holdsOnlyNumbers(declaration)) return keyword("number");
    const members = declaration.statics.filter(({ asMember }) => asMember.enumerated);
    const isExact = members.length > 0 && members.every((member) => literalOf(member) !== undefined);
    if (!isExact && declaration.type) return declaration.type;
    const byValue = new Map<unknown, TypeNode>();
    for (const member of members) {
      const value = literalOf(member);
      // Code may hand out a private member, so its kind of value is admitted, and the value itself stays unsaid.
      if (value === undefined || this.isKept(member)) byValue.set(value ?? member, this.valueType(member));
      else byValue.set(`any ${typeof value}`, intersectionOf([keyword(typeof value), { kind: "object", members: [] }]));
    }
    const distinct = [...byValue.values()];
    return distinct.length > 1 ? { kind: "union", types: distinct } : (distinct[0] ?? keyword("never"));
  }
}

/** A function's comment is its signature's. */
export function docOf({ kind, signatures, doc }: Declaration): Declaration["doc"] {
  return (kind === "function" && signatures.length === 1 ? signatures[0]!.doc : undefined) ?? doc;
}
