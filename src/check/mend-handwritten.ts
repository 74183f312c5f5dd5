// Mends our copy of a hand-written file. The author's own file is never touched.
import { ts } from "ts-morph";
import { problem } from "../diagnostics/catalogue.js";
import type { Source } from "../model/project.js";
import type { Problem } from "../model/source.js";
import { importBindings } from "../scan/es-modules.js";
import { parseSource } from "../types/typescript-parser.js";
import { causeOf, type CompilerError } from "./faults.js";

const MISSING_DECLARE = 1046;
const IMPLICIT_ANY = new Set([7005, 7006, 7008]);
const IMPLICIT_RESULT = new Set([7010, 7013, 7020]);

/** `error.start` is an offset in the file's own text. */
export function mendHandwritten({ file, text: written, module }: Source, error: CompilerError): Problem[] | undefined {
  const handwritten = module.handwritten!;
  const source = parseSource(`${file}.d.ts`, handwritten.text, ts.ScriptKind.TS);
  const around: ts.Node[] = [];
  for (
    let node: ts.Node | undefined = source;
    node;
    node = ts.forEachChild(node, (child) => (child.pos <= error.start && error.start < child.end ? child : undefined))
  ) {
    around.unshift(node);
  }
  const patch = patchFor(error.code, around, source);
  if (!patch) return undefined;
  const patches = (handwritten.patches ??= []);
  if (!patches.some(({ start, end }) => start === patch.start && end === patch.end)) patches.push(patch);
  const at = { file, offset: written === handwritten.text ? error.start : 0 };
  return patch.outcome ? [problem("invalid-type", at, causeOf(error), patch.outcome)] : [];
}

function patchFor(
  code: number,
  around: ts.Node[],
  source: ts.SourceFile,
): { start: number; end: number; text: string; outcome?: string } | undefined {
  const statement = around.at(-2);
  if (!statement) return undefined;
  const over = (node: ts.Node): { start: number; end: number } => ({ start: node.getStart(source), end: node.end });
  if (code === MISSING_DECLARE) return { ...over(statement), end: statement.getStart(source), text: "declare " };
  if (IMPLICIT_ANY.has(code) || IMPLICIT_RESULT.has(code)) {
    const untyped = around.find(
      IMPLICIT_RESULT.has(code)
        ? ts.isFunctionLike
        : (node) =>
            ts.isParameter(node) || ts.isVariableDeclaration(node) || ts.isTypeElement(node) || ts.isClassElement(node),
    );
    const end = untyped && untyped.end - Number(/[;,]/.test(source.text[untyped.end - 1]!));
    return end === undefined ? undefined : { start: end, end, text: ": any" };
  }
  if (ts.isImportDeclaration(statement)) {
    const text = importBindings(statement)
      .map(({ name }) => `declare const ${name.text}: any; type ${name.text} = any;`)
      .join(" ");
    return { ...over(statement), text, outcome: "what it imports is declared as any" };
  }
  const clause = around.find(ts.isHeritageClause);
  const type = around.find(
    (node) =>
      ts.isTypeNode(node) &&
      !ts.isExpressionWithTypeArguments(node) &&
      !ts.isLiteralTypeNode(node) &&
      node.kind !== ts.SyntaxKind.AnyKeyword,
  );
  if (type) return { ...over(type), text: "any", outcome: "it is declared as any" };
  if (clause) return { ...over(clause), text: "", outcome: "that clause is left out" };
  return ts.isExportDeclaration(statement)
    ? { ...over(statement), text: "export {};", outcome: "that export is left out" }
    : undefined;
}
