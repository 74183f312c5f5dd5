// An old value or member as a declaration in an override, in the form that its new place asks for.
import { SymbolFlags, ts } from "ts-morph";
import { isBindable, isIdentifier, toBindable } from "../model/names.js";
import { indented } from "./blocks.js";
import { hasModifier, isOptional } from "./old-side.js";
import { enumValueOf, relaid, type Speller } from "./spelling.js";

export interface Form {
  /** A statement stands in a file or a namespace, and a member in a class or a type. */
  as: "statement" | "member";
  name: string;
  /** `export `, `static `, `protected ` */
  prefix: string;
  /** The old comment comes along, since the sources have none. */
  hasComment: boolean;
  /** The code allows no assignment. */
  isReadonly?: boolean;
  /** The new declaration is a function, and stays one where the old type allows. */
  isFunction?: boolean;
  /** Its type, if it has no declaration to take one from. */
  type?: string;
}

const LONGEST_PARAMETER_LIST = 70;

export function memberText(symbol: ts.Symbol, speller: Speller, form: Form): string {
  const isStatement = form.as === "statement";
  if (isStatement && !isBindable(form.name)) {
    const local = `_${toBindable(form.name).replace(/^_/, "")}`;
    const prefix = form.prefix && "declare ";
    return `${memberText(symbol, speller, { ...form, name: local, prefix })}\nexport { ${local} as ${keyText(form.name)} };`;
  }
  const target = speller.old.resolve(symbol);
  const name = isStatement ? form.name : keyOf(symbol, speller) + (isOptional(symbol) ? "?" : "");
  const comment = (node: ts.Node | undefined): string => (node && form.hasComment ? commentOf(node) : "");
  const signatures = speller.old.has(target) ? signaturesOf(target, form) : [];
  if (signatures.length > 0) {
    const head = `${form.prefix}${isStatement ? "function " : ""}${name}`;
    const hostOf = (each: ts.Node): ts.Node => (ts.isFunctionTypeNode(each) ? each.parent : each);
    return signatures.map((each) => `${comment(hostOf(each))}${head}${signatureText(each, speller)};`).join("\n");
  }

  const node = target.valueDeclaration;
  const type =
    form.type ??
    (speller.old.has(target)
      ? speller.names.typeOfValue(target, speller)
      : `typeof ${speller.imported(symbol) ?? name}`);
  const setter = target.declarations?.find(ts.isSetAccessor)?.parameters[0]?.type;
  // A consumer's subclass can override an accessor only where the class declares one.
  if (!isStatement && target.flags & SymbolFlags.GetAccessor) {
    const getter = `${comment(node)}${form.prefix}get ${name}():${spaced(type)};`;
    return setter && !form.isReadonly
      ? `${getter}\n${form.prefix}set ${name}(value: ${speller.text(setter)});`
      : getter;
  }
  const isReadonly = form.isReadonly || isConstant(target);
  const keyword = isStatement ? (isReadonly ? "const " : "let ") : isReadonly ? "readonly " : "";
  return `${comment(speller.old.has(target) ? node : undefined)}${form.prefix}${keyword}${name}:${spaced(type)};`;
}

/** The signatures of a value that is nothing but a function. */
function signaturesOf(symbol: ts.Symbol, { isFunction }: Form): ts.SignatureDeclaration[] {
  if (symbol.flags & (SymbolFlags.ValueModule | SymbolFlags.Class) && !isFunction) return [];
  if (symbol.flags & (SymbolFlags.Function | SymbolFlags.Method)) return symbol.declarations!.filter(ts.isFunctionLike);
  const type = (symbol.valueDeclaration as ts.VariableDeclaration | undefined)?.type;
  return isFunction && type && ts.isFunctionTypeNode(type) ? [type] : [];
}

function isConstant({ flags, valueDeclaration: node }: ts.Symbol): boolean {
  if (flags & SymbolFlags.Accessor) return !(flags & SymbolFlags.SetAccessor);
  if (flags & SymbolFlags.Variable) return (ts.getCombinedNodeFlags(node!) & ts.NodeFlags.Const) !== 0;
  return flags & SymbolFlags.Property ? hasModifier(node, ts.ModifierFlags.Readonly) : true;
}

const keyText = (name: string): string => (isIdentifier(name) ? name : JSON.stringify(name));

function keyOf(symbol: ts.Symbol, speller: Speller): string {
  const name = ts.getNameOfDeclaration(symbol.valueDeclaration);
  return name && ts.isComputedPropertyName(name) ? speller.text(name) : keyText(symbol.name);
}

/** A type that starts on a line of its own needs no space before it. */
export const spaced = (type: string): string => (type.startsWith("\n") ? type : ` ${type}`);

/** The type after a colon or an equals sign, with the line break before it if it has one. */
export function annotationText(type: ts.TypeNode, speller: Speller): string {
  const before = type.getSourceFile().text.slice(type.pos, type.getStart());
  return speller
    .text(type, before.includes("\n") ? type.pos : type.getStart(), type.end, type.parent)
    .replace(/^ +/, "");
}

/** `<T>(a: T): T`, or for a constructor only `(a: T)`. */
export function signatureText(node: ts.SignatureDeclaration, speller: Speller, result?: string): string {
  const anchor = ts.isFunctionTypeNode(node) ? node.parent : node;
  const close = node.getChildren().find(({ kind }) => kind === ts.SyntaxKind.CloseParenToken)!;
  const start = (result === "" ? node.parameters : (node.typeParameters ?? node.parameters)).pos - 1;
  const parameters = speller.text(node, start, close.end, anchor);
  const returned = result ?? (node.type ? speller.text(node.type, undefined, undefined, anchor) : "any");
  return returned ? `${parameters}: ${returned}` : parameters;
}

export function typeParametersText(parameters: readonly ts.TypeParameterDeclaration[], speller: Speller): string {
  const texts = parameters.map((each) => {
    const renamed = speller.typeName(each.name);
    return speller.text(each, each.getStart(), each.name.getStart()) + renamed + speller.text(each, each.name.end);
  });
  const line = texts.join(", ");
  if (line.length > LONGEST_PARAMETER_LIST) return `<\n${indented(texts.join(",\n"))},\n>`;
  return line && `<${line}>`;
}

/** The type of a value, for a place where it can only be a variable. */
export function valueTypeText(symbol: ts.Symbol, speller: Speller): string {
  const { checker } = speller.old;
  const node = symbol.valueDeclaration;
  if (node && ts.isEnumMember(node)) return enumValueOf(checker, node);
  const type = checker.getTypeOfSymbol(symbol);
  if (symbol.flags & (SymbolFlags.Variable | SymbolFlags.Property | SymbolFlags.Accessor)) {
    const accessor =
      symbol.declarations!.find(ts.isGetAccessor) ?? symbol.declarations!.find(ts.isSetAccessor)?.parameters[0];
    const written = ((accessor ?? node) as ts.VariableDeclaration | undefined)?.type;
    return written ? annotationText(written, speller) : checker.typeToString(type);
  }
  const constructors = type.getConstructSignatures().map(({ declaration }) => {
    const parameters = declaration ? signatureText(declaration as ts.SignatureDeclaration, speller, "") : "()";
    const own = (node as ts.ClassDeclaration).typeParameters ?? [];
    const args = own.length > 0 ? `<${own.map(({ name }) => name.text).join(", ")}>` : "";
    return `new ${typeParametersText(own, speller)}${parameters}: ${speller.names.type(speller.old.resolveType(symbol), speller.file)}${args};`;
  });
  const calls = type
    .getCallSignatures()
    .map(({ declaration }) => `${signatureText(declaration as ts.SignatureDeclaration, speller)};`);
  const members = speller.old
    .membersOf(type)
    .map((each) => memberText(each, speller, { as: "member", name: each.name, prefix: "", hasComment: true }));
  return braced([...constructors, ...calls, ...members]);
}

export const braced = (lines: string[]): string => (lines.length > 0 ? `{\n${indented(lines.join("\n"))}\n}` : "{}");

/** The doc comment above a declaration, with its line end. One that would hide the declaration is left out. */
export function commentOf(node: ts.Node): string {
  const host = ts.isVariableDeclaration(node) ? node.parent.parent : node;
  const { text } = host.getSourceFile();
  const range = ts.getLeadingCommentRanges(text, host.pos)?.findLast(({ pos }) => text.startsWith("/**", pos));
  const comment = range ? text.slice(range.pos, range.end) : "";
  const isHeader = host.pos === 0 && /copyright|licen[cs]e/i.test(comment);
  return comment && !isHeader && !/@(private|ignore)\b/.test(comment) ? `${relaid(comment, host)}\n` : "";
}
