// Type trees as text.
import { arrayOf, bare, isKeyword, keyword, unionMembers } from "../../model/build-types.js";
import type { Declaration } from "../../model/declarations.js";
import { isIdentifier, toBindable } from "../../model/names.js";
import type { Doc } from "../../model/source.js";
import type {
  DeclaredType,
  LibraryType,
  Member,
  Parameter,
  Signature,
  ExportTarget,
  TupleElement,
  Slot,
  TypeNode,
  TypeParameter,
} from "../../model/types.js";
import { alternatives, type HelperType, takesCallbacks, withHelpersNamed } from "./any-function.js";
import { annotated, fitsOnLine, indented } from "./lines.js";
import { commentOf, memberKey, quote, templateText } from "../../model/quoting.js";

/** How the place where a type is printed spells the names of other things. */
export interface Spelling {
  /** A head such as `Foo` or `import("./a.js")`, and the names after it. */
  declared(type: DeclaredType): string[];
  library(type: LibraryType): string[];
  module(file: string): string;
  /** What stands for a whole module that has no file of its own in the output. */
  bundled?(file: string): ExportTarget | undefined;
  /** The name that the file gives to that type, if it can declare one. */
  helperType?(type: HelperType): string | undefined;
  /** Whether a module's file has its default export as `export =`, and so no longer describes its namespace. */
  assignsDefault?(file: string): boolean;
  mark(text: string, type: TypeNode): string;
  markName?(text: string, declaration: Declaration): string;
  markMember?(text: string, member: Member): string;
  showsPrivate?: boolean;
  /** People will read the text, so it has comments, and its long lines are broken. */
  showsDocs: boolean;
}

/** How tightly a type binds. One that binds less tightly than its place demands gets parentheses. */
enum Binding {
  Function,
  Union,
  Intersection,
  Operator,
  Postfix,
}

type PrintedParameter = Omit<Parameter, "type"> & { type: string };

const MOST_MEMBERS_ON_A_LINE = 3;

/** Where each modifier of a type parameter is allowed. */
const MODIFIERS = { function: ["const"], class: ["const", "in", "out"], type: ["in", "out"] };

export class TypePrinter {
  constructor(readonly spelling: Spelling) {}

  type(type: TypeNode, demanded: Binding = Binding.Function): string {
    if (type.kind === "slot") {
      const whole = this.spelling.showsPrivate ? type.withPrivateKeys : undefined;
      return this.spelling.mark(this.type(whole ?? type.type, demanded), type);
    }
    const shown = type.kind === "union" ? this.#shortened(type) : type;
    const text = this.spelling.mark(this.#text(shown), type);
    const helper = takesCallbacks(shown) ? this.spelling.helperType?.("AnyValue") : undefined;
    if (helper) return Binding.Intersection < demanded ? `(${text} & ${helper})` : `${text} & ${helper}`;
    return bindingOf(shown) < demanded ? `(${text})` : text;
  }

  #shortened(union: Exclude<TypeNode, Slot>): Exclude<TypeNode, Slot> {
    if (!this.spelling.showsDocs) return union;
    // `{?Object}` gives `any | null`, which tells a reader no more than `any`.
    const [only, ...others] = alternatives(union).filter((each) => !isKeyword(each, "null", "undefined"));
    if (only?.kind === "keyword" && only.name === "any" && others.length === 0) return only;
    return withHelpersNamed(union, this.spelling);
  }

  /** A type that follows a colon or an equals sign. A long union starts with a line break, and has a member a line. */
  annotation(type: TypeNode): string {
    const inner = bare(type);
    if (inner.kind !== "union" || !this.spelling.showsDocs) return this.type(type);
    const members = alternatives(this.#shortened(inner)).map((each) => this.type(each, Binding.Union));
    const isBroken = members.length > 2 && !fitsOnLine(members);
    const marked = (node: TypeNode): string =>
      this.spelling.mark(
        node.kind === "slot"
          ? marked(node.type)
          : isBroken
            ? members.map((each) => `| ${each.replaceAll("\n", "\n    ")}`).join("\n  ")
            : members.join(" | "),
        node,
      );
    return `${isBroken ? "\n  " : ""}${marked(type)}`;
  }

  #text(type: Exclude<TypeNode, { kind: "slot" }>): string {
    switch (type.kind) {
      case "keyword":
      case "parameter":
        return type.name;
      case "literal":
        return typeof type.value === "string" ? quote(type.value) : String(type.value);
      case "name":
        return "any"; // Only where linking was skipped, for something that is not public.
      case "declared":
      case "library":
        return this.#reference(type);
      case "module": {
        const target = this.spelling.bundled?.(type.file);
        if (target) return this.#text(target);
        const whole = `typeof import(${quote(this.spelling.module(type.file))})`;
        return this.spelling.assignsDefault?.(type.file) ? `{ default: ${whole} }` : whole;
      }
      case "array":
        return `${this.type(type.element, Binding.Postfix)}[]`;
      case "tuple":
        return `[${this.#elements(type.elements)}]`;
      case "union":
        return type.types.map((each) => this.type(each, Binding.Union)).join(" | ");
      case "intersection":
        return type.types.map((each) => this.type(each, Binding.Intersection)).join(" & ");
      case "function":
        return `${type.construct ? `${type.construct} ` : ""}${this.signature(type.signature, " =>")}`;
      case "object":
        return this.#object(type.members);
      case "operator":
        return `${type.operator} ${this.type(type.type, Binding.Operator)}`;
      case "indexed":
        return `${this.type(type.object, Binding.Postfix)}[${this.type(type.index)}]`;
      case "conditional":
        return `${this.type(type.check, Binding.Union)} extends ${this.type(type.extends, Binding.Union)} ? ${this.type(type.yes)} : ${this.type(type.no)}`;
      case "infer":
        return `infer ${type.name}${type.constraint ? ` extends ${this.type(type.constraint, Binding.Union)}` : ""}`;
      case "mapped":
        return `{ ${type.readonly}[${type.name} in ${this.type(type.keys)}${type.as ? ` as ${this.type(type.as)}` : ""}]${type.optional}: ${this.type(type.type)} }`;
      case "template":
        return `\`${type.texts.map((text, index) => (index ? `\${${this.type(type.types[index - 1]!)}}` : "") + templateText(text)).join("")}\``;
      case "predicate":
        return `${type.asserts ? "asserts " : ""}${type.name === "this" ? "this" : toBindable(type.name)}${type.type ? ` is ${this.type(type.type)}` : ""}`;
    }
  }

  #reference(type: DeclaredType | LibraryType): string {
    const names = type.kind === "declared" ? this.spelling.declared(type) : this.spelling.library(type);
    let text = names[0]!;
    for (let index = 1; index < names.length; index++) {
      if (isIdentifier(names[index]!)) text += `.${names[index]}`;
      else
        return `(typeof ${text})${names
          .slice(index)
          .map((name) => `[${quote(name)}]`)
          .join("")}`;
    }
    if (type.query) text = `typeof ${text}`;
    return type.args.length ? `${text}<${type.args.map((each) => this.type(each)).join(", ")}>` : text;
  }

  #elements(elements: TupleElement[]): string {
    return elements
      .map(({ type, name, optional, rest }) => {
        if (name) return `${rest ? "..." : ""}${name}${optional ? "?" : ""}: ${this.type(type)}`;
        return `${rest ? "..." : ""}${optional ? `${this.type(type, Binding.Postfix)}?` : this.type(type)}`;
      })
      .join(", ");
  }

  #object(members: Member[]): string {
    if (members.length === 0) return "{}";
    const lines = members.map((member) => this.member(member));
    const isShort =
      members.length <= MOST_MEMBERS_ON_A_LINE &&
      !members.some(({ source }) => source) &&
      lines.every((line) => !line.includes("\n")) &&
      fitsOnLine(lines);
    return isShort ? `{ ${lines.join("; ")} }` : `{${indented(`\n${lines.join(";\n")};`)}\n}`;
  }

  member(member: Member): string {
    return `${this.#comment(member.doc)}${this.#memberText(member)}`;
  }

  #comment(doc: Doc | undefined): string {
    return doc && this.spelling.showsDocs ? `${commentOf(doc)}\n` : "";
  }

  #memberText(member: Member): string {
    switch (member.kind) {
      case "call":
        return this.signature(member.signature, ":");
      case "construct":
        return `new ${this.signature(member.signature, ":")}`;
      case "index":
        return `${member.readonly ? "readonly " : ""}[${toBindable(member.name)}: ${this.type(member.key)}]: ${this.type(member.type)}`;
      case "property":
        return annotated(
          `${member.readonly ? "readonly " : ""}${this.memberKey(member)}${member.optional ? "?" : ""}:`,
          this.annotation(member.type),
        );
      case "method":
        return `${this.memberKey(member)}${member.optional ? "?" : ""}${this.signature(member.signature, ":")}`;
      default:
        return `${member.kind} ${this.memberKey(member)}${this.signature(member.signature, ":")}`;
    }
  }

  memberKey(member: Member & { name: string }): string {
    const text = this.key(member);
    return member.source || !this.spelling.markMember ? text : this.spelling.markMember(text, member);
  }

  key({ name, computed, source }: Pick<Member, "source"> & { name: string; computed?: TypeNode }): string {
    const inner = computed && bare(computed);
    const isName = inner?.kind === "declared" || inner?.kind === "library";
    const isIndex = inner?.kind === "keyword" && (inner.name === "string" || inner.name === "number");
    const plain = isIndex ? `[key: ${inner.name}]` : memberKey(name);
    const text = isName
      ? `[${this.#reference({ ...inner, query: false, ...(inner.kind === "declared" && { inline: false }) })}]`
      : plain;
    return source && this.spelling.markName ? this.spelling.markName(text, source) : text;
  }

  signature(signature: Signature, arrow: ":" | " =>"): string {
    const list = this.parameterList(signature);
    const result = signature.returns ? `${arrow} ${this.type(signature.returns)}` : "";
    const typeParameters = this.typeParameters(signature.typeParameters, "function");
    return `${typeParameters.length ? `<${typeParameters.join(", ")}>` : ""}(${list})${result}`;
  }

  /** What stands between the parentheses. A last parameter of several lines, often an options object, breaks no others. */
  parameterList(signature: Signature): string {
    if (signature.parameters.length === 0 && !signature.receiver) return "";
    const parameters = this.parameters(signature);
    const texts = parameters.map(parameterText);
    const breaksList = ({ type }: PrintedParameter, index: number): boolean =>
      index < texts.length - 1 ? type.includes("\n") : type.startsWith("\n");
    const isBroken =
      this.spelling.showsDocs && (parameters.some(breaksList) || (texts.length > 1 && !fitsOnLine(texts)));
    return isBroken ? `${indented(`\n${texts.join(",\n")}`)}\n` : texts.join(", ");
  }

  /** The parameters, in a form that TypeScript accepts: nothing required after an optional one, nothing after a rest. */
  parameters({ parameters, receiver }: Signature): PrintedParameter[] {
    const lastRequired = parameters.findLastIndex(({ optional, rest }) => !optional && !rest);
    const printed = parameters.map((parameter, index) => {
      const rest = parameter.rest && index === parameters.length - 1;
      const isEarly = parameter.optional && index < lastRequired;
      const needsUndefined =
        isEarly && !unionMembers(parameter.type).some((each) => isKeyword(each, "undefined", "any", "unknown"));
      const type = needsUndefined
        ? this.#text({ kind: "union", types: [parameter.type, keyword("undefined")] })
        : this.annotation(rest && isKeyword(parameter.type, "any") ? arrayOf(parameter.type) : parameter.type);
      return {
        name: toBindable(parameter.name),
        type,
        rest,
        optional: !rest && !isEarly && (parameter.optional || (parameter.rest && index > lastRequired)),
      };
    });
    return receiver ? [{ name: "this", type: this.type(receiver) }, ...printed] : printed;
  }

  typeParameters(parameters: TypeParameter[], on: keyof typeof MODIFIERS): string[] {
    const firstDefault = parameters.findIndex((each) => each.default);
    return parameters.map(({ name, modifier = "", constraint, default: given }, index) => {
      const modifiers = modifier.split(" ").filter((each) => MODIFIERS[on].includes(each));
      // After one default, all must have one.
      const fallback = given ? this.type(given) : firstDefault >= 0 && index > firstDefault ? "any" : "";
      return `${[...modifiers, name].join(" ")}${constraint ? ` extends ${this.type(constraint)}` : ""}${fallback && ` = ${fallback}`}`;
    });
  }
}

function parameterText({ name, type, optional, rest }: PrintedParameter): string {
  return annotated(`${rest ? "..." : ""}${name}${optional ? "?" : ""}:`, type);
}

function bindingOf(type: TypeNode): Binding {
  switch (type.kind) {
    case "function":
    case "conditional":
    case "predicate":
      return Binding.Function;
    case "infer":
      return type.constraint ? Binding.Function : Binding.Operator;
    case "union":
      return Binding.Union;
    case "intersection":
      return Binding.Intersection;
    case "operator":
    case "module":
      return Binding.Operator;
    case "declared":
    case "library":
      return type.query ? Binding.Operator : Binding.Postfix;
    case "keyword":
    case "parameter":
      return type.name.includes(" ") ? Binding.Operator : Binding.Postfix;
    default:
      return Binding.Postfix;
  }
}
