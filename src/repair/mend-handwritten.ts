// Mends our copy of a hand-written file. The author's own file is never touched.
import { causeOf } from "../compiler/index.js";
import { ts } from "ts-morph";
import { problem } from "../diagnostics/catalogue.js";
import { isBindable } from "../model/names.js";
import type { Source } from "../model/project.js";
import type { Problem, Range } from "../model/source.js";
import type { CompilerError } from "../compiler/index.js";
import { NOT_GENERIC } from "./codes.js";
import { covers, importedNames, nodesAt, parseDeclarations } from "./tree.js";

const MISSING_DECLARE = 1046;
const IMPLICIT_ANY = new Set([7005, 7006, 7008, 7019, 7051]);
const IMPLICIT_RESULT = new Set([7010, 7013, 7020]);
const UNFIT_SUPERTYPE = new Set([2310, 2320, 2415, 2417, 2420, 2430, 2506, 2720]);

/** `outcome` is absent where nothing is lost. */
type Patch = Range & { text: string; outcome?: string };

/** A mender serves one round, in which several errors may call for the same patch. */
export class HandwrittenMender {
  readonly #parsed = new Map<Source, ts.SourceFile>();
  readonly #fresh = new Set<Range>();

  /** `error.start` is an offset in the file's own text. */
  mend(source: Source, error: CompilerError): Problem[] | undefined {
    const { text, patches = [] } = source.module.handwritten!;
    if (!this.#parsed.has(source)) this.#parsed.set(source, parseDeclarations(text));
    for (const patch of patchesFor(error, this.#parsed.get(source)!)) {
      const holder = patches.find(
        (each) => covers(each, patch) && (each.end - each.start > patch.end - patch.start || each.text === patch.text),
      );
      if (!holder) return this.#apply(source, patch, error);
      if (this.#fresh.has(holder)) return [];
    }
    return undefined;
  }

  /** Leaves of the file only the names that it exports. */
  abandon(source: Source, error: CompilerError): Problem[] {
    const { handwritten, exports, assigned, format } = source.module;
    const names = [...new Set(exports.map(({ name }) => name))].filter(
      (name) => isBindable(name) || name === "default",
    );
    const lines = assigned
      ? [anyNamed("_exports"), "export = _exports;"]
      : format === "script"
        ? []
        : [...names.map((name, index) => `${anyNamed(`_${index}`)} export { _${index} as ${name} };`), "export {};"];
    const { text } = handwritten!;
    const start = text.startsWith("#!") ? text.indexOf("\n") + 1 : 0;
    const outcome = "all that its file exports is declared as any";
    return this.#apply(source, { start, end: text.length, text: lines.join("\n"), outcome }, error);
  }

  #apply({ file, text, module }: Source, patch: Patch, error: CompilerError): Problem[] {
    const handwritten = module.handwritten!;
    handwritten.patches = [...(handwritten.patches ?? []).filter((each) => !covers(patch, each)), patch];
    this.#fresh.add(patch);
    const at = { file, offset: text === handwritten.text ? Math.min(error.start, text.length) : 0 };
    return patch.outcome ? [problem("invalid-type", at, causeOf(error), patch.outcome, "declarations")] : [];
  }
}

const anyNamed = (name: string, prefix = ""): string =>
  `${prefix}declare const ${name}: any; ${prefix}type ${name} = any;`;

/** The patches that could mend an error, from the least loss to the greatest. */
function* patchesFor({ code, start }: CompilerError, source: ts.SourceFile): Generator<Patch> {
  const { referencedFiles, typeReferenceDirectives, libReferenceDirectives } = source;
  const references = [...referencedFiles, ...typeReferenceDirectives, ...libReferenceDirectives];
  if (references.some(({ pos, end }) => pos <= start && start <= end)) {
    const line = { start: source.text.lastIndexOf("\n", start) + 1, end: source.getLineEndOfPosition(start) };
    yield { ...line, text: "", outcome: "that reference is left out" };
    return;
  }
  const around = nodesAt(source, start);
  const over = (node: ts.Node): Range => ({ start: node.getStart(source), end: node.end });
  const statement = around.at(-1);
  if (!statement) return;

  if (code === MISSING_DECLARE) yield { ...over(statement), end: statement.getStart(source), text: "declare " };
  if (IMPLICIT_ANY.has(code) || IMPLICIT_RESULT.has(code)) {
    const untyped = around.find(IMPLICIT_RESULT.has(code) ? ts.isFunctionLike : canBeAnnotated);
    const end = untyped && untyped.end - Number(";,".includes(source.text[untyped.end - 1]!));
    const isRest = untyped && ts.isParameter(untyped) && untyped.dotDotDotToken;
    if (end !== undefined) yield { start: end, end, text: isRest ? ": any[]" : ": any" };
  }
  for (const node of around) {
    if (ts.isImportDeclaration(node) || ts.isImportEqualsDeclaration(node)) {
      const names = importedNames(node);
      const text = names.map((name) => anyNamed(name.text)).join(" ");
      const specifier = around.find(ts.isImportSpecifier);
      const outcome = "what it imports is declared as any";
      // Another import of the same statement may well be sound.
      if (specifier && names.length > 1) {
        const end = specifier.end + Number(source.text[specifier.end] === ",");
        yield { ...over(specifier), end, text: "" };
      }
      yield { ...over(node), text: node === statement ? text : "", outcome };
    } else if (isReplaceableType(node)) {
      if (ts.isTypeReferenceNode(node) && node.typeArguments && code === NOT_GENERIC)
        yield { start: node.typeName.end, end: node.end, text: "", outcome: "its type arguments are left out" };
      yield { ...over(node), text: "any", outcome: "it is declared as any" };
    } else if (ts.isHeritageClause(node)) yield { ...over(node), text: "", outcome: "that clause is left out" };
    else if (ts.isExportDeclaration(node))
      yield { ...over(node), text: node === statement ? "export {};" : "", outcome: "that export is left out" };
    else if (ts.isTypeElement(node) || ts.isClassElement(node))
      yield { ...over(node), text: "", outcome: "that member is left out" };
    else if (ts.isStatement(node)) {
      const hasClauses = UNFIT_SUPERTYPE.has(code) && (ts.isClassDeclaration(node) || ts.isInterfaceDeclaration(node));
      for (const clause of hasClauses ? (node.heritageClauses ?? []).toReversed() : [])
        yield { ...over(clause), text: "", outcome: "that clause is left out" };
      if (ts.isTypeAliasDeclaration(node)) yield { ...over(node.type), text: "any", outcome: "it is declared as any" };
      yield {
        ...over(node),
        text: node === statement && ts.isExternalModule(source) ? "export {};" : "",
        outcome: "that statement is left out",
      };
    }
  }
}

const canBeAnnotated = (node: ts.Node): boolean =>
  ts.isParameter(node) || ts.isVariableDeclaration(node) || ts.isTypeElement(node) || ts.isClassElement(node);

const isReplaceableType = (node: ts.Node): boolean =>
  ts.isTypeNode(node) &&
  !ts.isExpressionWithTypeArguments(node) &&
  !ts.isLiteralTypeNode(node) &&
  node.kind !== ts.SyntaxKind.AnyKeyword;
