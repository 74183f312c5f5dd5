// Measures how deep a source's code is nested, without recursion.
import { SyntaxKind as Kind, ts } from "ts-morph";
import { LIMITS } from "../model/limits.js";
import { isStackOverflow, parseSource } from "../types/index.js";

/** The offset at which the brackets of a source are nested past the limit. */
export function tooDeepAt(file: string, text: string): number | undefined {
  // Counting is quick, but counts the brackets in strings and comments too. Only then is the file parsed.
  const suspect = tooManyBracketsAt(text);
  return suspect === undefined ? undefined : findTooDeep(file, text, suspect, true);
}

/**
 * The offset at which a chain such as `a + b + …` or `else if` passes the limit. That is a fault only if a scan
 * overflows.
 */
export function tooLongChainAt(file: string, text: string): number | undefined {
  return findTooDeep(file, text, 0, false);
}

function tooManyBracketsAt(text: string): number | undefined {
  let depth = 0;
  const brackets = /[()[\]{}]/g;
  while (brackets.test(text)) {
    const index = brackets.lastIndex - 1;
    if (!"([{".includes(text[index]!)) depth = Math.max(0, depth - 1);
    else if (++depth > LIMITS.codeNesting) return index;
  }
  return undefined;
}

interface Level {
  node: ts.Node;
  depth: number;
  /** Where the last node that was counted starts. */
  start: number;
}

function findTooDeep(file: string, text: string, suspect: number, onlyBrackets: boolean): number | undefined {
  let source: ts.SourceFile;
  try {
    source = parseSource(file, text, /\.[cm]?ts$/.test(file) ? ts.ScriptKind.TS : ts.ScriptKind.TSX);
  } catch (error) {
    if (isStackOverflow(error)) return suspect;
    throw error;
  }
  const pending: Level[] = [{ node: source, depth: 0, start: -1 }];
  for (let level = pending.pop(); level; level = pending.pop()) {
    const { node, depth, start } = level;
    if (depth > LIMITS.codeNesting) return ts.isToken(node) ? node.end : node.pos;
    ts.forEachChild(node, (child) => {
      const counts = !onlyBrackets || (child.pos > start && isBracketed(child));
      pending.push(counts ? { node: child, depth: depth + 1, start: child.pos } : { node: child, depth, start });
    });
  }
  return undefined;
}

const BRACKETED = new Set([
  Kind.ArrayBindingPattern,
  Kind.ArrayLiteralExpression,
  Kind.Block,
  Kind.CallExpression,
  Kind.CaseBlock,
  Kind.ClassExpression,
  Kind.ElementAccessExpression,
  Kind.JsxExpression,
  Kind.ModuleBlock,
  Kind.NewExpression,
  Kind.ObjectBindingPattern,
  Kind.ObjectLiteralExpression,
  Kind.ParenthesizedExpression,
  Kind.ParenthesizedType,
  Kind.TemplateExpression,
  Kind.TupleType,
  Kind.TypeLiteral,
]);

const isBracketed = (node: ts.Node): boolean => BRACKETED.has(node.kind);
