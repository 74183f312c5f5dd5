// The pieces that every kind of structure is made of.
import type { OptionalKind, ParameterDeclarationStructure } from "ts-morph";
import type { Declaration } from "../../model/declarations.js";
import type { Doc } from "../../model/source.js";
import type { Signature, TypeNode, TypeParameter } from "../../model/types.js";
import type { FileSpelling } from "./file-spelling.js";
import { fitsOnLine, indented } from "./lines.js";
import { TypePrinter } from "./print-type.js";
import { commentOf, quote } from "../../model/quoting.js";
import type { Shapes } from "./shapes.js";
import type { FileText } from "./file-text.js";

export interface SignatureParts {
  typeParameters?: string[];
  parameters?: OptionalKind<ParameterDeclarationStructure>[];
  returnType?: string;
}

export class Parts {
  readonly printer: TypePrinter;
  readonly text: FileText;
  readonly showsPrivate: boolean;

  constructor(
    readonly spelling: FileSpelling,
    readonly shapes: Shapes,
  ) {
    this.printer = new TypePrinter(spelling);
    this.text = spelling.text;
    this.showsPrivate = spelling.arrangement.showsPrivate;
  }

  type(type: TypeNode): string {
    return this.text.verbatim(this.printer.type(type));
  }

  /** The type of a variable or a property, or the body of an alias. */
  annotation(type: TypeNode): string {
    return this.text.verbatim(this.printer.annotation(type));
  }

  /** The end of an import or a re-export. ts-morph adds the quotes, and would escape our escapes if it saw them. */
  from(specifier: string): {
    moduleSpecifier: string;
    isTypeOnly?: true;
    attributes?: { name: string; value: string }[];
  } {
    const moduleSpecifier = this.text.placeholder(quote(specifier).slice(1, -1));
    return this.spelling.arrangement.isImportOnly?.(specifier)
      ? { moduleSpecifier, isTypeOnly: true, attributes: [{ name: '"resolution-mode"', value: "import" }] }
      : { moduleSpecifier };
  }

  /** The entries of an export list, a line each if they are many or one has a comment. */
  list(entries: string[]): string[] {
    const isBroken = entries.some((each) => each.includes("\n")) || (entries.length > 1 && !fitsOnLine(entries));
    return [this.text.verbatim(isBroken ? `${indented(`\n${entries.join(",\n")},`)}\n` : entries.join(", "))];
  }

  /** As trivia rather than as ts-morph's `docs`, which takes a Markdown bullet for the comment's margin. */
  comment(doc: Doc | undefined): { leadingTrivia?: string } {
    const isShown = doc && (doc.text || doc.tags.length > 0) && this.spelling.showsDocs;
    return isShown ? { leadingTrivia: this.text.verbatimAbove(commentOf(doc)) } : {};
  }

  typeParameters({ typeParameters }: Declaration, on: "class" | "type"): string[] | undefined {
    return this.#typeParameters(typeParameters, on);
  }

  /** The parameter list is given to ts-morph as one entry, since we choose where its lines break. */
  signature(signature: Signature): SignatureParts {
    const list = this.printer.parameterList(signature);
    return {
      typeParameters: this.#typeParameters(signature.typeParameters, "function"),
      parameters: list ? [{ name: this.text.verbatim(list) }] : undefined,
      returnType: signature.returns && this.type(signature.returns),
    };
  }

  #typeParameters(parameters: TypeParameter[], on: "class" | "type" | "function"): string[] | undefined {
    return parameters.length ? [this.text.verbatim(this.printer.typeParameters(parameters, on).join(", "))] : undefined;
  }
}
