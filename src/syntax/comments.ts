import { ts } from "ts-morph";
import type { Range } from "../model/source.js";

export interface Comment extends Range {
  /** The end of the token before it, which is the `pos` of the node after it. */
  anchor: number;
  /** The outermost node that follows it. */
  host?: ts.Node;
  /** The nodes around it, outermost first. */
  within: ts.Node[];
}

/**
 * The doc comments of a file, in order. Only the syntax tree can tell a comment from the same characters in a string,
 * a regular expression or JSX text, so this follows the tree, but only where the text has a `/**`.
 */
export function findDocComments(source: ts.SourceFile): Comment[] {
  const { text } = source;
  const comments: Comment[] = [];
  const scanner = ts.createScanner(ts.ScriptTarget.Latest, false, ts.LanguageVariant.Standard, text);
  const path: ts.Node[] = [];
  let next = text.indexOf("/**");

  /** Reads text that holds only punctuation, keywords and trivia; or the trivia before a token. */
  function readGap(start: number, end: number, onlyTrivia: boolean): void {
    if (next < 0 || next >= end) return;
    scanner.resetTokenState(start);
    for (let anchor = start; scanner.getTokenEnd() < end;) {
      const kind = scanner.scan();
      const at = scanner.getTokenStart();
      if (kind < ts.SyntaxKind.FirstTriviaToken || kind > ts.SyntaxKind.LastTriviaToken) {
        if (onlyTrivia) break;
        anchor = scanner.getTokenEnd();
      } else if (text.startsWith("/**", at) && text[at + 3] !== "/") {
        const depth = path.findIndex((node) => node.pos === anchor);
        const within = path.slice(0, depth < 0 ? path.length : depth);
        comments.push({ start: at, end: scanner.getTokenEnd(), anchor, host: path[depth], within });
      }
    }
    next = text.indexOf("/**", end);
  }

  function visitChildren(node: ts.Node): void {
    let cursor = node.pos;
    ts.forEachChild(node, (child) => {
      readGap(cursor, child.pos, false);
      cursor = child.end;
      if (next >= 0 && next < child.end) visit(child);
      return next < 0 || next >= node.end;
    });
    readGap(cursor, node.end, false);
  }

  function visit(node: ts.Node): void {
    path.push(node);
    if (ts.isJsxText(node)) next = text.indexOf("/**", node.end);
    else if (ts.isToken(node)) readGap(node.pos, node.end, true);
    else visitChildren(node);
    path.pop();
  }

  visitChildren(source);
  return comments;
}
