// TypeScript's declarations as the model's.
import { SyntaxKind as Kind, ts } from "ts-morph";
import { problem } from "../../diagnostics/catalogue.js";
import {
  type Doclet,
  docOf,
  findTag,
  hoverOf,
  parameterHover,
  readDoclets,
  resultHover,
  tagsNamed,
} from "../../doclet/index.js";
import { anyType, arrayOf, nameType, pathOf, unwrittenSlot, writtenSlot } from "../../model/build-types.js";
import {
  copyWith,
  createDeclaration,
  type Declaration,
  type DeclarationKind,
  isValue,
  type Privacy,
  update,
} from "../../model/declarations.js";
import { anyNameMember } from "../../model/homes.js";
import type { Doc, Position, Problem } from "../../model/source.js";
import type { Signature, Slot, TypeParameter } from "../../model/types.js";
import { type Comment, findDocComments } from "../../syntax/comments.js";
import { dottedNames, hasModifier, plainName } from "../../syntax/nodes.js";
import { NotAType, signatureOf, TypeScriptReader } from "../../types/index.js";
import { computedMember } from "../evaluate/members.js";

export class OverrideReader {
  readonly #types = new TypeScriptReader({ paths: new Map(), labels: new Map() });
  readonly #comments: Map<number, Comment>;

  constructor(
    readonly source: ts.SourceFile,
    readonly problems: Problem[],
  ) {
    this.#comments = new Map(findDocComments(source).map((comment) => [comment.anchor, comment]));
  }

  statements(statements: readonly ts.Statement[]): Declaration[] {
    return joinOverloads(statements.flatMap((statement) => this.#guarded(statement, () => this.#statement(statement))));
  }

  #guarded(node: ts.Node, read: () => Declaration[] | undefined): Declaration[] {
    let found: Declaration[] | undefined;
    try {
      found = read();
    } catch (error) {
      if (!(error instanceof NotAType)) throw error;
    }
    if (!found) this.problems.push(problem("unreadable-override", this.#at(node), kindOf(node)));
    return found ?? [];
  }

  #statement(node: ts.Statement): Declaration[] | undefined {
    const isTop = this.source.statements.includes(node);
    if (ts.isEmptyStatement(node) || (isTop && isImportOrExport(node))) return [];
    if (ts.isFunctionDeclaration(node))
      return [{ ...this.#named("function", node), signatures: [this.#signature(node)] }];
    if (ts.isTypeAliasDeclaration(node)) return [{ ...this.#generic("typedef", node), type: this.#slot(node.type) }];
    if (ts.isClassDeclaration(node) || ts.isInterfaceDeclaration(node)) return [this.#classLike(node)];
    if (
      ts.isModuleDeclaration(node) &&
      ts.isIdentifier(node.name) &&
      !(node.flags & ts.NodeFlags.GlobalAugmentation) &&
      node.body &&
      ts.isModuleBlock(node.body)
    ) {
      const statics = this.#namespaceMembers(node.body.statements);
      return [{ ...this.#named(statics.some(isValue) ? "object" : "namespace", node), statics }];
    }
    if (!ts.isVariableStatement(node)) return undefined;
    const readonly = (node.declarationList.flags & ts.NodeFlags.Const) !== 0;
    return node.declarationList.declarations.map((each) =>
      copyWith(this.#named("variable", each), {
        doc: this.#doc(node),
        privacy: { access: this.#access(node) },
        readonly,
        type: this.#valueSlot(each),
      }),
    );
  }

  /** A name that cannot be declared is given in a list: `function _delete(): void; export { _delete as delete }`. */
  #namespaceMembers(statements: readonly ts.Statement[]): Declaration[] {
    const members = this.statements(statements.filter((each) => !ts.isExportDeclaration(each)));
    for (const list of statements.filter(ts.isExportDeclaration)) {
      const { exportClause: clause, moduleSpecifier } = list;
      const elements = clause && ts.isNamedExports(clause) && !moduleSpecifier ? clause.elements : undefined;
      if (!elements) this.problems.push(problem("unreadable-override", this.#at(list), kindOf(list)));
      for (const { name, propertyName = name } of elements ?? []) {
        const listed = members.filter((each) => each.name === propertyName.text);
        if (listed.length === 0)
          this.problems.push(problem("unreadable-override", this.#at(name), "a re-export in a namespace"));
        for (const each of listed) each.name = name.text;
      }
    }
    return members;
  }

  #classLike(node: ts.ClassDeclaration | ts.InterfaceDeclaration): Declaration {
    const isClass = ts.isClassDeclaration(node);
    const declaration = this.#generic(isClass ? "class" : "interface", node);
    for (const { token, types } of node.heritageClauses ?? []) {
      const slots = types.map((each) => this.#supertype(each));
      if (token === Kind.ImplementsKeyword) update(declaration, { heritage: { implements: slots } });
      else if (isClass) update(declaration, { heritage: { base: slots[0] } });
      else update(declaration, { heritage: { mixes: slots } });
    }
    // The model has no member without a name, so these come in as a mixin.
    const unnamed = [...node.members].filter(isUnnamedSignature).filter((each) => this.#access(each) !== "private");
    // A hidden index signature takes away the one that the code's computed names give.
    const closing = [...node.members].find(
      (each) => ts.isIndexSignatureDeclaration(each) && this.#access(each) === "private",
    );
    if (closing)
      declaration.instance.push(copyWith(anyNameMember(this.#at(closing)), { privacy: { access: "private" } }));
    if (unnamed[0]) declaration.heritage.mixes.push(this.#slot(ts.factory.createTypeLiteralNode(unnamed), unnamed[0]));
    for (const member of [...node.members].filter((each) => !isUnnamedSignature(each))) {
      const side = hasModifier(member, Kind.StaticKeyword) ? "statics" : "instance";
      if (ts.isConstructorDeclaration(member)) {
        declaration.signatures.push({ ...this.#signature(member), returns: undefined });
        update(declaration, { asClass: { constructorAccess: this.#access(member) } });
      } else declaration[side].push(...this.#guarded(member, () => this.#member(member)));
    }
    return {
      ...declaration,
      statics: joinOverloads(declaration.statics),
      instance: joinOverloads(declaration.instance),
    };
  }

  #member(node: ts.ClassElement | ts.TypeElement): Declaration[] | undefined {
    if (ts.isSemicolonClassElement(node)) return [];
    const key = node.name && ts.isComputedPropertyName(node.name) ? dottedNames(node.name.expression) : undefined;
    if (plainName(node.name) === undefined && !key) return undefined;
    const member: Declaration = {
      ...this.#named("variable", node),
      ...(key && computedMember(key)),
      optional: (node as ts.TypeElement).questionToken !== undefined,
      readonly: hasModifier(node, Kind.ReadonlyKeyword),
    };
    if (ts.isGetAccessor(node)) return [{ ...member, kind: "accessor", type: this.#slot(node.type, node) }];
    if (ts.isSetAccessor(node))
      return [{ ...member, kind: "accessor", setter: this.#slot(node.parameters[0]?.type, node) }];
    if (ts.isFunctionLike(node)) return [{ ...member, kind: "function", signatures: [this.#signature(node)] }];
    return [{ ...member, type: this.#valueSlot(node as ts.PropertyDeclaration) }];
  }

  #signature(node: ts.SignatureDeclaration): Signature {
    for (const { initializer } of node.parameters) this.#refuseCode(initializer);
    this.#refuseCode((node as ts.FunctionDeclaration).body);
    const receiver = node.parameters.find(({ name }) => plainName(name) === "this");
    const parameters = node.parameters
      .filter((each) => each !== receiver)
      .map((each, at) => ({
        name: plainName(each.name) ?? `arg${at}`,
        type:
          each.type || !each.dotDotDotToken
            ? this.#slot(each.type, each)
            : unwrittenSlot(this.#at(each), arrayOf(anyType())),
        optional: each.questionToken !== undefined,
        rest: each.dotDotDotToken !== undefined,
      }));
    return {
      ...signatureOf(this.#typeParameters(node), parameters, this.#slot(node.type, node)),
      receiver: receiver && this.#slot(receiver.type, receiver),
      doc: this.#doc(node),
    };
  }

  #generic(kind: DeclarationKind, node: ts.DeclarationWithTypeParameterChildren & ts.NamedDeclaration): Declaration {
    return { ...this.#named(kind, node), typeParameters: this.#typeParameters(node) };
  }

  #typeParameters(node: ts.DeclarationWithTypeParameterChildren): TypeParameter[] {
    return ((node.typeParameters ?? []) as readonly ts.TypeParameterDeclaration[]).map((each) => ({
      name: each.name.text,
      modifier: each.modifiers?.map(({ kind }) => ts.tokenToString(kind)).join(" "),
      constraint: each.constraint && this.#slot(each.constraint),
      default: each.default && this.#slot(each.default),
    }));
  }

  #named(kind: DeclarationKind, node: ts.NamedDeclaration): Declaration {
    const declaration = createDeclaration(kind, plainName(node.name) ?? "default", this.#at(node.name ?? node));
    return copyWith(declaration, {
      doc: this.#doc(node),
      privacy: { access: this.#access(node) },
      comment: { exists: true },
    });
  }

  #access(node: ts.Node): Privacy["access"] {
    if (hasModifier(node, Kind.PrivateKeyword) || findTag(this.#doclet(node), "private", "ignore")) return "private";
    return hasModifier(node, Kind.ProtectedKeyword) ? "protected" : undefined;
  }

  /** `const a: T`, or `const a = 1` */
  #valueSlot(node: ts.VariableDeclaration | ts.PropertyDeclaration): Slot {
    const { type, initializer: value } = node;
    if (type || !value || !isLiteralValue(value)) {
      this.#refuseCode(value);
      return this.#slot(type, node);
    }
    return this.#slot(ts.factory.createLiteralTypeNode(value), value);
  }

  /** Nothing is inferred from an override, so its code would be dropped without a word. */
  #refuseCode(code: ts.Node | undefined): void {
    if (code) this.problems.push(problem("unreadable-override", this.#at(code), "code, only types"));
  }

  #supertype(node: ts.ExpressionWithTypeArguments): Slot {
    const args = (node.typeArguments ?? []).map((each) => this.#types.type(each));
    return writtenSlot(this.#at(node), nameType(pathOf(...(dottedNames(node.expression) ?? [])), args));
  }

  #slot(node: ts.TypeNode | undefined, holder?: ts.Node): Slot {
    if (!node) return unwrittenSlot(this.#at(holder!));
    const written = node.pos < 0 ? holder! : node;
    return { ...writtenSlot(this.#at(written), this.#types.type(node)), length: written.getWidth(this.source) };
  }

  #doclet({ pos }: ts.Node): Doclet | undefined {
    const comment = this.#comments.get(pos);
    return comment && readDoclets(this.source.text.slice(comment.start, comment.end), comment.start).at(-1);
  }

  #doc(node: ts.Node): Doc | undefined {
    const doclet = this.#doclet(node);
    const hover = hoverOf(doclet);
    const parameters = tagsNamed(doclet, "param").flatMap((tag) => parameterHover(tag.subject ?? "", tag));
    return docOf(hover?.text ?? "", [...parameters, ...resultHover(doclet), ...(hover?.tags ?? [])]);
  }

  #at(node: ts.Node): Position {
    return { file: this.source.fileName, offset: node.getStart(this.source) };
  }
}

/** The statements that the file's own scan reads. `import a = b.c` is not among them. */
function isImportOrExport(node: ts.Statement): boolean {
  if (ts.isImportEqualsDeclaration(node))
    return ts.isExternalModuleReference(node.moduleReference) && !hasModifier(node, Kind.ExportKeyword);
  if (ts.isExportAssignment(node)) return ts.isIdentifier(node.expression);
  return ts.isImportDeclaration(node) || ts.isExportDeclaration(node) || ts.isNamespaceExportDeclaration(node);
}

function isUnnamedSignature(node: ts.ClassElement | ts.TypeElement): node is ts.TypeElement {
  if (ts.isIndexSignatureDeclaration(node)) return !hasModifier(node, Kind.StaticKeyword);
  return ts.isCallSignatureDeclaration(node) || ts.isConstructSignatureDeclaration(node);
}

function isLiteralValue(node: ts.Expression): node is ts.LiteralExpression {
  if (ts.isPrefixUnaryExpression(node)) return node.operator === Kind.MinusToken && ts.isNumericLiteral(node.operand);
  const isBoolean = node.kind === Kind.TrueKeyword || node.kind === Kind.FalseKeyword;
  return isBoolean || ts.isStringLiteralLike(node) || ts.isNumericLiteral(node) || ts.isBigIntLiteral(node);
}

function kindOf(node: ts.Node): string {
  if (ts.isEnumDeclaration(node)) return "an enum";
  if (ts.isModuleDeclaration(node))
    return ts.isStringLiteral(node.name)
      ? "declare module for a package"
      : "a dotted namespace, or a nested declare global";
  return ts.isStatement(node) ? "this statement" : "this member";
}

/** Overloads, and a getter with its setter, are one declaration. */
function joinOverloads(declarations: Declaration[]): Declaration[] {
  const firsts = new Map<string, Declaration>();
  return declarations.filter((each) => {
    const key = `${each.kind} ${each.name}`;
    const first = each.kind === "function" || each.kind === "accessor" ? firsts.get(key) : undefined;
    if (!first) return firsts.set(key, each);
    update(first, {
      signatures: [...first.signatures, ...each.signatures],
      type: first.type ?? each.type,
      setter: first.setter ?? each.setter,
    });
    return false;
  });
}
