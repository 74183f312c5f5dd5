// The generated declarations, as the way from a symbol of the compiler's back to the model and its sources.
import { SymbolFlags, ts } from "ts-morph";
import type { CheckedOutput, Sides } from "../checks/index.js";
import { type Declaration, rootOf } from "../model/declarations.js";
import { isBindable } from "../model/names.js";
import type { FilePlan, Source } from "../model/project.js";

/** What an override can put members on: a declaration, or a module. */
export type Holder = Declaration | Source;

export const isSource = (holder: Holder): holder is Source => "module" in holder;

const HAS_OWN_TYPE =
  SymbolFlags.Class | SymbolFlags.Function | SymbolFlags.Method | SymbolFlags.ValueModule | SymbolFlags.Enum;

export class NewSide {
  /** By file, and by the offset of their names. */
  readonly #declarations = new Map<ts.SourceFile, Map<number, Declaration>>();

  constructor(
    readonly output: CheckedOutput,
    readonly files: Sides["newFiles"],
    readonly packageName: string | undefined,
  ) {
    for (const [file, { marks }] of files) {
      const named = marks.flatMap((mark) => ("declaration" in mark ? [[mark.start, mark.declaration] as const] : []));
      this.#declarations.set(file, new Map(named));
    }
  }

  has(symbol: ts.Symbol): boolean {
    return symbol.declarations?.some((each) => this.files.has(each.getSourceFile())) ?? false;
  }

  /** Nothing for a library's symbol, a hand-written file's, or a key of a written type. */
  declarationOf(symbol: ts.Symbol | undefined, meaning: "value" | "type" = "value"): Declaration | undefined {
    const nodes = symbol?.declarations ?? [];
    const first = meaning === "value" ? symbol?.valueDeclaration : nodes.find(declaresType);
    return [first ?? [], nodes].flat().flatMap((node) => this.#declaredBy(node) ?? [])[0];
  }

  #declaredBy(node: ts.Declaration): Declaration | undefined {
    const name = ts.getNameOfDeclaration(node);
    return name && this.#declarations.get(node.getSourceFile())?.get(name.getStart());
  }

  /** The class, function, object or module whose value has this type. */
  holderOf(type: ts.Type): Holder | undefined {
    const symbol = type.getSymbol();
    const node = symbol?.valueDeclaration ?? symbol?.declarations?.[0];
    if (!symbol || !node || !((type as ts.ObjectType).objectFlags & ts.ObjectFlags.Anonymous)) return undefined;
    if (ts.isSourceFile(node)) return this.sourceOf(node);
    const found =
      symbol.flags & HAS_OWN_TYPE ? this.declarationOf(symbol) : this.#declaredBy(node.parent as ts.Declaration);
    return found && ["class", "function", "object", "enum"].includes(found.kind) && this.canName(found)
      ? found
      : undefined;
  }

  /** Nothing for a hand-written file, which is the author's word already. */
  sourceOf(file: ts.SourceFile): Source | undefined {
    const source = this.output.project.get(this.files.get(file)?.sourceFile ?? "");
    return source?.module.handwritten ? undefined : source;
  }

  homeOf(holder: Holder): Source {
    return isSource(holder) ? holder : this.output.project.get(rootOf(holder).home.file)!;
  }

  planOf({ file }: Source): FilePlan | undefined {
    return this.output.selection.files.get(file);
  }

  /** Whether it is its file's `module.exports`. */
  isWhole(declaration: Declaration): boolean {
    const assigned = this.planOf(this.homeOf(declaration))?.assigned;
    return assigned?.kind === "declared" && assigned.declaration === declaration;
  }

  /** The name under which its file exports a top-level declaration, its own if it can. */
  exportNameOf(root: Declaration): string | undefined {
    const exports = this.planOf(this.homeOf(root))?.exports ?? [];
    const own = exports.filter(
      ({ target, typeOnly }) => target.kind === "declared" && target.declaration === root && !typeOnly,
    );
    return (own.find(({ name }) => name === root.name) ?? own[0])?.name;
  }

  /** Whether an override can reach it: through namespaces, from a declaration that has a name or is exported. */
  canName(declaration: Declaration): boolean {
    const { owner, side } = declaration.home;
    if (owner) return side === "statics" && !declaration.computed && this.canName(owner);
    if (this.isWhole(declaration) || (!declaration.naming.anonymous && isBindable(declaration.name))) return true;
    const exported = this.exportNameOf(declaration) ?? "";
    return exported === "default" || isBindable(exported);
  }
}

export const declaresType = (node: ts.Node): node is TypeDeclaration =>
  ts.isClassDeclaration(node) ||
  ts.isInterfaceDeclaration(node) ||
  ts.isTypeAliasDeclaration(node) ||
  ts.isEnumDeclaration(node);

export type TypeDeclaration =
  ts.ClassDeclaration | ts.InterfaceDeclaration | ts.TypeAliasDeclaration | ts.EnumDeclaration;
