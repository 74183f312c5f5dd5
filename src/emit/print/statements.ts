// A declaration as ts-morph structures. One may take several statements that merge: a class and its namespace.
import {
  ModuleDeclarationKind,
  StructureKind,
  type TypeAliasDeclarationStructure,
  VariableDeclarationKind,
  type VariableStatementStructure,
} from "ts-morph";
import { literalOf } from "../../model/formula.js";
import { anyType, bare, declaredType, selfType, unionOf } from "../../model/build-types.js";
import { type Declaration, isValue } from "../../model/declarations.js";
import { isBindable, isIdentifier, isTypeName, toBindable, uniqueName } from "../../model/names.js";
import type { Doc } from "../../model/source.js";
import type { Member, TypeNode } from "../../model/types.js";
import { someType } from "../../model/walk.js";
import { classStructure } from "./class-structure.js";
import { interfaceBodyOf, interfaceStructure } from "./interfaces.js";
import type { Parts } from "./parts.js";
import { specifierName } from "../../model/quoting.js";
import { docOf } from "./shapes.js";
import type { Statement } from "./structure-printer.js";
import { sections } from "./file-text.js";

export interface Placement {
  name: string;
  isExported: boolean;
  /** Outside any namespace or `declare module`, where a value needs `declare`. */
  isTop: boolean;
  /** The comment for a declaration that has none of its own. */
  doc?: Doc;
  /** More statements for the declaration's namespace: the types of a module that is `export =` this. */
  extra?: Statement[];
  /** `extra` includes a value, so an object must be written as a namespace to merge with them. */
  extraHasValue?: boolean;
}

export function declarationStatements(parts: Parts, declaration: Declaration, placement: Placement): Statement[] {
  return new DeclarationWriter(parts, declaration, placement).statements();
}

class DeclarationWriter {
  readonly #name: string;
  readonly #doc: Doc | undefined;
  readonly #asType: { isExported: boolean };
  readonly #asValue: { isExported: boolean; hasDeclareKeyword: boolean };

  constructor(
    readonly parts: Parts,
    readonly declaration: Declaration,
    readonly placement: Placement,
  ) {
    this.#name = parts.text.markName(placement.name, declaration);
    this.#doc = declaration.doc ?? placement.doc;
    this.#asType = { isExported: placement.isExported };
    this.#asValue = { isExported: placement.isExported, hasDeclareKeyword: placement.isTop };
  }

  statements(): Statement[] {
    const { declaration, parts } = this;
    const { shapes } = parts;
    switch (declaration.kind) {
      case "class":
        return [...this.#class(), ...this.namespace((member) => shapes.needsNamespace(member))];
      case "function":
        // A namespace cannot hold a member whose key is a symbol.
        if (
          shapes.statics(declaration).some(({ computed }) => computed) &&
          !shapes.needsNamespace(declaration) &&
          !this.placement.extraHasValue
        )
          return [this.#variable(), ...this.namespace(() => false)];
        return [...this.#functions(), ...this.namespace(() => true)];
      case "enum":
        return this.#enum();
      case "typedef":
        return [this.#typedef(), ...this.namespace(() => false)];
      case "interface":
        return [
          this.#interface(this.#doc, [
            ...declaration.signatures.map((signature): Member => ({ kind: "call", signature, doc: signature.doc })),
            ...shapes.members(declaration.instance.filter(shapes.isKept)),
          ]),
          ...this.namespace(() => false),
        ];
      case "namespace":
        if (declaration.naming.isGlobalScope) return this.#globalScope();
        return this.namespace(() => false, this.#doc);
      default:
        if (declaration.asMember.enumerated && declaration.home.owner?.kind === "enum") return this.#enumMember();
        if (declaration.kind === "object" && (shapes.needsNamespace(declaration) || this.placement.extraHasValue))
          return this.namespace(() => true, this.#doc);
        return [this.#variable(), ...this.#instanceType(), ...this.namespace(() => false)];
    }
  }

  /** A variable that holds one of several classes names their instances too, as a class does. */
  #instanceType(): TypeAliasDeclarationStructure[] {
    const { classes } = this.declaration.value;
    if (!classes) return [];
    const type = unionOf(classes.map((each) => declaredType(each, each.typeParameters.map(anyType))));
    return [{ kind: StructureKind.TypeAlias, name: this.#name, ...this.#asType, type: this.parts.annotation(type) }];
  }

  #class(): Statement[] {
    const { declaration, parts } = this;
    const statements: Statement[] = [
      { ...classStructure(parts, declaration), ...parts.comment(this.#doc), ...this.#asValue, name: this.#name },
    ];
    if (declaration.heritage.mixes.length) statements.push(this.#interface(undefined, []));
    // An ambient class may merge with a function.
    for (const signature of declaration.asClass.callable ? declaration.signatures : []) {
      const call = {
        ...signature,
        receiver: undefined,
        typeParameters: declaration.typeParameters,
        returns: selfType(declaration),
      };
      statements.push({
        kind: StructureKind.Function,
        name: this.#name,
        ...this.#asValue,
        ...parts.comment(signature.doc),
        ...parts.signature(call),
      });
    }
    return statements;
  }

  /** `declare global { … }`. What a script declares is global without that. */
  #globalScope(): Statement[] {
    const { declaration, parts } = this;
    const isTop = parts.spelling.isScript;
    const statements = parts.text.paragraphs(parts.shapes.statics(declaration), (member) =>
      declarationStatements(parts, member, { name: member.name, isExported: false, isTop }),
    );
    if (isTop) return statements;
    const declarationKind = ModuleDeclarationKind.Global;
    return [
      {
        kind: StructureKind.Module,
        declarationKind,
        name: "global",
        hasDeclareKeyword: this.placement.isTop,
        statements,
      },
    ];
  }

  #functions(): Statement[] {
    const { declaration, parts } = this;
    return declaration.signatures.map((signature) => ({
      kind: StructureKind.Function,
      name: this.#name,
      ...this.#asValue,
      ...parts.comment(signature.doc ?? this.#doc),
      ...parts.signature(signature),
    }));
  }

  #variable(): VariableStatementStructure {
    const { declaration, parts } = this;
    const isConstant =
      declaration.readonly || (declaration.kind === "accessor" ? !declaration.setter : declaration.kind !== "variable");
    const isGlobal = (parts.spelling.isScript && this.placement.isTop) || declaration.home.owner?.naming.isGlobalScope;
    const mutable = isGlobal ? VariableDeclarationKind.Var : VariableDeclarationKind.Let;
    return {
      kind: StructureKind.VariableStatement,
      ...this.#asValue,
      ...parts.comment(docOf(declaration) ?? this.#doc),
      declarationKind: isConstant ? VariableDeclarationKind.Const : mutable,
      declarations: [{ name: this.#name, type: parts.annotation(parts.shapes.valueType(declaration)) }],
    };
  }

  #interface(
    doc: Doc | undefined,
    members: Member[],
    supertypes: TypeNode[] = this.declaration.heritage.mixes,
  ): Statement {
    const inBody = supertypes.map(bare).flatMap((each) => (each.kind === "object" ? each.members : []));
    const body = {
      supertypes: supertypes.filter((each) => bare(each).kind !== "object"),
      members: [...inBody, ...members],
    };
    return {
      ...interfaceStructure(this.parts, this.declaration, body),
      ...this.parts.comment(doc),
      ...this.#asType,
      name: this.#name,
    };
  }

  #typedef(): Statement {
    const { declaration } = this;
    const { arrangement, locals } = this.parts.spelling;
    const body = arrangement.typedefsAsInterfaces && interfaceBodyOf(declaration, (root) => locals.of.has(root));
    return body ? this.#interface(this.#doc, body.members, body.supertypes) : this.typeAlias(declaration.type!);
  }

  typeAlias(type: TypeNode, generic: Declaration = this.declaration): TypeAliasDeclarationStructure {
    const { parts } = this;
    return {
      kind: StructureKind.TypeAlias,
      name: this.#name,
      ...this.#asType,
      ...parts.comment(this.#doc),
      typeParameters: parts.typeParameters(generic, "type"),
      type: parts.annotation(type),
    };
  }

  /** The object, the type of its values, and a namespace that makes each member a type. */
  #enum(): Statement[] {
    const { shapes } = this.parts;
    const type = this.typeAlias(shapes.enumType(this.declaration));
    if (shapes.isNamespaceOfNumbers(this.declaration)) return [type, ...this.namespace(() => true)];
    return [this.#variable(), type, ...this.namespace(() => false)];
  }

  /** A member of a numeric enum, as a value and as a type. */
  #enumMember(): Statement[] {
    const { declaration, parts } = this;
    const value = literalOf(declaration);
    const constant = this.#variable();
    const declarations = [{ name: this.#name, initializer: String(value) }];
    const type = this.typeAlias(parts.shapes.valueType(declaration));
    return [Number.isFinite(value) ? { ...constant, declarations } : constant, { ...type, leadingTrivia: undefined }];
  }

  /** The nested types, and the values for which `takesValue` holds. */
  namespace(takesValue: (member: Declaration) => boolean, doc?: Doc): Statement[] {
    const { parts, declaration } = this;
    if (declaration.statics.length === 0 && !this.placement.extra && declaration.kind !== "namespace") return [];
    const members = parts.shapes.statics(declaration).filter(({ computed }) => !computed);
    const names = new Set(members.map(({ name }) => name));
    const nested = parts.text.paragraphs(members, (member) => {
      const isWhole = !isValue(member) || takesValue(member);
      const isCopied = this.#isCopied(member);
      // Under the name of the global that it copies, it would be defined as itself.
      const hidesTarget =
        isCopied && someType(member.type!, (type) => type.kind === "declared" && type.declaration.name === member.name);
      const isLegal =
        isValue(member) && isWhole && !parts.shapes.needsNamespace(member) && !member.asMember.enumerated
          ? isBindable(member.name)
          : isTypeName(member.name) && !hidesTarget;
      const name = isLegal
        ? member.name
        : uniqueName(`_${toBindable(member.name).replace(/^_/, "")}`, (each) => names.has(each));
      const writer = new DeclarationWriter(parts, member, { name, isExported: isLegal, isTop: false });
      const own =
        member.kind === "alias" && isWhole ? writer.#alias() : isWhole ? writer.statements() : writer.#typesOfValue();
      if (isLegal || own.length === 0 || (member.kind === "alias" && !isCopied)) return own;
      names.add(name);
      return [
        ...own,
        {
          kind: StructureKind.ExportDeclaration,
          namedExports: parts.list([`${name} as ${specifierName(member.name)}`]),
        },
      ];
    });
    const statements = sections(nested, this.placement.extra ?? []);
    if (statements.length === 0 && declaration.kind !== "namespace") return [];
    return [
      {
        kind: StructureKind.Module,
        declarationKind: ModuleDeclarationKind.Namespace,
        name: this.#name,
        ...this.#asValue,
        ...parts.comment(doc),
        statements,
      },
    ];
  }

  /** What a member adds to its owner's namespace when its value is declared elsewhere. */
  #typesOfValue(): Statement[] {
    const { declaration, parts } = this;
    const isEnumType = declaration.asMember.enumerated && isIdentifier(declaration.name);
    return isEnumType ? [this.typeAlias(parts.shapes.valueType(declaration))] : this.namespace(() => false);
  }

  /** An export list takes no global, member or type-only value, so an alias of one is a variable and a type of its own. */
  #isCopied({ kind, type }: Declaration): boolean {
    if (kind !== "alias") return false;
    const target = bare(type!);
    const { spelling } = this.parts;
    if (target.kind !== "declared") return spelling.isScript;
    const { declaration } = target;
    if (spelling.isScript || declaration.home.owner) return true;
    return spelling.isGlobal(declaration) || spelling.isTypeOnly(declaration);
  }

  #alias(): Statement[] {
    const { declaration, parts } = this;
    const target = bare(declaration.type!);
    // Inference or repair may have given it a type that names nothing.
    if (target.kind !== "declared" && target.kind !== "library" && target.kind !== "module") return [this.#variable()];
    if (!this.#isCopied(declaration)) {
      const local = parts.spelling.binding(target);
      const name = parts.text.markName(specifierName(declaration.name), declaration);
      return [
        {
          kind: StructureKind.ExportDeclaration,
          namedExports: [local === declaration.name ? name : `${local} as ${name}`],
        },
      ];
    }
    if (target.kind !== "declared") return [this.#variable()];
    return [
      this.#variable(),
      this.typeAlias(declaredType(target.declaration, selfType(target.declaration).args), target.declaration),
    ];
  }
}
