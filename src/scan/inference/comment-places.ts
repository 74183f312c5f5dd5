// Where each doc comment stands in the code.
import { ts } from "ts-morph";
import type { CommentPlace } from "../../model/code-index.js";
import type { Comment } from "../../syntax/comments.js";
import { asAccess, isAssignment, plainName } from "../../syntax/nodes.js";

const SEPARATORS = new Set<string | undefined>(["{", "}", ";", ","]);

export function placesOfComments(comments: Comment[], source: ts.SourceFile): CommentPlace[] {
  return comments.map(({ start, end, anchor, host }, index) => {
    // Of several comments in a row, the last describes the code.
    const subject = comments[index + 1]?.anchor === anchor ? undefined : host;
    return {
      start,
      end,
      followsSeparator: SEPARATORS.has(source.text[anchor - 1]),
      subjectStart: subject?.getStart(source),
      subjectName: subject && nameOf(subject),
    };
  });
}

/** The `a` of `a: …`, `a() {}`, `function a() {}`, `const a = …`, `a = …` and `this.a = …` */
function nameOf(node: ts.Node): string | undefined {
  if (ts.isVariableStatement(node)) return nameOf(node.declarationList.declarations[0]!);
  if (ts.isExpressionStatement(node)) return nameOf(node.expression);
  if (isAssignment(node)) return nameOf(node.left);
  if (ts.isIdentifier(node)) return node.text;
  const access = asAccess(node);
  if (access) return access.holder.kind === ts.SyntaxKind.ThisKeyword ? access.name : undefined;
  return ts.isClassLike(node) ? undefined : plainName((node as ts.NamedDeclaration).name);
}
